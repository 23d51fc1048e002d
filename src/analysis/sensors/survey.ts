import { sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Occurrence } from '../../model/sensorChecks';
import { HOUR_US, intersects, lengthOf, middleOf, SECOND_US, type Span } from '../../model/time';
import type { Sensing } from '../../model/vitals';
import { type Band, bandsOf } from './bands';
import { Electronics } from './electronics';
import type { Excerpt, ExcerptSetup } from './excerpt';
import type { Window, WindowSetup } from './window';

/** Any tenth of a deployment holds two of these windows, and every second one lies in a long excerpt. */
const WINDOWS = 22;
/** Enough for a dozen cycles of the slowest microseism. */
const WINDOW_SECONDS = { usual: 256, least: 64 };
const WINDOW_LENGTH = { usual: 2048, least: 512 };
/** Of all channels together. */
const MAX_WINDOW_SAMPLES = 2 ** 19;
const MAX_EXCERPT_SAMPLES = 5 * 2 ** 18;
const MAX_EXCERPT_US = HOUR_US;
/** Before the scan, a sample's 4 bytes are read twice, and each channel's place must be searched for. */
const SAMPLE_BYTES = 8;
const SEEK_BYTES = 0.3e6;
const MAX_BYTES = 200e6;
const MAX_NARROWING_STEPS = 6;

export interface SurveyedChannel extends Sensing {
  id: string;
}

/** Gives the gapless parts of the spans that all channels share. */
export type ReadExcerpts = (spans: Span[], setup: ExcerptSetup) => Promise<Excerpt[]>;

function powerOfTwo(value: number, round: (exponent: number) => number): number {
  return 2 ** round(Math.log2(value));
}

function windowLength(rateHz: number, samples: number, affordable: number): number {
  const lengthFor = (kind: 'usual' | 'least') =>
    Math.max(WINDOW_LENGTH[kind], powerOfTwo(WINDOW_SECONDS[kind] * rateHz, Math.round));
  const fitting = Math.max(lengthFor('least'), powerOfTwo(samples / WINDOWS, Math.floor));
  return Math.min(lengthFor('usual'), fitting, Math.max(WINDOW_LENGTH.least, powerOfTwo(affordable, Math.floor)));
}

/** Two sensors of one type may stand side by side, and then rightly give one signal. */
function areCompared(a: Sensing, b: Sensing): boolean {
  return a.housing && b.housing ? a.housing === b.housing : a.type !== b.type;
}

export function spanAround(middle: number, length: number): Span {
  return { start: middle - length / 2, end: middle + length / 2 };
}

/** In order, with those that touch made one. */
export function merged(spans: readonly Span[], slack = 0): Span[] {
  const all: Span[] = [];
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    const last = all.at(-1);
    if (last && start <= last.end + slack) last.end = Math.max(last.end, end);
    else all.push({ start, end });
  }
  return all;
}

/** Channels of one rate, read in windows all over a deployment, and then wherever a check asks, up to a limit of bytes. */
export class Survey {
  readonly bands: Band[];
  readonly electronics: Electronics;
  readonly windowUs: number;
  /** The evenly spread ones, in order. */
  windows: Window[] = [];
  /** All that was read, in no order. They may overlap. */
  readonly excerpts: Excerpt[] = [];
  readonly rateHz: number;
  /** How many windows there would be without gaps. */
  readonly planned: number;
  readonly #setup: WindowSetup;
  readonly #read: ReadExcerpts;
  readonly #share: number;
  /** The samples a second that a read pays for. */
  readonly #loadHz: number;
  readonly #seekBytes: number;
  readonly #isScanned: boolean;
  #bytesLeft: number;

  /** `share` is its part of what may be read of the recording, whose channels together have `totalRateHz`. */
  constructor(
    readonly channels: readonly SurveyedChannel[],
    readonly deployed: Span,
    read: ReadExcerpts,
    {
      rateHz,
      totalRateHz,
      share,
      isScanned,
    }: { rateHz: number; totalRateHz: number; share: number; isScanned: boolean },
  ) {
    const seconds = lengthOf(deployed) / SECOND_US;
    const isSmall = seconds * totalRateHz * SAMPLE_BYTES <= share * MAX_BYTES;
    this.#loadHz = isSmall ? rateHz * channels.length : totalRateHz;
    this.#seekBytes = isSmall ? 0 : SEEK_BYTES * channels.length;
    this.#isScanned = isScanned;
    const affordable = ((isSmall ? 1 : share) * MAX_WINDOW_SAMPLES * rateHz) / this.#loadHz;
    const length = windowLength(rateHz, seconds * rateHz, affordable);
    const axes = channels.flatMap(({ vertical }, z): WindowSetup['axes'] => {
      const [x, y, more] = this.siblingsOf(z);
      return vertical && y !== undefined && more === undefined ? [[x!, y, z]] : [];
    });
    const pairs = channels.flatMap((second, b) =>
      channels.slice(0, b).flatMap((first, a): WindowSetup['pairs'] => (areCompared(first, second) ? [[a, b]] : [])),
    );
    this.#setup = { rateHz, length, axes, pairs };
    this.rateHz = rateHz;
    this.bands = bandsOf(length, rateHz);
    this.electronics = new Electronics(this.bands);
    // A little more than its samples take, since no clock keeps its nominal rate.
    this.windowUs = ((1.02 * length + 4) / rateHz) * SECOND_US;
    this.planned = Math.min(WINDOWS, Math.floor(lengthOf(deployed) / this.windowUs));
    this.#read = read;
    this.#share = share;
    this.#bytesLeft = share * MAX_BYTES;
  }

