import { type CascadeState, runCascade, settledOn } from './cascade';
import type { FilterDesign } from './filterDesign';

/** Samples with `marginOf` more on either side, which are NaN past the ends of the series. */
export interface RawBlock {
  padded: Float64Array;
  /** Set if all within the margins is known to be finite. */
  finite: boolean;
}

/** Finite samples in a row, within a block. */
interface Streak {
  values: Float64Array;
  /** Where zero phase turns round, if the streak ends in this block. */
  turn?: CascadeState;
}

export interface FilteredBlock {
  values: Float64Array;
  streaks: Streak[];
  /** Absent if the last sample is not finite. */
  after?: CascadeState;
}

/** Enough to tell where a streak starts and ends, and to mirror it there. */
export function marginOf({ padding }: FilterDesign): number {
  return padding + 1;
}

/** The samples next to `end`, turned about it, nearest first. A short streak gives as many as it has. */
function mirrored(padded: Float64Array, end: number, inward: 1 | -1, most: number): Float64Array {
  let count = 0;
  while (count < most && Number.isFinite(padded[end + inward * (count + 1)])) count++;
  return Float64Array.from({ length: count }, (_, i) => 2 * padded[end]! - padded[end + inward * (i + 1)]!);
}

function stateAtStart({ sections, zeroPhase, padding, start }: FilterDesign, padded: Float64Array, first: number) {
  if (!zeroPhase) return settledOn(sections, start === 'rest' ? 0 : padded[first]!);
  const before = mirrored(padded, first, 1, padding).reverse();
  const state = settledOn(sections, before[0] ?? padded[first]!);
  runCascade(sections, state, before);
  return state;
}

/**
 * Filters a block in place, starting afresh after each sample that is not finite. Those become NaN. Without `before`, a
 * streak that began earlier is taken up at its level, as a lead-in does.
 */
export function filterForward(
  design: FilterDesign,
  { padded, finite }: RawBlock,
  before?: CascadeState,
): FilteredBlock {
  const { sections, zeroPhase, padding } = design;
  const [first, end] = [marginOf(design), padded.length - marginOf(design)];
  const block: FilteredBlock = { values: padded.subarray(first, end), streaks: [] };
  for (let from = first; from < end; ) {
    if (!Number.isFinite(padded[from])) {
      padded[from++] = NaN;
      block.after = undefined;
      continue;
    }
    let to = finite ? end : from;
    while (to < end && Number.isFinite(padded[to])) to++;
    const state = Number.isFinite(padded[from - 1])
      ? (before?.slice() ?? settledOn(sections, padded[from]!))
      : stateAtStart(design, padded, from);
    const beyond = zeroPhase && !Number.isFinite(padded[to]) ? mirrored(padded, to - 1, -1, padding) : undefined;
    const streak: Streak = { values: padded.subarray(from, to) };
    runCascade(sections, state, streak.values);
    if (beyond) {
      runCascade(sections, state, beyond);
      streak.turn = settledOn(sections, beyond.at(-1) ?? padded[to - 1]!);
      runCascade(sections, streak.turn, beyond.reverse());
    }
    if (zeroPhase) block.streaks.push(streak);
    block.after = state;
    from = to;
  }
  return block;
}

/** The second pass of zero phase, in place. It takes the state from the next block, and gives that for the one before. */
export function filterBackward({ sections }: FilterDesign, { streaks }: FilteredBlock, next?: CascadeState) {
  let state: CascadeState | undefined;
  for (const { values, turn } of streaks.toReversed()) {
    state = turn ?? next?.slice() ?? settledOn(sections, values.at(-1)!);
    runCascade(sections, state, values.reverse());
    values.reverse();
  }
  return state;
}
