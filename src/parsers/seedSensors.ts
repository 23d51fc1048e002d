import type { Component, FieldSensor, Sensing, Vitals } from '../model/vitals';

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

const MASS = /\.[A-Z]M[ZNEUVW\d](@.*)?$/;
/** The bands of sensors whose corner lies at 10 s or longer. */
const BROAD_BANDS = 'FCHBML';

/** By a code's last two letters. Only N and E say where a sensor points. */
const FIELD_CODES: [code: RegExp, Component, azimuth?: number][] = [
  [/^QN$/, 'ex', 0],
  [/^QE$/, 'ey', 90],
  [/^FN$/, 'hx', 0],
  [/^FE$/, 'hy', 90],
  [/^Q[1X]$/, 'ex'],
  [/^Q[2Y]$/, 'ey'],
  [/^F[1X]$/, 'hx'],
  [/^F[2Y]$/, 'hy'],
  [/^F[3Z]$/, 'hz'],
];

type Channels = readonly { id: string; role: string; rate: number }[];

export function seedVitals(channels: Channels): Vitals {
  const supply = channels.find(({ id, role }) => role === 'signal' && SUPPLY.test(id));
  const masses = channels.flatMap(({ id, role }) => (role === 'signal' && MASS.test(id) ? { channel: id } : []));
  const battery = supply && { channel: supply.id, unscaled: true };
  return { sensors: seedSensors(channels), battery, levelling: { masses }, fields: seedFields(channels) };
}

/** For the code of a seismometer or a hydrophone. `place` tells it from others with the same code. */
export function seedSensing(code: string, place: string): Sensing | undefined {
  if (/^.D[HG]$/.test(code)) return { type: 'hydrophone' };
  if (!/^.[HLNP][ZNERTUVWXY\d]$/.test(code)) return undefined;
  const type = code[1] !== 'H' ? 'lowGain' : BROAD_BANDS.includes(code[0]!) ? 'broadband' : 'seismometer';
  return { type, housing: place + code.slice(0, 2), vertical: code[2] === 'Z' };
}

/** The letters for the band, the sensor and its direction, of a channel whose id ends in a SEED code. */
function lettersOf(id: string): string[] {
  const code = id.replace(/@.*/, '').split('.').at(-1)!;
  const letters = code.split(code.includes('_') ? '_' : '');
  return letters.length === 3 ? letters : [];
}

function seedFields(channels: Channels): FieldSensor[] {
  return channels.flatMap(({ id, role }) => {
    const [, component, azimuth] = FIELD_CODES.find(([code]) => code.test(lettersOf(id).slice(1).join(''))) ?? [];
    return component && role === 'signal' ? { channel: id, component, azimuth } : [];
  });
}

/** The sensors among channels whose ids end in a SEED code. Mass positions, voltages and the like are none. */
function seedSensors(channels: Channels): Vitals['sensors'] {
  return channels.flatMap(({ id, role, rate }) => {
    const letters = lettersOf(id);
    const [, sensor = '', direction = ''] = letters;
    if (role !== 'signal' || rate < slowestSignalHz(sensor + direction)) return [];
    // The last letter of a pressure channel names the sensor, not a direction.
    const kind = sensor === 'D' ? sensor + direction : sensor || id;
    return { channel: id, kind, sensing: seedSensing(letters.join(''), id.replace(/[^.@]*(@|$)/, '$1')) };
  });
}

/** Loggers reuse the letters of ground motion, as in VPB for a buffer and GLA for latitude, but never with a direction. */
function slowestSignalHz(letters: string): number {
  if (STATE_OF_HEALTH.test(letters)) return Infinity;
  return MOTION.test(letters) ? 0 : FIELDS.test(letters) ? SLOWEST_FIELD_HZ : UNKNOWN_SIGNAL_HZ;
}
