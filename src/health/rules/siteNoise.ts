import type { Channel } from '../../model/channel';
import { median } from '../../model/profile';
import { plainDuration, SECOND_US, lengthOf } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { LEADS, type WiringChecks } from '../../model/wiring';
import { plainNumber, plainShare } from '../../model/wording';
import { askNeighbours, compareCoils } from '../neighbours';
import { valueText } from '../subject';
import { timesText } from './amplitude';
import { type Leads, stationRule } from './leads';
import { occurrenceText, placesOf, proofOf } from './occurrence';

/** What disturbs a magnetotelluric station that is wired rightly. */

/** Robust processing copes with a fence that is on for less of the time. */
const FENCE_SHARE = 0.2;
/** The natural field is weak here at every site. */
const DEAD_BAND_HZ = { low: 0.08, high: 6 };
const POOR_COHERENCE = 0.3;
/** Beyond its threshold, hum this much stronger is taken for the cause of poor coherence around it. */
const SPOILING_DECIBELS = 15;
/** Sound electrodes settle by tens of millivolts, which is much of the range only at a high gain. */
const SETTLING = { volts: 0.05, share: 0.5 };
/** Where the range is only assumed, a change must dwarf the signal too, as no magnetic storm does. */
const MIN_DRIFT_RATIO = 60;

export const fencePulses = stationRule(({ subject, checks, names, channels, read }, { fenceFactor }) => {
  const { fence, polarity } = checks;
  if (!fence) return [];
  const { components, periodS, ratio, share } = fence;
  const spoils = share >= FENCE_SHARE && (ratio >= fenceFactor || polarity.unknown === 'incoherent');
  return [
    {
      check: 'fence',
      level: spoils ? 'check' : 'note',
      text: `${names(...components)} ${components.length > 1 ? 'have' : 'has'} a pulse every ${plainNumber(periodS, 3)} s ${occurrenceText(subject, fence)}, ${timesText(ratio)} the signal between, as from an electric fence.`,
      advice:
        'Ask for the fence to be switched off and record again, or move the station a few hundred metres from it. A pump or a protected pipeline can do the same.',
      channels: channels(...components),
      places: placesOf(subject, fence.spans),
      share,
      proof: proofOf(subject, 'traces', read(...LEADS), fence.example),
    },
  ];
});

export const mainsHum = stationRule(({ subject, checks, names, channels, read }, { humDecibels }) => {
  const strong = checks.hum.filter(({ decibels }) => decibels >= humDecibels);
  if (strong.length === 0) return [];
  const { component, hz, decibels, amplitude } = strong.reduce((a, b) => (b.decibels > a.decibels ? b : a));
  const leads = strong.map((hum) => hum.component);
  const channel = subject.channels.get(checks.channels[component])!;
  const clips = strong.some(
    (hum) => hum.amplitude >= 0.9 * (subject.channels.get(checks.channels[hum.component])!.rails?.high ?? Infinity),
  );
  const near = checks.coherence.filter((band) => band.hz > Math.max(DEAD_BAND_HZ.high, hz / 8));
  const drowns =
    decibels >= humDecibels + SPOILING_DECIBELS &&
    checks.coherence.some(({ ex, ey }) => Math.min(ex, ey) >= 0.5) &&
    near.filter(({ ex, ey }) => Math.min(ex, ey) < POOR_COHERENCE).length >= 2;
  const effect = clips
    ? ' It fills the range of the input.'
    : drowns
      ? ' It drowns the natural field for octaves around it.'
      : '';
  return [
    {
      check: 'hum',
      level: effect ? 'check' : 'note',
      text: `${names(...leads)} ${leads.length > 1 ? 'have' : 'has'} strong mains hum at ${plainNumber(hz, 3)} Hz: ${valueText(channel, Number(amplitude.toPrecision(2)))}${leads.length > 1 ? ` on ${channel.label}` : ''}, ${Math.round(decibels)} dB above the half octave around it.${effect}`,
      advice: effect
        ? 'Lower the gain or shorten the dipoles, check the earthing, or move away from the power line, and record again.'
        : 'The sounding leaves those frequencies out. Keep further from power lines where you can.',
      channels: channels(...leads),
      places: [{ span: subject.deployed }],
      proof: proofOf(subject, 'spectra', read(...leads)),
    },
  ];
});

/** From zero to the end of a channel's range, in stored values. Without rails, counts that fit are taken to be of 24 bits. */
export function reachOf({ rails, stats }: Channel): number | undefined {
  if (rails) return (rails.high - rails.low) / 2;
  const fits = [stats.min, stats.max].every((end) => Number.isInteger(end) && Math.abs(Number(end)) <= 2 ** 23);
  return fits ? 2 ** 23 : undefined;
}

