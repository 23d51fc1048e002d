import type { Disk } from '../../io/disk';
import { splitLines } from '../../io/text';
import { groupBy, sumOf } from '../../model/collections';
import type { Document, TextLine } from '../../model/document';
import { isJsonObject, type JsonObject } from '../../model/json';
import { plainCount } from '../../model/wording';
import type { DocumentDraft, Piece, ScanResults } from '../format';
import type { Evidence } from './evidence';
import { AT } from './header';
import { type Item, itemValue } from './items';
import type { Notes, Params } from './notes';
import { revisit } from './revisit';
import { offsetOf } from './stream';
import { learntFrom } from './summary';
import { stampUs } from './time';
import type { Walker } from './walker';

/** The first packet of any other file can still be inspected. */
const MAX_TREES = 100;
const MAX_CHANGED_INFOS = 50;
const MAX_LINES = 50_000;
const MAX_TREE_DEPTH = 8;

type Results = ScanResults<Params, Notes>;
type TextKind = 'Log' | 'InfoExtra';

export function documentsOf(files: Evidence[], scan: Results, disk: Disk): DocumentDraft[] {
  const texts = (['Log', 'InfoExtra'] as const)
    .filter((kind) => sumOf(files, ({ counts }) => counts[kind]) > 0)
    .map((kind): DocumentDraft => {
      return { id: kind, title: kind, kind: 'log', load: () => loadText(kind, files, scan, disk) };
    });
  const trees = files.slice(0, MAX_TREES).map(
    (evidence): DocumentDraft => ({
      id: evidence.file.path,
      title: `Metadata of ${evidence.file.name}`,
      kind: 'tree',
      file: evidence.file.path,
      load: () => loadMetadata(evidence, scan, disk),
    }),
  );
  return [...texts, ...trees];
}

/** `channel1.network` becomes `network` under `channel1`. A name that clashes with another stays whole. */
function treeOf(items: readonly Item[]): JsonObject {
  const stems = groupBy(items, ({ name }) => name.split(/[.[]/, 1)[0]!);
  return Object.fromEntries([...stems].flatMap(([stem, members]) => branchOf(stem, members)));
}

function branchOf(stem: string, members: Item[]): [string, JsonObject | string][] {
  const branch: JsonObject = {};
  const whole: [string, string][] = [];
  for (const { name, value } of members) {
    const path = name
      .slice(stem.length)
      .split(/\.|(?=\[)/)
      .filter(Boolean);
    if (path.length > MAX_TREE_DEPTH || !plant(branch, path, value)) whole.push([name, value]);
  }
  const key = whole.some(([name]) => name === stem) ? `${stem}.*` : stem;
  return Object.keys(branch).length > 0 ? [...whole, [key, branch]] : whole;
}

function plant(node: JsonObject, [key, ...rest]: string[], value: string): boolean {
  if (key === undefined || (key in node && !Object.hasOwn(node, key))) return false;
  if (rest.length === 0) return (node[key] ??= value) === value;
  const child = (node[key] ??= {});
  return isJsonObject(child) && plant(child, rest, value);
}

/** The first Info packet, and of each later one what it changes. */
async function loadMetadata(evidence: Evidence, scan: Results, disk: Disk): Promise<Document> {
  const learnt = Object.fromEntries(learntFrom(evidence).map(({ label, value }) => [label, value]));
  const value: JsonObject = {};
  const latest = new Map<string, string>();
  let shown = 0;
  for (const piece of evidence.pieces) {
    let left = scan.notes(piece)?.counts.Info ?? Number(piece.from === 0);
    if (left === 0 || shown > MAX_CHANGED_INFOS) continue;
    await revisit(disk, piece, piece.to, (walker) => {
      if (walker.kind !== 'Info') return true;
      const changes = walker.items.filter((item) => latest.get(item.name) !== item.value);
      for (const item of changes) latest.set(item.name, item.value);
      const offset = plainCount(offsetOf(walker.layout.blocks, walker.stream.position));
      if (changes.length > 0) value[shown++ === 0 ? 'Info' : `Changed at byte ${offset}`] = treeOf(changes);
      return --left > 0 && shown <= MAX_CHANGED_INFOS;
    });
  }
  return { kind: 'tree', value: { ...value, 'Learnt from the file': learnt } };
}

function textOf(kind: TextKind, walker: Walker): string[] | undefined {
  if (kind === 'InfoExtra')
    return walker.kind === kind
      ? walker.items.flatMap(({ name, value }) => splitLines(`${name}: ${value}`))
      : undefined;
  const text = walker.kind === 'Data' && walker.body.numSamples === 0 ? itemValue(walker.items, 'log') : undefined;
  return text === undefined ? undefined : splitLines(text);
}

async function addLines(lines: TextLine[], kind: TextKind, piece: Piece<Params>, packets: number, disk: Disk) {
  let left = packets;
  await revisit(disk, piece, piece.to, (walker) => {
    const texts = textOf(kind, walker);
    if (!texts) return true;
    const time = stampUs(walker.stream.view, walker.stream.at + AT.startTime, piece.params.dayBase);
    for (const text of texts) lines.push(Number.isNaN(time) ? { text } : { text, time });
    return --left > 0 && lines.length <= MAX_LINES;
  });
}

/** Only the pieces in which the scan counted such packets are read again. */
async function loadText(kind: TextKind, files: Evidence[], scan: Results, disk: Disk): Promise<Document> {
  const lines: TextLine[] = [];
  for (const piece of files.flatMap(({ pieces }) => pieces)) {
    const packets = scan.notes(piece)?.counts[kind] ?? 0;
    if (packets > 0 && lines.length <= MAX_LINES) await addLines(lines, kind, piece, packets, disk);
  }
  const note = lines.length > MAX_LINES ? `Only the first ${plainCount(MAX_LINES)} lines are shown.` : undefined;
  const shown = lines.slice(0, MAX_LINES);
  if (shown.every(({ time }) => time !== undefined)) shown.sort((a, b) => a.time! - b.time!);
  return { kind: 'log', lines: shown, note };
}
