import * as v from 'valibot';
import { entryOf, groupBy } from './collections';
import type { Inventory } from './inventory';
import type { Recording } from './recording';
import { unitOf } from './responseCurve';
import { count, finiteNumber, jsonObject } from './schema';
import { CODE_LENGTHS } from './seed';
import { type StationFacts, StationFactsSchema } from './station';
import { plainTime, type Span } from './time';
import { contentIdOf, overlapUs } from './visit';
import { counted, listed } from './wording';

/** Finds the recording that each row of a station list is meant for. */

export const MAX_LIST_ROWS = 5000;
const MAX_NAMED = 6;

const text = v.optional(v.string());

export const ListRowSchema = jsonObject({
  /** The name of the list's file. */
  list: v.string(),
  line: v.optional(count),
  /** What it is matched by. `name` is the station as the list writes it, which need not be a valid code. */
  serial: text,
  recording: text,
  name: text,
  /** Of the deployment, in UTC. */
  start: v.optional(finiteNumber),
  end: v.optional(finiteNumber),
  facts: StationFactsSchema,
  /** StationXML serves a recording that has codes of its own by those codes, and needs no row for that. */
  fromXml: v.optional(v.boolean()),
  /** The id of the recording that took it. With a serial, it then serves no other deployment of that instrument. */
  takenBy: text,
});

export type ListRow = v.InferOutput<typeof ListRowSchema>;

/** A recording as its own files describe it. */
export interface Listable {
  recordingId: string;
  name: string;
  serial?: string;
  network?: string;
  station?: string;
  /** The code that the sheet already has for it. */
  typedStation?: string;
  /** What earlier lists gave it. */
  listed?: StationFacts;
  span?: Span;
}

export interface Matches<Target> {
  rows: Map<Target, ListRow>;
  /** How many recordings it serves, those that need no row of StationXML among them. */
  served: number;
  /** Rows that fit no recording. */
  unmatched: ListRow[];
  /** What could not be decided, or is worth a look. */
  doubts: { text: string; of: Target[] }[];
}

export function listableOf({ id, name, site, siteInFiles = site, extent }: Recording): Listable {
  const { serial, network, station } = siteInFiles;
  return { recordingId: contentIdOf(id), name, serial, network, station, span: extent.utc };
}

export function isCode(part: 'network' | 'station', code: string): boolean {
  return /^[A-Z\d]+$/i.test(code) && code.length <= CODE_LENGTHS[part];
}

/** `obs-01` is `OBS01`, and a spreadsheet drops the zeros before a serial, or puts `.0` after it. */
function fold(name = ''): string {
  return name
    .replace(/^(\d+)\.0$/, '$1')
    .replace(/[^\p{L}\p{N}]/gu, '')
    .replace(/^0+(?=.)/, '')
    .toUpperCase();
}

function namesOf({ name, station, typedStation }: Listable): string[] {
  // Crews add the date or the serial to a file's name.
  const words = station === undefined ? name.split(/[_\s.]/) : [];
  return [station, typedStation, name, ...words].map(fold).filter(Boolean);
}

function isNamed(row: ListRow, target: Listable): boolean {
  return row.recording ? fold(row.recording) === fold(target.name) : namesOf(target).includes(fold(row.name));
}

/** Gives a test of whether a row is for the same station and deployment as one of these. */
export function isSameStation(rows: readonly ListRow[]): (row: ListRow) => boolean {
  const keyOf = ({ serial, recording, name, start }: ListRow) =>
    [fold(serial), fold(recording), fold(name), start].join();
  const keys = new Set(rows.map(keyOf));
  const serials = new Set(rows.map((row) => row.serial && keyOf({ ...row, name: '' })));
  // A row that still waits may have been given another name, or another serial.
  const names = new Set(rows.map((row) => row.name && keyOf({ ...row, serial: '' })));
  return (row) =>
    keys.has(keyOf(row)) ||
    (!row.takenBy && (serials.has(keyOf({ ...row, name: '' })) || names.has(keyOf({ ...row, serial: '' }))));
}

export function listRowText({ serial, recording, name = recording, start }: ListRow): string {
  const details = [name && serial, start !== undefined && `from ${plainTime(start).slice(0, 10)}`].filter(Boolean);
  return `${name ?? `serial ${serial}`}${details.length > 0 ? ` (${details.join(', ')})` : ''}`;
}

export function listRowsText(rows: readonly ListRow[], most = MAX_NAMED): string {
  return listed([...new Set(rows.map(listRowText))], most);
}

/** Another recording took the instrument's row, or that moves it to a station which the campaign does not know. */
function isForOtherDeployment(
  row: ListRow,
  { recordingId, listed: earlier }: Listable,
  known: ReadonlySet<string>,
): boolean {
  if (!row.serial) return false;
  const [from, to] = [earlier?.position, row.facts.position];
  const hasMoved = from && to && (from.latitude !== to.latitude || from.longitude !== to.longitude);
  const isElsewhere = hasMoved && row.name !== undefined && row.start === undefined && !known.has(fold(row.name));
  return (row.takenBy ?? recordingId) !== recordingId || Boolean(isElsewhere);
}

