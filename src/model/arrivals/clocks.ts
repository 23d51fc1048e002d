import type { ComparedEvent, Residual, StationFinding } from '../arrivals';
import { sumOf } from '../collections';
import { median } from '../profile';
import { DAY_US, plainTime, SECOND_US } from '../time';
import { counted, plainNumber } from '../wording';
import { findingOn, shareOf, type Sighting, sightingsOf } from './sightings';

/** Sediments delay a station by some tenths of a second, on every event. */
const MIN_CLOCK_ERROR_S = 0.6;
/** Events from one place share what the model has wrong on their way, so they must show this many times as much. */
const ONE_PLACE = 1.2;
/** Below this, the advice names the ground as a cause too. */
const THICK_SEDIMENTS_S = 0.85;
/** In standard deviations: of an error over several events, of what one event must add, and of one event alone. */
const SIGNIFICANT = { together: 3, each: 1.5, alone: 4 };
/** The share of the evidence that must agree. */
const MIN_AGREEING = 0.75;
/** By how much a drift or a jump must lower the squared misfit, to be preferred to a steady error. */
const CHANGE_COST = 9;

interface Timed extends Sighting, Residual {
  time: number;
}

/** A way in which a clock may be wrong. */
interface Explanation {
  kind: 'steady' | 'drift' | 'jump';
  errorAt: (time: number) => number;
  /** The sightings on which the error rests. */
  during: Timed[];
}

function timedOf(sightings: readonly Sighting[]): Timed[] {
  return sightings
    .flatMap((one) => (one.station.residual ? { ...one, ...one.station.residual, time: one.station.pick!.time } : []))
    .sort((a, b) => a.time - b.time);
}

function timedStations(events: readonly ComparedEvent[]): Timed[][] {
  return sightingsOf(events)
    .map(timedOf)
    .filter((all) => all.length > 0);
}

const weightOf = ({ uncertainty }: Timed) => uncertainty ** -2;

function meanOf(all: readonly Timed[], valueOf: (one: Timed) => number): number {
  return sumOf(all, (one) => weightOf(one) * valueOf(one)) / sumOf(all, weightOf);
}

function misfitOf({ seconds, uncertainty }: Timed, error: number): number {
  return Math.abs(seconds - error) / Math.hypot(uncertainty, 0.1);
}

const fits = (one: Timed, error: number) => misfitOf(one, error) <= 2.5;

/** The mean of the residuals that agree with most others. */
function levelOf(all: readonly Timed[]): number {
  const groups = all.map(({ seconds }) => all.filter((one) => fits(one, seconds)));
  const [largest] = groups.sort((a, b) => b.length - a.length || sumOf(b, weightOf) - sumOf(a, weightOf));
  return meanOf(largest!, ({ seconds }) => seconds);
}

function driftOf(all: Timed[]): Explanation {
  const [middle, level] = [meanOf(all, ({ time }) => time), meanOf(all, ({ seconds }) => seconds)];
  const slope =
    meanOf(all, ({ time, seconds }) => (time - middle) * seconds) / meanOf(all, ({ time }) => (time - middle) ** 2);
  return { kind: 'drift', errorAt: (time) => level + (slope || 0) * (time - middle), during: all };
}

function explain(all: Timed[]): Explanation {
  const steadyFrom = (first: number): Explanation => {
    const during = all.slice(first);
    const level = levelOf(during);
    return { kind: first > 0 ? 'jump' : 'steady', errorAt: (time) => (time < during[0]!.time ? 0 : level), during };
  };
  const tried = [...all.slice(1).map((_, first) => steadyFrom(first)), ...(all.length >= 3 ? [driftOf(all)] : [])];
  const costOf = ({ kind, errorAt }: Explanation) =>
    (kind === 'steady' ? 0 : CHANGE_COST) +
    sumOf(all, (one) => Math.min(4, Math.abs(one.seconds - errorAt(one.time)) / one.uncertainty) ** 2);
  return tried.reduce((best, one) => (costOf(one) < costOf(best) ? one : best));
}

/** The most that the ground under one of these stations is likely to explain. */
function thresholdAmong(others: readonly Timed[][], setAside = 0): number {
  const sizes = others.map((all) => Math.abs(levelOf(all))).sort((a, b) => a - b);
  // The largest may be wrong clocks too.
  const all = sizes.length + setAside;
  const kept = sizes.slice(0, all - (all < 6 ? 1 : Math.max(2, Math.ceil(0.15 * all))));
  const spread = 1.3 * Math.sqrt(sumOf(kept, (size) => size ** 2) / kept.length) || 0;
  return Math.max(MIN_CLOCK_ERROR_S, spread * (0.6 + Math.sqrt(2 * Math.log(sizes.length + 1))));
}

