import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { contentHash } from '../contentId';
import { viewOf } from '../../io/bytes';
import { type DataFiles, filesNamed } from './dataFiles';
import { ENDINGS } from './encodings/store';
import { StoreReader } from './evaluate/storeReader';
import type { FileIndex } from './fileIndex';
import { LITTLE_ENDIAN } from './sampleTypes';
import type { Specification } from './syntax/specification';
import { readable } from './syntax/tokens';
import { isUnixTime, TIME_NAMES } from './timeNotes';

// A dirfile has no serial number, and its format is shared between flights and edited during one. So its id comes from
// the first bytes of its data, in files that are picked without needing any line to be sound.

const TIME_BYTES = 8;
const SAMPLE_BYTES = 16;
/** Enough to pass the header of a zip archive's first member. */
const ARCHIVE_BYTES = 256;
const COMPRESSIONS = ['gzip', 'bzip2', 'lzma', 'flac'] as const;

/** The files whose first bytes may name the recording. */
export interface IdentityFiles {
  time?: InputFile;
  first?: InputFile;
}

/** An open recording keeps its id, even if it was opened before its first samples were written. */
const knownIds = new WeakMap<InputFile, string>();

export function identityFilesOf(spec: Specification, data: DataFiles, index: FileIndex): IdentityFiles {
  const tables = new Set(data.tables.values());
  const fileNamed = (fragment: InputFile, name: string) =>
    filesNamed(index, fragment, name).find((file) => !spec.fragments.has(file) && !tables.has(file));
  const time = TIME_NAMES.map((name) => fileNamed(spec.root, name)).find(Boolean);
  for (const [fragment, lines] of spec.fragments)
    for (const line of lines) {
      // Also a line that is commented out, or wrong after its name.
      const name = /^[\s#"]*([^\s"]+)/.exec(line)?.[1];
      const first = name === undefined ? undefined : fileNamed(fragment, readable(name));
      if (first && (data.samples.has(first.id) || /\sRAW\s/.test(line))) return { time, first };
    }
  return { time, first: [...data.samples.values()][0] };
}

/** The first samples' bytes, decoded where the file's name says how, since compressing more data changes them all. */
async function readHead(file: InputFile, length: number, disk: Disk): Promise<Uint8Array> {
  // The number in an SIE file's first record rises for as long as its run goes on, and the value after it does not.
  if (file.name.endsWith('.sie')) return disk.read(file, 8, 1);
  if (file.name.endsWith('.zip')) return disk.read(file, 0, ARCHIVE_BYTES);
  const scheme = COMPRESSIONS.find((one) => ENDINGS[one].some((ending) => file.name.endsWith(ending)));
  if (!scheme) return disk.read(file, 0, file.name.endsWith('.txt') ? SAMPLE_BYTES : length);
  const measures = new Map([[file.id, { size: await disk.size(file), stamp: 'head' }]]);
  const store = { fileId: file.id, scheme, type: 'UINT8', order: LITTLE_ENDIAN } as const;
  return new StoreReader([file], { measures }, disk).read(store, 0, length);
}

async function headOf(file: InputFile | undefined, length: number, disk: Disk): Promise<Uint8Array> {
  return (file && (await readHead(file, length, disk).catch(() => undefined))) ?? new Uint8Array(0);
}

function startsWithDate(head: Uint8Array): boolean {
  const view = viewOf(head);
  const readings = (little: boolean) => [view.getUint32(0, little), view.getFloat64(0, little)];
  return head.length === TIME_BYTES && [true, false].flatMap(readings).some(isUnixTime);
}

export async function identify(spec: Specification, { time, first }: IdentityFiles, disk: Disk): Promise<string> {
  const anchor = time ?? first ?? spec.root;
  const known = knownIds.get(anchor);
  if (known) return known;
  const timeHead = await headOf(time, TIME_BYTES, disk);
  const more = startsWithDate(timeHead) ? [] : [first?.name ?? '', await headOf(first, SAMPLE_BYTES, disk)];
  const id = `dirfile-${contentHash(timeHead, ...more)}`;
  knownIds.set(anchor, id);
  return id;
}
