import type { Fault } from './faults';

/** Bytes that belong to no packet. */
export interface Skip {
  from: number;
  to: number;
  /** Whether it starts with a packet type of 0. */
  endMark: boolean;
  /** Whether that is surely a writer's end mark, and not just zeros. */
  closed?: boolean;
  firstNonZero?: number;
  /** In a bare stream: how many of its last bytes are blank. */
  blankBytes: number;
  /** Whether it ends the file in a block whose header is blank. */
  endsInBlankBlock?: boolean;
  badBlocks: number;
  /** Where the first packet starts that would end past the file's end. */
  cutAt?: number;
  /** What follows it. `unknown`: the search gave up, and the next piece goes on with it. */
  next: 'info' | 'packet' | 'end' | 'unknown';
}

/** A bare stream has no blocks to fill up, so more padding than this at its end replaced packets. */
const MAX_END_PADDING_BYTES = 16 * 1024;

/** One skip from its parts in two pieces. */
export function joinSkips(first: Skip, rest: Skip): Skip {
  return {
    ...first,
    to: rest.to,
    firstNonZero: first.firstNonZero ?? rest.firstNonZero,
    blankBytes: rest.blankBytes + (rest.blankBytes === rest.to - rest.from ? first.blankBytes : 0),
    endsInBlankBlock: rest.endsInBlankBlock,
    badBlocks: first.badBlocks + rest.badBlocks,
    cutAt: first.cutAt ?? rest.cutAt,
    next: rest.next,
  };
}

/** What is wrong with a whole skip. Zeros are not, nor is anything from an end mark to an append or the file's end. */
export function faultsOfSkip(skip: Skip): Fault[] {
  const { from, to, endMark, closed, firstNonZero = Infinity, blankBytes, badBlocks, cutAt, next } = skip;
  if (next === 'end' && (skip.endsInBlankBlock || (!closed && blankBytes > MAX_END_PADDING_BYTES)))
    return [{ topic: 'blank', position: from, length: to - from, amount: to - from }];
  const junkEnd = next === 'end' && cutAt !== undefined ? cutAt : to;
  const length = junkEnd - from;
  const faults: Fault[] = [];
  if (badBlocks > 0) faults.push({ topic: 'badBlock', position: from, length: to - from, amount: badBlocks });
  else if (firstNonZero < junkEnd && !(endMark && next !== 'packet'))
    faults.push({ topic: 'junk', position: from, length, amount: length });
  if (junkEnd < to) faults.push({ topic: 'cut', position: junkEnd, length: to - junkEnd, amount: to - junkEnd });
  return faults;
}
