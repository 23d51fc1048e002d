import Papa from 'papaparse';
import { parseNumber } from './number';
import { parseTimeParts } from './time';

export interface TableRow {
  /** Where it starts, from 1. */
  line: number;
  cells: string[];
}

/** The likelier to be meant as a separator, where several split a text equally well, the earlier. */
const SEPARATORS = ['\t', ';', '|', ','];
const SAMPLE_CHARACTERS = 16 * 1024;
/** A spreadsheet may save all of its 1,048,576 rows, however empty. */
const MAX_LINES = 1_100_000;
const NO_QUOTES = '\0';

/** A date, a time of day, both, or a frame as the page writes it. */
export function isTime(cell: string): boolean {
  return (
    /^frame\s+-?\d\S*$/i.test(cell) || (parseTimeParts(cell, 'day') ?? parseTimeParts(cell, 'month')) !== undefined
  );
}

export function isNumber(cell: string): boolean {
  return parseNumber(cell, 'decimal').value !== undefined;
}

function split(written: string, delimiter: string, maxRows: number): TableRow[] {
  // Papa takes a quote after a space for text.
  const start = String.raw`^|\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const text = written.replace(new RegExp(`(${start}) *("[^"]*(?:""[^"]*)*")`, 'gm'), '$1$2');
  const options = { delimiter, newline: '\n' } as const;
  const splitLine = (one: string) => {
    const { data, errors } = Papa.parse<string[]>(one, options);
    return (errors.length > 0 ? Papa.parse<string[]>(one, { ...options, quoteChar: NO_QUOTES }).data : data)[0] ?? [];
  };
  const rows: TableRow[] = [];
  let [line, cursor] = [1, 0];
  Papa.parse<string[]>(text, {
    ...options,
    step({ data, errors, meta }, parser) {
      const lines = text.slice(cursor, meta.cursor).split('\n');
      // A stray quote would swallow the rows after it.
      for (const [i, cells] of (errors.length > 0 ? lines.slice(0, maxRows).map(splitLine) : [data]).entries())
        if (cells.some((cell) => cell.trim())) rows.push({ line: line + i, cells: cells.map((cell) => cell.trim()) });
      [line, cursor] = [line + lines.length - 1, meta.cursor];
      if (rows.length >= maxRows) parser.abort();
      else if (line > MAX_LINES) throw new Error('it has over a million lines');
    },
  });
  return rows.slice(0, maxRows);
}

/**
 * The one that lays bare a time or a number in the most rows, and gives each of its columns a heading. Papa's own guess
 * goes by the count of cells, which a title or a decimal comma upsets.
 */
function separatorOf(text: string): string {
  const scored = SEPARATORS.map((separator) => {
    const rows = split(text.slice(0, SAMPLE_CHARACTERS), separator, Infinity).map(({ cells }) => cells);
    const filled = rows.filter((cells) => cells.some((cell) => isTime(cell) || isNumber(cell)));
    const first = filled[0] ?? rows[0] ?? [];
    const above = rows[rows.indexOf(first) - 1] ?? first;
    const isSplit = Math.max(above.length, first.length) > 1;
    return { separator, score: 4 * filled.length + 2 * Number(above.length >= first.length) + Number(isSplit) };
  });
  return scored.sort((a, b) => b.score - a.score)[0]!.separator;
}

/** The first `maxRows` rows that hold anything, of a list as people and spreadsheets save it. */
export function parseTable(written: string, maxRows = Infinity): TableRow[] {
  const text = written.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const [excelLine = '', declared] = /^sep=(.)$/im.exec(text.slice(0, 6)) ?? [];
  return split(text.slice(excelLine.length), declared ?? separatorOf(text), maxRows);
}
