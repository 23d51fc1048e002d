import * as v from 'valibot';
import type { Fact } from '../model/channel';
import { isJsonObject } from '../model/json';
import { numberFrom, parseAs } from '../model/schema';
import { listed, plainNumber } from '../model/wording';
import { parseVersioned } from './savedFile';

export const THRESHOLDS_VERSION = 1;
const KIND = 'thresholds';

export interface ThresholdInfo {
  group: string;
  label: string;
  unit: string;
  default: number;
  most: number;
  /** The reason for the default. */
  why: string;
}

function threshold(group: string, label: string, value: number, unit: string, why: string): ThresholdInfo {
  return { group, label, unit, default: value, most: unit === '%' ? 100 : 1e9, why };
}

// biome-ignore format: a table
export const THRESHOLDS = {
  missingCheckPercent: threshold('Coverage', 'Missing data is Check from', 0.01, '%', 'Less is under 9 s a day, which no analysis notices.'),
  lossBadPercent: threshold('Coverage', 'Missing or stuck data is Bad above', 10, '%', 'A station that returns under 90 % has not done its job.'),
  shortfallMinutes: threshold('Coverage', 'A channel may be shorter than its like by', 10, 'min', 'Slow channels fill their last record minutes apart.'),
  earlyStopHours: threshold('Coverage', 'Recording may stop before recovery by', 24, 'h', 'The second synchronisation is taken on deck, within a day.'),
  clipCheckPercent: threshold('Signal', 'Clipping is Check from', 0.01, '%', 'Less is under 9 s a day, which no analysis notices.'),
  clipBriefPercent: threshold('Signal', 'Clipping in shots or a few moments is a note below', 1, '%', 'A ship overhead or a near earthquake clips less, at any sound gain.'),
  clipLightningPercent: threshold('Signal', 'A dipole or coil may saturate in', 0.2, '%', 'Lightning saturates 0.1 % of the frames of a sound site.'),
  clipBadPercent: threshold('Signal', 'Clipping is Bad above', 50, '%', 'Robust processing fails once most of the data is spoilt.'),
  stuckSeconds: threshold('Signal', 'A channel is stuck after one value for', 10, 's', 'A live sensor changes its last bit far sooner.'),
  fadeFactor: threshold('Signal', 'A channel has faded once it is quieter by', 100, '×', 'Weather changes noise tenfold, and on all channels.'),
  siblingFadeFactor: threshold('Signal', 'A channel has faded below all its siblings once quieter by', 20, '×', 'What calms one component of a sensor calms the others too.'),
  siblingNoteFactor: threshold('Signal', 'Unlike its siblings is a note from', 10, '×', 'Components of one sensor seldom differ more.'),
  siblingCheckFactor: threshold('Signal', 'Unlike its siblings is Check from (0: never)', 0, '×', 'Gains and coupling differ for good reasons.'),
  burstFactor: threshold('Sensors', "The instrument's own bursts are Check from", 10, '×', 'Weaker ones, over the noise in their band, seldom set off a detector.'),
  toneDecibels: threshold('Sensors', 'Hum or strumming is a note from', 15, 'dB', 'Over the half octave around it. Every site has some hum.'),
  modelDecibels: threshold('Sensors', "Noise outside Peterson's models is a note from", 10, 'dB', 'Sound stations pass them by a few dB.'),
  leanDegrees: threshold('Sensors', 'A lean is a note from', 2, '°', 'A levelled seismometer stands within about 1°.'),
  toppledDegrees: threshold('Sensors', 'A seismometer has toppled from', 10, '°', 'Few broadband sensors work at a greater tilt.'),
  driftPpm: threshold('Clock', 'Drift is Check above', 1, 'ppm', 'A seafloor clock stays well under 1 ppm, or 32 s a year.'),
  ratePercent: threshold('Clock', 'The rate may be off nominal by', 2, '%', 'Old digitisers stray this far, and their stamps allow for it.'),
  timingNotePercent: threshold('Clock', 'Timing quality is a note below', 80, '%', 'Loggers report more while they are locked to GPS.'),
  timingCheckPercent: threshold('Clock', 'Timing quality is Check below (0: never)', 0, '%', 'Each maker has a scale of its own.'),
  leastSatellites: threshold('Clock', 'Satellites are too few below', 4, '', 'A fix of time and position takes four.'),
  batteryLowVolts: threshold('Power and housing', 'A 12 V battery is low below', 11, 'V', 'Lead-acid is all but empty there.'),
  batteryDayPercent: threshold('Power and housing', 'The battery may fall in a day by', 10, '%', 'A night of recording takes about half of that.'),
  batteryTotalPercent: threshold('Power and housing', 'The battery may fall in all by', 30, '%', 'Alkaline cells are nearly spent by then.'),
  humidityRisePoints: threshold('Power and housing', 'Humidity may rise by', 10, 'points', 'A sealed housing gains less, once cooling is allowed for.'),
  trendHours: threshold('Power and housing', 'A trend counts from', 1, 'h', 'Instruments settle in their first hour.'),
  contactKilohms: threshold('Electrodes', 'Contact resistance is Check above', 5, 'kΩ', 'More than a few kΩ adds noise and bends high frequencies.'),
  electrodePercent: threshold('Electrodes', "A dipole's level may drift or step by", 10, '%', 'Of the way from zero to its rail. Sound electrodes stay within millivolts.'),
  fenceFactor: threshold('Magnetotelluric site', 'Pulses of a fence are Check from', 5, '×', 'Over the signal between them. Weaker pulses are not found.'),
  humDecibels: threshold('Magnetotelluric site', 'Hum on a dipole or coil is a note from', 45, 'dB', 'Over the half octave around it. Every site has some hum.'),
  coherencePercent: threshold('Magnetotelluric site', 'A remote reference is advised below a coherence of', 85, '%', 'Noise in the coils may then lower the resistivity by over a quarter.'),
};

