import type { Scalar } from '../syntax/literals';
import type { Part } from '../syntax/names';
import type { Table } from '../table';
import { type Block, doublesOf, imaginaryOf } from './block';

// Real fields have loops of their own: with a zero imaginary part, 0 × Infinity would turn an infinite value into NaN.

export function partOf(block: Block, part: Part): Block {
  if (part === 'r') return { re: block.re, invalid: block.invalid };
  const im = imaginaryOf(block);
  if (part === 'i') return { re: im };
  const re = doublesOf(block);
  if (part === 'm') return { re: block.im ? re.map((x, i) => Math.hypot(x, im[i]!)) : re.map(Math.abs) };
  return { re: re.map((x, i) => (x === 0 && im[i] === 0 ? 0 : Math.atan2(im[i]!, x))) };
}

export function constantBlock({ re, im }: Scalar, length: number): Block {
  return { re: new Float64Array(length).fill(re), im: im === 0 ? undefined : new Float64Array(length).fill(im) };
}

function times(x: Float64Array, y: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) result[i] = x[i]! * y[i]!;
  return result;
}

function over(x: Float64Array, y: Float64Array): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) result[i] = x[i]! / y[i]!;
  return result;
}

function plus(x: Float64Array, y: Float64Array, sign = 1): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) result[i] = x[i]! + sign * y[i]!;
  return result;
}

function scaled(x: Float64Array, factor: number, offset: number): Float64Array {
  const result = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) result[i] = factor * x[i]! + offset;
  return result;
}

function add(a: Block, b: Block): Block {
  return { re: plus(doublesOf(a), doublesOf(b)), im: a.im && b.im ? plus(a.im, b.im) : (a.im ?? b.im) };
}

export function multiply(a: Block, b: Block): Block {
  const [x, y] = [doublesOf(a), doublesOf(b)];
  if (a.im && b.im) return { re: plus(times(x, y), times(a.im, b.im), -1), im: plus(times(x, b.im), times(a.im, y)) };
  return { re: times(x, y), im: a.im ? times(a.im, y) : b.im && times(x, b.im) };
}

export function divide(a: Block, b: Block): Block {
  const [x, y] = [doublesOf(a), doublesOf(b)];
  if (!b.im) return { re: over(x, y), im: a.im && over(a.im, y) };
  const [re, im, xIm] = [new Float64Array(x.length), new Float64Array(x.length), imaginaryOf(a)];
  for (let i = 0; i < x.length; i++) {
    // Scaled first, so that the squares neither overflow nor vanish.
    const size = Math.max(Math.abs(y[i]!), Math.abs(b.im[i]!));
    const c = size === 0 ? 1 : y[i]! / size;
    const d = size === 0 ? 0 : b.im[i]! / size;
    re[i] = (x[i]! * c + xIm[i]! * d) / (c * c + d * d) / size;
    im[i] = (xIm[i]! * c - x[i]! * d) / (c * c + d * d) / size;
  }
  return { re, im };
}

/** `constants` holds a factor and an offset for each input. */
export function lincom(inputs: readonly Block[], constants: readonly Scalar[]): Block {
  const terms = inputs.map((input, i) => {
    const [factor, offset, { length }] = [constants[2 * i]!, constants[2 * i + 1]!, input.re];
    if (!input.im && factor.im === 0 && offset.im === 0) return { re: scaled(doublesOf(input), factor.re, offset.re) };
    return add(multiply(constantBlock(factor, length), input), constantBlock(offset, length));
  });
  return terms.reduce(add);
}

export function polynom(input: Block, constants: readonly Scalar[]): Block {
  const x = { re: doublesOf(input), im: input.im };
  let sum = constantBlock(constants[0]!, x.re.length);
  let power: Block | undefined;
  for (const constant of constants.slice(1)) {
    power = power ? multiply(power, x) : x;
    sum = add(sum, multiply(constantBlock(constant, x.re.length), power));
  }
  return sum;
}

/** Beyond the table's ends, its first or last segment goes on. */
function interpolate(values: Float64Array, x: Float64Array, y: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0, low = 0; i < values.length; i++) {
    const value = values[i]!;
    if (!(value >= x[low]! && value < x[low + 1]!)) {
      low = 0;
      for (let high = x.length - 2; low < high; ) {
        const middle = (low + high + 1) >> 1;
        if (x[middle]! <= value) low = middle;
        else high = middle - 1;
      }
    }
    result[i] = y[low]! + ((y[low + 1]! - y[low]!) / (x[low + 1]! - x[low]!)) * (value - x[low]!);
  }
  return result;
}

export function linterp(input: Block, { x, re, im }: Table): Block {
  const values = doublesOf(input);
  return { re: interpolate(values, x, re), im: im && interpolate(values, x, im) };
}
