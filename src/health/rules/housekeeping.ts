import { scaleOf } from '../../model/channel';
import { median, slotAt } from '../../model/profile';
import { DAY_US, HOUR_US, lengthOf, plainDuration } from '../../model/time';
import { plainNumber, plainShare } from '../../model/wording';
import { physical, type Rule, type Subject } from '../subject';
import { spansBelow } from './clock';
import { adviceOn } from './findings';
import { largestChange, onceSettled, type Reading, readingsOf, spanOfChange } from './trends';

/** A lead-acid battery reads more only while it is charged, so a fall to here is dusk on a solar panel. */
const FULL_LEAD_ACID_V = 12.9;
/** Surface charge, or the damp of the deck, accounts for up to this many times a threshold. More is a fault. */
const MAX_SETTLING = 2;
/** The deep sea is steady to far less than this, and a deck differs from it by more. */
const MIN_STEP_CELSIUS = 4;

/** The last reading, in volts. */
export function batteryVolts({ vitals: { battery }, channels }: Subject): number | undefined {
  const channel = channels.get(battery?.channel ?? '');
  return battery?.unscaled || channel?.stats.latest === undefined
    ? battery?.volts
    : physical(channel, channel.stats.latest);
}

export const lowBattery: Rule = (subject, { batteryLowVolts }) => {
  const { battery, layout } = subject.vitals;
  if (!battery?.leadAcid) return [];
  const [channel, profile] = [subject.channels.get(battery.channel), subject.profiles.get(battery.channel)];
  const logged = channel?.stats.min === undefined ? Infinity : physical(channel, channel.stats.min);
  const lowest = Math.min(logged, battery.volts ?? Infinity);
  if (lowest >= batteryLowVolts) return [];
  const spans = channel && profile ? spansBelow(profile, (stored) => physical(channel, stored) < batteryLowVolts) : [];
  return [
    {
      check: 'battery',
      level: 'check',
      text: `The battery fell to ${plainNumber(lowest)} V, below ${batteryLowVolts} V.`,
      advice: adviceOn(subject, 'battery'),
      channels: channel ? [channel.id] : [],
      places: spans.length > 0 ? spans.map((span) => ({ span })) : layout ? [layout.place] : [],
    },
  ];
};

export const fallingBattery: Rule = ({ vitals: { battery }, channels, profiles }, thresholds) => {
  const [channel, profile] = [channels.get(battery?.channel ?? ''), profiles.get(battery?.channel ?? '')];
  if (!channel || !profile) return [];
  // Each reading stands for the best from then on, since a dip from which it recovers is no decline.
  const readings = readingsOf(channel, profile, 'max');
  const full = battery?.leadAcid ? FULL_LEAD_ACID_V : Infinity;
  for (let i = readings.length - 1; i >= 0; i--)
    readings[i]!.value = Math.min(full, Math.max(readings[i]!.value, readings[i + 1]?.value ?? 0));
  const [inADay, inAll] = [thresholds.batteryDayPercent / 100, thresholds.batteryTotalPercent / 100];
  const fall = (from: Reading, to: Reading) => 1 - to.value / from.value;
  const [first, last] = [readings[0], readings.at(-1)!];
  if (!first || !(first.value > 0) || !(fall(first, last) > Math.min(inADay / 2, inAll))) return [];
  const trendTime = thresholds.trendHours * HOUR_US;
  const settled = onceSettled(readings, trendTime, MAX_SETTLING * inADay * first.value);
  const steepest = largestChange(settled, (from, to) => (to.start - from.end <= DAY_US ? fall(from, to) : 0));
  // A supply of unknown kind may have a solar panel, and then falls every evening.
  const fast = !battery?.unscaled && steepest.size > inADay;

  const change = fast ? steepest : largestChange(readings, fall);
  const span = spanOfChange(readings, change);
  const [from, to] = [change.from, change.to].map(({ value }) => plainNumber(value));
  const alarming = (fast || change.size > inAll) && lengthOf(profile.span) >= trendTime;
  return [
    {
      check: 'battery-trend',
      level: alarming ? 'check' : 'note',
      text: `The battery fell from ${from} to ${to} ${scaleOf(channel, 'physical').unit} (${plainShare(change.size)}) in ${plainDuration(lengthOf(span))}.`,
      advice: alarming
        ? 'It is nearly spent or too cold, or something draws too much. Replace it before recording on.'
        : 'Batteries fall as they are used. Allow for it if the instrument is to record on.',
      channels: [channel.id],
      places: [{ span }],
    },
  ];
};

