import * as v from 'valibot';
import { jsonObject } from '../../model/schema';
import { listed } from '../../model/wording';
import { type Column, type List, listOf } from './columns';
import { parseNumber } from './number';
import { type LengthUnit, METRES, MICROSECONDS, unitIn } from './stationValues';
import { isNumber, parseTable, type TableRow } from './table';
import { type DateOrder, parseTimeParts } from './time';

/** What each column of a station list holds. */

export const STATION_ROLES = {
  serial: 'Serial',
  network: 'Network',
  station: 'Station',
  latitude: 'Latitude',
  longitude: 'Longitude',
  position: 'Position',
  elevation: 'Elevation',
  depth: 'Water depth',
  seismometer: 'Seismometer',
  hydrophone: 'Hydrophone',
  skew: 'Skew',
  skewTime: 'Time of the skew',
  cruise: 'Cruise',
  start: 'Deployed',
  end: 'Recovered',
  recording: 'Recording',
  unused: 'Left out',
};

export type StationRole = keyof typeof STATION_ROLES;

const keyOf = <Key extends string>(table: Record<Key, unknown>) => v.picklist(Object.keys(table) as Key[]);

export const StationReadingSchema = jsonObject({
  /** By column. Several make one value, as degrees and minutes or date and time do. */
  roles: v.array(keyOf(STATION_ROLES)),
  unit: keyOf(METRES),
  skewUnit: v.optional(keyOf(MICROSECONDS)),
  order: v.picklist(['day', 'month']),
});

export type StationReading = v.InferOutput<typeof StationReadingSchema>;

const RECOGNITION_ROWS = 80;
/** No elevation is more kilometres from sea level. */
const MAX_KM = 11;

/** By a whole heading, without its `IDLE_WORD`s. Where several fit one role, the earlier pattern wins. */
const HEADINGS: [StationRole, RegExp][] = [
  ['skewTime', /^(skew|(second|2nd)?sync2?)(date|time)+$|^(date|time)+ofskew$/],
  ['skew', /^(clock|second|final)?skew$/],
  ['serial', /^((data)?logger|recorder|receiver|digiti[sz]er|das|6d6)(serial|sn|id)?(no|nr|number)?$/],
  ['serial', /^(instrument|inst)?(serial|sn|serien)(no|nr|num|number|nummer)?$/],
  ['network', /^(network|net|netz(werk)?)(code)?$/],
  ['station', /^(station|sta|stn|stat)(code)?$|^code$/],
  ['station', /^(station|sta|stn)s?(name|id|no|nr)$|^(obs|site)(code|id|no|nr)?$|^estaci[oó]n$/],
  ['station', /^(obs|site)?name$|^id$/],
  ['latitude', /^(station|sta|obs|site|deploy(ment)?|gps)?(lat|latitude?|breite|breitengrad)$|^stla$/],
  ['longitude', /^(station|sta|obs|site|deploy(ment)?|gps)?(lon|long|lng|longitude?|länge|längengrad)$|^stlo$/],
  ['position', /^(position|pos|coordinates?|latlong?)$/],
  ['elevation', /^(station|sta|site)?(elevation|elev?|altitude?|alt|height|höhe)$|^stel$/],
  ['depth', /^(water|seafloor|sea|bottom|station|obs)depth$|^wassertiefe$/],
  ['depth', /^(depth|tiefe|profondeur|profundidad)$/],
  ['seismometer', /^(seismometer|geophone)(type|model|response)?$/],
  ['seismometer', /^sensor(type|model)?$/],
  ['hydrophone', /^hydrophone?(type|model|response)?$/],
  ['cruise', /^(cruise|campaign|survey|expedition)(name|id)?$/],
  ['start', /^(start|begin|deployed|deploy(ment)?|installed|from)(date|time)*$|^ondate$/],
  ['end', /^(end|stop|recovered|recovery|removed|to)(date|time)*$|^offdate$/],
  ['recording', /^recording$/],
];
const IDLE_WORD =
  /^(in|deg|degrees?|grad|min|minutes?|dec|decimal|dd|ddm|dms|wgs|84|utc|above|below|level|north|south|east|west|a\.?s\.?l)$/;
/** Of a column that goes on with the angle before it. */
const ANGLE_PART = /^(min(utes?)?|sec(onds?)?|ns|ew|hemi(sphere)?|dir|)$/;
const JOINED: StationRole[] = ['latitude', 'longitude', 'start', 'end', 'skewTime'];
const KEYS: StationRole[] = ['serial', 'station', 'recording'];

function isUnit(word: string): boolean {
  return (unitIn(word, METRES) ?? unitIn(word, MICROSECONDS)) !== undefined;
}

/** The index of its line in `HEADINGS`, or −1. */
function rankOf(words: readonly string[]): number {
  const plain = words.filter((word, i) => i === 0 || !(IDLE_WORD.test(word) || isUnit(word) || /^[nsew]$/.test(word)));
  return HEADINGS.findIndex(([, pattern]) => pattern.test(plain.join('')) || pattern.test(words.join('')));
}

