import { filterProblem, type FilterSpec } from './filter';

export interface Preset {
  name: string;
  filter: FilterSpec;
}

const band = (name: string, highpass?: number, lowpass?: number): Preset => ({ name, filter: { highpass, lowpass } });

const EARTHQUAKES = [band('Local earthquakes', 1, 10), band('Distant earthquakes', 0.5, 2)];
const MICROSEISM = band('Microseism', 0.1, 0.5);

/** By the kinds of sensor in a recording's vitals: words, or the letters of a SEED code. */
const BY_SENSOR: { kinds: string[]; presets: Preset[] }[] = [
  {
    kinds: ['ground motion', 'H', 'L', 'N', 'P', 'J', 'G'],
    presets: [...EARTHQUAKES, MICROSEISM, band('Surface waves', 0.01, 0.05), band('Shots and knocks', 5)],
  },
  {
    kinds: ['hydrophone', 'DH', 'DO', 'DG', 'DU'],
    presets: [...EARTHQUAKES, MICROSEISM, band('Fin whales', 15, 30), band('Air guns', 5, 60), band('No swell', 2)],
  },
  { kinds: ['DF'], presets: [band('Infrasound', 0.5, 5), band('Microbaroms', 0.1, 0.5)] },
  {
    kinds: ['electric', 'magnetic', 'F', 'Q'],
    presets: [
      band('Long periods', undefined, 0.1),
      band('Pulsations', 0.01, 0.1),
      band('Dead band', 0.1, 5),
      band('Schumann resonances', 6, 35),
      band('Sferics', 500),
    ],
  },
];

/** For sensors of no known kind: round corners a tenth and a thousandth of the way to the rate. */
function byRate(rate: number): Preset[] {
  const decade = Math.round(Math.log10(rate));
  const [low, high] = [Number(`1e${decade - 3}`), Number(`1e${decade - 1}`)];
  return [
    band('No drift', low),
    band('Smooth', undefined, high),
    band('No drift, smooth', low, high),
    band('Fast changes', high),
  ];
}

/** The presets that suit these channels and that at least one of them can take. Rates are in Hz where a kind is given. */
export function presetsFor(channels: readonly { kind?: string; rate: number }[]): Preset[] {
  const suited = channels.flatMap(({ kind = '', rate }) =>
    (BY_SENSOR.find(({ kinds }) => kinds.includes(kind))?.presets ?? []).filter(
      ({ filter }) => !filterProblem(filter, rate),
    ),
  );
  const fastest = Math.max(0, ...channels.map(({ rate }) => rate));
  if (suited.length > 0) return [...new Map(suited.map((preset) => [preset.name, preset])).values()];
  return fastest > 0 ? byRate(fastest) : [];
}
