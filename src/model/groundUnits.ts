/** What a response's input is shown in, and how many of the file's own unit make one of that. */
export interface GroundUnit {
  unit: string;
  per: number;
}

const MOTION = /^(N|U|M|C)?(?:M|METERS?|METRES?)(?:\/(S|S2|S\/S))?$/;
const PER_METRE: Record<string, number> = { N: 1e9, U: 1e6, M: 1e3, C: 100 };
/** How often each must be differentiated to give acceleration. */
const MOTION_UNITS = ['m/s²', 'm/s', 'm'];

/** By their spelling in capitals. MPA is left out, since it may be milli or mega. */
const OTHER_UNITS: [spelling: RegExp, GroundUnit][] = [
  [/^(PA|PASCALS?|N\/M2)$/, { unit: 'Pa', per: 1 }],
  [/^(UPA|MICROPASCALS?)$/, { unit: 'Pa', per: 1e6 }],
  [/^(HPA|HECTOPASCALS?|MBARS?|MILLIBARS?)$/, { unit: 'Pa', per: 1e-2 }],
  [/^(KPA|KILOPASCALS?)$/, { unit: 'Pa', per: 1e-3 }],
  [/^BARS?$/, { unit: 'Pa', per: 1e-5 }],
  [/^(NT|NANOTESLAS?)$/, { unit: 'nT', per: 1 }],
  [/^(T|TESLAS?)$/, { unit: 'nT', per: 1e-9 }],
  [/^(MV\/KM|UV\/M|MILLIVOLTS?\/KILOMET(ER|RE)S?)$/, { unit: 'mV/km', per: 1 }],
  [/^(V\/M|VOLTS?\/MET(ER|RE)S?)$/, { unit: 'mV/km', per: 1e-6 }],
  [/^(V|VOLTS?)$/, { unit: 'V', per: 1 }],
  [/^(DIGITAL)?COUNTS?$/, { unit: 'counts', per: 1 }],
  [/^GAL$/, { unit: 'm/s²', per: 100 }],
  [/^RAD(IANS?)?\/S$/, { unit: 'rad/s', per: 1 }],
];

/** Reads a unit in any of the spellings that response files use. One that is not known stays as it is. */
export function groundUnitOf(spelt: string): GroundUnit {
  const plain = spelt
    .replace(/[µμ]/g, 'u')
    .replaceAll('²', '2')
    .toUpperCase()
    .replace(/\bPER\b/g, '/')
    .replace(/[\s()^]|\*\*/g, '')
    .replace(/\/SEC(ONDS?)?/g, '/S')
    .replace('SQUARED', '2');
  const [motion, prefix = '', time] = MOTION.exec(plain) ?? [];
  if (motion) return { unit: time === 'S' ? 'm/s' : time ? 'm/s²' : 'm', per: PER_METRE[prefix] ?? 1 };
  return OTHER_UNITS.find(([spelling]) => spelling.test(plain))?.[1] ?? { unit: spelt.trim(), per: 1 };
}

/** How many factors of 2πf turn a unit of ground motion into acceleration. Undefined for other units. */
export function stepsToAcceleration(unit: string | undefined): number | undefined {
  const steps = MOTION_UNITS.indexOf(unit ?? '');
  return steps < 0 ? undefined : steps;
}