function isKnown(words: readonly string[]): boolean {
  return [...KEYS, 'latitude'].includes(HEADINGS[rankOf(words)]?.[0] ?? '');
}

/** Programs print their columns with spaces between them. */
function splitAtSpaces(table: TableRow[]): TableRow[] {
  if (table.some(({ cells }) => cells.length > 1 && !cells[0]!.startsWith('#'))) return table;
  return table.map(({ line, cells }) => ({ line, cells: cells.join(' ').replace(/^#\s*/, '#').split(/\s+/) }));
}

/** Units may have a row of their own, below the headings. */
function withUnitsInHeadings(table: TableRow[]): TableRow[] {
  const isUnitCell = (cell: string) => {
    const word = cell.replace(/[()[\]°'′"\s/]/g, '').toLowerCase();
    return isUnit(word) || IDLE_WORD.test(word) || /^([nsew]{1,2}|-|)$/.test(word);
  };
  const at = table.slice(0, RECOGNITION_ROWS).findIndex(({ cells }, i) => i > 0 && cells.every(isUnitCell));
  if (at < 0) return table;
  const [{ line, cells }, units] = [table[at - 1]!, table[at]!.cells];
  return table.toSpliced(at - 1, 2, { line, cells: cells.map((cell, i) => `${cell} ${units[i] ?? ''}`.trim()) });
}

export function stationTable(text: string, maxRows: number): List {
  return listOf(withUnitsInHeadings(splitAtSpaces(parseTable(text, maxRows))), isKnown);
}

export function columnsFor({ columns }: List, roles: readonly StationRole[], ...wanted: StationRole[]): Column[] {
  return columns.filter(({ index }) => wanted.includes(roles[index]!));
}

function rolesByHeadings({ columns }: List): StationRole[] {
  const ranks = columns.map(({ words, kind }) => (kind === 'blank' ? -1 : rankOf(words)));
  const roles: StationRole[] = [];
  for (const { index, words, kind } of columns) {
    const [role = 'unused'] = HEADINGS[ranks[index]!] ?? [];
    const before = roles.at(-1) ?? 'unused';
    const rivals = columns.filter((other) => HEADINGS[ranks[other.index]!]?.[0] === role);
    const [best] = rivals.sort((a, b) => ranks[a.index]! - ranks[b.index]!);
    const isAnglePart = /^l\w+itude$/.test(before) && kind !== 'blank' && ANGLE_PART.test(words.join(''));
    // A second latitude, as that of the recovery, is no part of the first.
    const goesOn = role === before && JOINED.includes(role) && words.join() !== columns[index - 1]!.words.join();
    roles.push(isAnglePart ? before : best?.index === index || goesOn ? role : 'unused');
  }
  // Beside an elevation, a depth is how far the sensor is buried, unless the elevation is only that of the sea.
  const [elevation, depth] = [columns[roles.indexOf('elevation')], columns[roles.indexOf('depth')]];
  const isSeaLevel = elevation?.sample.every((cell) => parseNumber(cell, 'decimal').value === 0);
  const isWater = depth && ranks[depth.index] === rankOf(['water', 'depth']);
  if (elevation && depth) roles[(isSeaLevel && isWater ? elevation : depth).index] = 'unused';
  return roles;
}

/** The usual order of a list without headings. */
function rolesByOrder({ columns }: List): StationRole[] {
  const numbers: StationRole[] = ['latitude', 'longitude', 'elevation'];
  const names = columns.filter(({ kind }) => kind === 'text');
  const [first, second] = names;
  const hasNetwork = second && first!.sample.every((cell) => cell.length <= 2);
  return columns.map((column) => {
    if (column.kind === 'number') return numbers.shift() ?? 'unused';
    return column === (hasNetwork ? second : first) ? 'station' : column === first ? 'network' : 'unused';
  });
}

/** Whether the start of a text is a list of stations, and not one of markers or earthquakes. */
export function isStationList(head: string): boolean {
  if (/^\s*[<{]/.test(head)) return false;
  const list = stationTable(head, RECOGNITION_ROWS);
  const roles = rolesByHeadings(list);
  const has = (...wanted: StationRole[]) => wanted.some((role) => roles.includes(role));
  const isHeaded = (pattern: RegExp) => list.columns.some(({ words }) => pattern.test(words.join('')));
  const isPlaced = has('position') || (has('latitude') && has('longitude'));
  if (isHeaded(/^(mag|magnitude|eventid|origintime)$/)) return false;
  if (!has('serial', 'station')) return false;
  // A log or a list of shots has a moment in each row, and may name a station and a place too.
  const isTimed = isHeaded(/^(date|time|datetime|timestamp)(utc)?$/) || (has('start') && isHeaded(/^notes?$/));
  const isOwnName = has('serial') || isHeaded(/^(sta|stn|obs|site)/);
  if (isTimed) return isOwnName && (isPlaced || has('seismometer', 'hydrophone', 'skew'));
  const values: StationRole[] = ['network', 'elevation', 'depth', 'seismometer', 'hydrophone', 'skew', 'cruise'];
  return isPlaced || (isOwnName && has(...values)) || (has('serial') && has('station'));
}

function columnTitle({ heading, index }: Column): string {
  return heading ? `“${heading}”` : `column ${index + 1}`;
}

function statedUnit<Unit extends string>(column: Column | undefined, units: Record<Unit, number>): Unit | undefined {
  return column?.words.flatMap((word, i) => (i > 0 && unitIn(word, units)) || [])[0];
}

/** Metres are seldom given to the centimetre, and few instruments lie under a few metres of water. */
function lengthUnitOf(list: List, roles: readonly StationRole[]): { unit: LengthUnit; guess?: string } {
  const [column] = columnsFor(list, roles, 'elevation', 'depth');
  const isFdsn = list.columns.some(({ heading }) => heading === 'StartTime');
  const stated = statedUnit(column, METRES) ?? (isFdsn ? 'm' : undefined);
  if (!column || stated) return { unit: stated ?? 'm' };
  const cells = list.rows.map((row) => row.cells[column.index] ?? '').filter(isNumber);
  const values = cells.map((cell) => parseNumber(cell, 'decimal').value!);
  if (values.some((value) => Math.abs(value) >= MAX_KM) || values.every((value) => value === 0)) return { unit: 'm' };
  const isSunk = roles[column.index] === 'depth' || values.every((value) => value <= 0);
  const isKm = cells.some((cell) => (isSunk ? /[.,]\d*[1-9]/ : /[.,]\d\d/).test(cell));
  const what = `${columnTitle(column)} has no unit and no value over ${MAX_KM}`;
  return { unit: isKm ? 'km' : 'm', guess: `${what}: it was read as ${isKm ? 'kilometres' : 'metres'}.` };
}

function dateOrderOf(list: List, roles: readonly StationRole[]): { order: DateOrder; guess?: string } {
  const cells = columnsFor(list, roles, 'start', 'end', 'skewTime').flatMap(({ sample }) => sample);
  const dayOf = (cell: string, order: DateOrder) => parseTimeParts(cell, order)?.midnight;
  const fitting = (order: DateOrder) => cells.filter((cell) => dayOf(cell, order) !== undefined).length;
  const lead = fitting('day') - fitting('month');
  const unclear = lead === 0 && cells.find((cell) => dayOf(cell, 'day') !== dayOf(cell, 'month'));
  return { order: lead < 0 ? 'month' : 'day', ...(unclear && { guess: `${unclear} was read with the day first.` }) };
}

/** The likeliest reading, and a sentence on each thing in it that the list does not say. */
export function guessReading(list: List): { reading: StationReading; guesses: string[] } {
  const hasHeadings = list.columns.some(({ words }) => rankOf(words) >= 0);
  const roles = hasHeadings ? rolesByHeadings(list) : rolesByOrder(list);
  const [{ unit, guess: ofUnit }, { order, guess: ofOrder }] = [lengthUnitOf(list, roles), dateOrderOf(list, roles)];
  const skewUnit = statedUnit(columnsFor(list, roles, 'skew')[0], MICROSECONDS);
  const guesses = [
    !hasHeadings && 'It has no known headings, so its columns were taken by their order.',
    ofUnit,
    ofOrder,
  ];
  return { reading: { roles, unit, skewUnit, order }, guesses: guesses.filter((one) => typeof one === 'string') };
}

export function hasKey({ roles }: StationReading): boolean {
  return KEYS.some((key) => roles.includes(key));
}

/** Says what was made of the headings that are not the sheet's own. Empty if all are. */
export function stationReadingText(list: List, { roles, unit }: StationReading): string {
  const renamed = list.columns.flatMap((column) => {
    const role = roles[column.index]!;
    const [written, name] = [column.words.join(''), STATION_ROLES[role].replace(' ', '').toLowerCase()];
    const isPlain =
      written !== '' &&
      (written.startsWith(role.toLowerCase()) || written.startsWith(name) || name.startsWith(column.words[0]!));
    if (role === 'unused' || isPlain) return [];
    const inUnit = role === 'elevation' || role === 'depth' ? ` in ${unit}` : '';
    return `${columnTitle(column)} as ${STATION_ROLES[role].toLowerCase()}${inUnit}`;
  });
  const unused = columnsFor(list, roles, 'unused').filter(({ kind }) => kind !== 'blank');
  return [
    renamed.length > 0 && `Read ${listed(renamed)}.`,
    roles.includes('depth') && 'Depths are below the sea, and became negative elevations.',
    unused.length > 0 && `Left out: ${listed(unused.map(columnTitle), 5)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
