import type { Field } from '../../engine/catalogue/examiner';
import { flatStretchesOf } from '../../engine/catalogue/profile';
import { endsFlat } from '../../engine/runs/bins';
import { loadRun } from '../../engine/runs/runTable';
import type { Timeline } from '../../engine/runs/timeline';
import { groupBy, sumOf } from '../../model/collections';
import { type FlatStretch, MIN_FLAT_SAMPLES } from '../../model/profile';
import { lengthOf } from '../../model/time';
import { type Ending, familyName } from '../../model/telemetry';
import { motionOf } from '../../signal/motion';
import type { Reads } from './reads';

const EXCERPT_SAMPLES = 256;
const HABIT_SAMPLES = 4096;
const LAST_SAMPLES = 64;
/** A rest is unusual if it is this much longer than any before it. */
const UNUSUAL_REST = 4;
/** A field that went back to one value for this share of its time, as a heater does to 0, is switched. */
const SWITCHED_SHARE = 0.1;
/** Like fields take turns, so that a thousand dead detectors do not hide a gyro. */
const MAX_READ_FIELDS = 200;

const stops = new WeakMap<Timeline, FlatStretch | undefined>();

/** The rest in which a field ends, unless it rests by habit. It reads nothing. */
function finalRest({ channel, timeline }: Field): FlatStretch | undefined {
  const { min, max, samples, span } = timeline.stats;
  if (min === max || !endsFlat(timeline, MIN_FLAT_SAMPLES)) return undefined;
  const rests = flatStretchesOf(timeline, channel);
  const last = rests.pop();
  if (!last || span!.end - last.end > lengthOf(last) / last.samples || samples - last.samples < MIN_FLAT_SAMPLES)
    return undefined;
  const isAgain = ({ value }: FlatStretch) => Object.is(value + 0, last.value + 0);
  // Before it is switched on, any field may rest.
  const earlier = rests.filter(
    (rest) => isAgain(rest) || (rest.start > span!.start && !Number.isNaN(rest.value) && !Number.isNaN(last.value)),
  );
  const again = earlier.filter(isAgain);
  const isSwitched =
    again.length > 1 && sumOf(again, (rest) => rest.samples) > SWITCHED_SHARE * (samples - last.samples);
  return isSwitched || earlier.some((rest) => UNUSUAL_REST * rest.samples > last.samples) ? undefined : last;
}

/** Up to `count` samples that come before a time. */
async function samplesBefore(field: Field, time: number, count: number): Promise<Float64Array> {
  const parts: number[][] = [];
  for (const ref of [...field.timeline.runs()].reverse()) {
    const run = loadRun(ref.part.table, ref.index);
    const to = Math.min(run.count, Math.round(((time - run.start - run.repair) / lengthOf(run)) * run.count));
    if (to <= 0) continue;
    parts.unshift([...(await field.read(ref)).subarray(Math.max(0, to - count), to)]);
    if ((count -= to) <= 0) break;
  }
  return Float64Array.from(parts.flat());
}

/** Whether `value` lies at or beyond an end of these samples, and many of them have it. */
function keepsReturning(samples: Float64Array, value: number): boolean {
  const others = samples.filter((one) => Number.isFinite(one) && one !== value);
  const isBetween = others.some((one) => one < value) && others.some((one) => one > value);
  return !isBetween && others.length < (1 - SWITCHED_SHARE) * samples.length;
}

/** The summary knows the start of a rest only to a bin, and shows no rest that is shorter than one. */
async function readEnding(field: Field, { start, value }: FlatStretch) {
  const { parts, stats } = field.timeline;
  const binSamples = Math.max(...parts.map(({ table }) => table.binSamples));
  const before = await samplesBefore(field, start, binSamples + HABIT_SAMPLES);
  const isOther = (one: number) => Number.isFinite(one) && one !== value;
  const end = 1 + before.findLastIndex(isOther);
  const moving = before.subarray(before.findIndex(isOther), end);
  const isReturning =
    keepsReturning(moving, value) || (!Number.isNaN(value) && keepsReturning(moving.subarray(-LAST_SAMPLES), value));
  const halfway = await samplesBefore(field, (stats.span!.start + start) / 2, EXCERPT_SAMPLES);
  const motion: Ending['motion'] = {
    last: isReturning ? 'returning' : motionOf(moving.subarray(-EXCERPT_SAMPLES)),
    usual: motionOf(halfway),
  };
  return { sooner: before.length - end, motion };
}

export function endingsOf(fields: readonly Field[], reads: Reads): Ending[] {
  const stopped = fields.flatMap((field) => {
    if (!stops.has(field.timeline)) stops.set(field.timeline, finalRest(field));
    const rest = stops.get(field.timeline);
    return rest ? { field, rest } : [];
  });
  const inTurn = [...groupBy(stopped, ({ field }) => familyName(field.channel.id)).values()]
    .flatMap((family) => family.map((one, turn) => ({ one, turn })))
    .sort((a, b) => a.turn - b.turn);
  const chosen = new Set(inTurn.slice(0, MAX_READ_FIELDS).map(({ one }) => one.field));
  return stopped.map(({ field, rest }) => {
    const channel = field.channel.id;
    const read = chosen.has(field) && reads.get([channel, rest.start, rest.value], () => readEnding(field, rest));
    if (!read) return { ...rest, channel };
    const start = rest.start - (read.sooner * lengthOf(rest)) / rest.samples;
    return { ...rest, channel, start, samples: rest.samples + read.sooner, motion: read.motion };
  });
}
