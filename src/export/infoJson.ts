import { asWritten, type Channel, scaledValue, scaleOf, type Units } from '../model/channel';
import { correctSpan, NO_CORRECTION } from '../model/correction';
import type { Finding, Place } from '../model/finding';
import { axisOn, everyChannel, type Recording, type Skipped } from '../model/recording';
import { sensitivityOf, unitOf } from '../model/responseCurve';
import { type Clock, isoTime, type Span } from '../model/time';
import { inert } from '../model/wording';

export interface InfoOptions {
  units: Units;
  clock: Clock;
  /** Turns a file's path into the one to print. */
  showPath: (path: string) => string;
}

/** The clock that rows are printed on: an axis of frames stays one, whatever channel could tell the time. */
export function rowClock({ axis }: Recording, clock: Clock): Clock {
  return axis === 'frames' ? 'instrument' : clock;
}

/** A channel's smallest and largest finite value, in the units asked for. */
export function valueRange(channel: Channel, units: Units): { min: number | bigint; max: number | bigint } | undefined {
  // The statistics leave out a fill value, but exported rows keep it, so here it counts.
  const { fill, min: lowest, max = fill } = channel.stats;
  const min = fill ?? lowest;
  if (min === undefined || max === undefined) return undefined;
  const [a, b] = [min, max].map((value) => scaledValue(scaleOf(channel, units), value));
  return a! <= b! ? { min: a!, max: b! } : { min: b!, max: a! };
}

/** What `tracedrop info --json` prints. Programs rely on these fields: add to them, and never change one. */
export function infoJson(recordings: readonly Recording[], skipped: readonly Skipped[], options: InfoOptions): string {
  const info = {
    recordings: recordings.map((recording) => recordingJson(recording, options)),
    skipped: skipped.map(({ path, reason }) => ({ path: options.showPath(path), reason })),
  };
  return jsonText(info);
}

/** Indented, with exact 64-bit integers, and without characters that could steer a terminal. */
export function jsonText(data: unknown): string {
  // JSON.stringify cannot print a 64-bit integer, so each passes as an object of a shape that nothing else has.
  return JSON.stringify(data, (_, value: unknown) => (typeof value === 'bigint' ? { $int: String(value) } : value), 2)
    .replace(/\{\n\s*"\$int": "(-?\d+)"\n\s*\}/g, '$1')
    .replace(/[^\n -~]+/g, inert);
}

/** What the page's Summary shows, and the drift as a number. */
export function factsOf({ clockNote, summary, vitals }: Recording) {
  return { clock: clockNote, ...(vitals?.drift && { driftPpm: vitals.drift.value * 1e6 }), summary };
}

/** A channel's responses and what to know about them, where there is either. Epochs are in UTC. */
export function responseFacts<Time>({ calibration }: Channel, moment: (time: number) => Time) {
  const { responses = [], notes = [] } = calibration ?? {};
  const facts = responses.map((response) => {
    const { of, span, description } = response;
    const { value: sensitivity, hz: frequency } = sensitivityOf(response) ?? {};
    const epoch = span && { start: moment(span.start), end: moment(span.end) };
    return { from: [...of], sensor: description, unit: unitOf(response), sensitivity, frequency, ...epoch };
  });
  return { ...(facts.length > 0 && { responses: facts }), ...(notes.length > 0 && { responseNotes: [...notes] }) };
}

export function recordingJson(recording: Recording, { units, clock: asked, showPath }: InfoOptions) {
  const clock = rowClock(recording, asked);
  const moment = (time: number) => (axisOn(recording, clock) === 'time' ? isoTime(time) : time);
  const shown = (span: Span | undefined) => span && { start: moment(span.start), end: moment(span.end) };
  const correction = clock === 'utc' ? recording.correction : NO_CORRECTION;
  const corrected = (span: Span | undefined) => shown(span && correctSpan(correction, span.start, span.end));
  const placeJson = ({ span, file, offset, length, line, note }: Place) => {
    return { ...corrected(span), file: file && showPath(file), offset, length, line, note };
  };
  // What some spots hold says nothing of a channel's number of samples, or of its extremes.
  const provisional = recording.state !== 'exact';
  const findingJson = ({ kind, severity, message, channels, count, places }: Finding) => {
    return { kind, severity, message, channels, count, places: places.map(placeJson) };
  };
  return {
    id: recording.id,
    name: recording.name,
    format: recording.format,
    provisional,
    ...recording.site,
    ...shown(recording.extent[clock]),
    channels: everyChannel(recording)
      .filter(({ labelsOnly }) => !labelsOnly)
      .map((channel) => ({
        id: channel.id,
        role: channel.role,
        ...(channel.computed && { equation: channel.quantity }),
        unit: asWritten(scaleOf(channel, units)).unit,
        rate: channel.rate,
        samples: provisional ? null : channel.stats.samples,
        ...((!provisional && valueRange(channel, units)) || { min: null, max: null }),
        ...responseFacts(channel, isoTime),
      })),
    findings: recording.findings.map(findingJson),
    notes: recording.notes,
    ...factsOf(recording),
  };
}
