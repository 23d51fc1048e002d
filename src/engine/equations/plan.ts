import { scaleOf } from '../../model/channel';
import { entryOf, sumOf } from '../../model/collections';
import type { Step } from '../../model/equation/functions';
import { follows } from '../../model/rate';
import { rateUnit, type Span } from '../../model/time';
import type { DecodeRange } from '../../parsers/format';
import {
  type ComputedInput,
  type ComputedParams,
  type InputCut,
  onFirstClock,
  POINT_PERIOD_US,
} from '../pool/computed';
import type { Track } from '../read/trackSource';
import { loadRun, Run, runCount } from '../runs/runTable';
import { spanFinder } from '../runs/search';
import type { Part, Scanned } from '../runs/timeline';

const CHUNKS_A_PIECE = 8;
const BYTES_PER_SAMPLE = 4;
/** A chunk of the result needs about this many of its fastest input at most, so that a zoom reads little. */
const MAX_INPUT_CHUNKS = 4;
const MIN_BIN_SAMPLES = 8;

/** An input's track. `isForeign` if it belongs to another recording than the first. */
export type InputTrack = Track & { isForeign: boolean };

/** A part of an equation that is computed in one go. Its span is on the recording's own clock. */
export interface ComputedPiece extends Span {
  /** The same for as long as it would give the same samples. */
  key: string;
  range: DecodeRange<ComputedParams>;
  binSamples: number;
}

/** A cut of the first input, with the time from its first sample to its last. */
type LeadCut = { cut: InputCut; span: Span };

const numbers = new WeakMap<object, number>();
let lastNumber = 0;

function numberOf(thing: object): number {
  return entryOf(numbers, thing, () => ++lastNumber);
}

const bareSources = new WeakMap<Scanned, Scanned>();

/** A scan's result also holds its summaries, which must not travel with a job. */
function cutOf(source: Scanned, { chunk, skip, count }: Run, start: number, end: number): InputCut {
  const bare = entryOf(bareSources, source, () => ({ range: source.range, chunks: source.chunks }));
  return { source: bare, chunk, skip, count, start, end, until: end };
}

function inputOf({ timeline, channel, base, isForeign }: InputTrack, first: Track): ComputedInput {
  return {
    format: timeline.format.id,
    track: timeline.track,
    scale: scaleOf(channel, 'physical'),
    fill: timeline.stats.fill,
    clocks: isForeign ? { own: base.correction, first: first.base.correction } : undefined,
  };
}

/** The cuts of an input that is not the first. A sample stands until the next, unless a gap lies between. */
function standingCuts(parts: readonly Part[], input: ComputedInput): InputCut[] {
  const runs = parts.flatMap(({ source, table }) =>
    Array.from({ length: runCount(table) }, (_, index) => {
      const run = loadRun(table, index);
      const [start, end] = [run.start, run.end].map((time) => onFirstClock(input, time + run.repair));
      return { cut: cutOf(source, run, start!, end!), step: run.step, irregular: table.irregular };
    }),
  );
  runs.sort((a, b) => a.cut.start - b.cut.start);
  return runs.map(({ cut, step, irregular }, i) => {
    const next = runs[i + 1]?.cut.start ?? Infinity;
    if (irregular) cut.until = Math.min(cut.end + step, next > cut.end ? next : Infinity);
    else if (follows(next, cut.end, step)) cut.until = Math.max(cut.end, next);
    return cut;
  });
}

/** Cuts an equation into pieces along its first input. What is unchanged since the last plan is not planned again. */
export class Planner {
  #byPart = new Map<string, ComputedPiece[]>();
  readonly #steps: Step[];

  constructor(steps: Step[]) {
    this.#steps = steps;
  }

