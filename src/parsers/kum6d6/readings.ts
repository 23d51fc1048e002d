import { type ChannelInfo, scale } from '../../model/channel';
import { COUNTS_PER_G, FRAME, PAYLOAD_AT } from './frames';

/** A housekeeping channel, and how to take its value from the metadata frame at `at`. */
export interface Reading extends Pick<ChannelInfo, 'id' | 'quantity' | 'scales' | 'hidden'> {
  frame: number;
  /** Whether every logger records it. Other readings are listed once they are met. */
  standard?: boolean;
  read(view: DataView, at: number): number;
}

const signed = (field: number) => (view: DataView, at: number) => view.getInt16(at + PAYLOAD_AT + 2 * field);
const unsigned = (field: number) => (view: DataView, at: number) => view.getUint16(at + PAYLOAD_AT + 2 * field);
const counts = scale('counts');

function accelerometer(part: string, frame: number): Reading[] {
  const [x, y, z] = [signed(0), signed(1), signed(2)];
  const tilt: Reading = {
    id: `${part}.tilt`,
    quantity: `tilt of the seismometer's ${part}`,
    frame,
    scales: { stored: scale('°') },
    // The third axis is taken as the vertical one, whichever way it points.
    read: (view, at) => (Math.atan2(Math.hypot(x(view, at), y(view, at)), Math.abs(z(view, at))) * 180) / Math.PI,
  };
  const axes = Object.entries({ x, y, z }).map(([axis, read]) => ({
    id: `${part}.${axis}`,
    quantity: `acceleration of the seismometer's ${part}`,
    frame,
    scales: { stored: counts, physical: scale('g', 1, COUNTS_PER_G) },
    hidden: true,
    read,
  }));
  return [tilt, ...axes];
}

export const READINGS: readonly Reading[] = [
  {
    id: 'battery',
    quantity: 'battery voltage',
    frame: FRAME.supply,
    standard: true,
    scales: { stored: counts, physical: scale('V', 1, 100) },
    read: unsigned(0),
  },
  {
    id: 'humidity',
    quantity: 'relative humidity in the logger',
    frame: FRAME.supply,
    standard: true,
    scales: { stored: scale('%') },
    read: unsigned(1),
  },
  {
    id: 'temperature',
    quantity: 'temperature in the logger',
    frame: FRAME.temperature,
    standard: true,
    scales: { stored: counts, physical: scale('°C', 1, 100) },
    read: signed(0),
  },
  ...[0, 1, 2].map((field) => ({
    id: `mass${field + 1}`,
    quantity: 'mass position',
    frame: FRAME.massPositions,
    scales: { stored: scale('mV') },
    read: signed(field),
  })),
  ...accelerometer('case', FRAME.caseAcceleration),
  ...accelerometer('stage', FRAME.stageAcceleration),
  ...Object.entries({ temperature: signed(0), humidity: unsigned(1) }).map(([quantity, read]) => ({
    id: `seismometer.${quantity}`,
    quantity: `${quantity} in the seismometer, on an unknown scale`,
    frame: FRAME.seismometerClimate,
    scales: { stored: counts },
    read,
  })),
];
