import { joinBytes, viewOf } from '../src/io/bytes';
import type { Dice } from './dice';

type Bytes = Uint8Array<ArrayBuffer>;
type Mutation = (bytes: Bytes, dice: Dice, donor: Bytes) => Bytes;

const BLOCKS = [4, 16, 64, 128, 256, 512, 4096];
const REALS = [0, -0, -1, NaN, Infinity, -Infinity, 5e-324, 1e-300, 1e-38, 1e-9, 1e9, 3e38, 1e300];

/** Fields lie near the start of the file, of a block or of a repeat of the file's first bytes, or near the end. */
function place(bytes: Bytes, dice: Dice): number {
  const block = dice.pick(BLOCKS);
  const anywhere = dice.below(bytes.length);
  const nextMagic = () => Math.max(0, Buffer.from(bytes.buffer).indexOf(bytes.subarray(0, 3), anywhere));
  const at = dice.pick([
    () => anywhere,
    () => dice.below(160),
    () => anywhere - (anywhere % block) + dice.below(Math.min(block, 72)),
    () => nextMagic() + dice.below(72),
    () => bytes.length - dice.below(128),
  ])();
  return Math.max(0, Math.min(bytes.length - 1, at));
}

/** One value in one field, or in that field of every block, so that the blocks still agree. */
function setField(bytes: Bytes, dice: Dice): Bytes {
  const width = dice.pick([1, 1, 2, 2, 4, 4, 4, 8]);
  const little = dice.oneIn(2);
  const top = 1n << BigInt(8 * width - 1);
  const field = new Uint8Array(8);
  if (width >= 4 && dice.oneIn(4)) viewOf(field)[width === 4 ? 'setFloat32' : 'setFloat64'](0, dice.pick(REALS), true);
  else {
    const near = BigInt(dice.pick([0, 0, 16, 64, bytes.length]) + dice.below(5) - 2);
    const power = 1n << BigInt(dice.below(8 * width));
    viewOf(field).setBigInt64(0, dice.pick([0n, 1n, -1n, top, top - 1n, power, power - 1n, -power, near]), true);
  }
  const value = little ? field.subarray(0, width) : field.subarray(0, width).reverse();
  const first = place(bytes, dice);
  const step = dice.oneIn(5) ? dice.pick(BLOCKS.slice(2)) : Infinity;
  for (let at = dice.oneIn(2) ? first - (first % width) : first; at + width <= bytes.length; at += step)
    bytes.set(value, at);
  return bytes;
}

function stretch(bytes: Bytes, dice: Dice): [from: number, to: number] {
  const at = place(bytes, dice);
  const block = dice.pick(BLOCKS);
  const from = dice.oneIn(2) ? at - (at % block) : at;
  return [from, Math.min(bytes.length, from + (dice.oneIn(3) ? 1 + dice.below(block) : block))];
}

const replaced = (bytes: Bytes, [from, to]: [number, number], ...parts: Bytes[]) =>
  joinBytes([bytes.subarray(0, from), ...parts, bytes.subarray(to)]);

const MUTATIONS: Mutation[] = [
  ...Array.from({ length: 10 }, () => setField),
  function flipBits(bytes, dice) {
    for (let left = 1 + dice.below(8); left > 0; left--) bytes[place(bytes, dice)]! ^= 1 << dice.below(8);
    return bytes;
  },
  function nudge(bytes, dice) {
    bytes[place(bytes, dice)]! += dice.below(9) - 4;
    return bytes;
  },
  function truncate(bytes, dice) {
    return bytes.slice(0, place(bytes, dice));
  },
  function cutOut(bytes, dice) {
    return replaced(bytes, stretch(bytes, dice));
  },
  function erase(bytes, dice) {
    return bytes.fill(dice.pick([0, 0xff, 0x20, dice.below(256)]), ...stretch(bytes, dice));
  },
  function repeat(bytes, dice) {
    const range = stretch(bytes, dice);
    return replaced(bytes, range, ...Array.from({ length: dice.pick([2, 3, 40]) }, () => bytes.slice(...range)));
  },
  function swap(bytes, dice) {
    const [[from, to], [other]] = [stretch(bytes, dice), stretch(bytes, dice)];
    const [first, second] = [bytes.slice(from, to), bytes.slice(other, other + to - from)];
    bytes.set(second, from);
    bytes.set(first.subarray(0, second.length), other);
    return bytes;
  },
  function splice(bytes, dice, donor) {
    const range = stretch(bytes, dice);
    return replaced(bytes, range, dice.oneIn(2) ? donor : donor.slice(...stretch(donor, dice)));
  },
  function append(bytes, _, donor) {
    return joinBytes([bytes, donor]);
  },
];

/** `donor` is another file of the same format. */
export function mutateBytes(bytes: Bytes, dice: Dice, donor: Bytes): Bytes {
  return dice.pick(MUTATIONS)(bytes.slice(), dice, donor);
}
