import {
  degreesOf,
  densityOf,
  scalingOf,
  type Stages,
  stagesOf,
  type Treatment,
} from '../../../analysis/spectra/calibrate';
import { type ChannelRef, refKey } from '../../../model/channel';
import type { CrossSpectrum, PowerSpectrum } from '../../../model/spectrum';
import { bandCoherence } from '../../../signal/bandCoherence';
import type { CurveName } from '../lanes/curveNames';
import { membersIn, type Part, type Subject } from './subject';

/** Above this share of its Nyquist frequency a rate's anti-alias filter bites, and the next rate takes over. */
const USABLE_SHARE = 0.85;

/** One rate of a curve. Bin `k` lies at `k × step`, and those from `from` up to `to` are its share of the curve. */
export interface Piece {
  step: number;
  from: number;
  to: number;
  /** Density, or coherence. NaN where there is none. */
  values: Float64Array;
  /** For coherence. */
  degrees?: Float64Array;
  part: Part;
  estimate: PowerSpectrum | CrossSpectrum;
}

export interface Curve extends CurveName {
  /** Of the amplitude, not squared. */
  unit: string;
  pieces: Piece[];
  problems: string[];
  /** Absent where the format knows no calibration. */
  calibration?: Stages;
}

/** What a run of the analysis `power` or `cross` gave. */
export interface Estimated {
  settings: { channel: ChannelRef; reference?: ChannelRef };
  result?: PowerSpectrum | CrossSpectrum;
  problem?: string;
}

export function channelsOf({ channel, reference }: { channel: ChannelRef; reference?: ChannelRef }): ChannelRef[] {
  return reference ? [channel, reference] : [channel];
}

function valuesOf({ member, reference }: Part, estimate: Piece['estimate'], treatment: Treatment, inBands: boolean) {
  if (estimate.kind === 'power') return { values: densityOf(estimate, member.channel, treatment) };
  const degrees = degreesOf(estimate, member.channel, reference!.channel, treatment);
  if (!inBands) return { values: estimate.coherence, degrees };
  // Where a response is unknown, the phase as recorded still gives the coherence.
  const known = degrees.map((value, k) => (Number.isNaN(value) ? (estimate.phase[k]! * 180) / Math.PI : value));
  const bands = bandCoherence(estimate.coherence, known);
  return { values: bands.squared, degrees: bands.degrees.map((value, k) => (Number.isNaN(degrees[k]) ? NaN : value)) };
}

/** Puts a subject's estimates into the units that are shown, and joins its rates. */
export function curveOf(subject: Subject, answers: readonly Estimated[], treatment: Treatment, inBands = false): Curve {
  const { station, name, parts } = subject;
  const scalings = parts.map(({ member }) => scalingOf(member.channel, treatment).unit);
  // Rates that are stored differently meet only in physical units.
  const shared = new Set(scalings).size > 1 ? { ...treatment, units: 'physical' as const } : treatment;
  const curve: Curve = {
    station,
    label: name,
    unit: scalingOf(parts[0]!.member.channel, shared).unit,
    pieces: [],
    problems: [],
    calibration: stagesOf(
      membersIn([subject]).map(({ channel }) => channel),
      shared,
    ),
  };
  for (const part of parts) {
    const key = membersIn([{ parts: [part] }])
      .map(({ ref }) => refKey(ref))
      .join();
    const { result: estimate, problem } =
      answers.find(({ settings }) => channelsOf(settings).map(refKey).join() === key) ?? {};
    if (problem) curve.problems.push(problem);
    if (!estimate) continue;
    const step = estimate.rate / estimate.segment;
    const slower = curve.pieces.at(-1);
    const crossover = slower ? (USABLE_SHARE * slower.estimate.rate) / 2 : 0;
    if (slower) slower.to = Math.ceil(crossover / slower.step);
    const [from, to] = [Math.max(1, Math.ceil(crossover / step)), estimate.segment / 2 + 1];
    curve.pieces.push({ step, from, to, part, estimate, ...valuesOf(part, estimate, shared, inBands) });
  }
  return curve;
}
