import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { blankStart } from '../blankStart';
import { viewOf } from '../../io/bytes';
import { parseName } from './names';
import { linesOf, type PlacedLine } from './textLines';

export const INDEX_BYTES = 20;
export const FIRST_FIELD_VERSION = 6;
export const LAST_VERSION = 10;
export const MAX_INDEX_BYTES = 16 * 1024;
export const MAX_ID_LIST_BYTES = 4 * 1024 * 1024;

/** What an IND or ITT says of the buoy's file. */
export interface Index {
  storeVersion?: number;
  /** Absent if the file has none of the known layouts. */
  counts?: { id: number; samples: number; references: number };
  /** An IND's alone. */
  layout?: { sampleBytes: number; batchSamples: number };
  cardLagged: boolean;
  /** Set where a copy has left the file so: `is empty`. */
  lack?: string;
}

export async function readIndex(file: InputFile, disk: Disk): Promise<Index> {
  const bytes = await disk.read(file, 0, MAX_INDEX_BYTES);
  if (blankStart(bytes) === 0) return { cardLagged: false, lack: bytes.length > 0 ? 'is blank' : 'is empty' };
  return parseName(file.name)?.kind === 'ind' ? parseCardIndex(bytes) : parseRadioIndex(bytes);
}

/** Versions before 6 were never deployed, and lay their batches out differently. */
export function isBenchVersion(version = 0): boolean {
  return version >= 1 && version < FIRST_FIELD_VERSION;
}

function parseCardIndex(bytes: Uint8Array): Index {
  const view = viewOf(bytes);
  const storeVersion = bytes.length >= 2 ? view.getUint16(0, true) : undefined;
  if (bytes.length < INDEX_BYTES) return { storeVersion, cardLagged: false, lack: 'is cut short' };
  if (bytes.length > INDEX_BYTES + 1) return { storeVersion, cardLagged: false };
  return {
    storeVersion,
    counts: { id: view.getUint32(2, true), samples: view.getUint32(8, true), references: view.getUint32(16, true) },
    layout: { sampleBytes: view.getUint16(6, true), batchSamples: view.getUint32(12, true) },
    cardLagged: Boolean(bytes[INDEX_BYTES]),
  };
}

const MIN_HEADER_LINES = ['ID', 'Samples', 'References', 'Index received'] as const;
const RADIO_HEADERS = [
  MIN_HEADER_LINES,
  ['ITT version', 'Store version', ...MIN_HEADER_LINES],
  ['ITT version', 'Store version', ...MIN_HEADER_LINES, 'Card lag'],
] as const;
type HeaderName = (typeof RADIO_HEADERS)[number][number];

/** An ITT's header lines by name. Its form shows in how many come before the first list. */
export function radioHeader(bytes: Uint8Array): Map<HeaderName, PlacedLine> {
  const lines: PlacedLine[] = [];
  for (const line of linesOf(bytes)) {
    if (line.fields.length > 1) break;
    lines.push(line);
  }
  const names: readonly HeaderName[] = RADIO_HEADERS.find(({ length }) => length === lines.length) ?? [];
  return new Map(names.map((name, i) => [name, lines[i]!]));
}

function wholeNumber(text = ''): number | undefined {
  return /^\d{1,10}$/.test(text) ? Number(text) : undefined;
}

function truthOf(text = ''): boolean | undefined {
  return /^(true|false)$/i.test(text) ? /^t/i.test(text) : undefined;
}

function parseRadioIndex(bytes: Uint8Array): Index {
  const header = radioHeader(bytes);
  const text = (name: HeaderName) => header.get(name)?.fields[0];
  const [id, samples, references] = MIN_HEADER_LINES.map((name) => wholeNumber(text(name)));
  const counted = id !== undefined && samples !== undefined && references !== undefined;
  return {
    storeVersion: wholeNumber(text('Store version')),
    counts: counted && truthOf(text('Index received')) !== undefined ? { id, samples, references } : undefined,
    cardLagged: truthOf(text('Card lag')) ?? false,
  };
}

/** What `indexes` says. */
export interface IdList {
  /** Whether the buoy has the file, by ID. */
  onBuoy: Map<number, boolean>;
  unreadable?: { lines: number; firstOffset: number };
}

export async function readIdList(file: InputFile, disk: Disk): Promise<IdList> {
  const list: IdList = { onBuoy: new Map() };
  for (const { fields, offset } of linesOf(await disk.read(file, 0, MAX_ID_LIST_BYTES))) {
    const [id, enabled] = [wholeNumber(fields[0]), truthOf(fields[1])];
    if (id !== undefined && enabled !== undefined) list.onBuoy.set(id, enabled);
    else (list.unreadable ??= { lines: 0, firstOffset: offset }).lines += 1;
  }
  return list;
}
