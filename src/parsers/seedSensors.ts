import type { Vitals } from '../model/vitals';

/** Second letters of a SEED channel code: seismometers, accelerometers, geophones and rotation sensors. */
const MOTION = new Set('HLNPJ');
/** Pressure, magnetic field, gravity and electric potential, which slow channels also log as the state of health. */
const FIELDS = new Set('DFGQ');
const SLOWEST_FIELD_HZ = 1;
/** Whatever its code, nothing logs its state of health this fast. */
const ALWAYS_SIGNAL_HZ = 10;
/** A calibration input rests until it is used. */
const CALIBRATION = 'C';

/** The input voltage, as Quanterra and Nanometrics loggers call it. */
const SUPPLY = /\.[LVU]E[PI](@.*)?$/;

type Channels = readonly { id: string; role: string; rate: number }[];

export function seedVitals(channels: Channels): Vitals {
  const supply = channels.find(({ id, role }) => role === 'signal' && SUPPLY.test(id));
  return { sensors: seedSensors(channels), battery: supply && { channel: supply.id, unscaled: true } };
}

/** The sensors among channels whose ids end in a SEED code. Mass positions, voltages and the like are none. */
function seedSensors(channels: Channels): Vitals['sensors'] {
  return channels.flatMap(({ id, role, rate }) => {
    const code = id.replace(/@.*/, '').split('.').at(-1)!;
    const letters = code.split(code.includes('_') ? '_' : '');
    const [, sensor = '', direction = ''] = letters.length === 3 ? letters : [];
    const least = MOTION.has(sensor) ? 0 : FIELDS.has(sensor) ? SLOWEST_FIELD_HZ : ALWAYS_SIGNAL_HZ;
    if (role !== 'signal' || sensor === CALIBRATION || rate < least) return [];
    // The last letter of a pressure channel names the sensor, not a direction.
    return { channel: id, kind: sensor === 'D' ? sensor + direction : sensor || id };
  });
}
