import type { Complex, GainAt, Response, Stage } from './response';

/** A sensor that can be chosen by name. */
export interface BuiltInSensor {
  name: string;
  title: string;
  response: Response;
}

interface Design {
  input: string;
  /** In rad/s. A root off the real axis stands for itself and its conjugate. */
  zeros: (number | Complex)[];
  poles: (number | Complex)[];
  /** Volts for each input unit. */
  gain: GainAt;
  /** The 6D6's, on the input that this sensor uses. Without it the response ends in volts. */
  countsPerVolt?: number;
}

const SEISMOMETER_COUNTS_PER_VOLT = 7.5925e7;
const PREAMPLIFIED_COUNTS_PER_VOLT = 3.43597e9;
const HYDROPHONE_FARADS = 50e-9;
const COIL_DELAY_S = 24e-6;
const COIL_GAIN_HZ = 10;

function roots(listed: Design['zeros']): Complex[] {
  return listed.flatMap((root): Complex[] => (typeof root === 'number' ? [[root, 0]] : [root, [root[0], -root[1]]]));
}

function sensor(name: string, title: string, design: Design): BuiltInSensor {
  const { input, gain, countsPerVolt } = design;
  const [zeros, poles] = [roots(design.zeros), roots(design.poles)];
  const size = (all: Complex[]) => all.reduce((so, [re, im]) => so * Math.hypot(re, 2 * Math.PI * gain.hz - im), 1);
  // An odd number of zeros in the right half-plane would turn the signal over.
  const a0 = ((-1) ** zeros.filter(([re]) => re > 0).length * size(poles)) / size(zeros);
  const stages: Stage[] = [
    { filter: { kind: 'poles', domain: 'rad/s', a0, a0Hz: gain.hz, zeros, poles }, gain, input, output: 'V' },
  ];
  if (countsPerVolt) stages.push({ gain: { value: countsPerVolt, hz: gain.hz }, input: 'V', output: 'count' });
  const sensitivity = { value: gain.value * (countsPerVolt ?? 1), hz: gain.hz };
  const output = countsPerVolt ? 'counts' : 'volts';
  return { name, title, response: { of: [name], input, output, stages, sensitivity, description: title } };
}

function hydrophone(megohms: number): BuiltInSensor {
  return sensor(`hti-04-${megohms}m`, `HTI-04 hydrophone, ${megohms} MΩ, on a 6D6`, {
    input: 'Pa',
    zeros: [0],
    poles: [-1 / (megohms * 1e6 * HYDROPHONE_FARADS)],
    gain: { value: 199.5e-6, hz: 1 },
    countsPerVolt: PREAMPLIFIED_COUNTS_PER_VOLT,
  });
}

/** A high-pass with a delay. The delay is an all-pass of first order, which is within 0.02° of it up to 1 kHz. */
function coil(model: string, voltsPerNanotesla: number, cornerHz: number): BuiltInSensor {
  return sensor(model.toLowerCase(), `Phoenix ${model} coil, nominal`, {
    input: 'nT',
    zeros: [0, 2 / COIL_DELAY_S],
    poles: [-2 * Math.PI * cornerHz, -2 / COIL_DELAY_S],
    gain: { value: voltsPerNanotesla / Math.hypot(1, cornerHz / COIL_GAIN_HZ), hz: COIL_GAIN_HZ },
  });
}

/** The 6D6's are from KUM's response files, without the anti-alias filters, which differ with the rate. */
export const BUILT_IN_SENSORS: readonly BuiltInSensor[] = [
  sensor('trillium-compact-120', 'Trillium Compact 120 s, on a 6D6', {
    input: 'm/s',
    zeros: [0, 0, -392, -1960, [-1490, 1740]],
    poles: [[-0.03691, 0.03702], -343, [-370, 467], [-836, 1522], [-4900, 4700], -6900, -15_000],
    gain: { value: 754.3, hz: 1 },
    countsPerVolt: SEISMOMETER_COUNTS_PER_VOLT,
  }),
  sensor('geophone-4.5', '4.5 Hz geophone, on a 6D6', {
    input: 'm/s',
    zeros: [0, 0],
    poles: [[-19.781, 20.2027]],
    gain: { value: 1.76, hz: 45 },
    countsPerVolt: PREAMPLIFIED_COUNTS_PER_VOLT,
  }),
  hydrophone(200),
  hydrophone(50),
  hydrophone(3),
  coil('MTC-155', 27.8e-3, 0.069),
  coil('MTC-185U', 25.6e-3, 0.105),
];

/** In any letter case. */
export function builtInSensor(name: string): BuiltInSensor | undefined {
  return BUILT_IN_SENSORS.find((one) => one.name === name.trim().toLowerCase());
}
