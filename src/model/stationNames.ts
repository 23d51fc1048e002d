import { groupBy } from './collections';
import { type Recording, stationOf } from './recording';
import { isoTime } from './time';

/** For where there is only plain text: `OBS07 Z`. */
export function withStation(station: string | undefined, text: string): string {
  return station === undefined ? text : `${station} ${text}`;
}

const AWAITED = 'awaited\n';

/** Stands for a recording's id in lanes that a layout keeps for a station that is not open. */
export function awaitedId(station: string, place: number): string {
  return `${AWAITED}${place}\n${station}`;
}

export function awaitedStation(id: string): string | undefined {
  return id.startsWith(AWAITED) ? id.slice(id.indexOf('\n', AWAITED.length) + 1) : undefined;
}

/** A station that is awaited while one of its name is open is another visit of it. */
export function hasNamesake(station: string, recordings: readonly Recording[]): boolean {
  return recordings.some((recording) => stationOf(recording) === station);
}

function startOf({ axis, correction, extent }: Recording): string | undefined {
  return extent.utc && (axis === 'time' || correction.length > 0) ? isoTime(extent.utc.start) : undefined;
}

/** What may tell recordings of one station apart, the most telling first. */
const DETAILS: ((recording: Recording) => string | undefined)[] = [
  (recording) => startOf(recording)?.slice(0, 10),
  (recording) => startOf(recording)?.slice(11, 16),
  (recording) => (recording.name === stationOf(recording) ? undefined : recording.name),
  ({ site }) => site.serial,
  ({ formatTitle }) => formatTitle,
];

/**
 * A different name for each recording, by id: its station, and where that is shared, what differs, as in
 * `OBS07 (2024-05-10)`. Copies that differ in nothing are numbered in the order in which they were opened.
 */
export function stationNames(recordings: readonly Recording[]): Map<string, string> {
  const named = recordings.map((recording) => ({ recording, details: [] as string[] }));
  const nameOf = ({ recording, details }: (typeof named)[number]) =>
    details.length > 0 ? `${stationOf(recording)} (${details.join(', ')})` : stationOf(recording);
  const namesakes = () => [...groupBy(named, nameOf).values()].filter((group) => group.length > 1);
  for (const detailOf of DETAILS)
    for (const group of namesakes()) {
      const details = group.map(({ recording }) => detailOf(recording));
      if (new Set(details).size > 1)
        for (const [i, detail] of details.entries()) if (detail) group[i]!.details.push(detail);
    }
  // A numbered name may be another recording's own.
  for (let groups; (groups = namesakes()).length > 0; )
    for (const group of groups) for (const [i, { details }] of group.entries()) details.push(`#${i + 1}`);
  return new Map(named.map((one) => [one.recording.id, nameOf(one)]));
}
