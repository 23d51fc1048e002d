import { checkedEvent, type ListedEvents, MAX_DEPTH_KM, type SeismicEvent } from '../../model/event';
import { intersects, type Span } from '../../model/time';
import { linesText, plainCount } from '../../model/wording';
import { type Column, type List, listOf } from './columns';
import { parseNumber } from './number';
import { parsePosition } from './position';
import { parseTable, type TableRow } from './table';
import { type DateOrder, parseOffset, timeOf } from './time';
import { joinTimeCells } from './timeCells';
import { findTime, isLocalHeading, isTimeHeading, statedZone } from './timeColumns';

/** Earthquakes in a table: the USGS's CSV, FDSN text, and lists as people keep them. */

export const MAX_EVENTS = 50_000;
/** Room for a title, comments and lines that cannot be read. */
const MAX_ROWS = MAX_EVENTS + 1000;
const RECOGNITION_ROWS = 80;

/** By a whole heading, without the words of `IDLE_WORD`. The likelier names come first. */
const HEADINGS = {
  latitude: ['latitude', 'lat', 'evla', 'latitud', 'breite'],
  longitude: ['longitude', 'lon', 'long', 'lng', 'evlo', 'longitud', 'länge'],
  depth: ['depth', 'dep', 'evdp', 'tiefe', 'profondeur', 'profundidad', 'z', 'h'],
  magnitude: ['mag', 'magnitude', 'magnitud', 'mw', 'ml', 'mb', 'ms', 'md', 'mlv', 'm'],
  place: 'place locationname region regionname location description name comment note notes ort'.split(' '),
};
const IDLE_WORD =
  /^(ev|event|origin|preferred|epicent\w+|hypocent\w+|deg|degrees?|decimal|dd|[nsew]|north|south|east|west|km)$/;
const METRE_WORD = /^(m|met(er|re)s?)$/;
/** What marks a list of stations or a ship's track, which have times and positions too. */
const OTHER_LIST_WORD =
  /^(station|sta|site|serial|obs|instrument|elev\w*|alt\w*|deploy\w*|recover\w*|water|speed|course|heading)$/;

type Field = keyof typeof HEADINGS;

function nameOf(words: readonly string[]): string {
  return words.filter((word, i) => !IDLE_WORD.test(word) && !(i > 0 && METRE_WORD.test(word))).join('');
}

