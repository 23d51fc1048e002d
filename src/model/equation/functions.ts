/** What an equation can call. Whatever is computed from NaN is NaN, except by `isnan`. */
export interface Operation {
  of: (a: number, b: number, c: number) => number;
  /** How a call is written. Its arguments are counted from this. */
  usage: string;
  about: string;
}

export const CONSTANTS = new Map([
  ['pi', Math.PI],
  ['e', Math.E],
  ['nan', NaN],
  ['inf', Infinity],
]);

/** 1 or 0, unless `a` or `b` is NaN. */
function truth(holds: boolean, a: number, b: number): number {
  return Number.isNaN(a) || Number.isNaN(b) ? NaN : Number(holds);
}

/** It has the sign of `b`, so that an angle wraps into 0 to 360. */
function modulo(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

function bitOf(value: number, bit: number): number {
  return modulo(Math.floor(Math.trunc(value) / 2 ** Math.trunc(bit)), 2);
}

type Binary = (a: number, b: number) => number;

const power: Binary = (a, b) => (Number.isNaN(a) ? NaN : a ** b);

/** By symbol, from the loosest to the tightest. */
export const OPERATOR_LEVELS: Record<string, Binary>[] = [
  { '||': (a, b) => truth(a !== 0 || b !== 0, a, b) },
  { '&&': (a, b) => truth(a !== 0 && b !== 0, a, b) },
  { '==': (a, b) => truth(a === b, a, b), '!=': (a, b) => truth(a !== b, a, b) },
  {
    '<': (a, b) => truth(a < b, a, b),
    '<=': (a, b) => truth(a <= b, a, b),
    '>': (a, b) => truth(a > b, a, b),
    '>=': (a, b) => truth(a >= b, a, b),
  },
  { '+': (a, b) => a + b, '-': (a, b) => a - b },
  { '*': (a, b) => a * b, '/': (a, b) => a / b, '%': modulo },
  { '^': power, '**': power },
];

const TABLE: [usage: string, about: string, of: Operation['of']][] = [
  ['abs(x)', 'absolute value', Math.abs],
  ['sign(x)', '−1, 0 or 1', Math.sign],
  ['sqrt(x)', 'square root', Math.sqrt],
  ['cbrt(x)', 'cube root', Math.cbrt],
  ['pow(x, y)', 'x to the power of y', power],
  ['exp(x)', 'e to the power of x', Math.exp],
  ['ln(x)', 'natural logarithm', Math.log],
  ['log10(x)', 'logarithm to base 10', Math.log10],
  ['log2(x)', 'logarithm to base 2', Math.log2],
  ['sin(x)', 'sine, of radians', Math.sin],
  ['cos(x)', 'cosine, of radians', Math.cos],
  ['tan(x)', 'tangent, of radians', Math.tan],
  ['asin(x)', 'arc sine, in radians', Math.asin],
  ['acos(x)', 'arc cosine, in radians', Math.acos],
  ['atan(x)', 'arc tangent, in radians', Math.atan],
  ['atan2(y, x)', 'angle of a point, in radians', Math.atan2],
  ['sinh(x)', 'hyperbolic sine', Math.sinh],
  ['cosh(x)', 'hyperbolic cosine', Math.cosh],
  ['tanh(x)', 'hyperbolic tangent', Math.tanh],
  ['degrees(x)', 'radians to degrees', (x) => x * (180 / Math.PI)],
  ['radians(x)', 'degrees to radians', (x) => x * (Math.PI / 180)],
  ['floor(x)', 'rounded down', Math.floor],
  ['ceil(x)', 'rounded up', Math.ceil],
  ['round(x)', 'nearest whole number', (x) => Math.sign(x) * Math.round(Math.abs(x))],
  ['trunc(x)', 'without its fraction', Math.trunc],
  ['min(x, y, …)', 'the least', (x, y) => Math.min(x, y)],
  ['max(x, y, …)', 'the greatest', (x, y) => Math.max(x, y)],
  ['hypot(x, y, …)', 'length of a vector', (x, y) => Math.sqrt(x * x + y * y)],
  ['clamp(x, low, high)', 'x kept within limits', (x, low, high) => Math.min(high, Math.max(low, x))],
  ['bit(x, n)', 'bit n of x, counted from 0', bitOf],
  ['isnan(x)', '1 where x is NaN, else 0', (x) => Number(Number.isNaN(x))],
  ['if(test, x, y)', 'the same as test ? x : y', (test, x, y) => (Number.isNaN(test) ? NaN : test === 0 ? y : x)],
];

export const FUNCTIONS: ReadonlyMap<string, Operation> = new Map(
  TABLE.map(([usage, about, of]) => [usage.split('(')[0]!, { usage, about, of }]),
);

/** All that a step can call, by name or symbol. */
export const CALLS = new Map<string, Operation['of']>([
  ...OPERATOR_LEVELS.flatMap((level) => Object.entries(level)),
  ...Array.from(FUNCTIONS, ([name, { of }]) => [name, of] as const),
  ['negate', (x) => -x],
  ['not', (x) => truth(x === 0, x, x)],
]);

/** An equation in postfix order. A call takes the last `arity` values, and leaves its result. */
export type Step = { number: number } | { input: number } | { call: string; arity: number };
