import type { ChannelSource } from '../../engine/read/channelSource';
import type { ChannelImage } from '../../model/channelImage';
import { correct } from '../../model/correction';
import type { Span } from '../../model/time';

/** Following makes an image again and again, of which only the last columns are new. */

const MAX_KEPT = 8;
/** A bin of the summary may reach into the next column, so this many before the last are made again too. */
const UNSETTLED_COLUMNS = 2;

interface Kept {
  subject: string;
  image: ChannelImage;
  /** For each channel that was whole: what it covered, on its own clock and on the one shown. */
  covered: ({ own: Span; shown: Span } | undefined)[];
}

/** Oldest first. */
const images = new Map<string, Kept>();

function shownBy({ base }: ChannelSource, time: number): number {
  return base.clock === 'utc' ? correct(base.correction, time) : time;
}

export function keepImage(name: string, subject: string, image: ChannelImage, sources: readonly ChannelSource[]): void {
  const covered = sources.map((source) => {
    const own = source.whole ? source.stats.span : undefined;
    return own && { own, shown: { start: shownBy(source, own.start), end: shownBy(source, own.end) } };
  });
  images.delete(name);
  images.set(name, { subject, image, covered });
  if (images.size > MAX_KEPT) images.delete(images.keys().next().value!);
}

export function takeKept(name: string | undefined, subject: string): Kept | undefined {
  const kept = name === undefined ? undefined : images.get(name);
  return kept?.subject === subject ? kept : undefined;
}

/** Copies a channel's first columns from the kept image, if it has only grown since. Gives how many. */
export function reuseRow(
  { image: old, covered }: Kept,
  image: ChannelImage,
  index: number,
  source: ChannelSource,
): number {
  const [before, now] = [covered[index], source.stats.span];
  const skipped = image.first - old.first;
  if (!before || !now || old.step !== image.step || skipped < 0) return 0;
  if (now.start !== before.own.start || now.end < before.own.end) return 0;
  // Another time field, or a typed skew, moves all samples.
  const hasMoved = (end: keyof Span) => Math.abs(shownBy(source, before.own[end]) - before.shown[end]) > image.step / 2;
  if (hasMoved('start') || hasMoved('end')) return 0;
  const settled = Math.min(old.columns, Math.floor(before.shown.end / old.step) - old.first) - UNSETTLED_COLUMNS;
  const count = Math.max(0, Math.min(image.columns, settled - skipped));
  const from = index * old.columns + skipped;
  image.middle.set(old.middle.subarray(from, from + count), index * image.columns);
  image.swing.set(old.swing.subarray(from, from + count), index * image.columns);
  return count;
}
