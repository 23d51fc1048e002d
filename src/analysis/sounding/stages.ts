import { over, scaled } from '../../model/complex';
import type { Complex } from '../../model/response';
import { FACTOR } from './decimate';
import { HX } from './rows';
import { type SegmentTaper, TAPER_TRAITS } from './segments';

const SHORT_SEGMENT = 128;
/** From this rate on the mains is among the frequencies, so segments last up to a second to resolve its harmonics. */
const MAINS_RATE_HZ = 100;
/** Shares of a stage's rate up to which it is used: below a logger's anti-alias filter, and below our own. */
const [TOP_RECORDED, TOP_DECIMATED] = [0.36, 0.3];
/** Lower bins are too wide for their frequency, and serve only where no further stage has enough segments. */
const [LOWEST_BIN, LOWEST_SPARE_BIN] = [6.7, 3.3];
const MIN_CLEAN_SHARE = 0.25;
const FEW_SEGMENTS = 64;
export const MIN_SEGMENTS = 4;
/** A stage transforms at most about this many samples of a channel, or else this many segments. */
const [MAX_STAGE_SAMPLES, MAX_LONG_SEGMENTS] = [2 ** 22, 1024];
export const MAX_ROWS = 512;

/** Band `index` reaches from `2 ** (index / 2)` Hz to the next one's, at every rate. */
export interface Band {
  index: number;
  /** The geometric mean of its bins. */
  hz: number;
  bins: number[];
  /** The independent values in one segment. */
  observations: number;
  spare: boolean;
  /** What each channel's transform is multiplied by: for each bin and channel, a real and an imaginary part. */
  factors: Float64Array;
}

/** The work on the samples after `level` decimations. */
export interface Stage {
  level: number;
  segment: number;
  taper: SegmentTaper;
  /** From one segment to the next, in samples. */
  hop: number;
  /** How many segments make a row. */
  group: number;
  bands: Band[];
}

/** A channel's stored value for each nT or mV/km, at some frequencies. */
export type ResponseAt = (hz: number[]) => Complex[];

export interface StageNeeds {
  rate: number;
  /** Of each gapless block, in samples. */
  lengths: readonly number[];
  responses: readonly ResponseAt[];
  /** The first stage's bins that hold hum. */
  hum?: ReadonlySet<number>;
}

export function firstSegment(rate: number, lengths: readonly number[]): Pick<Stage, 'segment' | 'taper'> {
  if (rate < MAINS_RATE_HZ) return { segment: SHORT_SEGMENT, taper: 'hann' };
  const longest = lengths.reduce((a, b) => Math.max(a, b), 2);
  const exponent = Math.floor(Math.log2(Math.min(rate, longest - 1)));
  return { segment: Math.max(SHORT_SEGMENT, 2 ** exponent), taper: 'steep' };
}

export function maxSegments(segment: number): number {
  return Math.max(MAX_LONG_SEGMENTS, MAX_STAGE_SAMPLES / segment);
}

export function segmentsIn(length: number, segment: number, hop: number): number {
  return Math.max(0, Math.floor((length - 1 - segment) / hop) + 1);
}

function bandOf(index: number, all: number[], binHz: number, taper: SegmentTaper, { responses }: StageNeeds) {
  const curves = responses.map((at) => at(all.map((bin) => bin * binHz)));
  const known = [...all.keys()].filter((i) => curves.every((curve) => Math.hypot(...curve[i]!) > 0));
  if (known.length === 0) return undefined;
  const bins = known.map((i) => all[i]!);
  const centre = Math.exp(bins.reduce((sum, bin) => sum + Math.log(bin), 0) / bins.length);
  const factors = known.flatMap((i) =>
    curves.flatMap((curve, channel) => {
      // All channels keep the slope that Hx was recorded with, which is nearly white and cancels in their ratios.
      const white = Math.hypot(...curves[HX]![i]!);
      // An impedance rises about as the root of frequency. Taking that out lets the bins of a band agree.
      const level = channel < HX ? Math.sqrt(centre / all[i]!) : 1;
      return scaled(over([white, 0], curve[i]!), level);
    }),
  );
  const shared = TAPER_TRAITS[taper].correlations.reduce(
    (sum, correlation, i) => sum + 2 * Math.max(0, 1 - (i + 1) / bins.length) * correlation ** 2,
    1,
  );
  return { index, hz: centre * binHz, bins, observations: bins.length / shared, factors: Float64Array.from(factors) };
}

/** Gives each band to the slowest stage that holds it, as far down as there are segments. */
export function planStages(needs: StageNeeds): Stage[] {
  const { rate, lengths, hum } = needs;
  const edge = (index: number) => 2 ** (index / 2);
  const stages: Stage[] = [];
  let next = Math.floor(2 * Math.log2(TOP_RECORDED * rate)) - 1;
  for (let level = 0; ; level++) {
    const { segment, taper } =
      level === 0 ? firstSegment(rate, lengths) : { segment: SHORT_SEGMENT, taper: 'hann' as const };
    const [stageRate, closest] = [rate / FACTOR ** level, segment * TAPER_TRAITS[taper].hop];
    const segments = lengths.reduce((sum, length) => sum + segmentsIn(length / FACTOR ** level, segment, closest), 0);
    if (segments < MIN_SEGMENTS && level > 0) return stages;
    const binHz = stageRate / segment;
    const isOwn = (index: number) =>
      level === 0 ? edge(index) >= LOWEST_BIN * binHz : edge(index + 1) > (TOP_DECIMATED * stageRate) / FACTOR;
    const bands: Band[] = [];
    const add = (index: number, spare: boolean) => {
      const [from, to] = [Math.ceil(edge(index) / binHz), Math.ceil(edge(index + 1) / binHz)];
      const bins = Array.from({ length: to - from }, (_, i) => from + i).filter((bin) => level > 0 || !hum?.has(bin));
      // The few bins that a strong line leaves lie right at its skirts.
      const band = bins.length >= MIN_CLEAN_SHARE * (to - from) && bandOf(index, bins, binHz, taper, needs);
      if (band) bands.push({ ...band, spare });
    };
    for (; isOwn(next); next--) add(next, false);
    if (segments < FEW_SEGMENTS && bands.length > 0)
      for (let index = next; edge(index) >= LOWEST_SPARE_BIN * binHz; index--) add(index, true);
    const thinning = Math.max(1, segments / maxSegments(segment));
    const group = Math.max(1, Math.ceil(segments / thinning / MAX_ROWS));
    if (bands.length > 0) stages.push({ level, segment, taper, hop: Math.round(closest * thinning), group, bands });
  }
}
