import { CODE_LENGTHS } from '../../model/seed';
import { BUILT_IN_SENSORS } from '../../model/sensors';
import { NO_SENSOR, type SheetSensor, type Sync } from '../../model/station';
import { isCode } from '../../model/stationList';
import { parseNumber } from './number';
import type { Parsed } from './parsed';
import { parseTimeParts, timeOf } from './time';

/** The cells of the station sheet, as people write them. */

export const METRES = { m: 1, km: 1000, ft: 0.3048 };
export const MICROSECONDS = { s: 1e6, ms: 1e3, µs: 1 };
export type LengthUnit = keyof typeof METRES;
export type SkewUnit = keyof typeof MICROSECONDS;
export type Comma = Parameters<typeof parseNumber>[1];

/** The deepest trench and the highest balloon. */
const ELEVATION_M = { least: -11_100, most: 55_000 };
const MAX_TEXT = 260;
const SKEW_HOW = 'Give the skew with its unit, and when it was measured: +77.3 ms at 2025-06-04 06:40.';

const UNIT_WORDS: [RegExp, LengthUnit | SkewUnit][] = [
  [/^(m|met(er|re)s?|m?asl|mbsl)$/i, 'm'],
  [/^(km|kilomet(er|re)s?)$/i, 'km'],
  [/^(ft|feet)$/i, 'ft'],
  [/^(s|secs?|seconds?)$/i, 's'],
  [/^(ms|msec|milliseconds?)$/i, 'ms'],
  [/^([uµμ]s(ec)?|microseconds?)$/i, 'µs'],
];

/** The unit that a word stands for, if it is one of these. */
export function unitIn<Unit extends string>(word: string, units: Record<Unit, number>): Unit | undefined {
  const unit = UNIT_WORDS.find(([pattern]) => pattern.test(word))?.[1];
  return unit && unit in units ? (unit as Unit) : undefined;
}

/** A number in its own unit, or else in the `usual` one. */
function parseMeasure<Unit extends string>(text: string, units: Record<Unit, number>, usual?: Unit, comma?: Comma) {
  const word = text.length > MAX_TEXT ? '' : /\p{L}*$/u.exec(text.trim())![0];
  const unit = word ? unitIn(word, units) : usual;
  const { value, problem } = parseNumber(text.trim().slice(0, -word.length || undefined), comma);
  return { value: value === undefined || !unit ? undefined : value * units[unit], problem };
}

export function parseCode(part: 'network' | 'station', text: string): Parsed<string> {
  return isCode(part, text.trim())
    ? { value: text.trim().toUpperCase() }
    : { problem: `A ${part} code has up to ${CODE_LENGTHS[part]} letters or digits.` };
}

/** In metres. A depth is below the sea's surface, whatever its sign. */
export function parseElevation(
  text: string,
  { unit = 'm', isDepth = false, comma }: { unit?: LengthUnit; isDepth?: boolean; comma?: Comma } = {},
): Parsed<number> {
  const { value, problem } = parseMeasure(text, METRES, unit, comma);
  if (value === undefined)
    return { problem: problem?.includes('comma') ? problem : 'Give metres, negative on the seafloor: -2950.' };
  const metres = Number((isDepth ? -Math.abs(value) : value).toFixed(3)) + 0;
  return metres >= ELEVATION_M.least && metres <= ELEVATION_M.most
    ? { value: metres }
    : { problem: `Nothing stands at ${metres} m.` };
}

/** In whole microseconds. */
function parseSkewSize(text: string, unit?: SkewUnit, comma?: Comma): Parsed<number> {
  const { value, problem } = parseMeasure(text, MICROSECONDS, unit, comma);
  if (value !== undefined) return { value: Math.round(value) + 0 };
  return { problem: problem?.includes('comma') ? problem : SKEW_HOW };
}

/** `+77.3 ms at 2025-06-04 06:40`, or with `@`. The time is UTC unless it says otherwise. */
export function parseSkew(text: string, unit?: SkewUnit, comma?: Comma): Parsed<Sync> {
  const [size = '', when = '', ...more] = text.slice(0, MAX_TEXT).split(/@|\sat\s/i);
  const skew = parseSkewSize(size, unit, comma);
  if (skew.problem !== undefined) return skew;
  const [byDay, byMonth] = (['day', 'month'] as const).map((order) => timeOf(parseTimeParts(when, order) ?? {}));
  const timeUs = byDay ?? byMonth;
  if (timeUs === undefined || more.length > 0) return { problem: SKEW_HOW };
  if (byMonth !== undefined && byMonth !== timeUs) return { problem: 'Write the year first: 2025-06-04 06:40.' };
  return { value: { timeUs, skewUs: skew.value } };
}

export function builtInSensorsFor(column: SheetSensor) {
  return BUILT_IN_SENSORS.filter(({ response }) => response.input === (column === 'hydrophone' ? 'Pa' : 'm/s'));
}

/** A built-in sensor, however it is spaced. Any other text is kept, as the path of a response file. */
export function parseSensor(column: SheetSensor, text: string): Parsed<string> {
  const fold = (name: string) => name.toLowerCase().replace(/[^a-z\d]/g, '');
  if (/^(none|no)$/i.test(text.trim())) return { value: NO_SENSOR };
  const sensor = BUILT_IN_SENSORS.find(({ name, title }) => [name, title].map(fold).includes(fold(text)));
  if (!sensor) return parseText(text);
  return builtInSensorsFor(column).includes(sensor)
    ? { value: sensor.name }
    : { problem: `${sensor.name} is no ${column}.` };
}

export function parseText(text: string): Parsed<string> {
  return text.length > MAX_TEXT
    ? { problem: `It has over ${MAX_TEXT} characters.` }
    : { value: text.trim().replace(/\s+/g, ' ') };
}
