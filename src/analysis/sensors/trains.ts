import { spread, sumOf } from '../../model/collections';
import { median } from '../../model/profile';
import type { Occurrence, Train } from '../../model/sensorChecks';
import { HOUR_US, intersects, lengthOf, MINUTE_US, SECOND_US, type Span } from '../../model/time';
import { type Chain, chainsOf, intervalsOf, isRegular, jitterOf, PERIOD_TOLERANCE } from './chains';
import type { ChannelBurst } from './excerpt';
import { medianLevels, merged, spanAround, type Survey } from './survey';

/** Bursts within this factor of each other's size are taken for one kind. */
const LIKE_SIZE = 1.8;
/** From the smallest tenth of a train to the largest. A ship or a whale moves, and so its pulses change by more. */
const MAX_SIZE_SPREAD = 1.5;
const MAX_HIDDEN_SHARE = 0.05;
/** In counts. Less noise than this has too few values for sizes to differ. */
const MIN_LOOP_NOISE = 30;
const MAX_KINDS = 60;
const MAX_TRAINS = 3;
/** Of a kind's bursts, so many each suggest the intervals to their next two as periods. */
const SUGGESTING_BURSTS = 8;
/** In samples of the band. */
const MIN_PERIOD_STEPS = 16;
const MAX_MULTIPLE = 4;
const MIN_LINK_GAIN = 1.1;
const SAME_PERIOD = 0.01;
const DRIFT_PARTS = 5;
const MAX_DRIFT = 1.15;
/** A fin whale's pulses, near 20 Hz. The seafloor may carry them better than the water does. */
const SONG = { maxPeriodUs: 45 * SECOND_US, minUs: 0.5 * SECOND_US, maxUs: 2.5 * SECOND_US, minRateHz: 40 };
/** A train that fills more of the deployment has no beginning and no end. */
const ENDLESS_SHARE = 0.9;
/** Only a few strong kinds are worth reading on for, and only this far. */
const MAX_FOLLOWED = 2;
const MIN_FOLLOWED_RATIO = 10;
const MAX_FOLLOWED_US = 4.5 * HOUR_US;
const FOLLOWED_LINKS = 9;
/** Airguns fire, and whales call, more often than this. */
const SLOWEST_SHOTS_US = 5 * MINUTE_US;
const MIN_DURATION_US = 30 * MINUTE_US;
/** A spike of one sample bends three. Sound that is sampled this fast rings for longer. */
const SPIKE = { maxSamples: 4.5, minRateHz: 40 };
/** Sound through the water comes this much after the waves through the ground. */
const WATER_DELAY_US = 10 * SECOND_US;

/** A period, and the chains of like bursts that keep it. The longest comes first. */
interface Pattern {
  period: number;
  chains: Chain[];
}

function isLike(one: ChannelBurst, { channel, band, size }: ChannelBurst): boolean {
  return one.channel === channel && one.band === band && one.size <= LIKE_SIZE * size && size <= LIKE_SIZE * one.size;
}

/** Noise makes every true burst differ a little. The seams of a test signal that is played in a loop do not. */
function isLoop(bursts: readonly ChannelBurst[]): boolean {
  const { size, ratio } = bursts[0]!;
  const some = bursts.slice(0, 12);
  return new Set(some.map((one) => one.size)).size <= some.length / 2 && size / ratio > MIN_LOOP_NOISE;
}

function patternOf(bursts: readonly ChannelBurst[], period: number): Pattern {
  return { period, chains: chainsOf(bursts, period).sort((a, b) => b.length - a.length) };
}

/** Whether a train is only another part of the bursts of a known one, or those of them that have another size. */
function repeats(train: Train, known: Train): boolean {
  const times = train.periodS / known.periodS;
  const isMultiple = Math.abs(times / Math.round(times) - 1) < SAME_PERIOD && Math.round(times) <= MAX_MULTIPLE;
  const addsNothing = (known.sign || !train.sign) && train.channels.every((id) => known.channels.includes(id));
  return isMultiple && addsNothing && train.spans.some((span) => known.spans.some((other) => intersects(span, other)));
}

/** Whether the bursts grow or shrink over the hours, as those of a source that moves. */
function drifts(members: Chain): boolean {
  const edge = (part: number) => Math.round((part * members.length) / DRIFT_PARTS);
  const sizes = Array.from({ length: DRIFT_PARTS }, (_, part) =>
    median(members.slice(edge(part), edge(part + 1)).map(({ size }) => size)),
  );
  return Math.max(...sizes) > MAX_DRIFT * Math.min(...sizes);
}

