import { mapInOrder } from '../../engine/pool/inOrder';
import type { Track, TrackSource } from '../../engine/read/trackSource';
import { Placer } from '../../engine/runs/placer';
import { loadRun, Run } from '../../engine/runs/runTable';
import { chunkRange, type Scanned } from '../../engine/runs/timeline';
import { groupBy, sumOf } from '../../model/collections';
import type { Span } from '../../model/time';
import { type ChannelStrip, cropStrip } from './strip';
import { type JobCut, READ_STRIPS, type StripsOrder } from './stripTask';

/** Chunks are read in fixed groups, so that channels which share a file ask for the same ones. */
const CHUNKS_A_GROUP = 8;
/** A job takes groups up to one of these. Each starts a stream, which in a browser costs as much as reading 5 MB. */
const JOB = { chunks: 64, samples: 2e6 };
const JOBS_A_WORKER = 2;

export interface StripSource {
  source: TrackSource;
  rateHz: number;
}

/** What a channel takes from one group of chunks before it moves on. */
interface GroupCuts {
  scanned: Scanned;
  group: number;
  cuts: JobCut[];
}

/** `heads` say whose each strip of the orders is. */
interface Job {
  orders: StripsOrder[];
  heads: Omit<ChannelStrip, 'strip'>[];
}

function isFull({ orders }: Job): boolean {
  const cuts = orders.flatMap(({ tracks }) => tracks.flatMap((track) => track.cuts));
  return sumOf(orders, ({ jobs }) => jobs.length) >= JOB.chunks || sumOf(cuts, ({ count }) => count) >= JOB.samples;
}

function* groupsOf({ timeline, base }: Track, window: Span | undefined): Generator<GroupCuts, undefined> {
  const placer = new Placer(base);
  const run = new Run();
  let current: GroupCuts | undefined;
  for (const { part, index } of timeline.runs()) {
    const { chunk, skip, count } = loadRun(part.table, index, run);
    if (window && !placer.touches(run, window)) continue;
    const group = Math.floor(chunk / CHUNKS_A_GROUP);
    const last = current?.cuts.at(-1);
    const rises = last && (chunk > last.chunk || (chunk === last.chunk && skip >= last.skip + last.count));
    if (!current || !rises || current.scanned !== part.source || current.group !== group) {
      if (current) yield current;
      current = { scanned: part.source, group, cuts: [] };
    }
    current.cuts.push({ chunk, skip, count });
  }
  if (current) yield current;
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
  function* jobs() {
    let job: Job = { heads: [], orders: [] };
    let open = sources.map((one, channel) => {
      const groups = groupsOf(one.source.track, window);
      return { ...one, channel, groups, current: groups.next().value };
    });
    while ((open = open.filter(({ current }) => current)).length > 0) {
      const { scanned, group } = open[0]!.current!;
      const fellows = open.filter(({ current }) => current!.scanned === scanned && current!.group === group);
      // Aliases share a track, which a job can cut only once.
      const joining = Array.from(
        groupBy(fellows, ({ source }) => source.track.timeline.track).values(),
        ([one]) => one!,
      );
      job.orders.push(orderFor(scanned, joining));
      for (const one of joining)
        job.heads.push({ channel: one.channel, last: !(one.current = one.groups.next().value) });
      if (!isFull(job)) continue;
      yield job;
      job = { heads: [], orders: [] };
    }
    if (job.orders.length > 0) yield job;
  }
  const read = ({ orders }: Job) => executor.perform(READ_STRIPS, orders, signal);
  for await (const [{ heads }, strips] of mapInOrder(jobs(), read, JOBS_A_WORKER * executor.size + 1))
    for (const [i, strip] of strips.entries()) {
      signal?.throwIfAborted();
      yield { ...heads[i]!, strip: window ? cropStrip(strip, window) : strip };
    }
}

function orderFor(
  scanned: Scanned,
  joining: readonly (StripSource & { current: GroupCuts | undefined })[],
): StripsOrder {
  const { timeline, base, tuning } = joining[0]!.source.track;
  const first = Math.min(...joining.map(({ current }) => current!.cuts[0]!.chunk));
  const last = Math.max(...joining.map(({ current }) => current!.cuts.at(-1)!.chunk));
  const ranges = Array.from({ length: last + 1 - first }, (_, i) => chunkRange(scanned, first + i));
  return {
    jobs: ranges.map((range) => ({ format: timeline.format.id, range, readBytes: tuning.readBytes })),
    base,
    tracks: joining.map(({ source, rateHz, current }) => ({
      track: source.track.timeline.track,
      rateHz,
      cuts: current!.cuts.map((cut) => ({ ...cut, chunk: cut.chunk - first })),
    })),
  };
}
