import { sumOf } from '../../model/collections';
import type { Place } from '../../model/finding';
import { type Profile, slotSpan } from '../../model/profile';
import { DAY_US, HOUR_US, lengthOf, plainDuration, SECOND_US, type Span } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { counted, listed, plainNumber, plainRate, plainShare } from '../../model/wording';
import { nameOf, type Rule } from '../subject';
import { UNUSUAL_REST } from './signal';

/** A rate nearer to nominal than this is not worth a note. */
const MIN_RATE_ERROR = 1e-4;
/** Stamps come in steps of up to a millisecond, which says little about the rate of a shorter stretch. */
const MIN_TIMED_US = 10 * SECOND_US;
const END_OF_1970_US = 365 * DAY_US;

export const drift: Rule = ({ vitals: { drift: measured } }, { driftPpm }) => {
  if (!measured || Math.abs(measured.value) * 1e6 <= driftPpm) return [];
  return [
    {
      check: 'drift',
      level: 'check',
      text: `The clock drifted by ${plainNumber(measured.value * 1e6, 3)} ppm, or ${plainDuration(measured.value * DAY_US)} a day.`,
      advice:
        'Times are corrected as if it drifted evenly. A synchronisation may be wrong or the oscillator worn: compare an event with another station.',
      channels: [],
      places: [measured.place],
    },
  ];
};

export const unsetClock: Rule = ({ recording: { axis, extent, findings }, vitals }) => {
  const start = extent.utc?.start;
  if (axis !== 'time' || vitals.timeless || start === undefined || start < 0 || start >= END_OF_1970_US) return [];
  const isEarly = ({ span }: Place) => span !== undefined && span.start < END_OF_1970_US;
  if (findings.some(({ kind, severity, places }) => kind === 'clock' && severity !== 'info' && places.some(isEarly)))
    return [];
  return [
    {
      check: 'clock',
      level: 'check',
      text: 'The recording begins in 1970, where a clock starts that was never set.',
      advice: 'The logger had no time source when it started. Check its GPS antenna, and note the true time by hand.',
      channels: [],
      places: [{ span: { start, end: start } }],
    },
  ];
};

/** A time field may repeat for some frames. One that has stopped does so far longer than anywhere else. */
export const stoppedClock: Rule = ({ recording, channels, profiles }, { stuckSeconds }) => {
  const id = recording.timeChannels?.chosen ?? '';
  const [channel, profile] = [channels.get(id), profiles.get(id)];
  const [longest, next] = profile?.flat.toSorted((a, b) => b.samples - a.samples) ?? [];
  if (!channel || !longest || !(longest.value > 0) || longest.samples < UNUSUAL_REST * (next?.samples ?? 0)) return [];
  const { samples, min, max } = channel.stats;
  const seconds = (longest.samples * (Number(max) - Number(min))) / (samples - longest.samples);
  if (!(Number(min) > 0 && seconds >= stuckSeconds && Number.isFinite(seconds))) return [];
  const share = longest.samples / samples;
  return [
    {
      check: 'clock',
      level: 'check',
      text: `${channel.label} stands still for ${counted(longest.samples, 'sample')} (${plainShare(share)}), while frames go on.`,
      advice: 'Its source of time was lost, so UTC is unsure there. Plot by frames, or take UTC from another field.',
      channels: [id],
      places: [{ span: { start: longest.start, end: longest.end } }],
      share,
    },
  ];
};

export const trueRate: Rule = (subject, { ratePercent }) => {
  const strays = subject.sensors.flatMap((sensor) => {
    const { filled = 0, span } = subject.profiles.get(sensor.id) ?? {};
    const trueHz = (sensor.stats.samples * SECOND_US) / filled;
    const error = Math.abs(trueHz / sensor.rate - 1);
    const least = Math.min(MIN_RATE_ERROR, ratePercent / 100);
    return sensor.rate > 0 && filled >= MIN_TIMED_US && error > least ? { sensor, trueHz, error, span } : [];
  });
  const [worst] = strays.sort((a, b) => b.error - a.error);
  if (!worst) return [];
  const others = strays.length > 1 ? `; ${counted(strays.length - 1, 'other channel')} off too` : '';
  return [
    {
      check: 'rate',
      level: worst.error > ratePercent / 100 ? 'check' : 'note',
      text: `${nameOf(subject, worst.sensor)} runs at ${plainRate(worst.trueHz)} by its stamps, ${plainShare(worst.error)} off the nominal ${plainRate(worst.sensor.rate)}${others}.`,
      advice: 'Software that trusts the nominal rate will misplace samples. Use the stamps, and check the set-up.',
      channels: strays.map(({ sensor }) => sensor.id),
      places: [{ span: worst.span }],
    },
  ];
};

/** Where readings are below a limit. Each holds until the next. */
export function spansBelow(profile: Profile, isLow: (stored: number) => boolean): Span[] {
  const spans: Span[] = [];
  let open: Span | undefined;
  for (const [slot, value] of profile.slots.min.entries()) {
    const { start, end } = slotSpan(profile, slot);
    if (!Number.isNaN(value) && !isLow(value)) open = undefined;
    else if (open) open.end = end;
    else if (isLow(value)) spans.push((open = { start, end }));
  }
  return spans;
}

export const timingQuality: Rule = ({ vitals, channels, profiles }, { timingNotePercent, timingCheckPercent }) => {
  const limit = Math.max(timingNotePercent, timingCheckPercent);
  const poor = (vitals.timingQuality ?? [])
    .map((id) => ({ id, lowest: Number(channels.get(id)?.stats.min) }))
    .filter(({ lowest }) => lowest < limit)
    .sort((a, b) => a.lowest - b.lowest);
  const [worst] = poor;
  if (!worst) return [];
  const profile = profiles.get(worst.id);
  return [
    {
      check: 'timing-quality',
      level: worst.lowest < timingCheckPercent ? 'check' : 'note',
      text: `Timing quality falls to ${worst.lowest} % (${listed(
        poor.map(({ id }) => channels.get(id)!.label),
        3,
      )}).`,
      advice: 'The logger lost GPS for a while, or does not rate its clock. If times matter there, check the antenna.',
      channels: poor.map(({ id }) => id),
      places: profile ? spansBelow(profile, (value) => value < limit).map((span) => ({ span })) : [],
    },
  ];
};

export const satellites: Rule = ({ vitals, channels, profiles }, { leastSatellites, trendHours }): Reason[] => {
  const channel = channels.get(vitals.satellites ?? '');
  if (!channel || !(Number(channel.stats.min) < leastSatellites)) return [];
  const profile = profiles.get(channel.id);
  const spans = profile ? spansBelow(profile, (count) => count < leastSatellites) : [];
  const time = sumOf(spans, lengthOf);
  const always = Number(channel.stats.max) < leastSatellites;
  const howLong = always ? ' in every reading' : time > 0 ? ` for ${plainDuration(time)}` : '';
  return [
    {
      check: 'satellites',
      level: always || time >= trendHours * HOUR_US ? 'check' : 'note',
      text: `Fewer than ${counted(leastSatellites, 'satellite')}${howLong}, down to ${channel.stats.min}.`,
      advice:
        'Without a fix the clock runs free, and a remote reference may not line up. Give the antenna a clear sky.',
      channels: [channel.id],
      places: spans.map((span) => ({ span })),
    },
  ];
};
