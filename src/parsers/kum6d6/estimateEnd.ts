import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { SECOND_US } from '../../model/time';
import { Cursor } from './cursor';
import { WORD_BYTES } from './frames';
import { BLOCK_BYTES } from './header';
import type { Layout } from './notes';
import { enterFrames } from './search';
import { Stretch } from './stretch';

/** A minute at the usual rate, which is likely to hold a recording id. */
const PROBE_BYTES = 256 * 1024;
const CLOSE_ENOUGH_BYTES = 4 * PROBE_BYTES;
/** Metadata takes room too, so the clock may lag the bytes, but not by this much. */
const MIN_TIME_SHARE = 0.5;

export interface EndEstimate {
  position: number;
  /** From the start of the recording. */
  timeUs: number;
}

/** How long `bytes` of nothing but samples last. */
export function durationOf(bytes: number, { channels, rateHz }: Layout): number {
  return (Math.max(0, bytes) * SECOND_US) / (channels * WORD_BYTES * rateHz);
}

/** The time at `from`, if the frames there seem to be this recording's. */
function probe(file: InputFile, disk: Disk, layout: Layout, from: number): Promise<number | undefined> {
  const to = from + PROBE_BYTES;
  // Nothing past the probe is read, however rare the timestamps are.
  const bounded = { ...layout, framesTo: to };
  return disk.walk(file, from, to, async (window) => {
    const cursor = new Cursor(window, bounded);
    const { began } = await enterFrames(cursor, to);
    if (began.kind !== 'anchor') return undefined;
    if (began.timeUs < MIN_TIME_SHARE * durationOf(from - layout.framesFrom, layout)) return undefined;
    const stretch = new Stretch(bounded);
    do await stretch.read(cursor);
    while (stretch.stop === 'timestamp' && !stretch.identified);
    return stretch.identified || stretch.ending?.cause === 'address' ? began.timeUs : undefined;
  });
}

/**
 * About where a recording ends whose second header does not say, by bisection: a card can be far larger than the
 * recording on it. This only sets how much is scanned first, so a wrong guess costs time and no data.
 */
export async function estimateEnd(file: InputFile, disk: Disk, layout: Layout, size: number): Promise<EndEstimate> {
  let inside: EndEstimate = { position: layout.framesFrom, timeUs: 0 };
  let outside = size;
  while (outside - inside.position > CLOSE_ENOUGH_BYTES) {
    const position = Math.floor((inside.position + outside) / 2 / BLOCK_BYTES) * BLOCK_BYTES;
    // If the card fails inside the recording, the scan reports it.
    const timeUs = await probe(file, disk, layout, position).catch(() => undefined);
    if (timeUs === undefined) outside = position;
    else inside = { position, timeUs };
  }
  // A probe that meets the end counts as outside.
  const position = Math.min(size, outside + PROBE_BYTES);
  return { position, timeUs: inside.timeUs + durationOf(outside - inside.position, layout) };
}