export const driftingElectrodes = stationRule(({ subject, checks, names, channels, read }, { electrodePercent }) =>
  checks.offsets.flatMap(({ component, size, ratio, isStep, span }): Reason[] => {
    const channel = subject.channels.get(checks.channels[component])!;
    const { rails, scales } = channel;
    if (!rails && ratio < MIN_DRIFT_RATIO) return [];
    const share = Math.abs(size) / (reachOf(channel) ?? Infinity);
    const volts =
      scales.physical?.unit === 'V' ? Math.abs((size * scales.physical.times) / scales.physical.per) : Infinity;
    if (!(share > 0 && share >= electrodePercent / 100) || (volts < SETTLING.volts && share < SETTLING.share))
      return [];
    const amount = valueText(channel, size).replace(/^[-\d.e]+/, (number) => plainNumber(Math.abs(Number(number)), 2));
    return [
      {
        check: 'electrode',
        level: 'check',
        text: `${names(component)} ${isStep ? `steps by ${amount}` : `drifts by ${amount} in ${plainDuration(Math.round(lengthOf(span) / SECOND_US) * SECOND_US)}`}, which is ${plainShare(share)} of the way from zero to ${rails ? 'its rail' : 'the limit of 24 bits'}.`,
        advice:
          'An electrode is drying out, leaking or loose, or its wire touches wet ground. Bury it deeper in wet clay or replace it, and measure its offset again.',
        channels: channels(component),
        places: placesOf(subject, [span]),
        proof: proofOf(subject, 'traces', read('ex', 'ey')),
      },
    ];
  }),
);

const UNJUDGED: Partial<Record<NonNullable<WiringChecks['polarity']['unknown']>, string>> = {
  incoherent: 'Coherence between the dipoles and the coils is too low to judge the wiring.',
  'one-source': 'One source dominates both coils, as the natural field does not, so the wiring cannot be judged.',
  polarised:
    'The phases look like wrong wiring, but a local source can do that at this coherence, so the wiring cannot be judged.',
  phases: 'The phases do not agree from band to band, so the wiring cannot be judged.',
};

/** Coils that see what a neighbour's see are alive, which leaves the dipoles. */
function noField({ subject, checks, names, channels, read }: Leads): Reason {
  const told = askNeighbours(subject.neighbours, (one) => {
    const seen = compareCoils(checks, one);
    const agree = seen && (['hx', 'hy'] as const).every((coil) => Math.abs(seen.likeness(coil, coil)) >= seen.least);
    return agree || undefined;
  });
  const cause = told
    ? `${names('ex', 'ey')} give only noise, since the coils agree with those of ${told.name}.`
    : 'Both dipoles or both coils give only noise, or the site drowns the field.';
  return {
    check: 'coherence',
    level: 'check',
    text: `The dipoles and the coils have nothing in common at any period, so coherence is too low to judge the wiring. ${cause}`,
    advice: `Before you leave, see that the electrodes${told ? '' : ' and the coils'} are plugged in, and measure the contact resistances. Then record again.`,
    channels: told ? channels('ex', 'ey') : channels(...LEADS),
    places: [{ span: subject.deployed }],
    share: 1,
    proof: proofOf(subject, 'coherence', read('hy', 'ex')),
  };
}

export const lowCoherence = stationRule((leads, { coherencePercent }) => {
  const { subject, checks, names, channels, read } = leads;
  if (checks.unrelated) return [noField(leads)];
  const { polarity, coherence } = checks;
  const unjudged = polarity.unknown && UNJUDGED[polarity.unknown];
  const bands = coherence.filter(({ hz }) => hz < DEAD_BAND_HZ.low || hz > DEAD_BAND_HZ.high);
  const usual = (dipole: 'ex' | 'ey') => median(bands.map((band) => band[dipole]));
  const poor = (['ex', 'ey'] as const).filter((dipole) => usual(dipole) < coherencePercent / 100);
  if (!unjudged && poor.length === 0) return [];
  const worst = usual('ey') < usual('ex') ? 'ey' : 'ex';
  const least = Math.max(0.1, usual(worst));
  return [
    {
      check: 'coherence',
      level: 'note',
      text:
        unjudged ??
        `${names(...poor)} follow${poor.length > 1 ? '' : 's'} the coils with a coherence of only ${usual(worst).toFixed(2)}, outside the dead band. If that is local magnetic noise, the resistivity comes out up to ${plainNumber(1 / least ** 2, 2)} times too low.`,
      advice: unjudged
        ? 'The field was weak, the site is noisy, or the sensors are not connected. Check the layout by eye, record for longer, and use a remote reference.'
        : 'Use a remote reference: a station that runs at the same time, some kilometres from this noise.',
      channels: channels(...LEADS),
      places: [{ span: subject.deployed }],
      proof: unjudged
        ? proofOf(subject, 'coherence', read(worst === 'ex' ? 'hy' : 'hx', worst))
        : proofOf(subject, 'sounding', read(...poor)),
    },
  ];
});
