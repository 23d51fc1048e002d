import type { Span } from './time';
import type { Component } from './vitals';
import { listed } from './wording';

/** One complex transfer function, with an entry for each period. x is north, y east and z down, with exp(+iωt). */
export interface Transfer {
  real: number[];
  imaginary: number[];
  /** One standard error of each of the two parts. */
  error: number[];
}

/** In (mV/km)/nT, or in arbitrary units where the level is unknown. Errors are one standard error. */
export interface Impedance extends Transfer {
  /** Ω·m. NaN where the level is unknown. */
  rho: number[];
  rhoError: number[];
  /** Degrees, from −180 to 180. NaN where a sensor without a response may have turned it. */
  phase: number[];
  phaseError: number[];
}

export const ELEMENTS = ['xy', 'yx', 'xx', 'yy'] as const;
export type Element = (typeof ELEMENTS)[number];

/** Squared coherences of the channels as they were laid out, after any corrections and before rotation. */
export interface Coherences {
  /** The share of a dipole's power that the two horizontal coils explain. */
  ex: number[];
  ey: number[];
  /** The share of a coil's power that the two dipoles explain. */
  hx: number[];
  hy: number[];
  exHy: number[];
  eyHx: number[];
  exEy: number[];
  hxHy: number[];
  /** The share of a coil's power that the remote's two explain. NaN where the remote was not used. */
  remoteHx: number[];
  remoteHy: number[];
}

export interface SoundingCurve extends Record<Element, Impedance> {
  /** Seconds, rising, about 6.6 to a decade. */
  periods: number[];
  /** The sampling rate that each period is from. */
  rates: number[];
  /** About how many independent values each period rests on. Chance alone gives a coherence of 2 over this. */
  observations: number[];
  /** False where the remote has no samples for a period, which is then from the station alone. */
  referenced: boolean[];
  /** Whether a period meets `GOOD_CRITERION`. */
  good: boolean[];
  /** Hz over Hx and over Hy. Absent without a calibrated vertical coil. */
  tipper?: { x: Transfer; y: Transfer };
  coherence: Coherences;
}

/** Mends wiring in the estimate, never in the files. Swaps come first, so `reverse` names the true component. */
export interface Corrections {
  reverse?: Component[];
  swap?: [Component, Component][];
}

/** How one sensor's values became a field. */
export interface SensorUse {
  component: Component;
  /** The channel's label: `E1`, `LQN`. */
  label: string;
  /** Degrees clockwise from north. */
  azimuth: number;
  /** A response or a calibration file; a dipole's length; the nominal curve of a coil's type; or nothing. */
  by: 'file' | 'length' | 'nominal' | 'none';
  /** The file, the coil or its type. */
  name?: string;
  lengthM?: number;
}

export interface UsableCell extends Span {
  /** The share of this time in which both dipoles follow the coils. It is 0 in a gap, and NaN if it was not read. */
  usable: number;
  /** The share of each dipole's power that the station's impedance explains in this time. NaN without samples. */
  ex: number;
  ey: number;
}

export interface Sounding extends SoundingCurve {
  recording: string;
  station: string;
  /** In UTC: the part of the window that was recorded. */
  span: Span;
  /** The time that the longest periods rest on, without gaps. */
  hours: number;
  remote?: { recording: string; station: string };
  /** With a remote: the curve of the station alone. */
  single?: SoundingCurve;
  /** The longest period to which the curve is good, if it is good anywhere. */
  goodTo?: number;
  /** At most 96 equal parts of `span`. */
  cells: UsableCell[];
  sensors: SensorUse[];
  levelKnown: boolean;
  corrections: Corrections;
  /** The mains frequency, if its harmonics were found and left out. */
  mainsHz?: number;
  /** Whether it rests only on windows spread over the recording. */
  sampled: boolean;
  /** What else a user should know, a sentence each. */
  notes: string[];
}

export function componentName(component: Component): string {
  return component[0]!.toUpperCase() + component[1]!;
}

/** `Ex and Ey swapped, Hy reversed`. It is empty without any. */
export function correctionsText({ swap = [], reverse = [] }: Corrections): string {
  const swapped = swap.map((pair) => `${listed(pair.map(componentName))} swapped`);
  return [...swapped, ...(reverse.length > 0 ? [`${listed(reverse.map(componentName))} reversed`] : [])].join(', ');
}

/** A sentence on what the level and the phases rest on. */
export function calibrationText({ sensors }: Pick<Sounding, 'sensors'>): string {
  const having = (by: SensorUse['by']) => sensors.filter((one) => one.by === by && one.component !== 'hz');
  const names = (some: SensorUse[]) => listed(some.map(({ component }) => componentName(component)));
  const [unknown, nominal] = [having('none'), having('nominal')];
  if (unknown.length > 0)
    return `The level is unknown: nothing gives the response or length of ${names(unknown)}. Phases are shown only where they are safe.`;
  if (nominal.length === 0) return 'Coils are calibrated by their files.';
  const types = listed([...new Set(nominal.map(({ name }) => name!))]);
  return `No calibration file for ${names(nominal)}: the nominal curve of the ${types} is used.`;
}

/** What every output states beside the curve, a sentence each. */
export function statementsOf(sounding: Sounding): string[] {
  const corrected = correctionsText(sounding.corrections);
  return [
    ...(corrected ? [`Corrected: ${corrected}. The files are unchanged.`] : []),
    sounding.remote ? `Remote reference: ${sounding.remote.station}.` : 'Single station, without a remote reference.',
    calibrationText(sounding),
    ...(sounding.sampled ? ['This is from windows spread over the recording, not from all of it.'] : []),
    ...sounding.notes,
  ];
}