/** Seeks regular bursts among all that a survey has read, and reads on where a slow train may continue. */
class TrainFinder {
  readonly #survey: Survey;
  /** The times of bursts that belong to a train already found. */
  #explained: Span[] = [];
  #followed = 0;

  constructor(survey: Survey) {
    this.#survey = survey;
  }

  async find(): Promise<Train[]> {
    const trains: Train[] = [];
    for (const kind of this.#kinds()) {
      const pattern = await this.#patternOf(kind);
      const train = pattern && (await this.#trainOf(...this.#fundamental(kind, pattern)));
      if (train && !trains.some((known) => repeats(train, known))) trains.push(train);
      if (trains.length === MAX_TRAINS) break;
    }
    return trains;
  }

  /** A burst of each kind. Kinds that come up in several excerpts go first, and then the strongest. */
  #kinds(): ChannelBurst[] {
    const { excerpts } = this.#survey;
    const kinds: ChannelBurst[] = [];
    let left = excerpts.flatMap(({ bursts }) => bursts).sort((a, b) => b.ratio - a.ratio);
    while (left.length > 0 && kinds.length < MAX_KINDS) {
      const like = left.filter((one) => isLike(one, left[0]!));
      kinds.push(like[like.length >> 1]!);
      left = left.filter((one) => !isLike(one, left[0]!));
    }
    const recurs = (kind: ChannelBurst) =>
      excerpts.filter(({ bursts }) => bursts.some((one) => isLike(one, kind))).length > 1;
    return [...kinds.filter(recurs), ...kinds.filter((kind) => !recurs(kind))];
  }

  /** In order, each once. */
  #burstsLike(kind: ChannelBurst): ChannelBurst[] {
    const like = this.#survey.excerpts.flatMap(({ bursts }) => bursts.filter((one) => isLike(one, kind)));
    let next = 0;
    return like
      .sort((a, b) => a.at - b.at)
      .filter(({ at }, i) => {
        while (next < this.#explained.length && this.#explained[next]!.end < at) next++;
        const last = like[i - 1];
        return (
          at < (this.#explained[next]?.start ?? Infinity) && !(last && at <= last.at + last.length + 2 * last.step)
        );
      });
  }

  #covered(): Span[] {
    return merged(
      this.#survey.excerpts.map(({ span }) => span),
      (2 * SECOND_US) / this.#survey.rateHz,
    );
  }

