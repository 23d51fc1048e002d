import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { contentHash } from '../contentId';
import { viewOf } from '../fields';
import { type DataFiles, filesNamed } from './dataFiles';
import type { FileIndex } from './fileIndex';
import type { Specification } from './syntax/specification';
import { readable } from './syntax/tokens';
import { isUnixTime, TIME_NAMES } from './timeNotes';

// A dirfile has no serial number, and its format is shared between flights and edited during one. So its id comes from
// the first bytes of its data, in files that are picked without needing any line to be sound.

const TIME_BYTES = 8;
const SAMPLE_BYTES = 16;
/** Enough to pass the header of a compressed file. */
const COMPRESSED_BYTES = 256;

interface Witnesses {
  time?: InputFile;
  first?: InputFile;
}

/** An open recording keeps its id, even if it was opened before its first samples were written. */
const knownIds = new WeakMap<InputFile, string>();

export function witnessesOf(spec: Specification, data: DataFiles, index: FileIndex): Witnesses {
  const tables = new Set(data.tables.values());
  const fileNamed = (fragment: InputFile, name: string) =>
    filesNamed(index, fragment, name).find((file) => !spec.fragments.has(file) && !tables.has(file));
  const time = TIME_NAMES.map((name) => fileNamed(spec.root, name)).find(Boolean);
  for (const [fragment, lines] of spec.fragments)
    for (const line of lines) {
      // Also a line that is commented out, or wrong after its name.
      const name = /^[\s#"]*([^\s"]+)"?\s+\S/.exec(line)?.[1];
      const first = name === undefined ? undefined : fileNamed(fragment, readable(name));
      if (first && (data.samples.has(first.id) || /\sRAW\s/.test(line))) return { time, first };
    }
  return { time, first: [...data.samples.values()][0] };
}

async function headOf(file: InputFile | undefined, plainBytes: number, disk: Disk): Promise<Uint8Array> {
  if (!file) return new Uint8Array(0);
  // The number in an SIE file's first record rises for as long as its run goes on, and the value after it does not.
  const [offset, length] = file.name.endsWith('.sie')
    ? [8, 1]
    : [
        0,
        /\.(gz|bz2|xz|lzma|flac|zip|slm)$/.test(file.name)
          ? COMPRESSED_BYTES
          : file.name.endsWith('.txt')
            ? SAMPLE_BYTES
            : plainBytes,
      ];
  return disk.read(file, offset, length).catch(() => new Uint8Array(0));
}

function startsWithDate(head: Uint8Array): boolean {
  const view = viewOf(head);
  const readings = (little: boolean) => [view.getUint32(0, little), view.getFloat64(0, little)];
  return head.length === TIME_BYTES && [true, false].flatMap(readings).some(isUnixTime);
}

export async function identify(spec: Specification, { time, first }: Witnesses, disk: Disk): Promise<string> {
  const anchor = time ?? first ?? spec.root;
  const known = knownIds.get(anchor);
  if (known) return known;
  const timeHead = await headOf(time, TIME_BYTES, disk);
  const more = startsWithDate(timeHead) ? [] : [first?.name ?? '', await headOf(first, SAMPLE_BYTES, disk)];
  const id = `dirfile-${contentHash(timeHead, ...more)}`;
  knownIds.set(anchor, id);
  return id;
}