/** How much water air can hold at a temperature, but for a constant factor (the Magnus formula). */
function saturation(celsius: number): number {
  return Math.exp((17.62 * celsius) / (243.12 + celsius));
}

export const risingHumidity: Rule = ({ vitals: { housing }, channels, profiles }, thresholds) => {
  const [channel, profile] = [channels.get(housing?.humidity ?? ''), profiles.get(housing?.humidity ?? '')];
  if (!housing || !channel || !profile) return [];
  if (Number(channel.stats.max) - Number(channel.stats.min) <= thresholds.humidityRisePoints) return [];
  const [thermometer, warmth] = [channels.get(housing.temperature), profiles.get(housing.temperature)];
  const trendTime = thresholds.trendHours * HOUR_US;
  // No air is at 0 %: a sensor says so before it is ready.
  const measured = readingsOf(channel, profile, 'min').filter(({ value }) => value > 0);
  if (measured.length < 2) return [];
  const readings = measured.map((reading, i) => {
    const { start, end } = reading;
    const near = measured.filter((other, k) => Math.abs(k - i) <= 1 || Math.abs(other.start - start) <= trendTime);
    const values = (side: number) => near.flatMap((other) => (side * (other.start - start) >= 0 ? other.value : []));
    const stored = warmth?.slots.min[slotAt(warmth, (start + end) / 2)] ?? NaN;
    return {
      ...reading,
      // Water does not leave again, so a level counts only if it holds for a while. The last has only its neighbour.
      before: Math.max(...values(-1)),
      after: Math.min(...values(1), measured[i + 1]?.value ?? measured[i - 1]!.value),
      capacity: thermometer ? saturation(physical(thermometer, stored)) : NaN,
    };
  });
  const settled = onceSettled(readings, trendTime, MAX_SETTLING * thresholds.humidityRisePoints);
  // The same water reads higher in colder air, as on the way to the seafloor.
  const change = largestChange(
    settled,
    (from, to) => to.after - from.before * Math.max(1, from.capacity / to.capacity || 1),
  );
  if (change.size <= thresholds.humidityRisePoints) return [];
  const span = spanOfChange(readings, change);
  const [from, to] = [change.from, change.to].map(({ value }) => plainNumber(value));
  return [
    {
      check: 'humidity',
      level: lengthOf(profile.span) >= trendTime ? 'check' : 'note',
      text: `Humidity in the housing rose from ${from} to ${to} % in ${plainDuration(lengthOf(span))}.`,
      advice:
        'Water may be getting in. Open it with care, as it may hold pressure; dry it, and renew seals and desiccant.',
      channels: [channel.id],
      places: [{ span }],
    },
  ];
};

/** The water's temperature, where the deployed window shows a way down or up. A typed window shows none. */
export const timeOnSeafloor: Rule = ({ vitals: { seafloor }, channels, profiles, whole, deployed, handled }) => {
  const id = seafloor?.temperature ?? '';
  const [channel, profile, all] = [channels.get(id), profiles.get(id), whole.profiles.get(id)];
  if (!channel || !profile || !all || !deployed || !handled) return [];
  const usual = median(readingsOf(channel, profile, 'max').map(({ value }) => value));
  const away = readingsOf(channel, all, 'max').filter(({ value }) => Math.abs(value - usual) >= MIN_STEP_CELSIUS);
  const steps = [
    ...(away.some(({ end }) => end <= deployed.start) ? ['descent'] : []),
    ...(away.some(({ start }) => start >= deployed.end) ? ['ascent'] : []),
  ];
  if (steps.length === 0) return [];
  return [
    {
      check: 'seafloor',
      level: 'note',
      text: `The housing stayed near ${plainNumber(usual, 2)} °C for ${plainDuration(lengthOf(deployed))}, with a step as at ${steps.join(' and at ')}.`,
      advice: 'That is about its time on the seafloor. Compare it with the log of the cruise.',
      channels: [channel.id],
      places: [{ span: deployed }],
    },
  ];
};
