import { entryOf } from '../../model/collections';
import type { Span } from '../../model/time';

export type Topic =
  'badBlock' | 'junk' | 'cut' | 'unfinished' | 'blank' | 'checksum' | 'unsupported' | 'lost' | 'rate' | 'untimed';

export interface Fault {
  topic: Topic;
  /** In the packet stream. */
  position: number;
  length: number;
  /** What adds up over repeats: bytes, blocks, packets or samples, by topic. */
  amount: number;
  span?: Span;
  channels?: string[];
  /** A clause for the message. */
  detail?: string;
}

/** All faults of one topic: their totals, and the first of them. */
interface Tally {
  count: number;
  amount: number;
  channels: Set<string>;
  first: Fault[];
}

export type Tallies = Map<Topic, Tally>;

/** For each topic and file, so that a million faults stay small. */
const MAX_KEPT = 200;

function tallyOf(tallies: Tallies, topic: Topic): Tally {
  return entryOf(tallies, topic, () => ({ count: 0, amount: 0, channels: new Set(), first: [] }));
}

export function addFault(tallies: Tallies, fault: Fault): void {
  const tally = tallyOf(tallies, fault.topic);
  tally.count += 1;
  tally.amount += fault.amount;
  for (const id of fault.channels ?? []) tally.channels.add(id);
  if (tally.first.length < MAX_KEPT) tally.first.push(fault);
}

/** Uncounts the fault that ends at `position`, if there is one. */
export function takeBack(tallies: Tallies, topic: Topic, position: number): void {
  const tally = tallies.get(topic);
  const last = tally?.first.at(-1);
  if (!tally || !last || last.position + last.length !== position) return;
  tally.first.pop();
  tally.count -= 1;
  tally.amount -= last.amount;
  if (tally.count === 0) tallies.delete(topic);
}

export function addTallies(tallies: Tallies, more: Tallies): void {
  for (const [topic, { count, amount, channels, first }] of more) {
    const tally = tallyOf(tallies, topic);
    tally.count += count;
    tally.amount += amount;
    for (const id of channels) tally.channels.add(id);
    tally.first = [...tally.first, ...first].sort((a, b) => a.position - b.position).slice(0, MAX_KEPT);
  }
}