export type ThresholdName = keyof typeof THRESHOLDS;
export type Thresholds = Record<ThresholdName, number>;

export const THRESHOLD_NAMES = Object.keys(THRESHOLDS) as ThresholdName[];

export const DEFAULT_THRESHOLDS = Object.fromEntries(
  THRESHOLD_NAMES.map((name) => [name, THRESHOLDS[name].default]),
) as Thresholds;

const ThresholdsSchema = v.object(
  Object.fromEntries(
    Object.entries(THRESHOLDS).map(([name, info]) => [name, v.exactOptional(numberFrom(0, info.most), info.default)]),
  ),
);

export function isAllowed(name: ThresholdName, value: unknown): value is number {
  return v.is(ThresholdsSchema.entries[name]!, value);
}

export function thresholdText(name: ThresholdName, value: number): string {
  return `${plainNumber(value, 6)} ${THRESHOLDS[name].unit}`.trim();
}

export function changedNames(thresholds: Thresholds): ThresholdName[] {
  return THRESHOLD_NAMES.filter((name) => thresholds[name] !== DEFAULT_THRESHOLDS[name]);
}

export function thresholdFacts(thresholds: Thresholds, names = THRESHOLD_NAMES): Fact[] {
  return names.map((name) => {
    const [value, usual] = [thresholds, DEFAULT_THRESHOLDS].map((set) => thresholdText(name, set[name]));
    return { label: THRESHOLDS[name].label, value: value === usual ? value! : `${value} (default ${usual})` };
  });
}

/** Those left out keep their defaults. Anything else that is wrong refuses the whole set. */
export function parseThresholds(values: unknown): Thresholds {
  if (!isJsonObject(values)) throw new Error('it has no "thresholds" object');
  const unknown = Object.keys(values).find((key) => !Object.hasOwn(THRESHOLDS, key));
  if (unknown !== undefined)
    throw new Error(`"${unknown}" is no threshold. Valid are ${listed(THRESHOLD_NAMES, Infinity)}`);
  return parseAs(ThresholdsSchema, values, ({ path, expected }) => `${path[0]} must be ${expected}`) as Thresholds;
}

export function parseThresholdsFile(text: string): Thresholds {
  return parseThresholds(parseVersioned(text, KIND, THRESHOLDS_VERSION).thresholds);
}

export function thresholdsFile(thresholds: Thresholds): string {
  return `${JSON.stringify({ tracedrop: KIND, version: THRESHOLDS_VERSION, thresholds }, null, 2)}\n`;
}
