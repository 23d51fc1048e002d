import type { Span } from '../../model/time';
import { tallyStretch } from './decode';
import type { FileTopic, StreamNotes } from './notes';
import { countSpot, type Tallies, type Tally, tallyOf } from './tally';
import { startsWithHeader, type Stretch, stretchFault } from './walk';

/** Writers pad a file up to a whole record or cluster. Padding that is longer than both of these replaced data. */
const MAX_PADDING = { bytes: 16 * 1024, records: 4 };

interface FileEnd {
  size: number;
  grows: boolean;
  streams: readonly StreamNotes[];
  tallies: Tallies<FileTopic>;
}

/** Counts the stretch with which a file ends: a cut record, blank bytes in place of records, or neither. */
export function tallyFileEnd(stretch: Stretch, { size, grows, streams, tallies }: FileEnd): void {
  const recordBytes = streams.reduce((most, { traits }) => Math.max(most, traits.recordBytes.max), 0);
  const isLong = size - stretch.contentTo > Math.max(MAX_PADDING.bytes, MAX_PADDING.records * recordBytes);
  // No writer begins its padding inside a record.
  const tearsRecord =
    stretch.holds === 'padding' && [tallies.dropped, tallies.crc].some((one) => endsAt(one, stretch.from));
  const count = (topic: FileTopic, offset: number) =>
    countSpot(tallyOf(tallies, topic), size - offset, { offset, length: size - offset, span: lastMoments(streams) });
  if (isLong || tearsRecord) count('blank', blankFrom(stretch, recordBytes, { streams, tallies }));
  else if (stretchFault(stretch, size) === 'truncated') count(grows ? 'unfinished' : 'truncated', stretch.contentFrom);
  else tallyStretch(tallies, stretch, size);
}

/** The record in which the blank bytes begin is part of them, and no fault of its own. */
function blankFrom(
  stretch: Stretch,
  recordBytes: number,
  { streams, tallies }: Pick<FileEnd, 'streams' | 'tallies'>,
): number {
  const { from, contentTo, holds } = stretch;
  if (holds === 'padding') {
    for (const stream of streams) if (stream.tallies.steim?.count === 1) takeBack(stream.tallies, 'steim', from);
    return takeBack(tallies, 'dropped', from) ?? takeBack(tallies, 'crc', from) ?? from;
  }
  if (startsWithHeader(stretch) || contentTo - stretch.contentFrom < recordBytes) return from;
  tallyStretch(tallies, { ...stretch, to: contentTo }, Infinity);
  return contentTo;
}

function endsAt(tally: Tally | undefined, end: number): tally is Tally {
  const last = tally?.spots.at(-1);
  return last !== undefined && last.offset + last.length === end;
}

/** Uncounts the record that ends at `end`, if it was counted, and gives its offset. */
function takeBack<Topic extends string>(tallies: Tallies<Topic>, topic: Topic, end: number): number | undefined {
  const tally = tallies[topic];
  if (!endsAt(tally, end)) return undefined;
  const last = tally.spots.pop()!;
  tally.count -= 1;
  tally.amount -= last.length;
  if (tally.count === 0) delete tallies[topic];
  return last.offset;
}

/** From the channel that ends first to the one that ends last. */
function lastMoments(streams: readonly StreamNotes[]): Span | undefined {
  const ends = streams
    .map(({ traits }) => traits.timeUs.max)
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  return ends.length > 0 ? { start: ends[0]!, end: ends.at(-1)! } : undefined;
}
