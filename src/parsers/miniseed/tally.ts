import type { Span } from '../../model/time';

/** How many places of one trouble are kept for each file. All are counted. */
export const PLACES_PER_FILE = 100;

/** One record or stretch, or several in a row. */
export interface Spot {
  offset: number;
  length: number;
  span?: Span;
  /** What is wrong here, in words. */
  detail?: string;
}

/** How often one thing happened in a file, or in a piece of it. */
export interface Tally {
  count: number;
  /** Samples or bytes. */
  amount: number;
  /** One more than is shown, since a piece's first may join the last of the piece before. */
  spots: Spot[];
  /** Whether spots were left out, after which the last one grows no more. */
  full: boolean;
}

export type Tallies<Topic extends string> = Partial<Record<Topic, Tally>>;

/** Records of a channel that follow each other this closely make one place. */
const JOINING_US = 10_000;

export function tallyOf<Topic extends string>(tallies: Tallies<Topic>, topic: Topic): Tally {
  return (tallies[topic] ??= { count: 0, amount: 0, spots: [], full: false });
}

/** Makes the last spot take in what follows it in time without a break, if this does. */
export function extendSpot(tally: Tally, endOffset: number, startUs: number, endUs: number, detail?: string): boolean {
  const last = tally.spots.at(-1);
  if (tally.full || !last?.span || last.detail !== detail) return false;
  if (Math.abs(startUs - last.span.end) > JOINING_US) return false;
  last.span.end = endUs;
  last.length = endOffset - last.offset;
  return true;
}

export function addSpot(tally: Tally, spot: Spot): void {
  if (tally.spots.length > PLACES_PER_FILE) tally.full = true;
  else tally.spots.push(spot);
}

export function countSpot(tally: Tally, amount: number, spot: Spot): void {
  tally.count += 1;
  tally.amount += amount;
  addSpot(tally, spot);
}

/** Adds the tallies of the next piece of the same file, which stay as they are. */
export function appendTallies<Topic extends string>(into: Tallies<Topic>, next: Tallies<Topic>): void {
  for (const topic of Object.keys(next) as Topic[]) {
    const { count, amount, spots, full } = next[topic]!;
    const tally = tallyOf(into, topic);
    tally.count += count;
    tally.amount += amount;
    for (const spot of spots) {
      const { offset, length, span, detail } = spot;
      if (!span || !extendSpot(tally, offset + length, span.start, span.end, detail))
        addSpot(tally, { ...spot, span: span && { ...span } });
    }
    tally.full ||= full;
  }
}
