import { groundUnitOf, stepsToAcceleration } from './groundUnits';
import type { GainAt, Response, Stage } from './response';
import { applyFilter, type ComplexCurve, flatCurve, tapsOf } from './stageCurve';
import { plainNumber } from './wording';

/** A stated sensitivity further than this from the stages' is not used. evalresp warns from the same share. */
const SENSITIVITY_TOLERANCE = 0.05;
/** evalresp leaves taps alone whose sum is this close to 1. */
const TAP_SUM_TOLERANCE = 0.02;

/** What the response measures, as it is shown: `m/s` for a file's `NM/SEC`. */
export function unitOf({ input }: Response): string | undefined {
  return input === undefined ? undefined : groundUnitOf(input).unit;
}

function sizeOf({ real, imaginary }: ComplexCurve): number {
  return Math.hypot(real[0]!, imaginary[0]!);
}

function referenceHz({ sensitivity, stages }: Response): number {
  return sensitivity?.hz ?? stages.findLast(({ gain }) => gain?.hz)?.gain!.hz ?? 0;
}

/**
 * What a stage's filter is multiplied by. As in evalresp, a file's own normalisation holds only if it and the gain are
 * stated at the sensitivity's frequency. Otherwise the filter is scaled to 1 at the frequency of its gain.
 */
function factorOf(stage: Stage, overallHz: number): number {
  const { filter, gain } = stage;
  const value = gain?.value ?? 1;
  if (!filter || filter.kind === 'table') return value;
  const taps = tapsOf(filter);
  const inFull = filter.kind !== 'fir' || filter.symmetry === 'none';
  const sum = (inFull && taps?.reduce((a, b) => a + b, 0)) || 1;
  const stated = filter.kind === 'poles' ? filter.a0 : Math.abs(sum - 1) > TAP_SUM_TOLERANCE ? 1 / sum : 1;
  if (!gain || (gain.hz === overallHz && (filter.kind !== 'poles' || filter.a0Hz === overallHz))) return value * stated;
  const atGain = flatCurve(1, 1);
  applyFilter(atGain, stage, Float64Array.of(gain.hz));
  const size = sizeOf(atGain);
  // Careless files state the gain of a band-pass at 0 Hz.
  return size > 0 && size < Infinity ? (value * (taps ? Math.sign(stated) : 1)) / size : value * stated;
}

/** The gain that no stage accounts for, and the step from the file's unit to the shown one. */
function overallFactor({ input, stages, sensitivity }: Response): number {
  const unstated = stages.some(({ gain, filter }) => gain || filter?.kind === 'table')
    ? 1
    : (sensitivity?.value ?? NaN);
  return unstated * (input === undefined ? 1 : groundUnitOf(input).per);
}

/**
 * The output for each `unitOf(response)`, at frequencies from 0 up, with exp(+iωt). It is NaN where nothing is known:
 * beyond a table, and for a polynomial.
 */
export function responseCurve(response: Response, frequencies: ArrayLike<number>): ComplexCurve {
  const hz = Float64Array.from(frequencies);
  const overallHz = referenceHz(response);
  const factor = response.stages.reduce((all, stage) => all * factorOf(stage, overallHz), overallFactor(response));
  const curve = flatCurve(hz.length, factor);
  for (const stage of response.stages) applyFilter(curve, stage, hz);
  return curve;
}

/** `degrees` is the output's lead. */
export function gainAndPhase(response: Response, hz: ArrayLike<number>): { gain: Float64Array; degrees: Float64Array } {
  const { real, imaginary } = responseCurve(response, hz);
  return {
    gain: real.map((re, k) => Math.sqrt(re * re + imaginary[k]! ** 2)),
    degrees: real.map((re, k) => (Math.atan2(imaginary[k]!, re) * 180) / Math.PI),
  };
}

/** What densities are shown in. Ground motion becomes acceleration. */
export function powerUnitOf(response: Response): string | undefined {
  return stepsToAcceleration(unitOf(response)) === undefined ? unitOf(response) : 'm/s²';
}

/** What a density of the output is divided by to give that of `unit`. */
export function powerResponse(response: Response, hz: ArrayLike<number>): { unit?: string; power: Float64Array } {
  const { real, imaginary } = responseCurve(response, hz);
  const steps = stepsToAcceleration(unitOf(response));
  const power = real.map((re, k) => re * re + imaginary[k]! ** 2);
  for (let step = 0; step < (steps ?? 0); step++)
    for (let k = 0; k < power.length; k++) power[k]! /= (2 * Math.PI * hz[k]!) ** 2;
  return { unit: powerUnitOf(response), power };
}

function sensitivities(response: Response): { hz: number; stated: number; ofStages: number } {
  const { input, stages, sensitivity } = response;
  const hz = referenceHz(response);
  const sign = Math.sign(stages.reduce((all, { gain }) => all * (gain?.value ?? 1), 1));
  const stated = (sensitivity?.value ?? NaN) * groundUnitOf(input ?? '').per;
  return { hz, stated, ofStages: sign * sizeOf(responseCurve(response, [hz])) };
}

/** False too where either is unknown. */
function disagree(stated: number, ofStages: number): boolean {
  return Math.abs(ofStages) > 0 && Math.abs(Math.abs(stated / ofStages) - 1) > SENSITIVITY_TOLERANCE;
}

/** The output for each `unitOf(response)` in the pass band: as stated, unless the stages say otherwise. */
export function sensitivityOf(response: Response): GainAt | undefined {
  const { hz, stated, ofStages } = sensitivities(response);
  const value = !stated || disagree(stated, ofStages) ? ofStages : stated;
  return value && Number.isFinite(value) ? { value, hz } : undefined;
}

function largeNumber(value: number): string {
  return Math.abs(value) >= 1e6 ? value.toExponential(3).replace(/\.?0*e\+/, 'e') : plainNumber(value);
}

/** `5.727e10 counts per m/s at 1 Hz`. */
export function sensitivityText(response: Response, sensitivity = sensitivityOf(response)): string | undefined {
  if (!sensitivity) return undefined;
  const { value, hz } = sensitivity;
  return `${largeNumber(value)} ${response.output} per ${unitOf(response)}${hz > 0 ? ` at ${plainNumber(hz)} Hz` : ''}`;
}

/** What a user should know before trusting a response, a sentence each. */
export function doubtsAbout(response: Response): string[] {
  if (response.stages.length === 0) return ['It holds only a sensitivity, so it is taken as flat at all frequencies.'];
  const { hz, stated, ofStages } = sensitivities(response);
  if (!disagree(stated, ofStages)) return [];
  const says = sensitivityText(response, { value: stated, hz });
  return [
    `Its stated sensitivity, ${says}, disagrees with its stages, which give ${largeNumber(ofStages)}. The stages are used.`,
  ];
}
