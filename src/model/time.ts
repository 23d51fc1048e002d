import { plainCount } from './wording';

/** What times count: microseconds since 1970, or a dirfile's frames. */
export type Axis = 'time' | 'frames';

/** `utc` is the best time the files allow; `instrument` is time (or frames) as the instrument wrote it. */
export type Clock = 'utc' | 'instrument';

export interface Span {
  start: number;
  end: number;
}

export const ALL_TIME: Span = { start: -Infinity, end: Infinity };

export const SECOND_US = 1_000_000;
export const MINUTE_US = 60 * SECOND_US;
export const HOUR_US = 60 * MINUTE_US;
export const DAY_US = 24 * HOUR_US;
/** No battery lasts through a gap this long. Next to a doubtful date, such a gap is put down to that date. */
export const WRONG_DATE_US = 365 * DAY_US;

/** Rates count samples a second or a frame; this is that second or frame in the axis's own units. */
export function rateUnit(axis: Axis): number {
  return axis === 'time' ? SECOND_US : 1;
}

export function lengthOf({ start, end }: Span): number {
  return end - start;
}

export function middleOf({ start, end }: Span): number {
  return (start + end) / 2;
}

export function unite(a: Span | undefined, b: Span | undefined): Span | undefined {
  return a && b ? { start: Math.min(a.start, b.start), end: Math.max(a.end, b.end) } : (a ?? b);
}

/** It ends before it starts if they have no time in common. */
export function common(a: Span, b: Span): Span {
  return { start: Math.max(a.start, b.start), end: Math.min(a.end, b.end) };
}

/** A start value for `widen`, which changes a span in place where `unite` makes a new one. */
export function emptySpan(): Span {
  return { start: Infinity, end: -Infinity };
}

export function widen(span: Span, start: number, end: number): void {
  span.start = Math.min(span.start, start);
  span.end = Math.max(span.end, end);
}

export function intersects(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

const LATEST_DATE_MS = 8.64e15;

/** ISO 8601 with microseconds: `2024-03-01T12:00:00.000000Z`. */
export function isoTime(timeUs: number): string {
  const whole = Math.round(timeUs);
  const seconds = Math.floor(whole / SECOND_US);
  if (!(Math.abs(seconds * 1000) <= LATEST_DATE_MS)) return `${whole} µs`;
  const fraction = String(Math.max(0, whole - seconds * SECOND_US)).padStart(6, '0');
  return `${new Date(seconds * 1000).toISOString().slice(0, -4)}${fraction}Z`;
}

/** For people: `2024-03-01 12:00:00`, with a fraction only where there is one. */
export function plainTime(timeUs: number): string {
  return isoTime(timeUs)
    .replace('T', ' ')
    .replace(/\.?0*Z$/, '');
}

export function plainMoment(time: number, axis: Axis): string {
  return axis === 'time' ? plainTime(time) : `frame ${Number(time.toFixed(6))}`;
}

const DURATION_UNITS = [
  { name: 'd', us: DAY_US },
  { name: 'h', us: HOUR_US },
  { name: 'min', us: MINUTE_US },
  { name: 's', us: SECOND_US },
] as const;

/** `6 min 5 s`, `2.5 s`, `42 µs`: two units or three digits. */
export function plainDuration(durationUs: number): string {
  const size = Math.abs(durationUs);
  const threeDigits = (unitUs: number) => Number((size / unitUs).toPrecision(3));
  if (size === 0) return '0 s';
  if (size < 999.5) return `${threeDigits(1)} µs`;
  if (size < 999_500) return `${threeDigits(1000)} ms`;
  if (size < 59.95 * SECOND_US) return `${threeDigits(SECOND_US)} s`;
  const at = size >= DAY_US - MINUTE_US / 2 ? 0 : size >= HOUR_US - SECOND_US / 2 ? 1 : 2;
  const [large, small] = [DURATION_UNITS[at], DURATION_UNITS[at + 1]!];
  const rounded = Math.round(size / small.us) * small.us;
  const rest = (rounded % large.us) / small.us;
  return `${Math.floor(rounded / large.us)} ${large.name}${rest > 0 ? ` ${rest} ${small.name}` : ''}`;
}

export function plainLength(length: number, axis: Axis): string {
  return axis === 'time' ? plainDuration(length) : `${plainCount(Number(length.toPrecision(7)))} frames`;
}