  plan(tracks: readonly InputTrack[]): ComputedPiece[] {
    const [lead, ...rest] = tracks as [InputTrack, ...InputTrack[]];
    const inputs = tracks.map((track) => inputOf(track, lead));
    const setting = JSON.stringify(inputs);
    const finders = rest.map(({ timeline }, i) =>
      spanFinder(timeline.parts.flatMap((part) => reachOf(part, inputs[i + 1]!, lead))),
    );
    const limit = lastFrame(tracks);
    const byPart = new Map<string, ComputedPiece[]>();
    for (const part of lead.timeline.parts) {
      const { span } = part.table.totals;
      const near = finders.map((during) => during(span).map((one) => one.part));
      if (near.some((parts) => parts.length === 0)) continue;
      const tables = [[part], ...near].map((parts) => parts.map(({ table }) => numberOf(table)).join());
      const key = [setting, Math.min(limit, span.end), ...tables].join(' ');
      byPart.set(key, this.#byPart.get(key) ?? this.#piecesOf(part, near, tracks, inputs, limit));
    }
    this.#byPart = byPart;
    return [...byPart.values()].flat();
  }

  #piecesOf(part: Part, near: Part[][], tracks: readonly InputTrack[], inputs: ComputedInput[], limit: number) {
    const [lead, { table }] = [tracks[0]!, part];
    const { axis } = lead.base;
    const fastest = Math.max(...tracks.map(({ channel }) => channel.rate));
    const longest = (MAX_INPUT_CHUNKS * (lead.tuning.chunkBytes / BYTES_PER_SAMPLE) * rateUnit(axis)) / fastest;
    const chunks = chunksOf(leadCuts(part, lead, longest, limit), longest);
    const finders = near.map((parts, i) =>
      spanFinder(standingCuts(parts, inputs[i + 1]!).map((cut) => ({ start: cut.start, end: cut.until, cut }))),
    );
    const hold = table.irregular ? loadRun(table, 0).step : undefined;
    // Finer bins spare reading the faster input for a zoom, and take no more room than its own.
    const slower = table.irregular ? 1 : 2 ** Math.floor(Math.log2(fastest / lead.channel.rate || 1));
    const binSamples = Math.min(table.binSamples, Math.max(MIN_BIN_SAMPLES, table.binSamples / slower));
    const pieces: ComputedPiece[] = [];
    for (let at = 0; at < chunks.length; at += CHUNKS_A_PIECE) {
      const own = chunks.slice(at, at + CHUNKS_A_PIECE);
      const spans = own.flat().map(({ span }) => span);
      const start = spans.reduce((least, span) => Math.min(least, span.start), Infinity);
      const end = spans.reduce((most, span) => Math.max(most, span.end), -Infinity);
      const others = finders.map((during, i) => {
        const needed = new Set(spans.flatMap((span) => during(span).filter((one) => one.end > span.start)));
        return { ...inputs[i + 1]!, cuts: Array.from(needed, ({ cut }) => cut).sort((a, b) => a.start - b.start) };
      });
      if (others.some(({ cuts }) => cuts.length === 0)) continue;
      const first = { ...inputs[0]!, hold, chunks: own.map((cuts) => cuts.map(({ cut }) => cut)) };
      const all = [first.chunks.flat(), ...others.map(({ cuts }) => cuts)];
      const nameOf = ({ source, chunk, skip, count, until }: InputCut) =>
        `${numberOf(source.chunks[chunk]!)} ${skip} ${count} ${Math.min(until, end)}`;
      const stride = Math.ceil((BYTES_PER_SAMPLE * sumOf(all.flat(), ({ count }) => count)) / own.length);
      const files = [...new Set(all.flat().flatMap(({ source }) => source.range.files))];
      pieces.push({
        key: [JSON.stringify(inputs), ...all.map((cuts) => cuts.map(nameOf).join())].join(';'),
        start,
        end,
        binSamples,
        range: { files, from: 0, to: own.length * stride, params: { axis, steps: this.#steps, stride, first, others } },
      });
    }
    return pieces;
  }
}

/** The time for which a part may be needed, or may tell how long its neighbour's last sample stands. */
function reachOf(part: Part, input: ComputedInput, lead: Track): (Span & { part: Part })[] {
  if (runCount(part.table) === 0) return [];
  const { step } = loadRun(part.table, 0);
  const margin = lead.base.axis === 'frames' ? 0 : 2 * step + POINT_PERIOD_US;
  const { start, end } = part.table.totals.span;
  return [{ part, start: onFirstClock(input, start) - margin, end: onFirstClock(input, end) + margin }];
}

/** A dirfile's derived field ends with the last sample whose whole period all its inputs cover. */
function lastFrame(tracks: readonly Track[]): number {
  const { base, channel } = tracks[0]!;
  if (base.axis !== 'frames') return Infinity;
  const ends = tracks.map(({ timeline, channel: { rate } }) => {
    const samples = Math.round((timeline.stats.span?.end ?? 0) * rate);
    return Math.floor((samples * channel.rate) / rate);
  });
  return Math.min(...ends) / channel.rate;
}

/** The runs of a part up to the frame `limit`, in cuts that last `longest` at most. */
function* leadCuts({ source, table }: Part, lead: Track, longest: number, limit: number): Generator<LeadCut> {
  const [run, early, { rate }] = [new Run(), table.irregular ? POINT_PERIOD_US : 0, lead.channel];
  for (let index = 0; index < runCount(table); index++) {
    loadRun(table, index, run);
    const [start, end] = [run.start + run.repair, run.end + run.repair];
    const whole = cutOf(source, run, start, end);
    const count = Math.min(run.count, Math.round((limit - start) * (rate || 1)));
    const most = table.irregular ? count : Math.max(1, Math.floor(longest / run.step));
    // A run's clock is only nearly straight: see RunBuilder.
    const stray = count > most ? (table.binSamples / 4) * run.step : 0;
    const timeAt = (sample: number) =>
      lead.base.axis === 'frames'
        ? (Math.round(start * rate) + sample) / rate
        : start + ((end - start) * sample) / run.count;
    for (let from = 0; from < count; from += most) {
      const to = Math.min(count, from + most);
      const span =
        lead.base.axis === 'frames'
          ? { start: timeAt(from), end: timeAt(to - 1) }
          : { start: Math.max(start, timeAt(from) - stray), end: Math.min(end, timeAt(to) + stray) + early };
      yield { cut: { ...whole, skip: run.skip + from, count: to - from }, span };
    }
  }
}

/** Groups cuts into the chunks of the result. */
function chunksOf(cuts: Iterable<LeadCut>, longest: number): LeadCut[][] {
  const chunks: LeadCut[][] = [];
  for (const one of cuts) {
    const first = chunks.at(-1)?.[0];
    if (first?.cut.chunk === one.cut.chunk && one.span.end - first.span.start < longest) chunks.at(-1)!.push(one);
    else chunks.push([one]);
  }
  return chunks;
}