  /** The period that makes the longest chain. Only bursts between which all was read can suggest one. */
  #likeliest(bursts: readonly ChannelBurst[]): Pattern | undefined {
    const covered = this.#covered();
    const intervals = bursts.flatMap(({ at, step }, i) => {
      const end = covered.find((span) => span.end > at)?.end ?? at;
      const after = bursts
        .slice(i + 1, i + 3)
        .filter((next) => next.at <= end && next.at - at >= MIN_PERIOD_STEPS * step);
      return after.length > 0 ? [after.map((next) => next.at - at)] : [];
    });
    return spread(intervals, SUGGESTING_BURSTS)
      .flat()
      .map((period) => patternOf(bursts, period))
      .sort((a, b) => b.chains[0]!.length - a.chains[0]!.length || a.period - b.period)[0];
  }

  async #patternOf(kind: ChannelBurst): Promise<Pattern | undefined> {
    let bursts = this.#burstsLike(kind);
    let pattern = this.#likeliest(bursts);
    if (!pattern || !isRegular(pattern.chains[0]!, bursts)) {
      const isSparse = bursts.length > 0 && bursts.length <= 5 * this.#survey.excerpts.length;
      if (!isSparse || kind.ratio < MIN_FOLLOWED_RATIO || this.#followed++ >= MAX_FOLLOWED) return undefined;
      pattern ??= await this.#readToNext(kind, bursts[(bursts.length - 1) >> 1]!);
      if (!pattern) return undefined;
      await this.#hop(kind, pattern);
      bursts = this.#burstsLike(kind);
    }
    const first = patternOf(bursts, pattern.period).chains[0];
    return first && isRegular(first, bursts) ? patternOf(bursts, median(intervalsOf(first))) : undefined;
  }

  /**
   * A multiple of the period makes the longer chain where it steps over unread time, or where a band sees every second
   * burst larger. The true period links more bursts, in that band or another.
   */
  #fundamental(kind: ChannelBurst, pattern: Pattern): [ChannelBurst, Pattern] {
    const linksOf = ({ chains }: Pattern) => sumOf(chains, ({ length }) => length - 1);
    const { at, length, step } = pattern.chains[0]![1]!;
    const inOtherBands = this.#survey.excerpts
      .flatMap(({ bursts }) => bursts)
      .filter((one) => one.channel === kind.channel && one.band !== kind.band)
      .filter((one) => Math.abs(one.at - at) <= length + 2 * Math.max(step, one.step));
    let best: [ChannelBurst, Pattern] = [kind, pattern];
    for (const other of [kind, ...inOtherBands]) {
      const bursts = this.#burstsLike(other);
      for (let parts = 2; parts <= MAX_MULTIPLE; parts++) {
        const finer = patternOf(bursts, pattern.period / parts);
        if (linksOf(finer) > MIN_LINK_GAIN * linksOf(best[1]) && finer.chains[0]!.length > 2) best = [other, finer];
      }
    }
    return best;
  }

  /** Reads on from a lone burst until one like it comes. */
  async #readToNext(kind: ChannelBurst, { at }: ChannelBurst): Promise<Pattern | undefined> {
    const { deployed, windowUs } = this.#survey;
    for (let from = at; from < Math.min(deployed.end, at + MAX_FOLLOWED_US); ) {
      from = this.#covered().find(({ start, end }) => start <= from && end > from)?.end ?? from;
      const span = { start: from - windowUs / 8, end: from + 6 * windowUs };
      if (!(await this.#survey.read(span))?.length) break;
      const pattern = this.#likeliest(this.#burstsLike(kind));
      if (pattern) return pattern;
      from = span.end;
    }
    return undefined;
  }

  /** Reads where the longest chain would go on, at either end, until it breaks or is beyond doubt. */
  async #hop(kind: ChannelBurst, { period, chains }: Pattern): Promise<void> {
    const chain = [...chains[0]!];
    const reach = PERIOD_TOLERANCE * period;
    for (const side of [1, -1])
      while (chain.length < FOLLOWED_LINKS && !isRegular(chain, chain)) {
        const due = chain.at(side > 0 ? -1 : 0)!.at + side * period;
        const span = spanAround(due, Math.max(this.#survey.windowUs, 3 * reach));
        if (!this.#covered().some(({ start, end }) => start <= span.start && span.end <= end))
          await this.#survey.read(span);
        const next = this.#burstsLike(kind).find(({ at }) => Math.abs(at - due) <= reach);
        if (!next) break;
        if (side > 0) chain.push(next);
        else chain.unshift(next);
      }
  }

  async #trainOf(kind: ChannelBurst, { period, chains }: Pattern): Promise<Train | undefined> {
    const { deployed, channels } = this.#survey;
    const longest = chains[0]!;
    const like = this.#burstsLike(kind);
    // An excerpt that is shorter than a few periods cannot hold a chain.
    const members = period > this.#survey.windowUs / 3 ? like : chains.filter(({ length }) => length > 2).flat();
    members.sort((a, b) => a.at - b.at);
    const length = median(members.map((one) => one.length));
    const margin = Math.min(period / 4, SECOND_US + length);
    const times = members.map(({ at }) => ({ start: at - margin, end: at + length + margin }));
    const sizes = Float64Array.from(members, ({ size }) => size).sort();
    const tenth = Math.floor(sizes.length / 10);
    if (sizes.at(-1 - tenth)! > MAX_SIZE_SPREAD * sizes[tenth]!) return undefined;

    const occurrence = await this.#place(kind, members, period);
    if (occurrence.share * lengthOf(deployed) < Math.min(MIN_DURATION_US, lengthOf(deployed) / 2)) return undefined;
    this.#explained = merged([...this.#explained, ...times]);
    if (isLoop(members)) return undefined;
    const others = [...channels.keys()].filter((other) => other !== kind.channel);
    const felt = [kind.channel, ...others.filter((other) => this.#feels(other, longest, margin))];
    return {
      ...occurrence,
      example: { start: longest[0]!.at - period / 2, end: longest.slice(0, 6).at(-1)!.at + period / 2 },
      channels: felt.map((channel) => channels[channel]!.id),
      periodS: period / SECOND_US,
      lengthS: length / SECOND_US,
      count: members.length,
      ratio: median(members.map(({ ratio }) => ratio)),
      sign: this.#signOf(longest, period, felt, occurrence.share > ENDLESS_SHARE && !drifts(members)),
    };
  }

  #feels(channel: number, chain: Chain, margin: number): boolean {
    const some = spread(chain, 12);
    return (
      some.filter(({ at }) => this.#survey.hasBursts(channel, spanAround(at, 2 * margin))).length > some.length / 2
    );
  }

  #signOf(chain: Chain, period: number, felt: readonly number[], isEndless: boolean): Train['sign'] {
    const { channels, windows, electronics, rateHz } = this.#survey;
    if (period > 1.1 * SLOWEST_SHOTS_US) return 'slow';
    const length = median(chain.map((one) => one.length));
    const samples = (length / SECOND_US) * rateHz;
    if (samples <= SPIKE.maxSamples && rateHz >= SPIKE.minRateHz) return 'spikes';
    const maySing = period <= SONG.maxPeriodUs && length >= SONG.minUs && length <= SONG.maxUs;
    if (maySing && rateHz >= SONG.minRateHz && felt.length > 1 && !isEndless) return undefined;
    const hydrophones = [...channels.keys()].filter((channel) => {
      const { levels, count } = medianLevels(windows, channel);
      return channels[channel]!.type === 'hydrophone' && count > 0 && electronics.misfit(levels, count) > 3;
    });
    const delay = Math.min(period / 2, WATER_DELAY_US);
    if (hydrophones.length > 0 && !hydrophones.some((channel) => this.#feels(channel, chain, delay))) return 'unheard';
    const isStrong = median(chain.map(({ ratio }) => ratio)) >= 5 * MIN_FOLLOWED_RATIO;
    if (felt.length === 1 && isStrong && this.#survey.siblingsOf(felt[0]!).length > 0) return 'alone';
    const keepsTime = jitterOf(chain) <= 0.005 * period + 4 * chain[0]!.step;
    return isEndless && keepsTime && lengthOf(this.#survey.deployed) >= 2 * HOUR_US ? 'endless' : undefined;
  }

  /** A train is taken to go on through unread time, and to pause where more than two periods were read without it. */
  async #place(kind: ChannelBurst, members: Chain, period: number): Promise<Omit<Occurrence, 'example'>> {
    const { deployed, windowUs } = this.#survey;
    const pauses = this.#covered().flatMap(({ start, end }) => {
      const times = [start, ...members.flatMap(({ at }) => (at > start && at < end ? at : [])), end];
      const silent = times.slice(1).map((time, i) => ({ start: times[i]!, end: time }));
      return silent.filter((span) => lengthOf(span) > (times.length === 2 ? 1.2 : 2.5) * period + windowUs / 8);
    });
    const runs: Chain[] = [];
    for (const burst of members) {
      const last = runs.at(-1)?.at(-1)?.at;
      if (last === undefined || pauses.some(({ start, end }) => start >= last && end <= burst.at)) runs.push([burst]);
      else runs.at(-1)!.push(burst);
    }
    const length = Math.max(windowUs, 1.2 * period);
    const holdsIn = async (span: Span) => {
      const excerpts = await this.#survey.read(span);
      return excerpts?.length ? excerpts.some(({ bursts }) => bursts.some((one) => isLike(one, kind))) : undefined;
    };
    const edge = async (inside: number, outside: number | undefined, limit: number, isOutermost: boolean) => {
      if (outside === undefined) return limit;
      return isOutermost ? this.#survey.narrow(inside, outside, length, holdsIn) : (inside + outside) / 2;
    };
    const spans: Span[] = [];
    for (const run of runs) {
      const [first, last] = [run[0]!.at, run.at(-1)!.at];
      const [before, after] = [pauses.findLast(({ end }) => end <= first), pauses.find(({ start }) => start >= last)];
      spans.push({
        start: await edge(first, before?.end, deployed.start, run === runs[0]),
        end: await edge(last, after?.start, deployed.end, run === runs.at(-1)),
      });
    }
    // An earthquake hides a train for a while.
    const whole = merged(spans, MAX_HIDDEN_SHARE * lengthOf(deployed));
    return { spans: whole, share: sumOf(whole, lengthOf) / lengthOf(deployed) };
  }
}

export function findTrains(survey: Survey): Promise<Train[]> {
  return new TrainFinder(survey).find();
}
