import type { ChannelInfo, ChannelStats } from '../../model/channel';
import { MAX_PLACES } from '../../model/finding';
import { type FlatStretch, MIN_FLAT_SAMPLES, MOMENT_US, type Profile, slotAt, type Slots } from '../../model/profile';
import type { Rails } from '../../model/samples';
import type { Span } from '../../model/time';
import { ceilingOf } from './ceilings';
import { loadRun, Run, type RunTable } from '../runs/runTable';
import { extend } from '../runs/spans';
import type { Timeline } from '../runs/timeline';

const SLOTS = 480;
const GROUPS_PER_SLOT = 16;
const WORD_BITS = [16, 24, 32];

type Traits = Pick<ChannelInfo, 'rails' | 'sampling' | 'clockStepBelow'>;

const profiles = new WeakMap<Timeline, Profile>();

/** From the scan's runs and bins, without reading a file. A timeline never changes, so this is done once for each. */
export function profileOf(timeline: Timeline, channel: Traits, isSensor = false): Profile | undefined {
  const { span } = timeline.stats;
  if (!span || profiles.has(timeline)) return profiles.get(timeline);
  const profile = makeProfile(timeline, span, channel);
  if (isSensor && profile.clipped.length === 0) profile.ceiling = ceilingOf(timeline, profile, channel.rails);
  profiles.set(timeline, profile);
  return profile;
}

/** A profile's `flat`, without keeping the rest of it. */
export function flatStretchesOf(timeline: Timeline, channel: Traits): FlatStretch[] {
  const { span } = timeline.stats;
  return span ? makeProfile(timeline, span, channel).flat : [];
}

function makeProfile(timeline: Timeline, span: Span, channel: Traits): Profile {
  const profiler = new Profiler(span, channel, timeline.stats);
  const run = new Run();
  for (const { part, index } of timeline.runs()) profiler.addRun(part.table, loadRun(part.table, index, run));
  return profiler.finish();
}

/** The word whose limits the values reach exactly and never pass. */
function fullWord({ min = 0, max = 0 }: ChannelStats): (Rails & { bits: number }) | undefined {
  return WORD_BITS.map((bits) => ({ bits, low: -(2 ** (bits - 1)), high: 2 ** (bits - 1) - 1 })).find(
    ({ low, high }) => min >= low && max <= high && (min === low || max === high),
  );
}

function longest(stretches: FlatStretch[]): FlatStretch[] {
  return stretches.sort((a, b) => b.samples - a.samples).slice(0, MAX_PLACES);
}

class Profiler {
  readonly #profile: Profile;
  readonly #channel: Traits;
  readonly #word: ReturnType<typeof fullWord>;
  readonly #rails: Rails;
  readonly #slotWidth: number;
  /** Logarithms of the bins' swings, so that one spike does not set a slot's. */
  readonly #logSwings = new Float64Array(SLOTS);
  readonly #weights = new Float64Array(SLOTS);
  #flat: FlatStretch | undefined;
  #due: number | undefined;
  #timeOnRails = 0;

