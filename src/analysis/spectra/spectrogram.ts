import { lengthOf, startOf } from '../../engine/read/channelSource';
import type { Spectrogram, SpectrogramColumn } from '../../model/spectrum';
import type { Span } from '../../model/time';
import { densityFactor } from '../../signal/periodogram';
import { average, type Sums, type Work } from './average';
import type { Grid } from './segmentsTask';

/** Up to this many bins are all kept. More are joined in bands, so that a picture's size is bounded. */
const FINE_BINS = 512;
/** On a logarithmic axis, a band this share of its frequency is about a pixel high. */
const BAND_SHARE = 1 / 48;

/** Bands that are narrow enough for either kind of frequency axis. */
export function bandsOf(segment: number): number[] {
  const bins = segment / 2 + 1;
  const widest = Math.max(1, segment / 2 / FINE_BINS);
  const edges: number[] = [];
  for (let k = 0; k < bins; k += Math.max(1, Math.min(widest, Math.floor(k * BAND_SHARE)))) edges.push(k);
  return [...edges, bins];
}

type GridWork = Work & { grid: Grid };

function columnsOf({ segment, taper, grid: { bands } }: GridWork, { cells, averaged }: Sums) {
  // Sums come with the outermost bins halved, so all take the factor of an inner one.
  const factor = 2 * densityFactor(0, segment, taper, averaged.rate);
  return [...cells.values()]
    .sort((a, b) => a.column - b.column)
    .map(({ start, end, segments, sums }): SpectrogramColumn => {
      const density = sums.map((sum, band) => (sum * factor) / segments / (bands[band + 1]! - bands[band]!));
      return { start, end, segments, density };
    });
}

/** Widens each spot halfway to its neighbours, but only over the columns that hold data. */
function spreadSpots({ blocks, segment, grid: { window, columns } }: GridWork, spots: SpectrogramColumn[]) {
  const width = (window.end - window.start) / columns;
  const held: (Span | undefined)[] = [];
  for (const block of blocks.filter((one) => lengthOf(one) >= segment)) {
    const final = block.stretch.roughTimes({ from: block.to - 1, to: block.to })[0]!;
    const [start, end] = [startOf(block), final.start + final.step];
    const last = Math.min(columns - 1, Math.floor((end - window.start) / width));
    for (let i = Math.max(0, Math.floor((start - window.start) / width)); i <= last; i++)
      held[i] = {
        start: Math.min(held[i]?.start ?? Infinity, Math.max(start, window.start + i * width)),
        end: Math.max(held[i]?.end ?? -Infinity, Math.min(end, window.start + (i + 1) * width)),
      };
  }
  let at = 0;
  return held.flatMap((span): SpectrogramColumn[] => {
    if (!span || spots.length === 0) return [];
    while (spots[at + 1] && spots[at + 1]!.start - span.end < span.start - spots[at]!.end) at += 1;
    return [{ ...spots[at]!, ...span, preview: true }];
  });
}

/** Above `mostSamples`, spots make a preview first, which the whole then replaces from the left. */
export async function spectrogramOf(
  work: GridWork,
  signal?: AbortSignal,
  onPartial?: (share: number, soFar: () => Spectrogram) => void,
): Promise<Spectrogram> {
  const pictureOf = (sums: Sums, preview: readonly SpectrogramColumn[] = []): Spectrogram => {
    const exact = columnsOf(work, sums);
    const rest = preview.filter(({ start }) => start >= (exact.at(-1)?.end ?? -Infinity));
    const sampled = rest.length > 0;
    return { kind: 'spectrogram', ...sums.averaged, sampled, bands: work.grid.bands, columns: [...exact, ...rest] };
  };
  const first = await average(work, signal);
  if (!first.averaged.sampled) return pictureOf(first);

  const preview = spreadSpots(work, columnsOf(work, first));
  const previewed = { ...pictureOf(first), sampled: true, columns: preview };
  // What the scan has yet to read would only make it start again.
  if (first.averaged.unscanned) return previewed;
  onPartial?.(0, () => previewed);
  const report = (sums: Sums) => onPartial?.(sums.share, () => pictureOf(sums, preview));
  return pictureOf(await average({ ...work, mostSamples: Infinity }, signal, report));
}
