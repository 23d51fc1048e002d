import type { Fault } from './faults';

/** Bytes that belong to no packet. */
export interface Skip {
  from: number;
  to: number;
  /** Whether it starts with a packet type of 0. */
  endMark: boolean;
  firstNonZero?: number;
  badBlocks: number;
  /** Where the first packet starts that would end past the file's end. */
  cutAt?: number;
  /** What follows it. `unknown`: the search gave up, and the next piece goes on with it. */
  next: 'info' | 'packet' | 'end' | 'unknown';
}

/** One skip from its parts in two pieces. */
export function joinSkips(first: Skip, rest: Skip): Skip {
  return {
    ...first,
    to: rest.to,
    firstNonZero: first.firstNonZero ?? rest.firstNonZero,
    badBlocks: first.badBlocks + rest.badBlocks,
    cutAt: first.cutAt ?? rest.cutAt,
    next: rest.next,
  };
}

/** What is wrong with a whole skip. Zeros are not, nor is anything from an end mark to an append or the file's end. */
export function faultsOfSkip({ from, to, endMark, firstNonZero = Infinity, badBlocks, cutAt, next }: Skip): Fault[] {
  const junkEnd = next === 'end' && cutAt !== undefined ? cutAt : to;
  const length = junkEnd - from;
  const faults: Fault[] = [];
  if (badBlocks > 0) faults.push({ topic: 'badBlock', position: from, length: to - from, amount: badBlocks });
  else if (firstNonZero < junkEnd && !(endMark && next !== 'packet'))
    faults.push({ topic: 'junk', position: from, length, amount: length });
  if (junkEnd < to) faults.push({ topic: 'cut', position: junkEnd, length: to - junkEnd, amount: to - junkEnd });
  return faults;
}