  constructor(span: Span, channel: Traits, stats: ChannelStats) {
    const filled = (value: number) => new Float64Array(SLOTS).fill(value);
    const slots: Slots = { min: filled(Infinity), max: filled(-Infinity), swing: filled(NaN) };
    this.#profile = {
      span,
      slots,
      filled: 0,
      missing: 0,
      longestPause: 0,
      covered: [],
      flat: [],
      clipped: [],
      clipMoments: [],
    };
    this.#channel = channel;
    this.#word = channel.rails ? undefined : fullWord(stats);
    this.#rails = channel.rails ?? this.#word ?? { low: -Infinity, high: Infinity };
    this.#slotWidth = (span.end - span.start) / SLOTS;
  }

  addRun({ irregular, binSamples, bins }: RunTable, run: Run): void {
    const start = run.start + run.repair;
    const end = run.end + run.repair;
    this.#cover(start, end, run.step);
    if (irregular || run.count <= binSamples) return this.#addBin(start, end, run.min, run.max, run.count);
    this.#addBins(bins, binSamples, run, start, (end - start) / run.count);
  }

  #addBins(bins: RunTable['bins'], binSamples: number, run: Run, start: number, step: number): void {
    const { low, high } = this.#rails;
    // Lively bins within the rails, which are nearly all, are taken several to a slot at once.
    const most = binSamples * Math.max(1, Math.floor(this.#slotWidth / GROUPS_PER_SLOT / (step * binSamples)));
    for (let from = 0, bin = run.firstBin * 2; from < run.count; ) {
      const limit = Math.min(run.count, from + most);
      let to = from;
      let min = Infinity;
      let max = -Infinity;
      const swing = bins[bin + 1]! - bins[bin]!;
      for (; to < limit; to += binSamples, bin += 2) {
        const least = bins[bin]!;
        const greatest = bins[bin + 1]!;
        if (!(least < greatest && least > low && greatest < high)) break;
        if (least < min) min = least;
        if (greatest > max) max = greatest;
      }
      if (to === from) {
        [min, max, to] = [bins[bin]!, bins[bin + 1]!, to + binSamples];
        bin += 2;
      }
      to = Math.min(run.count, to);
      this.#addBin(start + from * step, start + to * step, min, max, to - from, swing);
      from = to;
    }
  }

  finish(): Profile {
    this.#closeFlat();
    const profile = this.#profile;
    const { min, max, swing } = profile.slots;
    for (let slot = 0; slot < SLOTS; slot++) {
      if (min[slot]! > max[slot]!) min[slot] = max[slot] = NaN;
      swing[slot] = Math.exp(this.#logSwings[slot]! / this.#weights[slot]!);
    }
    profile.flat = longest(profile.flat).sort((a, b) => a.start - b.start);
    if (this.#word) profile.fullScale = { bits: this.#word.bits, shareOfTime: this.#timeOnRails / profile.filled };
    return profile;
  }

  #cover(start: number, end: number, step: number): void {
    const profile = this.#profile;
    const { sampling, clockStepBelow = 0 } = this.#channel;
    const jump = start - (this.#due ?? start);
    if (sampling === 'continuous' && jump > step / 2 && jump >= clockStepBelow) profile.missing += jump;
    profile.longestPause = Math.max(profile.longestPause, jump);
    // A stamp that is a little early or late lengthens the samples before it, wherever a run happens to end.
    profile.filled += end - start + (sampling !== 'irregular' && Math.abs(jump) <= step / 2 ? jump : 0);
    extend(profile.covered, start, end, Math.max(this.#slotWidth / 2, sampling === 'irregular' ? step : step / 2));
    this.#due = end;
  }

  /** One bin, or a group of lively ones with the swing of its first. */
  #addBin(start: number, end: number, min: number, max: number, samples: number, swing = max - min): void {
    const { low, high } = this.#rails;
    if (min > max) return this.#addFlat(start, end, NaN, samples);
    if (min <= low || max >= high) {
      this.#timeOnRails += end - start;
      extend(this.#profile.clipped, start, end, this.#slotWidth);
      extend(this.#profile.clipMoments, start, end, MOMENT_US);
    }
    if (min >= high || max <= low) this.#addFlat(start, end, min >= high ? high : low, samples);
    else if (min === max) this.#addFlat(start, end, min, samples);
    else this.#closeFlat();

    const { slots } = this.#profile;
    if (min < max && end - start > this.#slotWidth) this.#profile.coarse = true;
    const last = slotAt(this.#profile, end - (end - start) / samples / 2);
    for (let slot = slotAt(this.#profile, start); slot <= last; slot++) {
      if (min < slots.min[slot]!) slots.min[slot] = min;
      if (max > slots.max[slot]!) slots.max[slot] = max;
      if (max === min) continue;
      this.#logSwings[slot]! += samples * Math.log(swing);
      this.#weights[slot]! += samples;
    }
  }

  #addFlat(start: number, end: number, value: number, samples: number): void {
    if (this.#flat && (!Object.is(this.#flat.value + 0, value + 0) || end < this.#flat.start)) this.#closeFlat();
    const flat = (this.#flat ??= { start, end, value, samples: 0 });
    flat.end = Math.max(flat.end, end);
    flat.samples += samples;
  }

  #closeFlat(): void {
    if (!this.#flat) return;
    const profile = this.#profile;
    if (this.#flat.samples >= MIN_FLAT_SAMPLES) profile.flat.push(this.#flat);
    if (profile.flat.length > 2 * MAX_PLACES) profile.flat = longest(profile.flat);
    this.#flat = undefined;
  }
}
