import { median } from '../../model/profile';
import type { Copy } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US } from '../../model/time';
import { decibelsOf, levelOf } from './bands';
import type { Survey } from './survey';
import { type Cross, coherenceOf, type Window } from './window';

/** A hydrophone and a vertical on the seafloor reach 0.9, and only in the microseism. */
const MIN_COHERENCE = 0.95;
const MIN_COHERENT_SHARE = 0.8;
/** Whatever else shakes two components alike, this comes from all sides. */
const MICROSEISM_HZ = { low: 0.12, high: 0.4 };
/** Half octaves. */
const MIN_COHERENT_BANDS = 4;
/** In dB. */
const MAX_GAIN_SPREAD = 2;
const MAX_REST_MISFIT = 2;
/** A tone this far above the noise beside it leaves only rounding to compare. */
const MAX_TONE_DECIBELS = 60;
const MIN_AGREEMENT = 0.8;
/** No earthquake shakes two components alike for so long. */
const MIN_DURATION_US = 30 * MINUTE_US;

function gainOf({ aa, bb, real }: Cross): number {
  return Math.sign(real) * Math.sqrt(bb / aa);
}

/** How many times `a` the channel `b` is in a window, if it is a copy there. */
function copyGain(survey: Survey, window: Window, a: number, b: number): number | undefined {
  const pair = window.pairs.find((one) => one.a === a && one.b === b);
  const coherent = pair?.bands.filter((cross) => coherenceOf(cross) >= MIN_COHERENCE) ?? [];
  if (!pair || coherent.length < MIN_COHERENT_BANDS) return undefined;
  const { tone, isDrawn } = window.channels[a]!;
  if (isDrawn || (tone?.decibels ?? 0) > MAX_TONE_DECIBELS) return undefined;
  // A shot or an earthquake may move all channels alike, but not between the bursts.
  if (pair.agreement < MIN_AGREEMENT && [a, b].some((one) => survey.hasBursts(one, window.span))) return undefined;
  const best = coherent.reduce((x, y) => (coherenceOf(y) > coherenceOf(x) ? y : x));
  const gain = gainOf(best);
  const areSiblings = survey.siblingsOf(a).includes(b);
  const hearOneSea = survey.bands.every(
    ({ hz }, i) => hz < MICROSEISM_HZ.low || hz > MICROSEISM_HZ.high || coherent.includes(pair.bands[i]!),
  );
  if (hearOneSea && coherent.length >= MIN_COHERENT_SHARE * pair.bands.length) {
    // Pressure and motion may be coherent, but their ratio changes with frequency.
    const isFlat = coherent.every((cross) => Math.abs(2 * decibelsOf(gainOf(cross) / gain)) <= MAX_GAIN_SPREAD);
    return areSiblings || isFlat ? gain : undefined;
  }
  // Where the copy has noise of its own, their difference must be that noise alone.
  const rest = pair.bands.map(({ aa, bb, real }, i) =>
    levelOf(bb - 2 * gain * real + gain ** 2 * aa, survey.bands[i]!),
  );
  return areSiblings && survey.electronics.misfit(rest) <= MAX_REST_MISFIT ? gain : undefined;
}

async function copyOf(survey: Survey, a: number, b: number): Promise<Copy | undefined> {
  const { windows, channels, deployed } = survey;
  const gains = new Map(windows.map((window) => [window, copyGain(survey, window, a, b) ?? NaN]));
  const gain = median(gains.values());
  const isLike = (other = NaN) => Math.abs(2 * decibelsOf(other / gain)) <= MAX_GAIN_SPREAD;
  const showing = windows.filter((window) => isLike(gains.get(window)));
  const isLong = showing.length >= 2 && (showing.length / windows.length) * lengthOf(deployed) >= MIN_DURATION_US;
  const throughout = showing.length >= 0.9 * windows.length;
  if (!isLong && !throughout) return undefined;
  const holds = (window: Window) => isLike(copyGain(survey, window, a, b));
  return {
    ...(await survey.place(throughout ? windows : showing, holds)),
    channels: [channels[a]!.id, channels[b]!.id],
    gain,
  };
}

/** Pairs of channels that carry one signal. */
export async function findCopies(survey: Survey): Promise<Copy[]> {
  const copies: Copy[] = [];
  for (const [b, second] of survey.channels.entries())
    for (const [a, first] of survey.channels.slice(0, b).entries()) {
      // Three channels that are all alike make two pairs.
      if (copies.some(({ channels }) => channels[1] === first.id)) continue;
      const copy = await copyOf(survey, a, b);
      if (copy) copies.push(copy);
    }
  // A source in the world may move every component alike for a while, and a wire joins only two.
  const isAmongThree = (copy: Copy) => copies.some((other) => other !== copy && other.channels[0] === copy.channels[0]);
  return copies.filter((copy) => copy.share === 1 || !isAmongThree(copy));
}
