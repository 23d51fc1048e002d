import { SHEET_SENSORS, type StationFacts, type StationField, type StationValues } from '../../model/station';
import { isCode, type ListRow, MAX_LIST_ROWS } from '../../model/stationList';
import { DAY_US, isoTime } from '../../model/time';
import type { Position } from '../../model/vitals';
import { counted, plainCount } from '../../model/wording';
import type { Column, List } from './columns';
import { parseNumber } from './number';
import type { Parsed } from './parsed';
import { parsePosition } from './position';
import {
  columnsFor,
  guessReading,
  hasKey,
  STATION_ROLES,
  type StationReading,
  type StationRole,
  stationTable,
} from './stationColumns';
import { type Comma, parseCode, parseElevation, parseSensor, parseSkew, parseText } from './stationValues';
import type { TableRow } from './table';
import { parseTimeParts, timeOf } from './time';

export const MAX_LIST_BYTES = 5_000_000;
/** Room for a title and comments. */
const MAX_TABLE_ROWS = MAX_LIST_ROWS + 100;
const MAX_PROBLEMS = 3;
const MAX_QUOTED = 40;
/** What people put where they have nothing. */
const NOTHING = /^([-–—?]+|n\/?a|nan|null|tbd|unknown|#n\/a)$/i;
const CRUISE_TITLE = /^#?\s*(?:cruise|campaign|expedition)\s*[:=\t]\s*(\S.*)/i;

export interface StationList {
  name: string;
  table: List;
  /** The likeliest way to read it, and a sentence on each guess in that. */
  reading: StationReading;
  guesses: string[];
}

export interface ListRows {
  rows: ListRow[];
  /** What could not be read, a sentence each. The rest of such a row is kept. */
  problems: string[];
}

/** It throws why a text is no list at all, in words that go on from "could not be loaded: ". */
export function parseStationList(text: string, name: string): StationList {
  if (text.length > MAX_LIST_BYTES) throw new Error(`it is over ${MAX_LIST_BYTES / 1e6} MB`);
  if (text.includes('\0')) throw new Error('it is not text. Save a spreadsheet as CSV');
  const table = stationTable(text, MAX_TABLE_ROWS);
  if (table.rows.length > MAX_LIST_ROWS) throw new Error(`it has over ${plainCount(MAX_LIST_ROWS)} rows`);
  if (table.rows.length === 0) throw new Error('it lists no station');
  return { name, table, ...guessReading(table) };
}

/** With its side as a letter, which a heading such as `Lon (W)` may give. */
function withSide(cell: string, column: Column | undefined, sides: 'NS' | 'EW'): string {
  const text = cell.replace(/(?<=\d),(?=\d)/g, '.').replace(/(?<![a-z])O(?![a-z])/i, 'E');
  const number = parseNumber(text).value;
  if (number === undefined && /(?<![a-z])[NSEW](?![a-z])/i.test(text.replace(/(m\s*[\d.]+)s/, '$1'))) return text;
  const words = column?.words ?? [];
  const isHeaded = (side: string) =>
    words.some((word) => /^([nsew]|north|south|east|west)$/.test(word) && word[0] === side);
  const [positive, negative] = sides.toLowerCase();
  const isNegative = /^[-−–]/.test(text) || (isHeaded(negative!) && !isHeaded(positive!));
  // Longitudes may run from 0 to 360.
  if (sides === 'EW' && !isNegative && number! > 180 && number! <= 360) return `${(360 - number!).toFixed(8)} W`;
  return `${number === undefined ? text.replace(/^[-−–+]/, '') : Math.abs(number).toFixed(8)} ${sides[Number(isNegative)]}`;
}

/** From two cells. */
export function parseCoordinates(
  latitude: string,
  longitude: string,
  columns: (Column | undefined)[] = [],
): Parsed<Position> {
  if (!latitude || !longitude) return { problem: `It has no ${latitude ? 'longitude' : 'latitude'}.` };
  const parsed = parsePosition(`${withSide(latitude, columns[0], 'NS')} / ${withSide(longitude, columns[1], 'EW')}`);
  if (parsed.problem?.startsWith('Type')) return { problem: `Give degrees, as 54.33 or 54°19.8' N.` };
  if (parsed.value?.latitude === 0 && parsed.value.longitude === 0) return { problem: 'That is no real position.' };
  return parsed;
}

/** What the comma in `2,950` is, by how the list writes its positions. */
function commaOf({ table }: StationList, { roles, unit }: StationReading): Comma {
  const cells = columnsFor(table, roles, 'latitude', 'longitude').flatMap(({ sample }) => sample);
  if (unit === 'km' || cells.some((cell) => /\d,\d/.test(cell))) return 'decimal';
  return cells.some((cell) => cell.includes('.')) ? 'thousands' : undefined;
}

/** The rows of a list, with all that can be read of each. */
export function readStationList(list: StationList, reading = list.reading): ListRows {
  const { table, name: listName } = list;
  if (!hasKey(reading)) return { rows: [], problems: ['No column is headed “serial” or “station”.'] };
  const { roles, unit, skewUnit, order } = reading;
  const comma = commaOf(list, reading);
  const columnsOf = new Map(roles.map((role) => [role, columnsFor(table, roles, role)]));
  const title = table.above.flatMap(({ cells }) => CRUISE_TITLE.exec(cells.filter(Boolean).join('\t'))?.[1] ?? [])[0];
  const problems: string[] = [];
  // Where the comma is the decimal mark, 2.950 m is nearly three kilometres.
  const ungrouped = (text: string) =>
    comma === 'decimal' && unit !== 'km' ? text.replace(/(?<=^[-−]?[1-9]\d?)\.(?=\d{3}(,\d+)?( ?m)?$)/, '') : text;

  const readRow = ({ line, cells }: TableRow): ListRow[] => {
    const cell = (role: StationRole) =>
      (columnsOf.get(role) ?? [])
        // A spreadsheet's apostrophe marks text that looks like a formula.
        .map(({ index }) => (cells[index] ?? '').replace(/^'(?=[=+\-@])/, ''))
        .filter((text) => text && !NOTHING.test(text))
        .join(' ');
    const refuse = (what: string, text: string, problem: string) =>
      void problems.push(`Line ${line}, ${what} “${text.slice(0, MAX_QUOTED)}”: ${problem}`);
    const facts: StationFacts = {};
    const take = <Field extends StationField>(
      field: Field,
      text: string | undefined,
      parse: (text: string) => Parsed<StationValues[Field]>,
    ) => {
      if (!text) return;
      const { value, problem } = parse(text);
      if (problem === undefined) facts[field] = value;
      else refuse(field.replace(/M$/, ''), text, problem);
    };
    const moment = (role: StationRole) => {
      if (!cell(role)) return undefined;
      const parts = parseTimeParts(cell(role), order) ?? {};
      const time = timeOf(parts);
      if (time === undefined) return refuse(STATION_ROLES[role].toLowerCase(), cell(role), 'That is no date.');
      return role === 'end' && parts.ofDay === undefined ? time + DAY_US : time;
    };

    const [serial, recording, written] = (['serial', 'recording', 'station'] as const).map(
      (role) => parseText(cell(role)).value || undefined,
    );
    if (!(serial ?? recording ?? written)) {
      if (roles.some((role) => role !== 'unused' && cell(role)))
        problems.push(`Line ${line} has no serial or station.`);
      return [];
    }
    const [, network, name = written] = /^([A-Z\d]{1,2})\.([A-Z\d]{1,5})$/i.exec(written ?? '') ?? [];
    take('cruise', cell('cruise') || title, parseText);
    take('network', cell('network') || network, (text) => parseCode('network', text));
    // A name that is no code still finds its recording.
    const code = name?.replace(/[\s_-]/g, '');
    if (serial || recording || isCode('station', code ?? ''))
      take('station', code, (text) => parseCode('station', text));
    const [latitude, longitude] = [cell('latitude'), cell('longitude')];
    const angles = [columnsOf.get('latitude')?.[0], columnsOf.get('longitude')?.[0]];
    if (latitude || longitude)
      take('position', `${latitude} ${longitude}`, () => parseCoordinates(latitude, longitude, angles));
    else take('position', cell('position'), parsePosition);
    const isDepth = !cell('elevation');
    take('elevationM', cell('elevation') || cell('depth'), (text) =>
      parseElevation(ungrouped(text), { unit, isDepth, comma }),
    );
    for (const sensor of SHEET_SENSORS) take(sensor, cell(sensor), (text) => parseSensor(sensor, text));
    const measured = cell('skew') ? moment('skewTime') : undefined;
    const when = measured === undefined ? '' : ` at ${isoTime(measured)}`;
    take('skew', cell('skew'), (text) => parseSkew(text + when, skewUnit, comma));
    return [{ list: listName, line, serial, recording, name, start: moment('start'), end: moment('end'), facts }];
  };

  // A list of channels repeats its stations.
  const distinct = new Map(table.rows.flatMap(readRow).map((row) => [JSON.stringify({ ...row, line: 0 }), row]));
  const more = problems.length - MAX_PROBLEMS;
  return {
    rows: [...distinct.values()],
    problems:
      more > 1 ? [...problems.slice(0, MAX_PROBLEMS), `${counted(more, 'more cell')} could not be read.`] : problems,
  };
}