/** Programs also print columns with spaces between them. What is left over at the end of a row is one cell, its place. */
function splitAtSpaces(table: TableRow[]): TableRow[] {
  const wordsOf = ({ cells }: TableRow) => cells.join(', ').replace(/^#\s*/, '').split(/\s+/);
  const headings = table.find((row) => row.cells.length === 1 && /\blat\w*\s+lon|\blon\w*\s+lat/i.test(row.cells[0]!));
  if (!headings) return table;
  const titles = wordsOf(headings);
  const hasDateColumn = titles.some((title) => /^dat(e|um)$/i.test(title));
  return table.map((row) => {
    if (row.line < headings.line || (row !== headings && row.cells[0]!.startsWith('#'))) return row;
    const joined = hasDateColumn ? row.cells : row.cells.map((cell) => cell.replace(/(?<=\d) +(?=\d\d?:\d\d)/, 'T'));
    const words = wordsOf({ ...row, cells: joined });
    return { line: row.line, cells: [...words.slice(0, titles.length - 1), words.slice(titles.length - 1).join(' ')] };
  });
}

function columnsIn(table: TableRow[]) {
  const list = listOf(
    splitAtSpaces(table),
    (words) => HEADINGS.latitude.includes(nameOf(words)) || isTimeHeading(words),
  );
  const called = (field: Field, among: readonly Column[]) =>
    HEADINGS[field].flatMap((name) => among.filter(({ words }) => nameOf(words) === name));
  const [[latitude], [longitude]] = [called('latitude', list.columns), called('longitude', list.columns)];
  const time = findTime(list.columns.filter((column) => column !== latitude && column !== longitude));
  const rest = list.columns.filter((column) => !time.has(column));
  const [[depth], magnitudes, places] = [called('depth', rest), called('magnitude', rest), called('place', rest)];
  return { list, time, latitude, longitude, depth, magnitudes, places };
}

type Columns = ReturnType<typeof columnsIn>;

export function isQuakeMl(text: string): boolean {
  return /^\s*</.test(text) && /<([\w.-]{1,64}:)?quakeml[\s>]/i.test(text.slice(0, 64 * 1024));
}

/** Whether the start of a text is a list of earthquakes. The file's `name` can decide where the headings do not. */
export function isEventList(head: string, name: string): boolean {
  if (/^\s*</.test(head)) return isQuakeMl(head);
  const { list, time, latitude, longitude, depth, magnitudes } = columnsIn(parseTable(head, RECOGNITION_ROWS));
  const has = (pattern: RegExp) => list.columns.some(({ words }) => words.some((word) => pattern.test(word)));
  if (!latitude || !longitude || (time.size === 0 && !list.columns.some(({ words }) => isTimeHeading(words))))
    return false;
  if (magnitudes.length > 0) return true;
  if (has(OTHER_LIST_WORD)) return false;
  if (has(/^(event|eventid|evid|origin)$/) || /event|quake|catalog/i.test(name)) return true;
  return depth !== undefined && !has(/^(name|code|start|end)$/) && !/station|site/i.test(name);
}

function numberIn(cell: string): number | undefined {
  return parseNumber(cell, 'decimal').value;
}

/** A heading such as `Lon (W)` gives the side of numbers without a sign. */
function degreesIn(cell: string, { words }: Column, side: 'N' | 'E'): number | undefined {
  const plain = numberIn(cell);
  if (plain !== undefined) return words.some((word) => /^(s|south|w|west)$/.test(word)) && plain > 0 ? -plain : plain;
  const other = /[NSEW]/i.test(cell) ? `0 ${side === 'N' ? 'E' : 'N'}` : '0';
  const { value } = parsePosition(side === 'N' ? `${cell} / ${other}` : `${other} / ${cell}`);
  return side === 'N' ? value?.latitude : value?.longitude;
}

function zoneOf({ list, time }: Columns): string | undefined {
  const titles = [...list.above.flatMap(({ cells }) => cells), ...[...time.keys()].map(({ heading }) => heading)];
  const zone = statedZone(titles.join(' '));
  const local = [...time.keys()].find(isLocalHeading);
  if (local && !zone && ![...time.values()].includes('zone'))
    throw new Error(`its times may be local. Give their zone in the heading, as in “${local.heading} UTC+2”`);
  return zone;
}

function timesIn({ list, time }: Columns, order: DateOrder, zone = 'UTC'): (number | undefined)[] {
  const offset = parseOffset(zone);
  return list.rows.map(({ cells }) => {
    const parts = joinTimeCells(
      [...time].map(([{ index }, field]) => ({ text: cells[index] ?? '', field })),
      order,
    );
    return parts?.ofDay === undefined ? undefined : timeOf({ ...parts, offset: parts.offset ?? offset });
  });
}

/** For dates such as 3/6/2025: the order that more rows fit, or that a heading names, or that falls in `recorded` time. */
function timesInLikelyOrder(columns: Columns, zone: string | undefined, recorded: readonly Span[]) {
  const { list, time } = columns;
  const cellsOf = ({ cells }: TableRow) => [...time.keys()].map(({ index }) => cells[index] ?? '');
  const isTwoWays = (cell: string) => /(^|\s)\d\d?([-/])\d\d?\2\d\d/.test(cell);
  const byDay = timesIn(columns, 'day', zone);
  if (!list.rows.some((row) => cellsOf(row).some(isTwoWays))) return { times: byDay };
  const byMonth = timesIn(columns, 'month', zone);
  const lead = (holds: (one: number) => boolean) =>
    [byDay, byMonth].map((all) => all.filter((one) => one !== undefined && holds(one)).length).reduce((a, b) => a - b);
  const headed = (pattern: RegExp) => Number([...time.keys()].some(({ heading }) => pattern.test(heading)));
  const dayLead =
    lead(() => true) ||
    headed(/\bdd?[-/]mm?\b/i) - headed(/\bmm?[-/]dd?\b/i) ||
    lead((one) => recorded.some((span) => intersects(span, { start: one, end: one })));
  const differing = list.rows.find((_, i) => byDay[i] !== byMonth[i]);
  if (!differing) return { times: byDay };
  if (dayLead === 0)
    throw new Error(
      `its dates, such as ${cellsOf(differing).find(isTwoWays)}, fit with the day or with the month first. Write the year first, or open the recordings before it`,
    );
  return { times: dayLead > 0 ? byDay : byMonth, note: `Dates have the ${dayLead > 0 ? 'day' : 'month'} first.` };
}

/** Of a depth, to kilometres. */
function depthScaleOf({ rows }: List, depth: Column | undefined): number {
  if (!depth || depth.words.includes('km')) return 1;
  const deep = rows.filter(({ cells }) => (numberIn(cells[depth.index] ?? '') ?? 0) > MAX_DEPTH_KM);
  return depth.words.some((word) => METRE_WORD.test(word)) || 2 * deep.length >= rows.length ? 1e-3 : 1;
}

export function tooManyEvents(): Error {
  return new Error(
    `it has over ${plainCount(MAX_EVENTS)} events. Ask its source for a shorter time, or a higher magnitude`,
  );
}

export function readEventTable(text: string, recorded: readonly Span[]): ListedEvents {
  const table = parseTable(text, MAX_ROWS);
  const columns = columnsIn(table);
  const { list, time, latitude, longitude, depth, magnitudes, places } = columns;
  if (table.length === MAX_ROWS || list.rows.length > MAX_EVENTS) throw tooManyEvents();
  if (list.rows.length === 0) throw new Error('it lists no event');
  if (!latitude || !longitude) throw new Error(`no column is headed ${latitude ? 'longitude' : 'latitude'}`);
  if (time.size === 0) throw new Error('no column has a date and time, such as 2024-05-10 12:03:11');
  const zone = zoneOf(columns);
  const { times, note } = timesInLikelyOrder(columns, zone, recorded);
  const depthScale = depthScaleOf(list, depth);
  const [events, badLines]: [SeismicEvent[], number[]] = [[], []];
  for (const [i, { line, cells }] of list.rows.entries()) {
    const cellOf = (...among: (Column | undefined)[]) =>
      among.map((one) => cells[one?.index ?? -1]).find(Boolean) ?? '';
    // A magnitude may have its type beside it, and a depth its unit or a flag: `ML 3.9`, `10.0 km`, `10f`.
    const sizeIn = (cell: string) => numberIn(cell.replace(/^\p{L}{1,4}\s*|\s*\p{L}{1,4}$/gu, ''));
    const event = checkedEvent({
      time: times[i],
      latitude: degreesIn(cellOf(latitude), latitude, 'N'),
      longitude: degreesIn(cellOf(longitude), longitude, 'E'),
      depthKm: (sizeIn(cellOf(depth)) ?? NaN) * depthScale,
      magnitude: sizeIn(cellOf(...magnitudes)),
      place: cellOf(...places),
    });
    if (event) events.push(event);
    else badLines.push(line);
  }
  const unread = `date with a time of day, latitude and longitude could be read in ${linesText(badLines)}`;
  if (events.length === 0) throw new Error(`no ${unread}`);
  const notes = [
    badLines.length > 0 && `No ${unread}.`,
    note,
    zone && `Times are in ${zone}.`,
    depthScale < 1 && 'Depths are in metres.',
  ];
  return { events, notes: notes.filter((one) => typeof one === 'string') };
}
