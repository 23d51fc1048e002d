import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Occurrence } from '../../model/sensorChecks';
import { lengthOf, middleOf, SECOND_US, type Span } from '../../model/time';
import { PRINT } from '../../model/wiring';
import { decibelsOf } from '../sensors/bands';
import { merged } from '../sensors/survey';
import { FACTOR } from '../sounding/decimate';
import { HORIZONTALS, Matrix } from './matrix';
import { type Band, bandsOf, samplesOf, type WindowData, type WindowSetup } from './window';

/** At least half as many are read. Fast channels get fewer, since each of their windows takes megabytes. */
const MAX_WINDOWS = { usual: 48, fast: 20 };
const MIN_WINDOWS = 6;
/** Channels are fast from the first rate on, and decimated until they are below the second. */
const FAST_HZ = { from: 550, to: 2000 };
const MAX_LENGTH = { usual: 2 ** 13, fast: 2 ** 14 };
const MAX_RECORDED_SAMPLES = 2 ** 19;
/** Enough for two dozen pulses of a fence. */
const WANTED_SECONDS = 32;
/** A burst lasts a second or more, and one comes within a minute. */
const BURST_SECONDS = { length: 0.9, search: 62 };
const MAX_NARROWING_STEPS = 6;
/** A single window's coherence means little with fewer independent values. */
const MIN_COUNT = 10;
const TELLING_COHERENCE = { usual: 0.35, best: 0.6 };

/** A station's channels at one rate. Lists go by channel, in the order of `LEADS`. */
export interface Station {
  ids: string[];
  rateHz: number;
  inBursts: boolean;
  /** In degrees east of north, of the direction in which each horizontal's values rise. Absent if unknown. */
  azimuths?: number[];
  /** What turns each horizontal's stored values into the field. NaN if unknown. */
  scales: number[];
  /** One window from each span that has enough samples without a gap. */
  read(spans: Span[], setup: WindowSetup): Promise<WindowData[]>;
}

export interface Window extends Omit<WindowData, 'bands'> {
  /** Empty if a channel is constant or lacks values. */
  bands: Matrix[];
}

function powerOfTwo(value: number, round = Math.floor): number {
  return 2 ** round(Math.log2(value));
}

/** A station, read in windows all over its deployment. */
export class Survey {
  readonly bands: Band[];
  /** In order. */
  windows: Window[] = [];
  /** Those of them that have spectra. */
  live: Window[] = [];
  /** The numbers of the bands in which single windows show the natural field, at least at times. */
  telling: number[] = [];

  private constructor(
    readonly station: Station,
    readonly deployed: Span,
    readonly setup: WindowSetup,
  ) {
    this.bands = bandsOf(setup);
  }

  /** Windows start on a grid of UTC, so that stations which ran together share some, whenever each was started. */
  static async of(station: Station, deployed: Span): Promise<Survey | 'short' | 'gaps'> {
    const stages = Math.max(0, Math.ceil(Math.log(station.rateHz / FAST_HZ.to) / Math.log(FACTOR)));
    const decimation = FACTOR ** stages;
    const rateHz = station.rateHz / decimation;
    const kind = station.rateHz > FAST_HZ.from && !station.inBursts ? 'fast' : 'usual';
    const seconds = lengthOf(deployed) / SECOND_US;
    const step = Math.max(
      powerOfTwo(seconds / MAX_WINDOWS[kind], Math.ceil),
      powerOfTwo(PRINT.length / rateHz, Math.ceil),
      station.inBursts ? WANTED_SECONDS : Math.min(WANTED_SECONDS, powerOfTwo(seconds / (MIN_WINDOWS + 2))),
    );
    if (seconds < (MIN_WINDOWS + 2) * step) return 'short';
    const first = Math.ceil(deployed.start / SECOND_US / step);
    const starts = Array.from({ length: seconds / step }, (_, i) => (first + i) * step * SECOND_US);
    const fitting = rateHz * (station.inBursts ? BURST_SECONDS.length : step);
    const longest = powerOfTwo(Math.min(MAX_LENGTH[kind], MAX_RECORDED_SAMPLES / decimation, fitting));
    // Shorter windows may fit between gaps.
    for (const length of new Set([Math.max(longest, PRINT.length), PRINT.length])) {
      const survey = new Survey(station, deployed, { stages, rateHz, length });
      await survey.#start(starts);
      if (survey.windows.length >= MIN_WINDOWS) return survey;
    }
    return 'gaps';
  }

