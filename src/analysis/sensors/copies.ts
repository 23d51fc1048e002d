import { median } from '../../model/profile';
import type { Copy } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US } from '../../model/time';
import { decibelsOf, levelOf } from './bands';
import { medianLevels, type Survey } from './survey';
import { type Cross, coherenceOf, pairOf, type PairWindow, type Window } from './window';

/** A hydrophone and a vertical on the seafloor reach 0.9, and only in the microseism. */
const MIN_COHERENCE = 0.95;
const MIN_THIRD_COHERENCE = 0.8;
const MIN_COHERENT_SHARE = 0.8;
/** Whatever else shakes two components alike, this comes from all sides. */
const MICROSEISM_HZ = { low: 0.12, high: 0.4 };
/** Half octaves. */
const MIN_COHERENT_BANDS = 4;
/** In dB. */
const MAX_GAIN_SPREAD = 2;
const MAX_REST_MISFIT = 2;
const FAINT_MISFIT = { heard: 1, rest: 0.2 };
const MIN_FAINT_WINDOWS = 12;
/** A tone this far above the noise beside it leaves only rounding to compare. */
const MAX_TONE_DECIBELS = 60;
const MIN_AGREEMENT = 0.8;
/** No earthquake shakes two components alike for so long. */
const MIN_DURATION_US = 30 * MINUTE_US;

function gainOf({ aa, bb, real }: Cross): number {
  return Math.sign(real) * Math.sqrt(bb / aa);
}

function isLike(gain: number, other: number): boolean {
  return Math.abs(2 * decibelsOf(gain / other)) <= MAX_GAIN_SPREAD;
}

function isCoherent(cross: Cross): boolean {
  return coherenceOf(cross) >= MIN_COHERENCE;
}

/** The levels of `b` less `gain` times `a`. */
function restOf({ bands }: Survey, pair: PairWindow, gain: number): number[] {
  return pair.bands.map(({ aa, bb, real }, i) => levelOf(bb - 2 * gain * real + gain ** 2 * aa, bands[i]!));
}

/** A source in the world may move every channel alike for a while, and a wire joins only two. */
function isSharedWithThird({ pairs }: Window, pair: PairWindow): boolean {
  const bands = [...pair.bands.keys()].filter((band) => isCoherent(pair.bands[band]!));
  return pairs
    .filter((other) => other !== pair && [other.a, other.b].some((one) => one === pair.a || one === pair.b))
    .some(
      (other) =>
        bands.filter((band) => coherenceOf(other.bands[band]!) >= MIN_THIRD_COHERENCE).length > 0.6 * bands.length,
    );
}

/** How many times `a` the channel `b` is in a window, or NaN if it is no copy there. */
function copyGain(survey: Survey, window: Window, a: number, b: number, mayShare = false): number {
  const pair = pairOf(window, a, b);
  const coherent = pair?.bands.filter(isCoherent) ?? [];
  if (!pair || coherent.length < MIN_COHERENT_BANDS) return NaN;
  const { tone, isDrawn } = window.channels[a]!;
  if (isDrawn || (tone?.decibels ?? 0) > MAX_TONE_DECIBELS) return NaN;
  // A shot or an earthquake may move all channels alike, but not between the bursts.
  if (pair.agreement < MIN_AGREEMENT && [a, b].some((one) => survey.hasBursts(one, window.span))) return NaN;
  const gain = gainOf(coherent.reduce((x, y) => (coherenceOf(y) > coherenceOf(x) ? y : x)));
  const areSiblings = survey.siblingsOf(a).includes(b);
  const hearOneSea = survey.bands.every(
    ({ hz }, i) => hz < MICROSEISM_HZ.low || hz > MICROSEISM_HZ.high || isCoherent(pair.bands[i]!),
  );
  const isWhole = mayShare && coherent.length === pair.bands.length;
  const leavesNoise = () => survey.electronics.fits(restOf(survey, pair, gain), MAX_REST_MISFIT);
  // A source in the world leaves the microseism in the difference, so where that cancels too, a third may share the wire.
  if (!isWhole && isSharedWithThird(window, pair) && !(hearOneSea && leavesNoise())) return NaN;
  // Pressure and motion may be coherent, but their ratio changes with frequency.
  if (!areSiblings && !(hearOneSea && coherent.every((cross) => isLike(gainOf(cross), gain)))) return NaN;
  if (hearOneSea && coherent.length >= MIN_COHERENT_SHARE * pair.bands.length) return gain;
  // Where the copy has noise of its own, their difference must be that noise alone.
  return leavesNoise() ? gain : NaN;
}

/** For geophones that barely rise above their digitisers: both hear something, and their difference or sum does not. */
function faintCopyGain(survey: Survey, a: number, b: number): number | undefined {
  const { windows, electronics, bands } = survey;
  const calm = windows.filter(
    (window) => pairOf(window, a, b) && ![a, b].some((one) => survey.hasBursts(one, window.span)),
  );
  if (!survey.siblingsOf(a).includes(b) || calm.length < MIN_FAINT_WINDOWS) return undefined;
  const hears = (one: number) => electronics.misfit(medianLevels(calm, one).levels, calm.length) >= FAINT_MISFIT.heard;
  return [1, -1].find((gain) => {
    const rests = calm.map((window) => restOf(survey, pairOf(window, a, b)!, gain));
    const rest = bands.map((_, band) => median(rests.map((levels) => levels[band]!)));
    const isSilent = (levels: number[]) => electronics.fits(levels, MAX_REST_MISFIT);
    return (
      rests.every(isSilent) && electronics.plainMisfit(rest, calm.length) < FAINT_MISFIT.rest && hears(a) && hears(b)
    );
  });
}

async function copyOf(survey: Survey, a: number, b: number): Promise<Copy | undefined> {
  const { windows, channels, deployed } = survey;
  const ids: Copy['channels'] = [channels[a]!.id, channels[b]!.id];
  const gains = windows.map((window) => copyGain(survey, window, a, b, true));
  const gain = median(gains);
  const holds = (window: Window) => isLike(copyGain(survey, window, a, b), gain);
  const always =
    gains.filter((one) => isLike(one, gain)).length >= 0.9 * windows.length ? gain : faintCopyGain(survey, a, b);
  if (always) return { ...(await survey.place(windows, holds)), channels: ids, gain: always };
  const showing = Number.isNaN(gain) ? [] : windows.filter(holds);
  const isLong = showing.length >= 2 && (showing.length / windows.length) * lengthOf(deployed) >= MIN_DURATION_US;
  return isLong ? { ...(await survey.place(showing, holds)), channels: ids, gain } : undefined;
}

/** Pairs of channels that carry one signal. */
export async function findCopies(survey: Survey): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const [b, second] of survey.channels.entries())
    for (const [a, first] of survey.channels.slice(0, b).entries()) {
      // Three channels that are all alike make two pairs.
      if (copies.some(({ channels }) => channels[1] === first.id || channels[1] === second.id)) continue;
      const copy = await copyOf(survey, a, b);
      if (copy) copies.push(copy);
    }
  return copies;
}
