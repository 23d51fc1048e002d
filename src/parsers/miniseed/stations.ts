import type { InputFile } from '../../io/inputFile';
import { entryOf } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { compareNames } from '../../model/wording';
import { channelId, type Codes, stationName } from './codes';
import { appendTraits, noTraits, type StreamNotes, type Traits } from './notes';
import type { FileNotes } from './pieces';
import { FIRST_YEAR, LAST_YEAR } from './signature';

/** The records with one set of codes, in all files. */
export interface Source {
  id: string;
  codes: Codes;
  traits: Traits;
  parts: { file: InputFile; stream: StreamNotes }[];
}

export interface Station {
  name: string;
  codes: Codes;
  sources: Source[];
  /** Each file that it has records in, with those records. */
  files: Map<FileNotes, StreamNotes[]>;
}

/** A dropped record's codes may be damaged too, so they name a station only in a file without sound records. */
function trustedStreams({ streams }: FileNotes): StreamNotes[] {
  const kept = streams.filter(({ traits }) => traits.records > 0);
  return kept.length > 0 ? kept : streams;
}

function whySkipped({ tallies }: FileNotes): string {
  if (tallies.crc) return 'It is miniSEED 3, but no record in it passes its CRC check, so even its station is unknown.';
  if (tallies.misdated)
    return `It is miniSEED, but the date in its records is impossible, or outside ${FIRST_YEAR} to ${LAST_YEAR}.`;
  return tallies.truncated
    ? 'It is miniSEED, but ends before its first record names a station.'
    : 'It looks like miniSEED, but holds no record that can be read.';
}

/** A file that could not be read names no station. It goes to those of its folder, or else to all, which may lack it. */
export function adoptUnreadFiles(stations: readonly Station[], files: readonly FileNotes[]): void {
  const unread = files.filter(({ whole, streams }) => !whole && streams.length === 0);
  if (unread.length === 0) return;
  const folders = new Map(
    stations.map((one) => [one, new Set(Array.from(one.files.keys(), ({ file }) => file.folder))]),
  );
  for (const notes of unread) {
    const neighbours = stations.filter((station) => folders.get(station)!.has(notes.file.folder));
    for (const station of neighbours.length > 0 ? neighbours : stations) station.files.set(notes, []);
  }
}

export function groupStations(files: readonly FileNotes[]): { stations: Station[]; skipped: Skipped[] } {
  const stations = new Map<string, Station>();
  const sources = new Map<string, Source>();
  const skipped: Skipped[] = [];
  for (const notes of files) {
    if (notes.whole && notes.streams.length === 0) skipped.push({ path: notes.file.path, reason: whySkipped(notes) });
    for (const stream of trustedStreams(notes)) {
      const { codes } = stream;
      const [name, id] = [stationName(codes), channelId(codes)];
      const station = entryOf(stations, name, () => ({ name, codes, sources: [], files: new Map() }));
      const source = entryOf(sources, id, () => ({ id, codes, traits: noTraits(), parts: [] }));
      if (source.parts.length === 0) station.sources.push(source);
      appendTraits(source.traits, stream.traits);
      source.parts.push({ file: notes.file, stream });
      entryOf(station.files, notes, () => []).push(stream);
    }
  }
  for (const station of stations.values()) station.sources.sort((a, b) => compareNames(a.id, b.id));
  return { stations: [...stations.values()].sort((a, b) => compareNames(a.name, b.name)), skipped };
}