function offText(seconds: number): string {
  return `${Math.abs(seconds).toFixed(Math.abs(seconds) < 10 ? 2 : 1)} s ${seconds > 0 ? 'late' : 'early'}`;
}

const timeText = ({ of }: Timed) => plainTime(Math.floor(of.event.time / SECOND_US) * SECOND_US);

function isOnePlace(all: readonly Timed[]): boolean {
  return sumOf(all, (one) => shareOf(one, all)) < 1.5;
}

function worded({ kind, errorAt, during }: Explanation, showing: Timed[]): StationFinding {
  const [first, last] = [during[0]!, during.at(-1)!];
  const seconds = errorAt(last.time);
  const finding = { ...findingOn(showing), seconds };
  const advice = isOnePlace(showing)
    ? 'Check its clock and its position. These events come from one place, so the way there may be the cause.'
    : `Check its clock${Math.abs(seconds) < THICK_SEDIMENTS_S ? ', though the ground beneath it may be the cause' : ''}.`;
  if (kind === 'drift') {
    const daily = plainNumber(Math.abs(errorAt(first.time + DAY_US) - errorAt(first.time)), 2);
    const ends = `from ${offText(errorAt(first.time))} to ${offText(seconds)}`;
    const text = `${finding.name} drifts by ${daily} s a day, ${ends} over ${counted(during.length, 'event')}. Check its skew.`;
    return { ...finding, kind, text };
  }
  const since = kind === 'jump' ? ` from ${timeText(first)} on, and was on time before` : '';
  const text = `${finding.name} is ${offText(seconds)} on ${counted(showing.length, 'event')}${since}. ${advice}`;
  return { ...finding, kind: seconds > 0 ? 'late' : 'early', text };
}

function judge(all: Timed[], threshold: number) {
  if (all.length < 2) return [];
  const explanation = explain(all);
  const { errorAt } = explanation;
  const agreeing = all.filter((one) => fits(one, errorAt(one.time)));
  const showing = agreeing.filter(
    ({ time, seconds, uncertainty }) =>
      seconds * Math.sign(errorAt(time)) >= Math.max(threshold / 2, SIGNIFICANT.each * uncertainty),
  );
  if (showing.length < 2 || agreeing.length < MIN_AGREEING * all.length) return [];
  const size = Math.max(...showing.map(({ time }) => Math.abs(errorAt(time))));
  const significance = Math.sqrt(
    sumOf(agreeing, (one) => shareOf(one, agreeing) * weightOf(one) * errorAt(one.time) ** 2),
  );
  // A noisy station is picked late every time, which no number of events averages out.
  const bias = median(showing.map(({ station }) => station.pick!.uncertainty));
  const needed = Math.hypot(isOnePlace(showing) ? ONE_PLACE * threshold : threshold, 2.5 * bias);
  if (size < needed || significance < SIGNIFICANT.together) return [];
  return [{ finding: worded(explanation, showing), significance }];
}

/** The stations that are off by the same amount on several events, or by one that grows, the surest first. */
export function wrongClocks(events: readonly ComparedEvent[], distrusted: ReadonlySet<string>): StationFinding[] {
  const stations = timedStations(events);
  const threshold = thresholdAmong(
    stations.filter(([first]) => !distrusted.has(first!.station.recording)),
    distrusted.size,
  );
  return stations
    .flatMap((all) => judge(all, threshold))
    .sort((a, b) => b.significance - a.significance)
    .map(({ finding }) => finding);
}

/** The recordings that lean furthest to one side over all events, the furthest first. */
export function suspectClocks(events: readonly ComparedEvent[]): string[] {
  const leanOf = (all: Timed[]) => Math.abs(meanOf(all, ({ seconds }) => seconds)) * Math.sqrt(sumOf(all, weightOf));
  return timedStations(events)
    .filter((all) => all.length > 1 && Math.abs(levelOf(all)) >= MIN_CLOCK_ERROR_S)
    .sort((a, b) => leanOf(b) - leanOf(a))
    .map(([first]) => first!.station.recording);
}

/** The stations that are clearly off on one event, while no other event says anything against that. */
export function offOnce(events: readonly ComparedEvent[]): StationFinding[] {
  const stations = timedStations(events);
  const threshold = thresholdAmong(stations);
  return stations.flatMap((all): StationFinding[] => {
    const off = all.find(
      ({ seconds, uncertainty }) => Math.abs(seconds) >= Math.max(threshold, SIGNIFICANT.alone * uncertainty),
    );
    if (!off || !all.every((one) => fits(one, off.seconds))) return [];
    const text = `${off.station.name} is ${offText(off.seconds)} on the event of ${timeText(off)}. More events are needed to tell why.`;
    return [{ ...findingOn([off]), kind: 'off', seconds: off.seconds, text }];
  });
}
