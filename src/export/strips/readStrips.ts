import { mapInOrder } from '../../engine/pool/inOrder';
import type { Track, TrackSource } from '../../engine/read/trackSource';
import { Placer } from '../../engine/runs/placer';
import { loadRun, Run } from '../../engine/runs/runTable';
import { chunkRange } from '../../engine/read/sampleStore';
import type { Scanned } from '../../engine/runs/timeline';
import { groupBy } from '../../model/collections';
import type { Span } from '../../model/time';
import { type ChannelStrip, cropStrip } from './strip';
import { type Cut, READ_STRIPS, type StripsOrder } from './stripTask';

/** Chunks are read in fixed groups, so that channels which share a file ask for the same ones. */
const CHUNKS_A_JOB = 8;
const JOBS_A_WORKER = 2;

export interface StripSource {
  source: TrackSource;
  rateHz: number;
}

/** What a channel takes from one group of chunks before it moves on. */
interface Visit {
  scanned: Scanned;
  group: number;
  cuts: Cut[];
}

function* visitsOf({ timeline, base }: Track, window: Span | undefined): Generator<Visit, undefined> {
  const placer = new Placer(base);
  const run = new Run();
  let visit: Visit | undefined;
  for (const { part, index } of timeline.runs()) {
    const { chunk, skip, count } = loadRun(part.table, index, run);
    if (window && !placer.touches(run, window)) continue;
    const group = Math.floor(chunk / CHUNKS_A_JOB);
    const last = visit?.cuts.at(-1);
    const rises = last && (chunk > last.chunk || (chunk === last.chunk && skip >= last.skip + last.count));
    if (!visit || !rises || visit.scanned !== part.source || visit.group !== group) {
      if (visit) yield visit;
      visit = { scanned: part.source, group, cuts: [] };
    }
    visit.cuts.push({ chunk, skip, count });
  }
  if (visit) yield visit;
}

/**
 * The samples of some channels of one recording, each channel's in row order. Channels that share their bytes are
 * decoded together, on the pool; the others follow one after the other.
 */
export async function* readStrips(
  sources: readonly StripSource[],
  window: Span | undefined,
  signal?: AbortSignal,
): AsyncGenerator<ChannelStrip> {
  const { executor } = sources[0]!.source;
  function* orders() {
    let open = sources.map((one, channel) => {
      const visits = visitsOf(one.source.track, window);
      return { ...one, channel, visits, visit: visits.next().value };
    });
    while ((open = open.filter(({ visit }) => visit)).length > 0) {
      const { scanned, group } = open[0]!.visit!;
      const fellows = open.filter(({ visit }) => visit!.scanned === scanned && visit!.group === group);
      // Aliases share a track, which a job can cut only once.
      const joining = Array.from(
        groupBy(fellows, ({ source }) => source.track.timeline.track).values(),
        ([one]) => one!,
      );
      const order = orderFor(scanned, joining);
      const heads = joining.map((one) => ({ channel: one.channel, last: !(one.visit = one.visits.next().value) }));
      yield { heads, order };
    }
  }
  const read = ({ order }: { order: StripsOrder }) => executor.perform(READ_STRIPS, order, signal);
  for await (const [{ heads }, strips] of mapInOrder(orders(), read, JOBS_A_WORKER * executor.size + 1))
    for (const [i, strip] of strips.entries()) {
      signal?.throwIfAborted();
      yield { ...heads[i]!, strip: window ? cropStrip(strip, window) : strip };
    }
}

function orderFor(scanned: Scanned, joining: readonly (StripSource & { visit: Visit | undefined })[]): StripsOrder {
  const { timeline, base, tuning } = joining[0]!.source.track;
  const first = Math.min(...joining.map(({ visit }) => visit!.cuts[0]!.chunk));
  const last = Math.max(...joining.map(({ visit }) => visit!.cuts.at(-1)!.chunk));
  const range = { ...chunkRange(scanned, first), to: chunkRange(scanned, last).to };
  return {
    job: { format: timeline.format.id, range, readBytes: tuning.readBytes },
    borders: scanned.chunks.slice(first + 1, last + 1).map(({ from }) => from),
    base,
    tracks: joining.map(({ source, rateHz, visit }) => ({
      track: source.track.timeline.track,
      rateHz,
      cuts: visit!.cuts.map((cut) => ({ ...cut, chunk: cut.chunk - first })),
    })),
  };
}
