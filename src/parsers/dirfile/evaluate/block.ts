import { isBig, type Samples } from '../../../model/samples';
import { integerOf, type Scalar } from '../syntax/literals';

const TWO_32 = 2 ** 32;

/** Consecutive samples of a field. Blocks are shared between their users, so they are never changed. */
export interface Block {
  re: Samples;
  im?: Float64Array;
  /** Where a block of 64-bit integers is NaN. */
  invalid?: Uint8Array;
}

/** Samples as 64-bit two's complement: low and high halves alternate. */
export interface Words {
  halves: Uint32Array;
  /** Where the sample is NaN or infinite, if anywhere. */
  invalid?: Uint8Array;
}

/** Real parts, as doubles. */
export function doublesOf({ re, invalid }: Block): Float64Array {
  if (re instanceof Float64Array) return re;
  if (!isBig(re)) return new Float64Array(re);
  const doubles = new Float64Array(re.length);
  for (let i = 0; i < re.length; i++) doubles[i] = invalid?.[i] ? NaN : Number(re[i]);
  return doubles;
}

export function imaginaryOf({ re, im }: Block): Float64Array {
  return im ?? new Float64Array(re.length);
}

export function wordsOf(block: Block): Words {
  const { re } = block;
  if (isBig(re)) return { halves: new Uint32Array(re.buffer, re.byteOffset, re.length * 2), invalid: block.invalid };
  const halves = new Uint32Array(re.length * 2);
  let invalid: Uint8Array | undefined;
  for (let i = 0; i < re.length; i++) {
    const whole = Math.trunc(re[i]!);
    // Storing in a Uint32Array takes any double modulo 2^32, exactly.
    halves[2 * i] = whole;
    halves[2 * i + 1] = Math.floor(whole / TWO_32);
    if (!Number.isFinite(whole)) (invalid ??= new Uint8Array(re.length))[i] = 1;
  }
  return { halves, invalid };
}

export function halvesOf(scalar: Scalar): [low: number, high: number] {
  const bits = BigInt.asUintN(64, integerOf(scalar) ?? 0n);
  return [Number(bits & 0xffffffffn), Number(bits >> 32n)];
}

export function headOf(block: Block, count: number): Block {
  const { re, im, invalid } = block;
  if (re.length <= count) return block;
  return { re: re.subarray(0, count), im: im?.subarray(0, count), invalid: invalid?.subarray(0, count) };
}

type Values = Samples | Uint8Array;

function emptyLike<Array extends Values>(values: Array, length: number): Array {
  return new (values.constructor as new (length: number) => Array)(length);
}

function gather<Array extends Values>(values: Array, indexes: Int32Array): Array {
  const picked = emptyLike(values, indexes.length);
  for (let i = 0; i < indexes.length; i++) picked[i] = values[indexes[i]!]!;
  return picked;
}

export function pick({ re, im, invalid }: Block, indexes: Int32Array): Block {
  return { re: gather(re, indexes), im: im && gather(im, indexes), invalid: invalid && gather(invalid, indexes) };
}

/** One block of the first sample of each. */
export function firstOfEach(blocks: readonly Block[]): Block {
  const re = emptyLike(blocks[0]?.re ?? new Float64Array(0), blocks.length);
  for (const [i, block] of blocks.entries()) re[i] = block.re[0]!;
  const im = blocks[0]?.im && Float64Array.from(blocks, (block) => block.im![0]!);
  return { re, im, invalid: Uint8Array.from(blocks, (block) => block.invalid?.[0] ?? 0) };
}
