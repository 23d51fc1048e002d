import { groupBy } from '../../model/collections';
import type { Copy, Tone, Train } from '../../model/sensorChecks';
import { plainDuration, SECOND_US } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { plainNumber, plainShare } from '../../model/wording';
import { namesOf, type Rule } from '../subject';
import { timesText } from './amplitude';
import { lossLevel } from './findings';
import { occurrenceText, placesOf, proofOf } from './occurrence';

/** Signals that do not come from the world: another channel's, the instrument's own pulses, and tones. */

const MAINS_HZ = [50, 60, 50 / 3];
const MAINS_TOLERANCE = 0.01;
const MAX_HARMONIC = 9;
/** What a cable or a flagpole does in a current. */
const MAX_STRUMMING_HZ = 30;

/** How a copy differs from the channel that it repeats, to follow the words for that one. */
function likenessOf({ gain }: Copy): string {
  const size = plainNumber(Math.abs(gain), 2);
  const how = [gain < 0 && 'inverted', size !== '1' && `at ${size} times the size`].filter(Boolean).join(' and ');
  return how && `, ${how},`;
}

/** Channels that repeat the same one at the same time have one cause. */
function copyGroups(copies: readonly Copy[]): Copy[][] {
  return [...groupBy(copies, ({ channels, example }) => [channels[0], example.start, example.end].join()).values()];
}

export const copiedChannels: Rule = (subject, thresholds) =>
  copyGroups(subject.analysed?.sensorChecks?.copies ?? []).map((group): Reason => {
    const copy = group[0]!;
    const { share } = copy;
    const [first, others] = [copy.channels[0], group.map((one) => one.channels[1])];
    const channels = [first, ...others];
    const isPair = group.length === 1;
    const how = new Set(group.map(likenessOf)).size === 1 ? likenessOf(copy) : ', apart from size or sign,';
    return {
      check: 'copy',
      level: lossLevel(share, thresholds) === 'bad' ? 'bad' : 'check',
      text: `${namesOf(subject, others)} ${isPair ? 'carries' : 'carry'} the same signal as ${namesOf(subject, [first])}${how} ${occurrenceText(subject, copy)}.`,
      advice: `${isPair ? 'One of the two was not' : 'Only one of them was'} recorded: their wires are shorted or on one pin, or one input is open and picks up another. Check the cable and the channel set-up.`,
      channels,
      places: placesOf(subject, copy.spans),
      share,
      proof: proofOf(subject, 'coherence', copy.channels, share < 1 ? copy.example : undefined),
    };
  });

const SIGNS: Record<NonNullable<Train['sign']>, string> = {
  slow: 'No airgun or whale is that slow and that even.',
  spikes: 'Sound would ring for longer.',
  unheard: 'The hydrophone does not hear them.',
  alone: 'The other components feel nothing.',
  endless: 'No ship or whale keeps its distance for so long.',
};

export const regularBursts: Rule = (subject, { burstFactor }) =>
  (subject.analysed?.sensorChecks?.trains ?? []).map((train): Reason => {
    const { sign, ratio, periodS, lengthS, share } = train;
    const channels = subject.sensors.flatMap(({ id }) => (train.channels.includes(id) ? id : []));
    const what =
      sign === 'spikes' ? 'a spike' : `a burst of ${plainDuration(Number(lengthS.toPrecision(1)) * SECOND_US)}`;
    const every = plainDuration(periodS * SECOND_US);
    return {
      check: 'bursts',
      level: sign && ratio >= burstFactor ? 'check' : 'note',
      text: `${namesOf(subject, channels)} ${channels.length > 1 ? 'have' : 'has'} ${what} every ${every} ${occurrenceText(subject, train)}, always of one size, ${timesText(ratio)} the noise at its frequencies. ${sign ? SIGNS[sign] : ''}`.trim(),
      advice: sign
        ? 'The instrument disturbs itself, as when it writes to its card, levels or wakes a radio, or a machine runs beside it. Compare the period with its settings, and check its supply and shielding.'
        : 'Airguns, a whale or a machine may do that, and so may the instrument. Compare the times with the cruise log or another station.',
      channels,
      places: placesOf(subject, train.spans),
      share: (share * lengthS) / periodS,
      proof: proofOf(
        subject,
        'traces',
        subject.sensors.map(({ id }) => id).filter((id) => channels.includes(id) || subject.channels.get(id)!.main),
        train.example,
      ),
    };
  });

/** The mains frequency of which a tone is a harmonic, if it is one. */
function mainsOf({ lowHz, highHz }: Tone): number | undefined {
  return MAINS_HZ.find((mains) => {
    const harmonics = [lowHz / mains, highHz / mains];
    const most = mains < 50 ? 1 : MAX_HARMONIC;
    return harmonics.every((n) => n < most + 0.5 && Math.abs(n / Math.round(n) - 1) <= MAINS_TOLERANCE);
  });
}

export const strongTones: Rule = (subject, { toneDecibels }) => {
  const strong = (subject.analysed?.sensorChecks?.tones ?? []).filter(({ decibels }) => decibels >= toneDecibels);
  const overlaps = (a: Tone, b: Tone) => a.lowHz <= 1.02 * b.highHz && b.lowHz <= 1.02 * a.highHz;
  return Array.from(
    groupBy(strong, (tone) => strong.find((other) => overlaps(tone, other))).values(),
    (tones): Reason => {
      const loudest = tones.reduce((a, b) => (b.decibels > a.decibels ? b : a));
      const { lowHz, highHz, decibels, share, example } = loudest;
      const channels = tones.map(({ channel }) => channel);
      const wanders = highHz > 1.02 * lowHz;
      const hz = wanders
        ? `${plainNumber(lowHz, 2)} to ${plainNumber(highHz, 2)}`
        : plainNumber((lowHz + highHz) / 2, 3);
      const isMains = mainsOf(loudest) !== undefined;
      const mayStrum =
        highHz < MAX_STRUMMING_HZ && subject.sensors.some(({ sensing }) => sensing?.type === 'hydrophone');
      return {
        check: 'tone',
        level: 'note',
        text: `${namesOf(subject, channels)} ${tones.length > 1 ? 'have' : 'has'} ${isMains ? 'mains hum' : 'a tone'} at ${hz} Hz, ${Math.round(decibels)} dB above the half octave around it, ${share < 1 ? `in ${plainShare(share)} of the windows` : 'throughout'}.`,
        advice: isMains
          ? 'A notch filter takes it out. Next time, check the earthing and keep cables away from power lines.'
          : mayStrum
            ? 'A rope, flag or antenna may strum in the current, or a ship or pump ran nearby. Tie down what is loose.'
            : 'A machine ran nearby, or a mast or fence sang in the wind. A filter takes it out.',
        channels,
        places: placesOf(subject, [example]),
        proof: proofOf(subject, 'spectra', channels, example),
      };
    },
  );
};