  get isAffordable(): boolean {
    return this.planned * this.#bytesOf({ start: 0, end: this.windowUs }) <= this.#bytesLeft;
  }

  /** The other components of the same seismometer. */
  siblingsOf(channel: number): number[] {
    const housing = this.channels[channel]?.housing;
    return this.channels.flatMap((other, i) => (housing && i !== channel && other.housing === housing ? i : []));
  }

  async start(): Promise<void> {
    const { deployed, windowUs, planned: count } = this;
    const spacing = lengthOf(deployed) / count;
    const middles = Array.from({ length: count }, (_, i) => deployed.start + (i + 0.5) * spacing);
    const affordable = (this.#share * MAX_EXCERPT_SAMPLES * SECOND_US) / this.#loadHz;
    const longUs = Math.max(windowUs, Math.min(MAX_EXCERPT_US, affordable));
    const spans = middles.flatMap((middle, i) => {
      if (longUs < spacing + windowUs) return spanAround(middle, i % 2 ? windowUs : longUs);
      // One excerpt holds two windows.
      return i % 2 ? [] : spanAround(middle + spacing / 2, Math.min(longUs, 2 * spacing));
    });
    const excerpts = await this.#take(spans, middles);
    this.windows = excerpts.flatMap(({ windows }) => windows).sort((a, b) => a.span.start - b.span.start);
  }

  /** Reads more, if that is within the limit. */
  async read(span: Span, withWindow = false): Promise<Excerpt[] | undefined> {
    if (this.#bytesOf(span) > this.#bytesLeft) return undefined;
    return this.#take([span], withWindow ? [middleOf(span)] : []);
  }

  hasBursts(channel: number, span: Span): boolean {
    return this.excerpts.some(
      (excerpt) =>
        intersects(excerpt.span, span) &&
        excerpt.bursts.some((one) => one.channel === channel && one.at < span.end && one.at + one.length > span.start),
    );
  }

  /**
   * The time of an edge, from a time at which something holds and one at which it does not. `holdsIn` reads a span of
   * `length`, and gives undefined if it cannot tell.
   */
  async narrow(
    inside: number,
    outside: number,
    length: number,
    holdsIn: (span: Span) => Promise<boolean | undefined>,
  ): Promise<number> {
    for (let step = 0; step < MAX_NARROWING_STEPS && Math.abs(inside - outside) > length / 2; step++) {
      const middle = (inside + outside) / 2;
      const holds = await holdsIn(spanAround(middle, length));
      if (holds === undefined) break;
      if (holds) inside = middle;
      else outside = middle;
    }
    return (inside + outside) / 2;
  }

  /** When something holds, from the windows that show it. Only the outermost edges are narrowed down. */
  async place(showing: readonly Window[], holds: (window: Window) => boolean): Promise<Occurrence> {
    const { windows, deployed, windowUs } = this;
    const holdsIn = async (span: Span) => {
      const window = (await this.read(span, true))?.flatMap((excerpt) => excerpt.windows)[0];
      return window && holds(window);
    };
    const edge = async (at: number, side: -1 | 1, isOutermost: boolean) => {
      const [inside, beyond] = [windows[at]!.span, windows[at + side]?.span];
      if (!beyond) return side < 0 ? deployed.start : deployed.end;
      if (!isOutermost) return (middleOf(inside) + middleOf(beyond)) / 2;
      return this.narrow(middleOf(inside), middleOf(beyond), windowUs, holdsIn);
    };
    const runs = merged(
      showing.map((window) => ({ start: windows.indexOf(window), end: windows.indexOf(window) })),
      1,
    );
    const spans: Span[] = [];
    for (const run of runs)
      spans.push({
        start: await edge(run.start, -1, run === runs[0]),
        end: await edge(run.end, 1, run === runs.at(-1)),
      });
    const longest = runs.reduce((a, b) => (lengthOf(b) > lengthOf(a) ? b : a));
    const example = { start: windows[longest.start]!.span.start, end: windows[longest.end]!.span.end };
    return { spans, share: sumOf(spans, lengthOf) / lengthOf(deployed), example };
  }

  #bytesOf(span: Span): number {
    const bytes = (lengthOf(span) / SECOND_US) * this.#loadHz * SAMPLE_BYTES + this.#seekBytes;
    return this.#isScanned ? bytes / 2 : bytes;
  }

  async #take(asked: readonly Span[], middles: number[]): Promise<Excerpt[]> {
    const { start, end } = this.deployed;
    const spans = asked
      .map((span) => ({ start: Math.max(start, span.start), end: Math.min(end, span.end) }))
      .filter((span) => span.end > span.start);
    this.#bytesLeft -= sumOf(spans, (span) => this.#bytesOf(span));
    const excerpts = await this.#read(spans, { ...this.#setup, middles });
    this.excerpts.push(...excerpts);
    return excerpts;
  }
}

/** A channel's median level in each band, over those of the windows that have it. */
export function medianLevels(windows: readonly Window[], channel: number): { levels: number[]; count: number } {
  const all = windows.flatMap(({ channels }) => channels[channel] ?? []);
  const levels = all[0]?.levels.map((_, band) => median(all.map((one) => one.levels[band]!))) ?? [];
  return { levels, count: all.length };
}