/** Those that pass, or all if none does. */
function preferring<Item>(items: Item[], holds: (item: Item) => boolean): Item[] {
  return items.some(holds) ? items.filter(holds) : items;
}

/** The rows whose time has most of the recording. One without an end lasts until the next begins. */
function inTime(rows: ListRow[], span: Span | undefined): ListRow[] {
  if (!span) return rows;
  const starts = rows.flatMap(({ start }) => start ?? []).sort((a, b) => a - b);
  const overlaps = rows.map(({ start, end }) => {
    const next = start === undefined ? undefined : starts.find((other) => other > start);
    return overlapUs(span, { start: start ?? -Infinity, end: end ?? next ?? Infinity });
  });
  const most = Math.max(0, ...overlaps);
  return rows.filter((_, i) => overlaps[i] === most);
}

/** Of the deployments of one instrument, those that a row with only its serial can be meant for. */
function meantBy<Target extends Listable>(row: ListRow, targets: Target[]): Target[] {
  if (new Set(targets.map(({ recordingId }) => recordingId)).size < 2) return targets;
  const named = targets.filter((target) => isNamed(row, target));
  if (named.length > 0 || row.end !== undefined) return named.length > 0 ? named : targets;
  if (row.start === undefined) return [];
  const [first] = targets.toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0));
  return targets.filter(({ recordingId }) => recordingId === first!.recordingId);
}

/** By serial, or else by station. Where several fit, the dates decide, then the name, then the network. */
export function matchRows<Target extends Listable>(
  all: readonly ListRow[],
  targets: readonly Target[],
): Matches<Target> {
  const bySerial = groupBy(all, ({ serial }) => fold(serial));
  const byName = groupBy(all, ({ recording, name }) => fold(recording ?? name));
  const serials = new Set(targets.map(({ serial }) => fold(serial)).filter(Boolean));
  const takers = new Map<ListRow, Target[]>();
  const names = new Set(targets.flatMap(namesOf));
  const fitting = new Set<ListRow>();
  const doubts: Matches<Target>['doubts'] = [];
  const doubt = (of: Target[], text: string) => doubts.push({ text, of });
  let byCodes = 0;
  for (const target of targets) {
    const open = (rows: ListRow[] = []) =>
      inTime(rows, target.span).filter((row) => !isForOtherDeployment(row, target, names));
    let rows = fold(target.serial) ? open(bySerial.get(fold(target.serial))) : [];
    if (rows.length === 0) {
      const named = [...new Set(namesOf(target))].flatMap((name) => byName.get(name) ?? []);
      rows = open(named.filter((row) => isNamed(row, target) && !serials.has(fold(row.serial))));
    }
    rows = preferring(rows, (row) => isNamed(row, target));
    rows = preferring(rows, ({ facts }) => facts.network === target.network);
    for (const row of rows) fitting.add(row);
    const [row] = rows;
    if (!row) continue;
    if (row.fromXml && target.network !== undefined) byCodes += 1;
    else if (new Set(rows.map(({ facts }) => JSON.stringify(facts))).size > 1)
      doubt(
        [target],
        `${target.name} fits ${counted(rows.length, 'row')}, ${listRowsText(rows)}, so none is used. A column “start” with each deployment's date tells them apart.`,
      );
    else entryOf(takers, row, () => []).push(target);
  }

  const rows = new Map<Target, ListRow>();
  for (const [row, fits] of takers) {
    const isBySerial = serials.has(fold(row.serial));
    const meant = isBySerial ? meantBy(row, fits) : fits;
    if (meant.length === 0)
      doubt(
        fits,
        `Serial ${row.serial} made ${listed(fits.map(({ name }) => name))}, so its one row is not used. Give each deployment a row, with its date in a column “start”.`,
      );
    for (const target of meant) {
      rows.set(target, row);
      if (row.serial && target.serial && !isBySerial)
        doubt([target], `${target.name} has the serial ${target.serial}, and its row has ${row.serial}.`);
    }
  }
  return { rows, served: rows.size + byCodes, unmatched: all.filter((row) => !fitting.has(row)), doubts };
}

/** StationXML as a list. The file itself stands for the sensors that it has responses for. */
export function inventoryRows(list: string, { stations, channels }: Inventory): ListRow[] {
  const byStation = groupBy(channels, ({ codes }) => `${codes.network}.${codes.station}`);
  const finite = (time: number) => (Number.isFinite(time) ? time : undefined);
  return stations.slice(0, MAX_LIST_ROWS).map(({ network, station, span, position, elevationM }) => {
    const own = (byStation.get(`${network}.${station}`) ?? []).filter((one) => overlapUs(one.span, span) > 0);
    const units = own.flatMap(({ response }) => (response && unitOf(response)) ?? []);
    const facts: StationFacts = {
      network: isCode('network', network) ? network.toUpperCase() : undefined,
      station: isCode('station', station) ? station.toUpperCase() : undefined,
      position,
      elevationM,
      seismometer: units.some((unit) => /^m(\/s²?)?$/.test(unit)) ? list : undefined,
      hydrophone: units.includes('Pa') ? list : undefined,
    };
    const serial = own.find(({ loggerSerial }) => loggerSerial)?.loggerSerial;
    return { list, serial, name: station, start: finite(span.start), end: finite(span.end), facts, fromXml: true };
  });
}
