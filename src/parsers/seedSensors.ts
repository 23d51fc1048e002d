import type { Vitals } from '../model/vitals';

/** After a SEED code's band: seismometers, accelerometers, geophones and rotation sensors, each with a direction. */
const MOTION = /^(H.|[LNPJ][ZNERTUVW\d])$/;
/** Pressure, magnetic field, gravity and electric potential, which slow channels also log as the state of health. */
const FIELDS = /^[DFGQ]/;
const SLOWEST_FIELD_HZ = 1;
/** Calibration inputs, test points, humidity, temperature, mass positions, rain, wind, and pressure in the housing. */
const STATE_OF_HEALTH = /^([CEIKMRW].|DI)$/;
/** What a code does not explain is a signal from this rate on. */
const UNKNOWN_SIGNAL_HZ = 10;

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
    if (role !== 'signal' || rate < slowestSignalHz(sensor + direction)) return [];
    // The last letter of a pressure channel names the sensor, not a direction.
    return { channel: id, kind: sensor === 'D' ? sensor + direction : sensor || id };
  });
}

/** Loggers reuse the letters of ground motion, as in VPB for a buffer and GLA for latitude, but never with a direction. */
function slowestSignalHz(letters: string): number {
  if (STATE_OF_HEALTH.test(letters)) return Infinity;
  return MOTION.test(letters) ? 0 : FIELDS.test(letters) ? SLOWEST_FIELD_HZ : UNKNOWN_SIGNAL_HZ;
}
