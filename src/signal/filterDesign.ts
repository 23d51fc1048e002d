import { DEFAULT_ORDER, type FilterSpec } from '../model/filter';

const NOTCH_QUALITY = 30;
/** A lead-in lasts until this share is left of whatever came before it. */
const FORGOTTEN = 1e-12;

/**
 * A bilinear section of first or second order, held as two integrators, `band` and `level`. With `rest = x − level`:
 *
 *     y      = ofRest × rest + ofBand × band + ofLevel × level
 *     band'  = keep × band + couple × rest
 *     level' = level + couple × band + follow × rest
 *
 * A biquad has the same response, but its coefficients crowd against 1 and 2 as the corner falls, and lose it there.
 */
export interface Section {
  keep: number;
  couple: number;
  follow: number;
  ofRest: number;
  ofBand: number;
  ofLevel: number;
}

/**
 * How a causal filter meets the first sample, and the first after a gap or a NaN: at `rest`, as if zeros came before, or
 * `level`, as if that sample had always been there. The second keeps an offset from ringing.
 */
export type FilterStart = 'rest' | 'level';

export interface FilterDesign {
  sections: Section[];
  start: FilterStart;
  zeroPhase: boolean;
  /** The samples that it takes to settle. */
  lead: number;
  /** The samples that zero phase mirrors at each end, as many as SciPy's `sosfiltfilt` does. */
  padding: number;
}

type Kind = 'highpass' | 'lowpass' | 'notch';

/** `radius` is that of its slowest pole. */
interface Designed {
  section: Section;
  radius: number;
}

/** `warped` is tan(π × frequency / rate), and `damping` is 1 / Q. */
function secondOrder(kind: Kind, warped: number, damping: number): Designed {
  const a1 = 1 / (1 + warped * (warped + damping));
  const a2 = warped * a1;
  const a3 = warped * a2;
  const output = {
    highpass: { ofRest: a1, ofBand: -(damping * a1 + a2), ofLevel: 0 },
    lowpass: { ofRest: a3, ofBand: a2, ofLevel: 1 },
    notch: { ofRest: a1 + a3, ofBand: -damping * a1, ofLevel: 1 },
  }[kind];
  const spread = damping / 2 + Math.sqrt(damping ** 2 / 4 - 1);
  const radius =
    damping < 2 ? Math.sqrt(1 - 2 * damping * a2) : Math.max(realRadius(warped * spread), realRadius(warped / spread));
  return { section: { keep: 2 * a1 - 1, couple: 2 * a2, follow: 2 * a3, ...output }, radius };
}

function realRadius(warped: number): number {
  return Math.abs(1 - warped) / (1 + warped);
}

function firstOrder(kind: Kind, warped: number): Designed {
  const share = warped / (1 + warped);
  const output = kind === 'lowpass' ? { ofRest: share, ofLevel: 1 } : { ofRest: 1 - share, ofLevel: 0 };
  return { section: { keep: 0, couple: 0, follow: 2 * share, ofBand: 0, ...output }, radius: realRadius(warped) };
}

function butterworth(kind: Kind, order: number, cycles: number): Designed[] {
  const warped = Math.tan(Math.PI * cycles);
  const pairs = Array.from({ length: order >> 1 }, (_, i) =>
    secondOrder(kind, warped, 2 * Math.sin((Math.PI * (2 * i + 1)) / (2 * order))),
  );
  return [...(order % 2 ? [firstOrder(kind, warped)] : []), ...pairs.reverse()];
}

/** SciPy's `iirnotch`, which sets the width on the digital axis. */
function notchAt(cycles: number): Designed {
  const warped = Math.tan(Math.PI * cycles);
  return secondOrder('notch', warped, (Math.tan((Math.PI * cycles) / NOTCH_QUALITY) * (1 + warped ** 2)) / warped);
}

/** For a filter in which `filterProblem` finds nothing. Without frequencies, it passes samples as they are. */
export function designFilter(spec: FilterSpec, rate: number, start: FilterStart): FilterDesign {
  const { highpass, lowpass, notch, order = DEFAULT_ORDER } = spec;
  const designed = [
    ...(highpass ? butterworth('highpass', order, highpass / rate) : []),
    ...(lowpass ? butterworth('lowpass', order, lowpass / rate) : []),
    ...(notch ? [notchAt(notch / rate)] : []),
  ];
  const poles = (highpass ? order : 0) + (lowpass ? order : 0) + (notch ? 2 : 0);
  const slowest = Math.min(1 - Number.EPSILON, Math.max(0, ...designed.map(({ radius }) => radius)));
  const zeroPhase = spec.zeroPhase === true && poles > 0;
  return {
    sections: designed.map(({ section }) => section),
    start,
    zeroPhase,
    lead: Math.ceil(Math.log(FORGOTTEN) / Math.log(slowest)) + 2 * poles,
    padding: zeroPhase ? 3 * (poles + 1) : 0,
  };
}

/** It starts, and has zero phase or not, as the first does. */
export function inSeries(first: FilterDesign, ...others: FilterDesign[]): FilterDesign {
  const all = [first, ...others];
  return {
    ...first,
    sections: all.flatMap(({ sections }) => sections),
    lead: Math.max(...all.map(({ lead }) => lead)),
  };
}