  /** One matrix for each band. */
  pooled(windows: readonly Window[]): Matrix[] {
    return this.bands.map((_, band) => Matrix.pooled(windows.map(({ bands }) => bands[band]!)));
  }

  /** A mean over the telling bands. */
  meanOf({ bands }: Window, figure: (matrix: Matrix) => number): number {
    const weightOf = (band: number) => Math.sqrt(this.bands[band]!.to - this.bands[band]!.from);
    return sumOf(this.telling, (band) => weightOf(band) * figure(bands[band]!)) / sumOf(this.telling, weightOf);
  }

  /** A channel's usual level in the telling bands, in dB. */
  levelOf(windows: readonly Window[], channel: number): number {
    return median(windows.map((window) => this.meanOf(window, (matrix) => decibelsOf(matrix.power(channel)))));
  }

  /** The time at which something sets in or ends, between a window in which it holds and one in which it does not. */
  async edge(inside: Window, outside: Window, holds: (window: Window) => boolean, steps = MAX_NARROWING_STEPS) {
    for (let step = 0; step < steps; step++) {
      if (Math.abs(inside.span.start - outside.span.start) < lengthOf(inside.span)) break;
      const [between] = await this.#read([(inside.span.start + outside.span.start) / 2]);
      if (
        !between?.bands.length ||
        (between.span.start - inside.span.start) * (between.span.start - outside.span.start) >= 0
      )
        break;
      if (holds(between)) inside = between;
      else outside = between;
    }
    return (middleOf(inside.span) + middleOf(outside.span)) / 2;
  }

  /** When something held, from the windows `among` which `showing` show it. Only the outermost edges are narrowed down. */
  async place(showing: readonly Window[], among: readonly Window[], holds: (window: Window) => boolean) {
    const runs = runsOf(showing, among);
    const edge = (at: number, beyond: number, limit: number, isOutermost: boolean) =>
      among[beyond] ? this.edge(among[at]!, among[beyond], holds, isOutermost ? undefined : 0) : limit;
    const spans: Span[] = [];
    for (const run of runs)
      spans.push({
        start: await edge(run.start, run.start - 1, this.deployed.start, run === runs[0]),
        end: await edge(run.end, run.end + 1, this.deployed.end, run === runs.at(-1)),
      });
    const longest = runs.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
    const example = { start: among[longest.start]!.span.start, end: among[longest.end]!.span.end };
    return { spans, share: sumOf(spans, lengthOf) / lengthOf(this.deployed), example } satisfies Occurrence;
  }

  async #start(starts: readonly number[]): Promise<void> {
    const all = await this.#read(starts);
    // Two searches may find one burst.
    this.windows = all.filter(({ span }, i) => i === 0 || span.start >= middleOf(all[i - 1]!.span));
    this.live = this.windows.filter(({ bands }) => bands.length > 0);
    if (this.live.length < MIN_WINDOWS) return;
    this.telling = [...this.bands.keys()].filter((band) => {
      const matrices = this.live.map(({ bands }) => bands[band]!);
      const best = matrices.map((one) => Math.max(...HORIZONTALS.map((channel) => one.follows(channel))));
      const third = best.toSorted((a, b) => b - a)[2]!;
      const isClear = median(best) >= TELLING_COHERENCE.usual || third >= TELLING_COHERENCE.best;
      return isClear && median(matrices.map(({ count }) => count)) >= MIN_COUNT;
    });
  }

  async #read(starts: readonly number[]): Promise<Window[]> {
    const { station, setup, deployed } = this;
    // A little more than its samples take, since no clock keeps its nominal rate.
    const seconds = station.inBursts ? BURST_SECONDS.search : (1.01 * samplesOf(setup) + 8) / station.rateHz;
    const spans = starts.map((start) => ({ start, end: Math.min(deployed.end, start + seconds * SECOND_US) }));
    const windows = await station.read(spans, setup);
    return windows.map(({ bands = [], ...rest }) => ({
      ...rest,
      bands: bands.map((sums, band) => new Matrix(sums, this.bands[band]!.hz)),
    }));
  }
}

/** The first and last number of each unbroken row of `showing` among the windows. */
export function runsOf(showing: readonly Window[], among: readonly Window[]): Span[] {
  const numbers = showing.map((window) => among.indexOf(window));
  return merged(
    numbers.map((number) => ({ start: number, end: number })),
    1,
  );
}
