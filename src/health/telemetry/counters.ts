import type { Field } from '../../engine/catalogue/examiner';
import { binCount, binOf } from '../../engine/runs/bins';
import { loadRun, type Run } from '../../engine/runs/runTable';
import type { RunRef, Timeline } from '../../engine/runs/timeline';
import { spread } from '../../model/collections';
import { follows } from '../../model/rate';
import type { Counter } from '../../model/telemetry';
import { lengthOf } from '../../model/time';
import { type Jump, jumpBetween, MIN_MODULUS, skipsOf, type Tally, tallyOf } from './jumps';
import type { Reads } from './reads';

const MIN_SAMPLES = 100;
const MIN_BIN_SAMPLES = 16;
/** Of a counter's steps, at least this share is by one. */
const MIN_REGULAR_SHARE = 0.85;
const MAX_TRIED_FIELDS = 64;
const MAX_COUNTERS = 8;
/** For each counter. A run that rises without a break needs no read, so only a short counter of a long flight has more. */
const MAX_READ_SAMPLES = 2 ** 23;

/** It counts samples, or frames of several samples. */
function samplesPerCount({ channel: { rate }, timeline }: Field): number[] {
  return timeline.format.axis === 'frames' && rate > 1 ? [1, rate] : [1];
}

const likelihoods = new WeakMap<Timeline, number>();

/** The share of some bins that rise as a counter's do, or hold a wrap. It reads nothing. */
function likelihoodOf(field: Field): number {
  const { timeline } = field;
  const [min, max] = [Number(timeline.stats.min), Number(timeline.stats.max)];
  if (!Number.isSafeInteger(min) || !Number.isSafeInteger(max) || max - min + 1 < MIN_MODULUS) return 0;
  const runs = runsOf(timeline).filter(({ run }) => run.count >= MIN_BIN_SAMPLES);
  const fits = spread(runs, 4).flatMap(({ ref: { part }, run }) =>
    spread([...Array(binCount(part.table, run)).keys()], 6).map((at) => {
      const bin = binOf(part.table, run, at);
      if (bin.min === min && bin.max === max && max - min < 4 * bin.samples) return 0.75;
      const top = at > 0 ? binOf(part.table, run, at - 1).max : min;
      const isRising = bin.min >= top || top === max;
      const isPaced = (each: number) => {
        const due = (bin.samples - 1) / each;
        return bin.max - bin.min > due - 1 && bin.max - bin.min < 1 + 1.5 * due;
      };
      return Number(isRising && samplesPerCount(field).some(isPaced));
    }),
  );
  return fits.reduce((sum, fit) => sum + fit / fits.length, 0);
}

interface Placed {
  ref: RunRef;
  run: Run;
}

function runsOf(timeline: Timeline): Placed[] {
  return Array.from(timeline.runs(), (ref) => ({ ref, run: loadRun(ref.part.table, ref.index) }));
}

function readTally(field: Field, { ref, run }: Placed, reads: Reads): Tally | undefined {
  const key = [field.channel.id, 'counts', run.start, run.count, run.min, run.max];
  return reads.get(key, async () => tallyOf(await field.read(ref), run.start + run.repair, lengthOf(run) / run.count));
}

/** How many samples it takes for each count, if its longest run shows that it is a counter. */
function paceOf(field: Field, reads: Reads): number | undefined {
  const longest = runsOf(field.timeline).reduce((a, b) => (b.run.count > a.run.count ? b : a));
  const { counts = NaN } = readTally(field, longest, reads) ?? {};
  const isPace = (each: number) => {
    const due = (longest.run.count - 1) / each;
    return counts >= MIN_REGULAR_SHARE * due - 1 && counts <= due + 1;
  };
  return samplesPerCount(field).find(isPace);
}

function counterOf(field: Field, pace: number, reads: Reads): Counter {
  const runs = runsOf(field.timeline);
  let allowance = MAX_READ_SAMPLES;
  const tallies = runs
    .toReversed()
    .map((placed): Tally | undefined => {
      const { min, max, count } = placed.run;
      // A run of two or three samples may have that range by chance.
      if (pace === 1 && max - min === count - 1 && (count === 1 || count > 3))
        return { first: min, last: max, counts: count - 1, jumps: [] };
      return (allowance -= count) >= 0 ? readTally(field, placed, reads) : undefined;
    })
    .reverse();
  const jumps = runs.flatMap(({ run }, i): Jump[] => {
    const [before, tally] = [tallies[i - 1], tallies[i]];
    // Samples that are missing have a finding of their own.
    const isNext = before && tally && follows(run.start, runs[i - 1]!.run.end, run.step);
    const between = isNext ? jumpBetween(before.last, tally.first, run.start + run.repair, pace) : undefined;
    return [...(between ? [between] : []), ...(tally?.jumps ?? [])];
  });
  const { min, max } = field.timeline.stats;
  const skips = skipsOf(jumps, { min: Number(min), max: Number(max), pace, step: runs[0]!.run.step });
  return { channel: field.channel.id, skips, partly: allowance < 0 };
}

/** The fields that count frames, found by their values. */
export function countersOf(fields: readonly Field[], reads: Reads): Counter[] {
  const likelihood = (field: Field) => {
    if (!likelihoods.has(field.timeline)) likelihoods.set(field.timeline, likelihoodOf(field));
    return likelihoods.get(field.timeline)!;
  };
  return fields
    .filter((field) => field.timeline.stats.samples >= MIN_SAMPLES && likelihood(field) >= 1 / 3)
    .sort((a, b) => likelihood(b) - likelihood(a))
    .slice(0, MAX_TRIED_FIELDS)
    .flatMap((field) => {
      const pace = paceOf(field, reads);
      return pace ? { field, pace } : [];
    })
    .slice(0, MAX_COUNTERS)
    .map(({ field, pace }) => counterOf(field, pace, reads));
}
