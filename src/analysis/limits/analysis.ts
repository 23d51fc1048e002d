import * as v from 'valibot';
import type { ChannelSource } from '../../engine/read/channelSource';
import { applyScale, scaleOf } from '../../model/channel';
import { correct, NO_CORRECTION, uncorrect } from '../../model/correction';
import { LIMITS } from '../../model/lane';
import type { Episode } from '../../model/limits';
import { ALL_TIME, common, SECOND_US, type Span } from '../../model/time';
import { defineAnalysis } from '../analysis';
import { channelRef, span } from '../settings';
import { Episodes } from './episodes';

/** How long a value must be within its limits for one crossing to be over. The frames serve without a time. */
const QUIET = { us: 15 * SECOND_US, frames: 100, samples: 3 };
/** Late samples are looked for in this many gaps. */
const MAX_SEEN_SPANS = 32;

export interface LimitsResult {
  /** Those that it was given, brought up to date, and then the new ones. */
  episodes: Episode[];
  /** How many were judged. */
  samples: number;
  /** For the next run. */
  seen: Span[];
}

function quietTime({ base: { axis, correction }, period }: ChannelSource): number {
  const usPerFrame = correction.at(-1)?.scale;
  const usual = axis === 'time' ? QUIET.us : usPerFrame ? QUIET.us / usPerFrame : QUIET.frames;
  return Number.isFinite(period) ? Math.max(usual, QUIET.samples * period) : usual;
}

/** Where it has samples, in order. The edges lie between samples, where rounding cannot move one across. */
function coveredBy(source: ChannelSource): Span[] {
  const [early, late] = Number.isFinite(source.period) ? [source.period / 2, -source.period / 2] : [1, 1];
  const spans = Array.from(source.stretches([ALL_TIME], 0), ({ span: { start, end } }) => ({
    start: start - early,
    end: Math.max(start + early / 2, end + late),
  })).sort((a, b) => a.start - b.start);
  const covered: Span[] = [];
  for (const next of spans) {
    const last = covered.at(-1);
    if (last && next.start <= last.end) last.end = Math.max(last.end, next.end);
    else covered.push(next);
  }
  const oldest = covered.splice(0, Math.max(0, covered.length - MAX_SEEN_SPANS));
  if (oldest[0]) covered[0]!.start = oldest[0].start;
  return covered;
}

function without({ start, end }: Span, seen: readonly Span[]): Span[] {
  const starts = [-Infinity, ...seen.map((one) => one.end)];
  return starts.map((from, i) => common({ start, end }, { start: from, end: seen[i]?.start ?? Infinity }));
}

/** Holds a channel's samples against its limits. Given its last result, it reads only the samples that have come since. */
export const limitsAnalysis = defineAnalysis({
  settings: v.object({
    channel: channelRef,
    limits: v.object(LIMITS),
    /** On the recording's own clock. The sample right before it counts too, since that value held when it began. */
    within: v.optional(span, ALL_TIME),
    seen: v.optional(v.array(span), []),
    earlier: v.optional(v.custom<Episode[]>(Array.isArray), []),
  }),
  // A frame keeps its number, while its time moves as the time field grows.
  sources({ channel }, recordings) {
    const source = recordings.source(channel, 'utc');
    return source.base.axis === 'time' ? source : recordings.source(channel, 'instrument');
  },
  tasks: [],
  async run(source, { limits, within, seen, earlier }, { signal }): Promise<LimitsResult> {
    const correction = source.base.axis === 'time' ? source.base.correction : NO_CORRECTION;
    const lead = Number.isFinite(source.period) ? 1.5 * source.period : 1;
    const wanted = { start: correct(correction, within.start) - lead, end: correct(correction, within.end) };
    const covered = coveredBy(source);
    const windows = covered
      .flatMap((one) => without(common(one, wanted), seen))
      .filter(({ start, end }) => start < end);
    const scale = scaleOf(source.channel, 'physical');
    const episodes = new Episodes(limits, quietTime(source), earlier);
    let samples = 0;
    for (const window of windows)
      for await (const { times, values } of source.rows(window)) {
        signal?.throwIfAborted();
        const physical = new Float64Array(values.length);
        for (let i = 0; i < values.length; i++) physical[i] = applyScale(scale, Number(values[i]));
        episodes.add(physical, (i) => uncorrect(correction, times[i]!));
        samples += values.length;
      }
    return { episodes: episodes.finish(), samples, seen: covered };
  },
});
