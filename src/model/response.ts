import type { Span } from './time';

export type Complex = [real: number, imaginary: number];

/** What a stage's roots or coefficients are in: `s = 2πif`, `s = if`, or `z` at the stage's input rate. */
export type Domain = 'rad/s' | 'Hz' | 'digital';

export type StageFilter =
  | { kind: 'poles'; domain: Domain; a0: number; a0Hz: number; zeros: Complex[]; poles: Complex[] }
  | { kind: 'coefficients'; domain: Domain; numerator: number[]; denominator: number[] }
  /** With `odd` or `even` symmetry, `taps` is the first half, the middle tap included. */
  | { kind: 'fir'; symmetry: 'none' | 'odd' | 'even'; taps: number[] }
  /** `hz` rises, and `degrees` is the output's lead. */
  | { kind: 'table'; hz: number[]; gain: number[]; degrees: number[] }
  | { kind: 'polynomial'; coefficients: number[] };

export interface GainAt {
  value: number;
  hz: number;
}

export interface Decimation {
  inputHz: number;
  factor: number;
  offset: number;
  delayS: number;
  /** What the logger took off its time stamps for the delay. */
  correctionS: number;
}

/** One step from the ground to the samples, as StationXML and RESP list them. */
export interface Stage {
  /** Absent where the stage is only a gain. */
  filter?: StageFilter;
  gain?: GainAt;
  decimation?: Decimation;
  /** Units, as the file spells them. */
  input?: string;
  output?: string;
}

/** What an instrument does to a sine. It is plain JSON, and holds what its file said. */
export interface Response {
  /** Where it is from: a file's name, a built-in sensor, or `receiver 10128` and `coil 53880`. */
  of: string[];
  /** As the file spells it, such as `NM/S`: see `groundUnitOf`. Absent where no sensor is among the stages. */
  input?: string;
  /** Whether the last stage gives the channel's stored values, or its physical ones in volts. */
  output: 'counts' | 'volts';
  /** Without any, the response is flat at its sensitivity. */
  stages: Stage[];
  /** As stated. `sensitivityOf` gives the one to use. */
  sensitivity?: GainAt;
  /** The sensor, as its file describes it. */
  description?: string;
}

export interface ResponseEpoch extends Response {
  /** In UTC. Absent where it holds for all of a channel's samples. */
  span?: Span;
}
