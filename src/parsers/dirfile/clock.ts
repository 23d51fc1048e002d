import type { Correction } from '../../model/correction';
import { DAY_US, SECOND_US } from '../../model/time';
import type { Tick, TimeNotes } from './timeNotes';

/** A step is a jump if it is this many times the usual one. */
const JUMP_FACTOR = 4;
/** Stamps can be late by milliseconds but not by a second, and a clock of whole seconds may skip one. */
const LONG_JUMP = { factor: 2.5, seconds: 1 };
/** Knots are left out where the line through their neighbours passes this close. */
const TOLERANCE_S = 50e-6;

export interface FrameClock {
  correction: Correction;
  secondsPerFrame: number;
  /** Where time leaps ahead. */
  jumps: { frame: number; seconds: number }[];
  notes: TimeNotes;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[(values.length - 1) >> 1] ?? NaN;
}

function slope(from: Tick, to: Tick): number {
  return (to.seconds - from.seconds) / (to.sample - from.sample);
}

function isJump(step: number, usual: number): boolean {
  return step > JUMP_FACTOR * usual || (step > LONG_JUMP.factor * usual && step - usual >= LONG_JUMP.seconds);
}

/** The first tick of each cell, both sides of each unusual step, and the last tick. */
function candidateTicks({ cells, last }: TimeNotes): Tick[] {
  const usualStep = median(cells.map(({ stepFrom, stepTo }) => stepTo - stepFrom).filter((step) => step > 0));
  const ticks = cells.flatMap(({ sample, seconds, stepSample, stepFrom, stepTo }) => {
    const sides = [
      { sample: stepSample - 1, seconds: stepFrom },
      { sample: stepSample, seconds: stepTo },
    ];
    return [{ sample, seconds }, ...(isJump(stepTo - stepFrom, usualStep) ? sides : [])];
  });
  const bySample = new Map([...ticks, ...(last ? [last] : [])].map((tick) => [tick.sample, tick]));
  return [...bySample.values()].sort((a, b) => a.sample - b.sample);
}

/** The most ticks that rise together, which leaves out spikes and the shorter side of a step back. */
function longestRise(ticks: readonly Tick[]): Tick[] {
  const tails: Tick[] = [];
  const before = new Map<Tick, Tick | undefined>();
  for (const tick of ticks) {
    const length = tails.findLastIndex(({ seconds }) => seconds < tick.seconds) + 1;
    if (tails[length]?.seconds === tick.seconds) continue;
    before.set(tick, tails[length - 1]);
    tails[length] = tick;
  }
  const rise = [];
  for (let tick = tails.at(-1); tick; tick = before.get(tick)) rise.push(tick);
  return rise.reverse();
}

/** Keeps a tick only where no straight line from the last one kept passes all that lie between. */
function straighten(ticks: readonly Tick[]): Tick[] {
  const kept = [ticks[0]!];
  let [least, most] = [-Infinity, Infinity];
  for (let i = 1; i < ticks.length; i++) {
    const tick = ticks[i]!;
    if (slope(kept.at(-1)!, tick) < least || slope(kept.at(-1)!, tick) > most) {
      kept.push(ticks[i - 1]!);
      [least, most] = [-Infinity, Infinity];
    }
    const anchor = kept.at(-1)!;
    const slack = TOLERANCE_S / (tick.sample - anchor.sample);
    [least, most] = [Math.max(least, slope(anchor, tick) - slack), Math.min(most, slope(anchor, tick) + slack)];
  }
  return [...kept, ticks.at(-1)!];
}

/** Numbers below this are too common to pass for dates unless something says that they are. It is in 2001. */
const MIN_GUESSED_SECONDS = 1e9;
const FRAME_SECONDS = { min: 1e-4, max: 3600 };
/** A time field may step back in this share of the places checked. A sensor's noise does in half of them. */
const MAX_UNSTEADY_SHARE = 0.1;

/** Whether values alone show a clock: dates of this century that are past, and rise steadily at a frame's pace. */
export function isConvincing({ notes, jumps, correction, secondsPerFrame }: FrameClock): boolean {
  const [first, last] = [correction[0]!.to, correction.at(-1)!.to];
  return (
    notes.backSteps.count + jumps.length <= MAX_UNSTEADY_SHARE * notes.cells.length &&
    first >= MIN_GUESSED_SECONDS * SECOND_US &&
    last <= Date.now() * 1000 + DAY_US &&
    secondsPerFrame >= FRAME_SECONDS.min &&
    secondsPerFrame <= FRAME_SECONDS.max
  );
}

/** Frames to UTC, from the summary of a field with `rate` samples a frame. Undefined if it does not tell the time. */
export function frameClock(notes: TimeNotes, rate: number): FrameClock | undefined {
  const ticks = longestRise(candidateTicks(notes));
  if (ticks.length < 2) return undefined;
  const usual = median(ticks.slice(1).map((tick, i) => slope(ticks[i]!, tick)));
  // A whole step of a coarse clock can fall between two ticks that lie close together.
  const slack = median(notes.cells.map(({ stepFrom, stepTo }) => Math.abs(stepTo - stepFrom)));
  const leaps = (from: Tick, to: Tick) =>
    isJump(to.seconds - from.seconds, Math.max(usual * (to.sample - from.sample), slack));
  const jumps = [];
  const steady = { seconds: 0, samples: 0 };
  for (const [i, to] of ticks.slice(1).entries()) {
    const from = ticks[i]!;
    const [seconds, samples] = [to.seconds - from.seconds, to.sample - from.sample];
    if (leaps(from, to)) jumps.push({ frame: to.sample / rate, seconds: seconds - usual * samples });
    else [steady.seconds, steady.samples] = [steady.seconds + seconds, steady.samples + samples];
  }
  const secondsPerFrame = (steady.seconds / steady.samples || usual) * rate;
  // A lone wild value at either end has no neighbour to contradict it, and would stretch the whole axis.
  if (ticks.length > 2 && leaps(ticks[0]!, ticks[1]!)) ticks.shift();
  if (ticks.length > 2 && leaps(ticks.at(-2)!, ticks.at(-1)!)) ticks.pop();
  // Between neighbouring ticks a leap is a gap. Over many frames without a time, nobody knows where it happened.
  const isGap = (from: Tick, to: Tick) =>
    leaps(from, to) && to.sample - from.sample <= Math.max(rate, (2 * slack) / usual);
  const pace = (from: Tick, to?: Tick) => (to && !isGap(from, to) ? slope(from, to) * rate : secondsPerFrame);
  const correction = straighten(ticks).map((tick, i, all) => ({
    from: tick.sample / rate,
    to: tick.seconds * SECOND_US,
    scale: pace(tick, all[i + 1]) * SECOND_US,
  }));
  return { correction, secondsPerFrame, jumps, notes };
}
