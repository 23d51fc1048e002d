import { responseOf } from '../../../model/calibration';
import type { Response } from '../../../model/response';
import { gainAndPhase, unitOf } from '../../../model/responseCurve';
import { wrapDegrees } from '../../../model/responseTable';
import { applyScale, scaleOf, type Units } from '../../../model/channel';
import type { CrossSpectrum, PowerSpectrum } from '../../../model/spectrum';
import { refKey } from '../../core/library/store';
import type { CurveName } from '../../plot/lanes/curveNames';
import type { Estimates } from './estimator';
import { type Member, membersIn, type Part, type Subject } from './subjects';
import { channelsOf } from './useEstimates';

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
  calibration?: { applied: string[]; missing: string[] };
}

export interface Treatment {
  units: Units;
  calibrate: boolean;
}

function responseIn(member: Member | undefined, { calibrate }: Treatment): Response | undefined {
  return calibrate && member ? responseOf(member.channel) : undefined;
}

/** A calibration starts from physical values, and a sensor's stage decides the unit. */
function scalingOf(member: Member, treatment: Treatment): { unit: string; factor: number } {
  const response = responseIn(member, treatment);
  const sensorUnit = response && unitOf(response);
  const isPhysical = sensorUnit !== undefined || (response && treatment.units === 'stored');
  const scale = scaleOf(member.channel, isPhysical ? 'physical' : treatment.units);
  return { unit: sensorUnit ?? scale.unit, factor: applyScale(scale, 1) };
}

function valuesOf(
  { member, reference }: Part,
  estimate: Piece['estimate'],
  treatment: Treatment,
): Pick<Piece, 'values' | 'degrees'> {
  const step = estimate.rate / estimate.segment;
  const hz = Array.from({ length: estimate.segment / 2 + 1 }, (_, k) => k * step);
  const [own, other] = [member, reference].map((one) => {
    const response = responseIn(one, treatment);
    return response && gainAndPhase(response, hz);
  });
  const { factor } = scalingOf(member, treatment);
  if (estimate.kind === 'power')
    return { values: estimate.density.map((value, k) => value * (factor / (own?.gain[k] ?? 1)) ** 2) };
  const flipped = factor * scalingOf(reference!, treatment).factor < 0 ? 180 : 0;
  const instruments = (k: number) => (own?.degrees[k] ?? 0) - (other?.degrees[k] ?? 0);
  return {
    values: estimate.coherence,
    degrees: estimate.phase.map((phase, k) => wrapDegrees((phase * 180) / Math.PI + flipped - instruments(k))),
  };
}

function calibrationOf(subject: Subject, treatment: Treatment): Curve['calibration'] {
  const members = membersIn([subject]);
  if (!members.some(({ channel }) => channel.calibration)) return undefined;
  return {
    applied: [...new Set(members.flatMap((member) => responseIn(member, treatment)?.of ?? []))],
    missing: [...new Set(members.flatMap(({ channel }) => channel.calibration?.missing ?? []))],
  };
}

/** Puts a subject's estimates into the units that are shown, and joins its rates. */
export function curveOf(subject: Subject, answers: Estimates['answers'], treatment: Treatment): Curve {
  const { station, name, parts } = subject;
  const scalings = parts.map(({ member }) => scalingOf(member, treatment).unit);
  // Rates that are stored differently meet only in physical units.
  const shared = new Set(scalings).size > 1 ? { ...treatment, units: 'physical' as const } : treatment;
  const curve: Curve = {
    station,
    label: name,
    unit: scalingOf(parts[0]!.member, shared).unit,
    pieces: [],
    problems: [],
    calibration: calibrationOf(subject, shared),
  };
  for (const part of parts) {
    const key = membersIn([{ parts: [part] }])
      .map(({ ref }) => refKey(ref))
      .join();
    const { estimate, problem } = answers.find(({ request }) => channelsOf(request).map(refKey).join() === key) ?? {};
    if (problem) curve.problems.push(problem);
    if (!estimate || estimate.kind === 'spectrogram') continue;
    const step = estimate.rate / estimate.segment;
    const slower = curve.pieces.at(-1);
    const crossover = slower ? (USABLE_SHARE * slower.estimate.rate) / 2 : 0;
    if (slower) slower.to = Math.ceil(crossover / slower.step);
    const [from, to] = [Math.max(1, Math.ceil(crossover / step)), estimate.segment / 2 + 1];
    curve.pieces.push({ step, from, to, part, estimate, ...valuesOf(part, estimate, shared) });
  }
  return curve;
}
