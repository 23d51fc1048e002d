import { type Channel, scaleOf } from '../../model/channel';
import { median, type Profile, slotAt, slotSpan } from '../../model/profile';
import { DAY_US, HOUR_US, plainDuration, type Span } from '../../model/time';
import { plainNumber, plainShare } from '../../model/wording';
import { lengthOf, physical, type Rule, type Subject } from '../subject';
import { spansBelow } from './clock';
import { adviceOn } from './findings';

/** A lead-acid battery reads more only while it is charged, so a fall to here is dusk on a solar panel. */
const FULL_LEAD_ACID_V = 12.9;
/** A change is placed where all but this share of it happens, at either end. */
const MARGIN = 0.03;
/** The deep sea is steady to far less than this, and a deck differs from it by more. */
const LEAST_STEP_CELSIUS = 4;
const SETTLED_CELSIUS = 1;

interface Reading extends Span {
  value: number;
}

interface Change {
  from: number;
  to: number;
  size: number;
}

function readingsOf(channel: Channel, profile: Profile, edge: 'min' | 'max'): Reading[] {
  return [...profile.slots[edge]].flatMap((stored, slot) =>
    Number.isNaN(stored) ? [] : { ...slotSpan(profile, slot), value: physical(channel, stored) },
  );
}

/** The pair of readings, by index, for which `sizeOf` is largest. */
function largestChange(count: number, sizeOf: (from: number, to: number) => number): Change {
  let best = { from: 0, to: 0, size: 0 };
  for (let from = 0; from < count; from++)
    for (let to = from + 1; to < count; to++) {
      const size = sizeOf(from, to);
      if (size > best.size) best = { from, to, size };
    }
  return best;
}

/** Without the level stretches before and after it. */
function spanOfChange(readings: readonly Reading[], { from, to }: Change): Span {
  const within = readings.slice(from, to + 1);
  const [first, last] = [within[0]!, within.at(-1)!];
  const progress = ({ value }: Reading) => (value - first.value) / (last.value - first.value);
  const onset = within.findLastIndex((reading) => progress(reading) <= MARGIN);
  const done = within.slice(onset).find((reading) => progress(reading) >= 1 - MARGIN)!;
  return { start: within[onset]!.start, end: done.end };
}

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
  const fall = (from: number, to: number) => 1 - readings[to]!.value / readings[from]!.value;
  const worthANote = Math.min(thresholds.batteryDayPercent / 2, thresholds.batteryTotalPercent) / 100;
  if (readings.length < 2 || !(readings[0]!.value > 0) || !(fall(0, readings.length - 1) > worthANote)) return [];
  const inADay = largestChange(readings.length, (from, to) =>
    readings[to]!.start - readings[from]!.end <= DAY_US ? fall(from, to) : 0,
  );
  const inAll = largestChange(readings.length, fall);
  // A supply of unknown kind may have a solar panel, and then falls every evening.
  const fast = !battery?.unscaled && inADay.size > thresholds.batteryDayPercent / 100;
  const far = inAll.size > thresholds.batteryTotalPercent / 100;

  const change = fast ? inADay : inAll;
  const span = spanOfChange(readings, change);
  const [from, to] = [change.from, change.to].map((index) => plainNumber(readings[index]!.value));
  const alarming = (fast || far) && lengthOf(profile.span) >= thresholds.trendHours * HOUR_US;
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
  // A lone high reading is no leak, so each stands for the lower of itself and the next.
  const readings = readingsOf(channel, profile, 'min').map((reading, i, all) => ({
    ...reading,
    value: Math.min(reading.value, (all[i + 1] ?? all[i - 1] ?? reading).value),
  }));
  const capacities = readings.map(({ start, end }) =>
    thermometer && warmth
      ? saturation(physical(thermometer, warmth.slots.min[slotAt(warmth, (start + end) / 2)]!))
      : NaN,
  );
  // The same water reads higher in colder air, as on the way to the seafloor.
  const change = largestChange(readings.length, (from, to) => {
    const cooling = Math.max(1, capacities[from]! / capacities[to]! || 1);
    return readings[to]!.value - readings[from]!.value * cooling;
  });
  if (change.size <= thresholds.humidityRisePoints) return [];
  const span = spanOfChange(readings, change);
  const [from, to] = [change.from, change.to].map((index) => plainNumber(readings[index]!.value));
  return [
    {
      check: 'humidity',
      level: lengthOf(profile.span) >= thresholds.trendHours * HOUR_US ? 'check' : 'note',
      text: `Humidity in the housing rose from ${from} to ${to} % in ${plainDuration(lengthOf(span))}.`,
      advice:
        'Water may be getting in. Open it with care, as it may hold pressure; dry it, and renew seals and desiccant.',
      channels: [channel.id],
      places: [{ span }],
    },
  ];
};

/** The steps of temperature at descent and ascent bound the time whose data will be used. */
export const timeOnSeafloor: Rule = ({ vitals: { housing }, channels, profiles }, { trendHours }) => {
  const [channel, profile] = [channels.get(housing?.temperature ?? ''), profiles.get(housing?.temperature ?? '')];
  if (!channel || !profile) return [];
  const readings = readingsOf(channel, profile, 'max');
  const usual = median(readings.map(({ value }) => value));
  const isSettled = ({ value }: Reading) => Math.abs(value - usual) <= SETTLED_CELSIUS;
  const [first, last] = [readings.findIndex(isSettled), readings.findLastIndex(isSettled)];
  const isStep = (part: Reading[]) => part.some(({ value }) => Math.abs(value - usual) >= LEAST_STEP_CELSIUS);
  const steps = [isStep(readings.slice(0, first)) && 'descent', isStep(readings.slice(last + 1)) && 'ascent'];
  if (first < 0 || !steps.some(Boolean) || isStep(readings.slice(first, last))) return [];
  const span = { start: readings[first]!.start, end: readings[last]!.end };
  if (lengthOf(span) < Math.max(trendHours * HOUR_US, lengthOf(profile.span) / 2)) return [];
  return [
    {
      check: 'seafloor',
      level: 'note',
      text: `The housing stayed near ${plainNumber(usual, 2)} °C for ${plainDuration(lengthOf(span))}, with a step as at ${steps.filter(Boolean).join(' and at ')}.`,
      advice: 'That is about its time on the seafloor. Compare it with the log of the cruise.',
      channels: [channel.id],
      places: [{ span }],
    },
  ];
};
