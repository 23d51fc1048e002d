import * as v from 'valibot';
import type { ChannelSource } from '../../engine/read/channelSource';
import type { ChannelImage } from '../../model/channelImage';
import { mapConcurrently } from '../../model/collections';
import { TILES } from '../../model/lane';
import { positiveNumber } from '../../model/schema';
import type { Span } from '../../model/time';
import { defineAnalysis, type Watch } from '../analysis';
import { channelRef, clock, columns, span } from '../settings';
import { keepImage, reuseRow, takeKept } from './kept';
import { fillRow, type Grid } from './row';

/** With thousands of channels, columns get wider so as to keep to this. */
const MAX_CELLS = 500_000;
const CHANNELS_AT_ONCE = 8;

const settings = v.object({
  channels: v.pipe(
    v.array(channelRef),
    v.check(({ length }) => length >= 1 && length <= TILES.image.most, `1 to ${TILES.image.most} channels`),
  ),
  clock,
  window: span,
  /** At most this many lie in the window. */
  columns,
  /** A column holds at least this many samples of the usual channel. */
  samples: v.optional(positiveNumber, 1),
  /** For files that grow: the next run with this name reads only what each channel has gained. */
  keepAs: v.optional(v.string()),
});

type Settings = v.InferOutput<typeof settings>;

/** The step is a power of two and columns lie on its multiples, so they stay as they are while the window slides. */
function gridOf(sources: readonly ChannelSource[], { start, end }: Span, most: number, samples: number): Grid {
  const periods = Float64Array.from(sources, ({ period }) => period)
    .filter(Number.isFinite)
    .sort();
  const least = Math.max(
    (end - start) / Math.min(most, MAX_CELLS / sources.length),
    samples * (periods[periods.length >> 1] ?? 0),
  );
  if (!(least > 0 && least < Infinity && end > start)) throw new Error('The window must have a length.');
  const step = 2 ** Math.ceil(Math.log2(least));
  const first = Math.floor(start / step);
  return { first, step, columns: Math.ceil(end / step) - first };
}

async function channelImage(
  sources: ChannelSource[],
  asked: Settings,
  { signal, onPartial }: Watch,
): Promise<ChannelImage> {
  const grid = gridOf(sources, asked.window, asked.columns, asked.samples);
  const cells = grid.columns * sources.length;
  const unscanned = sources.some(({ whole }) => !whole);
  const image = { ...grid, middle: new Float64Array(cells), swing: new Float32Array(cells), unscanned };
  const subject = JSON.stringify([asked.channels, asked.clock]);
  const kept = takeKept(asked.keepAs, subject);
  let done = 0;
  const fill = async (index: number) => {
    signal?.throwIfAborted();
    const source = sources[index]!;
    const known = kept ? reuseRow(kept, image, index, source) : 0;
    const [from, to] = [index * grid.columns + known, (index + 1) * grid.columns];
    const row = { middle: image.middle.subarray(from, to), swing: image.swing.subarray(from, to) };
    if (from < to) await fillRow(source, { ...grid, first: grid.first + known, columns: to - from }, row, signal);
    onPartial?.(++done / sources.length);
  };
  await mapConcurrently([...sources.keys()], fill, CHANNELS_AT_ONCE);
  signal?.throwIfAborted();
  if (asked.keepAs !== undefined) keepImage(asked.keepAs, subject, image, sources);
  return image;
}

export const channelImageAnalysis = defineAnalysis({
  settings,
  sources: ({ channels, clock: on }, recordings) => channels.map((ref) => recordings.source(ref, on)),
  tasks: [],
  run: channelImage,
});
