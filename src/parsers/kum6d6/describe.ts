import type { Document } from '../../model/document';
import type { Site, TimelineEvent } from '../../model/recording';
import { type Sync, syncText } from '../../model/station';
import { isoTime } from '../../model/time';
import type { Position } from '../../model/vitals';
import { contentHash } from '../contentId';
import type { DocumentDraft, RecordingDraft } from '../format';
import { housekeepingChannels, signalChannels } from './channels';
import { type ClockFit, driftText, fitClock, skewText } from './clock';
import { type Evidence, placeOf } from './evidence';
import { findingsOf } from './findings';
import type { Header } from './header';
import type { Headers } from './headers';
import { INCIDENT_KINDS, MAX_INCIDENTS } from './incidents';
import { INCIDENT_SEVERITY, incidentText } from './incidentText';
import { summaryOf } from './summary';
import { vitalsOf } from './vitals';

/** `expectedUs` is about how long the recording runs. */
export function describeRecording(evidence: Evidence, expectedUs: number, typed?: Sync): RecordingDraft {
  const { file, headers, scan } = evidence;
  const { first } = headers;
  const clock = fitClock(headers, typed);
  const loneSync = typed || clock.drift === undefined ? clock.first : undefined;
  const signals = signalChannels(first);
  const events = eventsOf(evidence);
  const expectedSpan = { start: first.timeUs, end: first.timeUs + expectedUs };
  return {
    id: recordingId(first),
    name: file.name.replace(/(?<=.)\.6d6$/i, ''),
    site: siteOf(headers),
    correction: clock.correction,
    clockNote: clockNote(clock),
    syncs: clock.drift === undefined ? undefined : [clock.first!, clock.second!],
    loneSync,
    withSync: loneSync && ((sync) => describeRecording(evidence, expectedUs, sync)),
    summary: summaryOf(evidence, clock),
    notes: ['Samples are in counts: volts depend on the sensor and its input, which the file does not name.'],
    events,
    findings: findingsOf(evidence, clock, signals),
    vitals: vitalsOf(evidence, clock, signals),
    channels: [...signals, ...housekeepingChannels(scan.tracks)],
    documents: events.length > 0 ? [logDocument(evidence, events)] : [],
    files: [{ file, role: 'samples', span: scan.complete ? scan.stats(signals[0]!.track).span : expectedSpan }],
    expectedSpan,
  };
}

/** From the first header alone, without the version and the comment, which the maker's copier rewrites. */
function recordingId({ timeUs, syncTimeUs, skewUs, recorderId, clockId, rateHz, names }: Header): string {
  const day = isoTime(timeUs).slice(0, 10).replaceAll('-', '');
  return `6d6-${day}-${contentHash(recorderId, clockId, [timeUs, syncTimeUs, skewUs, rateHz].join(), ...names)}`;
}

/** `5419.6480N` as degrees. Any other text is only shown. */
function degreesOf(text: string, sides: string, most: number): number | undefined {
  const [, degrees, minutes, side = '?'] = /^(\d{2,3})([0-5]\d\.\d+),? ?([NSEW])$/.exec(text.trim()) ?? [];
  const size = Number(degrees) + Number(minutes) / 60;
  return sides.includes(side) && size <= most ? size * (side === sides[0] ? 1 : -1) : undefined;
}

function positionOf(header: Header | undefined): Position | undefined {
  if (!header) return undefined;
  const [latitude, longitude] = [degreesOf(header.latitude, 'NS', 90), degreesOf(header.longitude, 'EW', 180)];
  return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
}

/** No field names the station, and a comment is free text, so the file's name stands for it. */
function siteOf({ first, closing }: Headers): Site {
  return {
    instrument: 'KUM 6D6',
    serial: first.recorderId || undefined,
    ...(positionOf(first) ?? positionOf(closing)),
  };
}

function clockNote({ first, second, drift, problem }: ClockFit): string {
  if (!first || drift === undefined) return `${problem}, so the logger's clock is not corrected for skew or drift.`;
  const upTo = second?.typed ? `a skew of ${syncText(second)}, which was typed by hand` : 'the second';
  return `The logger's clock is corrected by its skew of ${skewText(first.skewUs)} at the first synchronisation and its drift of ${driftText(drift)} up to ${upTo}.`;
}

function eventsOf(evidence: Evidence): TimelineEvent[] {
  const events = INCIDENT_KINDS.flatMap((kind) =>
    evidence.totals.tallies[kind].first.map((incident) => {
      const place = placeOf(evidence, incident);
      const time = place.span?.start ?? evidence.headers.layout.startUs;
      return { time, label: incidentText(kind, incident), severity: INCIDENT_SEVERITY[kind], place };
    }),
  );
  return events.sort((a, b) => a.place.offset! - b.place.offset!);
}

function logDocument({ totals }: Evidence, events: readonly TimelineEvent[]): DocumentDraft {
  const cut = INCIDENT_KINDS.some((kind) => totals.tallies[kind].count > MAX_INCIDENTS);
  const load = (): Promise<Document> =>
    Promise.resolve({
      kind: 'log',
      lines: events.map(({ time, label, severity }) => ({ time, text: label, severity })),
      note: cut ? `Only the first ${MAX_INCIDENTS} of each kind are listed. The table of frames has all.` : undefined,
    });
  return { id: 'events', title: 'Log and events', kind: 'log', load };
}
