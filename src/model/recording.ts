import type { Channel, Fact } from './channel';
import type { Correction } from './correction';
import type { DocumentInfo } from './document';
import type { Equation, Mistake } from './equation/equation';
import type { Finding, Place, Severity } from './finding';
import type { StationFacts, Sync } from './station';
import type { Axis, Clock, Span } from './time';
import type { Contents } from './visit';
import type { Position, Vitals } from './vitals';

/** A titled block of the summary: label and value lines, or a small table. */
export type FactSection = { title: string; facts: Fact[] } | { title: string; columns: string[]; rows: string[][] };

/** A moment marked on the time axis, such as a reboot or a log entry. */
export interface TimelineEvent {
  /** On the recording's own clock. */
  time: number;
  label: string;
  severity: Severity;
  place?: Place;
}

/** What is known of a station: from the station sheet, or else from the recording, or else from a response file. */
export interface Site {
  cruise?: string;
  network?: string;
  station?: string;
  instrument?: string;
  serial?: string;
  /** Decimal degrees. */
  latitude?: number;
  longitude?: number;
  /** Metres, negative on the seafloor. */
  elevation?: number;
  /** The name of the response file that gave the position, or `station sheet`, unless the recording itself did. */
  positionFrom?: string;
}

/** What a format says about a recording as a whole. */
export interface RecordingInfo {
  /** From content: the same for a renamed, nested or grown copy, and different for another card. */
  id: string;
  /** Set where the id names only the station, so that time alone tells its visits apart. */
  idNamesStation?: boolean;
  name: string;
  site: Site;
  /** What the station sheet says of it, if anything, and what `site` would be without that. */
  sheet?: StationFacts;
  siteInFiles?: Site;
  /** Times in findings, events and stats are on the recording's own clock; this takes them to UTC. */
  correction: Correction;
  /** One sentence on how the time was decided. */
  clockNote: string;
  /** The first and second synchronisation, if `correction` comes from them. */
  syncs?: [Sync, Sync];
  /** Set if the files lack a second synchronisation, for which a typed skew can stand in: the first one. */
  loneSync?: Sync;
  /** For an axis of frames: the channels that could give UTC, and the one that `correction` comes from. */
  timeChannels?: { ids: string[]; chosen?: string };
  summary: FactSection[];
  /** Caveats that are no fault of this card. */
  notes: string[];
  events: TimelineEvent[];
  findings: Finding[];
  vitals?: Vitals;
}

/** `preview`: not all of it has been read. `stopped`: likewise, and the scan was cancelled. */
export type ScanState = 'preview' | 'stopped' | 'exact';

export interface Recording extends RecordingInfo {
  format: string;
  formatTitle: string;
  axis: Axis;
  state: ScanState;
  /** Those of the files. Verdicts and reports look at no others. */
  channels: Channel[];
  /** The user's equations: those that it can compute, and the others with the reason. */
  computed?: Channel[];
  uncomputed?: { equation: Equation; mistake: Mistake }[];
  documents: DocumentInfo[];
  /** The time that its signal channels cover, on each clock; estimated while `state` is not `exact`. */
  extent: Record<Clock, Span | undefined>;
  fileCount: number;
  contents: Contents;
}

export interface RecordingFile {
  path: string;
  /** What the file is to the recording: `samples`, `metadata`, `duplicate`. */
  role: string;
  /** Absent until the file has been opened. */
  size?: number;
  channel?: string;
  span?: Span;
}

export interface Skipped {
  path: string;
  reason: string;
}

export function positionAt({ latitude, longitude }: Site): Position | undefined {
  return latitude === undefined || longitude === undefined ? undefined : { latitude, longitude };
}

/** Frames become time on the UTC clock only if some channel tells the time. */
export function axisOn(recording: Pick<Recording, 'axis' | 'correction'>, clock: Clock): Axis {
  return clock === 'utc' && recording.correction.length > 0 ? 'time' : recording.axis;
}

/** Those that a user means by an id, or else a name, or else a station. Letter case counts only where it tells two apart. */
export function recordingsCalled<One extends Pick<Recording, 'id' | 'name' | 'site'>>(
  recordings: readonly One[],
  wanted: string | undefined,
): readonly One[] {
  if (wanted === undefined) return recordings;
  const names = recordings.map(({ id, name, site }) => [id, name, site.station]);
  for (const fold of [(text?: string) => text, (text?: string) => text?.toLowerCase()])
    for (const kind of [0, 1, 2]) {
      const matches = recordings.filter((_, i) => fold(names[i]![kind]) === fold(wanted));
      if (matches.length > 0) return matches;
    }
  return [];
}

export function stationOf({ site, name }: Pick<Recording, 'site' | 'name'>): string {
  return site.station || name;
}

/** Where its newest channel ends, on its own clock. */
export function endOf({ channels }: Pick<Recording, 'channels'>): number | undefined {
  const end = channels.reduce((last, { stats }) => Math.max(last, stats.span?.end ?? last), -Infinity);
  return end > -Infinity ? end : undefined;
}

/** Its own channels, and then its equations. */
export function everyChannel({ channels, computed }: Pick<Recording, 'channels' | 'computed'>): Channel[] {
  return computed?.length ? [...channels, ...computed] : channels;
}

const channelIndexes = new WeakMap<Recording, Map<string, Channel>>();

export function findChannel(recording: Recording | undefined, id: string): Channel | undefined {
  if (!recording) return undefined;
  if (!channelIndexes.has(recording))
    channelIndexes.set(recording, new Map(everyChannel(recording).map((one) => [one.id, one])));
  return channelIndexes.get(recording)!.get(id);
}
