import type { Sensing, Vitals } from '../../model/vitals';
import type { ChannelDraft } from '../format';
import { seedSensing } from '../seedSensors';
import type { ClockFit } from './clock';
import { copyEndOf, type Evidence } from './evidence';
import { BLOCK_BYTES } from './header';

const SYNC_ADVICE =
  'Without two good synchronisations the drift is unknown, and times may be off by seconds after a year. If the logger still has power, synchronise it now and copy the card again. If its skew was measured by hand, type that in the station sheet.';

const ADVICE: Vitals['advice'] = {
  'lost-samples': 'The card was too slow for a while. Test it, or replace it before the next deployment.',
  reboot: 'The supply dipped or the logger hung. Look at the battery at that time, and at its connectors.',
  truncated: 'The copy stopped early. Copy the card again before it is reused.',
};

/** A Trillium Compact's mass positions end near 4.5 V, and a level one stays within a volt or so. */
const MASS_STOP_MV = 3500;

/** The crew may name the channels. The file never says whether the seismometer is a broadband one or a geophone. */
function sensingOf(name: string): Sensing {
  const coded = seedSensing(name.toUpperCase(), '');
  if (/^(h|p|hyd.*)$/i.test(name) || coded?.type === 'hydrophone') return { type: 'hydrophone' };
  if (!/^[xyzne12]$/i.test(name) && !coded) return { type: 'unknown' };
  return { type: 'seismometer', housing: coded?.housing ?? 'seismometer', vertical: /z$/i.test(name) };
}

export function vitalsOf(evidence: Evidence, { drift, second }: ClockFit, signals: readonly ChannelDraft[]): Vitals {
  const { file, headers, totals, scan } = evidence;
  const place = { file: file.path, offset: headers.offset + BLOCK_BYTES, length: BLOCK_BYTES };
  // The last sample of a cut copy, or before a read that failed, says nothing about the logger.
  const whole = scan.complete && totals.whole && copyEndOf(evidence) === undefined;
  const stoppedAt = (whole ? scan.stats(signals[0]!.track).span?.end : undefined) ?? headers.closing?.timeUs;
  return {
    sensors: signals.map(({ id, quantity }) => ({
      channel: id,
      kind: quantity?.split(',')[0] ?? id,
      sensing: sensingOf(id),
    })),
    drift: drift === undefined ? undefined : { value: drift, place },
    // A typed skew may have been measured long after the recovery.
    recovery:
      second && !second.typed && stoppedAt !== undefined ? { stoppedAt, recoveredAt: second.timeUs, place } : undefined,
    battery: { channel: 'battery' },
    housing: { humidity: 'humidity', temperature: 'temperature' },
    seafloor: { temperature: 'temperature', tilts: ['case.tilt', 'stage.tilt'] },
    levelling: {
      tilt: { sensor: 'stage.tilt', frame: 'case.tilt' },
      masses: ['mass1', 'mass2', 'mass3'].map((channel) => ({ channel, stop: MASS_STOP_MV })),
    },
    advice: drift === undefined ? { ...ADVICE, clock: SYNC_ADVICE } : ADVICE,
  };
}
