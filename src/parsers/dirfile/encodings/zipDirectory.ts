import type { Disk } from '../../../io/disk';
import type { InputFile } from '../../../io/inputFile';
import { decodeText } from '../../../io/text';
import { viewOf } from '../../fields';

export const LOCAL_HEADER = 0x04034b50;
export const LOCAL_HEADER_BYTES = 30;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_ENTRY_BYTES = 46;
const DIRECTORY_END = 0x06054b50;
const DIRECTORY_END_BYTES = 22;
const DIRECTORY_END_64 = 0x06064b50;
const DIRECTORY_END_64_BYTES = 56;
const MOST_COMMENT_BYTES = 0xffff;
const MOST_DIRECTORY_BYTES = 64 * 1024 * 1024;
const IN_ZIP64_EXTRA = 0xffffffff;

export interface ZipMember {
  name: string;
  /** Of its local header. */
  offset: number;
  method: number;
  encrypted: boolean;
  storedBytes: number;
  bytes: number;
  crc: Uint8Array;
}

export interface ZipDirectory {
  members: Map<string, ZipMember>;
  /** Whether the archive's own directory is lost, so that members were found by walking it. */
  cut: boolean;
}

export async function readZipDirectory(file: InputFile, disk: Disk): Promise<ZipDirectory> {
  const directory = await findDirectory(file, disk);
  const members = directory ? listDirectory(directory) : await walkMembers(file, disk);
  return { members: new Map(members.map((member) => [member.name, member])), cut: !directory };
}

async function findDirectory(file: InputFile, disk: Disk): Promise<Uint8Array | undefined> {
  const size = await disk.size(file);
  const tailBytes = Math.min(size, MOST_COMMENT_BYTES + 128);
  const tail = viewOf(await disk.read(file, size - tailBytes, tailBytes));
  let at = tail.byteLength - DIRECTORY_END_BYTES;
  while (at >= 0 && tail.getUint32(at, true) !== DIRECTORY_END) at--;
  if (at < 0) return undefined;
  // A locator of 20 bytes lies between the two end records.
  const wide = at - 20 - DIRECTORY_END_64_BYTES;
  const [length, offset] =
    wide >= 0 && tail.getUint32(wide, true) === DIRECTORY_END_64
      ? [Number(tail.getBigUint64(wide + 40, true)), Number(tail.getBigUint64(wide + 48, true))]
      : [tail.getUint32(at + 12, true), tail.getUint32(at + 16, true)];
  return length <= MOST_DIRECTORY_BYTES && offset + length <= size ? disk.read(file, offset, length) : undefined;
}

/** `shared` starts at the flags, from where local and central headers agree. `names` holds name and extra fields. */
function memberOf(shared: Uint8Array, names: Uint8Array, offset: number): ZipMember {
  const view = viewOf(shared);
  const nameBytes = view.getUint16(20, true);
  const wide = zip64Values(viewOf(names.subarray(nameBytes, nameBytes + view.getUint16(22, true))));
  const full = (value: number) => (value === IN_ZIP64_EXTRA ? (wide.shift() ?? value) : value);
  return {
    name: decodeText(names.subarray(0, nameBytes)),
    encrypted: (shared[0]! & 1) === 1,
    method: view.getUint16(2, true),
    crc: shared.slice(8, 12),
    bytes: full(view.getUint32(16, true)),
    storedBytes: full(view.getUint32(12, true)),
    offset: full(offset),
  };
}

function zip64Values(extra: DataView): number[] {
  for (let at = 0; at + 4 <= extra.byteLength; at += 4 + extra.getUint16(at + 2, true)) {
    if (extra.getUint16(at, true) !== 1) continue;
    const length = Math.min(extra.getUint16(at + 2, true), extra.byteLength - at - 4) >> 3;
    return Array.from({ length }, (_, i) => Number(extra.getBigUint64(at + 4 + 8 * i, true)));
  }
  return [];
}

function listDirectory(directory: Uint8Array): ZipMember[] {
  const view = viewOf(directory);
  const members = [];
  for (let at = 0; at + DIRECTORY_ENTRY_BYTES <= directory.length && view.getUint32(at, true) === DIRECTORY_ENTRY; ) {
    const namesAt = at + DIRECTORY_ENTRY_BYTES;
    members.push(memberOf(directory.subarray(at + 8), directory.subarray(namesAt), view.getUint32(at + 42, true)));
    at = namesAt + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return members;
}

async function walkMembers(file: InputFile, disk: Disk): Promise<ZipMember[]> {
  const members = [];
  for (let offset = 0; ; ) {
    const header = await disk.read(file, offset, LOCAL_HEADER_BYTES);
    const view = viewOf(header);
    if (header.length < LOCAL_HEADER_BYTES || view.getUint32(0, true) !== LOCAL_HEADER) return members;
    const namesBytes = view.getUint16(26, true) + view.getUint16(28, true);
    const member = memberOf(header.subarray(6), await disk.read(file, offset + LOCAL_HEADER_BYTES, namesBytes), offset);
    // A member that was written as a stream has its sizes and checksum after its data, where they cannot be found.
    if (header[6]! & 8) return [...members, { ...member, storedBytes: Infinity, crc: new Uint8Array(0) }];
    members.push(member);
    offset += LOCAL_HEADER_BYTES + namesBytes + member.storedBytes;
  }
}
