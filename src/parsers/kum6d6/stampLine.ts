import { sumOf } from '../../model/collections';
import { SECOND_US } from '../../model/time';

/** Draws a smooth line through timestamps that jitter. */

/** Whole-second timestamps leave a second one sample long or short. */
const TOLERANCE_SAMPLES = 1.5;
/** Jitter does not shrink with the sample period. */
const MIN_TOLERANCE_US = 4000;
/** A miniSEED record of 1,000 samples then ends within half a sample of the next, which readers take as one trace. */
const MAX_SLEW = 450e-6;
/** A sample clock that is itself further off is followed, with room to catch up. */
const CATCH_UP = 1.2;
/** This many in a row that keep step show that the timestamps do not jitter. */
export const STEADY_STAMPS = 5;
const MIN_FITTED_STAMPS = 10;
/** A slope counts once it is this many times its standard error. */
const MIN_SLOPE_ERRORS = 3;
/** This share of the highest timestamps, and of the lowest, is ignored when the line's level is fitted. */
const TRIMMED_SHARE = 0.1;

/** A later timestamp, and the time up to it by counting samples. */
export interface Stamp {
  stampUs: number;
  countedUs: number;
}

export interface Line {
  /** At the first timestamp. */
  timeUs: number;
  /** The share by which samples last longer than their nominal period. */
  slope: number;
}

interface Point {
  countedUs: number;
  /** How far the timestamp lies ahead of the count. */
  aheadUs: number;
}

/** How far a timestamp may lie from its prediction. */
export function toleranceOf(rateHz: number): number {
  return Math.max(MIN_TOLERANCE_US, (TOLERANCE_SAMPLES * SECOND_US) / rateHz);
}

/** Whether a timestamp is so near its prediction that samples can follow it as it is. */
export function keepsStep(errorUs: number, countedUs: number): boolean {
  return Math.abs(errorUs) <= MAX_SLEW * countedUs;
}

/** The timestamps that continue the first. Wrong ones, and those behind a step of the clock, are left out. */
function pointsOf(firstUs: number, later: readonly Stamp[], toleranceUs: number): Point[] {
  const points = [{ countedUs: 0, aheadUs: 0 }];
  for (const { stampUs, countedUs } of later) {
    const aheadUs = stampUs - firstUs - countedUs;
    if (Math.abs(aheadUs - points.at(-1)!.aheadUs) <= toleranceUs) points.push({ countedUs, aheadUs });
  }
  return points;
}

function isSteady(points: readonly Point[]): boolean {
  return points.every(({ aheadUs, countedUs }, i) => {
    const before = points[i - 1];
    return !before || keepsStep(aheadUs - before.aheadUs, countedUs - before.countedUs);
  });
}

/** By least squares, and 0 where jitter alone can explain it. */
function slopeOf(points: readonly Point[]): number {
  const meanOf = (value: (point: Point) => number) => sumOf(points, value) / points.length;
  const [middleUs, levelUs] = [meanOf(({ countedUs }) => countedUs), meanOf(({ aheadUs }) => aheadUs)];
  const spread = meanOf(({ countedUs }) => (countedUs - middleUs) ** 2);
  const slope = meanOf(({ countedUs, aheadUs }) => (countedUs - middleUs) * aheadUs) / spread;
  const scatter = meanOf(({ countedUs, aheadUs }) => (aheadUs - levelUs - slope * (countedUs - middleUs)) ** 2);
  const error = Math.sqrt(scatter / spread / (points.length - 2));
  return Math.abs(slope) > MIN_SLOPE_ERRORS * error ? slope : 0;
}

/**
 * The line through a timestamp and those after it, unless they are too few to tell. Earlier ones have no say, so that
 * decoding can start at any timestamp.
 */
export function lineThrough(firstUs: number, later: readonly Stamp[], toleranceUs: number): Line | undefined {
  const points = pointsOf(firstUs, later, toleranceUs);
  if (points.length >= STEADY_STAMPS && isSteady(points)) return { timeUs: firstUs, slope: 0 };
  if (points.length < MIN_FITTED_STAMPS) return undefined;
  const slope = slopeOf(points);
  const levels = Float64Array.from(points, ({ countedUs, aheadUs }) => aheadUs - slope * countedUs).toSorted();
  const trimmed = Math.floor(TRIMMED_SHARE * levels.length);
  const kept = levels.subarray(trimmed, -trimmed);
  return { timeUs: firstUs + Math.round(sumOf(kept, (levelUs) => levelUs) / kept.length), slope };
}

export function nearest(wantedUs: number, aroundUs: number, reachUs: number): number {
  return Math.min(aroundUs + reachUs, Math.max(aroundUs - reachUs, wantedUs));
}

/** Moves from the predicted time towards the line, no faster than samples may be stretched. */
export function approach({ timeUs, slope }: Line, predictedUs: number, countedUs: number): number {
  return nearest(timeUs, predictedUs, Math.round(Math.max(MAX_SLEW, CATCH_UP * Math.abs(slope)) * countedUs));
}
