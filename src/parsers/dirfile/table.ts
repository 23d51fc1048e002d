import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { decodeText, splitLines } from '../../io/text';
import type { FindingKind } from '../../model/finding';
import { causeOf } from '../../model/wording';
import { contentHash } from '../contentId';
import { parseDecimal } from './syntax/literals';
import { readText } from './syntax/parser';
import { blankTextStart } from './syntax/tokens';

/** A LINTERP's look-up table. `x` rises. */
export interface Table {
  x: Float64Array;
  re: Float64Array;
  im?: Float64Array;
  hash: string;
  /** The first line with a decimal comma, at which its number ends or its row is skipped. */
  commaLine?: number;
}

export interface TableFault {
  kind: FindingKind;
  /** Completes "the table x.lut …". */
  problem: string;
  incompleteCopy?: true;
}

export type Tables = ReadonlyMap<InputFile, Table | TableFault>;

const NUMBER = String.raw`[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
/** The rest of the line is ignored. */
const ROW = new RegExp(String.raw`^\s*(${NUMBER})\s+(${NUMBER})(?:;(${NUMBER}))?`, 'i');
const COMMA_ROW = /^\s*[+-]?\d+(,\d+)?(e[+-]?\d+)?\s+[+-]?\d+(,\d+)?(e[+-]?\d+)?\s*$/i;

function parseTable(bytes: Uint8Array): Table | TableFault {
  if (bytes.length === 0) return { kind: 'syntax', problem: 'is empty: the copy is incomplete', incompleteCopy: true };
  if (blankTextStart(bytes) !== undefined)
    return { kind: 'truncated', problem: 'ends in blank bytes: the copy is incomplete', incompleteCopy: true };
  const rows = new Map<number, { re: number; im?: number }>();
  const lines = splitLines(decodeText(bytes));
  for (const line of lines) {
    const [x, re, im] = (ROW.exec(line) ?? []).slice(1).map((text) => parseDecimal(text ?? ''));
    if (x !== undefined && re !== undefined && !rows.has(x)) rows.set(x, { re, im });
  }
  const commaLine = lines.findIndex((line) => line.includes(',') && COMMA_ROW.test(line)) + 1 || undefined;
  if (rows.size < 2 && commaLine) return { kind: 'syntax', problem: `has a decimal comma in line ${commaLine}` };
  if (rows.size < 2)
    return { kind: 'syntax', problem: 'has fewer than two rows that start with two numbers and a space between' };
  const x = Float64Array.from(rows.keys()).sort();
  const column = (part: 're' | 'im') => x.map((value) => rows.get(value)![part] ?? 0);
  const complex = [...rows.values()].some(({ im }) => im !== undefined);
  return { x, re: column('re'), im: complex ? column('im') : undefined, hash: contentHash(bytes), commaLine };
}

export function loadTable(file: InputFile, disk: Disk): Promise<Table | TableFault> {
  return readText(file, disk).then(parseTable, (error: unknown) => ({
    kind: 'unreadable',
    problem: `could not be read (${causeOf(error)})`,
  }));
}
