import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';
import type { Document, Row } from '../../model/document';
import { plainCount } from '../../model/wording';
import type { DocumentDraft } from '../format';
import { faultSeverity, nameWithin } from './findings';
import type { Lookup } from './lookup';
import { isScalar } from './syntax/fieldLine';
import { scalarText } from './syntax/literals';
import type { Entry, Fault, Specification } from './syntax/specification';
import { readable } from './syntax/tokens';

const MAX_SHOWN_ELEMENTS = 256;

export function valueText({ type, values, strings = [] }: Entry): string {
  const all = values?.map(scalarText) ?? (type === 'STRING' ? strings : strings.map((text) => `"${text}"`));
  const more = all.length > MAX_SHOWN_ELEMENTS ? ` and ${plainCount(all.length - MAX_SHOWN_ELEMENTS)} more` : '';
  return all.slice(0, MAX_SHOWN_ELEMENTS).join(', ') + more;
}

function scalarTable(spec: Specification, lookup: Lookup): Document {
  const rows = [...spec.entries.values()].flatMap(({ code, line }): Row[] => {
    const entry = lookup.find(code);
    if (typeof entry !== 'object' || !isScalar(entry)) return [];
    const type = entry.code === code ? [entry.type, entry.sampleType].join(' ').trim() : `alias of ${entry.code}`;
    const cells = [code, type, valueText(entry), lookup.text(code, 'units') ?? ''];
    return [{ cells, place: { file: line.file.path, line: line.number } }];
  });
  return { kind: 'table', table: { columns: ['Name', 'Type', 'Value', 'Units'].map((title) => ({ title })), rows } };
}

/** The real parts of all CONST and CARRAY fields, under their aliases too. */
export function scalarsOf(spec: Specification, lookup: Lookup): Map<string, number[]> {
  const scalars = new Map<string, number[]>();
  for (const code of spec.entries.keys()) {
    const entry = lookup.find(code);
    const values = typeof entry === 'object' ? entry.values?.map(({ re }) => re) : undefined;
    if (values) scalars.set(code, values);
  }
  return scalars;
}

function fragmentText(file: InputFile, lines: readonly string[], faults: readonly Fault[]): Document {
  const byLine = groupBy(
    faults.filter(({ line }) => line.file === file),
    ({ line }) => line.number,
  );
  return {
    kind: 'text',
    lines: lines.map((line, i) => {
      const own = byLine.get(i + 1);
      const note =
        own && [...new Set(own.map(({ problem }) => `${problem[0]!.toUpperCase()}${problem.slice(1)}.`))].join(' ');
      return { text: readable(line), severity: own && faultSeverity(own[0]!), note };
    }),
  };
}

export function documentsOf(spec: Specification, lookup: Lookup, faults: readonly Fault[]): DocumentDraft[] {
  const fragments = Array.from(
    spec.fragments,
    ([file, lines], i): DocumentDraft => ({
      id: `fragment-${i}`,
      title: nameWithin(spec.root, file),
      kind: 'text',
      file: file.path,
      load: () => Promise.resolve(fragmentText(file, lines, faults)),
    }),
  );
  if (![...spec.entries.values()].some(isScalar)) return fragments;
  const load = () => Promise.resolve(scalarTable(spec, lookup));
  return [...fragments, { id: 'scalars', title: 'Scalars and strings', kind: 'table', load }];
}
