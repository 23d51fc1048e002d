import type { WindowTest } from '../syntax/fieldLine';
import type { Scalar } from '../syntax/literals';
import { type Block, doublesOf, halvesOf, type Words, wordsOf } from './block';

const TWO_32 = 2 ** 32;
const MAX_BITS_IN_A_DOUBLE = 53;

/** Moves bits `first` and up to the bottom, and clears or sign-extends all above `count` of them. */
function extractBits({ halves }: Words, first: number, count: number, signed: boolean): Uint32Array<ArrayBuffer> {
  const result = new Uint32Array(halves.length);
  // JavaScript shifts by the count modulo 32, which is what both halves need.
  const spare = 64 - count;
  for (let i = 0; i < halves.length; i += 2) {
    let low = halves[i]!;
    let high = halves[i + 1]!;
    if (first > 0) {
      low = first >= 32 ? high >>> first : (low >>> first) | (high << (32 - first));
      high = first >= 32 ? 0 : high >>> first;
    }
    if (count > 32) high = signed ? (high << spare) >> spare : (high << spare) >>> spare;
    else {
      low = signed ? (low << spare) >> spare : (low << spare) >>> spare;
      high = signed ? low >> 31 : 0;
    }
    result[i] = low;
    result[i + 1] = high;
  }
  return result;
}

export function bits(input: Block, { first, count, signed }: { first: number; count: number; signed: boolean }): Block {
  const words = wordsOf(input);
  const { invalid } = words;
  const halves = extractBits(words, first, count, signed);
  if (count > MAX_BITS_IN_A_DOUBLE)
    return { re: new (signed ? BigInt64Array : BigUint64Array)(halves.buffer), invalid };
  const re = new Float64Array(halves.length / 2);
  for (let i = 0; i < re.length; i++) re[i] = invalid?.[i] ? NaN : (halves[2 * i + 1]! | 0) * TWO_32 + halves[2 * i]!;
  return { re };
}

export function indir(index: Block, list: readonly Scalar[], complex: boolean): Block {
  const positions = doublesOf(index);
  const elements = (part: 're' | 'im') => positions.map((position) => list[Math.trunc(position)]?.[part] ?? NaN);
  return { re: elements('re'), im: complex ? elements('im') : undefined };
}

const COMPARISONS: Partial<Record<WindowTest, (value: number, threshold: number) => boolean>> = {
  GE: (value, threshold) => value >= threshold,
  GT: (value, threshold) => value > threshold,
  LE: (value, threshold) => value <= threshold,
  LT: (value, threshold) => value < threshold,
};

export function comparesIntegers(test: WindowTest): boolean {
  return !COMPARISONS[test];
}

/** 1 where the test holds. */
export function passing(check: Block, test: WindowTest, threshold: Scalar): Uint8Array {
  const passes = new Uint8Array(check.re.length);
  const compare = COMPARISONS[test];
  if (compare) {
    const values = doublesOf(check);
    for (let i = 0; i < passes.length; i++) passes[i] = Number(compare(values[i]!, threshold.re));
    return passes;
  }
  const { halves, invalid } = wordsOf(check);
  const [low, high] = halvesOf(threshold);
  const masks = test === 'SET' || test === 'CLR';
  const flip = test === 'CLR' ? -1 : 0;
  for (let i = 0; i < passes.length; i++) {
    const a = halves[2 * i]!;
    const b = halves[2 * i + 1]!;
    const holds = masks
      ? (((a ^ flip) & low) | ((b ^ flip) & high)) !== 0
      : (a === low && b === high) === (test === 'EQ');
    passes[i] = Number(holds && !invalid?.[i]);
  }
  return passes;
}

export function windowed(input: Block, passes: Uint8Array): Block {
  const keep = (values: Float64Array) => values.map((value, i) => (passes[i] ? value : NaN));
  return { re: keep(doublesOf(input)), im: input.im && keep(input.im) };
}

function hold(values: Float64Array, passes: Uint8Array, held: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = held = passes[i] ? values[i]! : held;
  return result;
}

export function multiplexed(input: Block, passes: Uint8Array, before: Scalar): Block {
  return { re: hold(doublesOf(input), passes, before.re), im: input.im && hold(input.im, passes, before.im) };
}
