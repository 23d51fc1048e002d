import { scale } from '../../model/channel';
import { SECOND_US } from '../../model/time';
import { factList } from '../facts';
import type { ChannelDraft } from '../format';
import { BATCH_SAMPLES, FULL_SCALE_COUNTS, FULL_SCALE_VOLTS, RATE_HZ } from './batch';
import { STATUS_STATES } from './gps';

/** Each is both a channel's id and its track. */
export const CHANNEL = { hydrophone: 'hydrophone', status: 'gps', latitude: 'latitude', longitude: 'longitude' };

export const BATCH_RATE_HZ = RATE_HZ / BATCH_SAMPLES;

function perBatch(id: string, label: string, quantity: string, unit: string): ChannelDraft {
  const scales = { stored: scale(unit) };
  return { id, track: id, label, quantity, role: 'housekeeping', rate: BATCH_RATE_HZ, sampling: 'continuous', scales };
}

export const CHANNELS: ChannelDraft[] = [
  {
    id: CHANNEL.hydrophone,
    track: CHANNEL.hydrophone,
    label: 'Hydrophone',
    quantity: 'sound pressure, as volts at the converter',
    role: 'signal',
    rate: RATE_HZ,
    sampling: 'continuous',
    type: 'Int32',
    main: true,
    scales: { stored: scale('counts'), physical: scale('V', FULL_SCALE_VOLTS, FULL_SCALE_COUNTS) },
    // What is truly lost is a chunk or more, and the smallest chunk lasts 2.048 s.
    clockStepBelow: 2 * SECOND_US,
    details: factList({
      Range: `±${FULL_SCALE_VOLTS} V`,
      Sensitivity: 'about 852 Pa/V from 7 Hz up (nominal, not applied)',
      'High-pass': 'off, so an offset is normal',
      'Filter delay': 'about 31 samples (not removed)',
    }),
  },
  { ...perBatch(CHANNEL.status, 'GPS', 'status of time and position', ''), states: STATUS_STATES, main: true },
  perBatch(CHANNEL.latitude, 'Latitude', 'degrees north', '°'),
  perBatch(CHANNEL.longitude, 'Longitude', 'degrees east', '°'),
];
