const SEPARATORS = ['\t', ';', '|'];

export interface CsvRow {
  /** Where it starts, from 1. */
  line: number;
  cells: string[];
}

/** A comma, unless another comes first in the first line. Quotes, comments and decimal commas do not count. */
function separatorOf(text: string): string {
  const first = /^[^#\r\n].*|^#.*\|.*/m.exec(text.replace(/"[^"]*"/g, '_'))?.[0] ?? '';
  // Under a lone heading, a comma is a decimal mark.
  if (/^[\p{L} ()_]+$/u.test(first)) return '\t';
  const before = first.replace(/(?<=\d),(?=\d+[;\t])/g, '.').split(',')[0]!;
  return SEPARATORS.find((separator) => before.includes(separator)) ?? ',';
}

/** Rows as spreadsheets save them: with any usual separator or line end, quotes, and Excel's `sep=` line. */
export function csvRows(text: string): CsvRow[] {
  const declared = /^sep=(.)(?=[\r\n])/i.exec(text);
  const separator = declared?.[1] ?? separatorOf(text);
  const code = `\\u${separator.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const cell = new RegExp(`(?: *"([^"]*(?:""[^"]*)*)"[ \\t]*?|([^${code}\\r\\n]*))(${code}|\\r\\n|\\r|\\n|$)`, 'y');
  const rows: CsvRow[] = [{ line: 1, cells: [] }];
  cell.lastIndex = declared?.[0].length ?? 0;
  for (let line = 1; cell.lastIndex < text.length; ) {
    const [whole, quoted, plain = '', ending] = cell.exec(text)!;
    rows.at(-1)!.cells.push(quoted?.replaceAll('""', '"') ?? plain.trim());
    line += whole.match(/\r\n|\r|\n/g)?.length ?? 0;
    if (ending !== separator) rows.push({ line, cells: [] });
  }
  return rows.filter(({ cells }) => cells.some(Boolean));
}
