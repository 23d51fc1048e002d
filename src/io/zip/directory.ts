import { plainBytes, plainCount } from '../../model/wording';
import type { ZipMember } from '../inputFile';
import { memberName } from './names';

export const LOCAL_HEADER = 0x04034b50;
export const LOCAL_HEADER_BYTES = 30;
export const ZIP_METHODS = { stored: 0, deflated: 8, deflated64: 9 };
export const MAX_ZIP_ENTRIES = 500_000;
/** Deflate itself reaches 1,032. Only Deflate64, zips in zips and entries that share their bytes go past this. */
export const MAX_EXPANSION = 1100;
const MAX_DIRECTORY_BYTES = 128_000_000;
const DIRECTORY_ENTRY = 0x02014b50;
const DIRECTORY_ENTRY_BYTES = 46;
const DIRECTORY_END = 0x06054b50;
const DIRECTORY_END_BYTES = 22;
const DIRECTORY_END_64 = 0x06064b50;
/** The zip64 end record, and the locator that follows it. */
const DIRECTORY_END_64_BYTES = 56 + 20;
/** Few zips have a comment, so a short look at the end comes before one that allows for the longest. */
const TAIL_BYTES = [1024, 0xffff + 128];
const IN_ZIP64_EXTRA = 0xffffffff;
const EXTRA_FIELDS = { zip64: 1, unicodeName: 0x7075 };
const FLAGS = { encrypted: 1, sizesFollowData: 8 };
const UNIX = { system: 3, typeMask: 0xf000, link: 0xa000 };

/** Fewer bytes come back where the file ends. */
export interface ZipFile {
  size: number;
  read(offset: number, length: number): Promise<Uint8Array>;
}

export function littleEndian(bytes: Uint8Array) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  return {
    u16: (at: number) => view.getUint16(at, true),
    u32: (at: number) => view.getUint32(at, true),
    u64: (at: number) => Number(view.getBigUint64(at, true)),
  };
}

export function tooManyEntries(): Error {
  return new Error(`it holds more than the limit of ${plainCount(MAX_ZIP_ENTRIES)} entries`);
}

/** Whether this is the last part of a zip that is split over several files. */
export async function isLastPart(zip: ZipFile): Promise<boolean> {
  const end = await zip.read(Math.max(0, zip.size - DIRECTORY_END_BYTES), DIRECTORY_END_BYTES);
  const { u16, u32 } = littleEndian(end);
  // Zip64 may fill the part's number with ones, also in a zip of one part.
  return end.length === DIRECTORY_END_BYTES && u32(0) === DIRECTORY_END && u16(4) > 0 && u16(4) < 0xffff;
}

/** The members that the directory at a zip's end lists. Undefined if that is lost or damaged. */
export async function listedMembers(zip: ZipFile): Promise<ZipMember[] | undefined> {
  const place = await findDirectory(zip);
  if (!place) return undefined;
  if (place.entries > MAX_ZIP_ENTRIES) throw tooManyEntries();
  if (place.length > MAX_DIRECTORY_BYTES)
    throw new Error(`its list of entries is longer than the limit of ${plainBytes(MAX_DIRECTORY_BYTES)}`);
  const directory = await zip.read(place.offset, place.length);
  const { u16, u32 } = littleEndian(directory);
  const members: ZipMember[] = [];
  for (let at = 0; at < directory.length; ) {
    const namesAt = at + DIRECTORY_ENTRY_BYTES;
    if (namesAt > directory.length || u32(at) !== DIRECTORY_ENTRY) return undefined;
    if (members.length === MAX_ZIP_ENTRIES) throw tooManyEntries();
    const member = memberOf(directory.subarray(at + 8), directory.subarray(namesAt), u32(at + 42));
    member.isLink = directory[at + 5] === UNIX.system && (u16(at + 40) & UNIX.typeMask) === UNIX.link;
    members.push(member);
    at = namesAt + u16(at + 28) + u16(at + 30) + u16(at + 32);
  }
  return members;
}

async function findDirectory(zip: ZipFile): Promise<{ offset: number; length: number; entries: number } | undefined> {
  for (const most of TAIL_BYTES) {
    const tailAt = Math.max(0, zip.size - most);
    const tail = await zip.read(tailAt, zip.size - tailAt);
    const { u16, u32, u64 } = littleEndian(tail);
    for (let at = tail.length - DIRECTORY_END_BYTES; at >= 0; at--) {
      if (u32(at) !== DIRECTORY_END) continue;
      const wide = at - DIRECTORY_END_64_BYTES;
      const isWide = wide >= 0 && u32(wide) === DIRECTORY_END_64;
      const place = isWide
        ? { entries: u64(wide + 32), length: u64(wide + 40), offset: u64(wide + 48) }
        : { entries: u16(at + 10), length: u32(at + 12), offset: u32(at + 16) };
      // The end record of a zip that is stored inside this one does not lie where it says.
      if (place.offset + place.length === tailAt + (isWide ? wide : at)) return place;
    }
  }
  return undefined;
}

/** `shared` starts at the flags, from where local and central headers agree. `names` holds name and extra fields. */
function memberOf(shared: Uint8Array, names: Uint8Array, offset: number): ZipMember {
  const { u16, u32 } = littleEndian(shared);
  const nameBytes = u16(20);
  const extra = names.subarray(nameBytes, nameBytes + u16(22));
  const wide = zip64Values(extraField(extra, EXTRA_FIELDS.zip64));
  const full = (value: number) => (value === IN_ZIP64_EXTRA ? (wide.shift() ?? value) : value);
  return {
    name: memberName(names.subarray(0, nameBytes), extraField(extra, EXTRA_FIELDS.unicodeName)),
    encrypted: (u16(0) & FLAGS.encrypted) !== 0,
    method: u16(2),
    crc: shared.slice(8, 12),
    bytes: full(u32(16)),
    storedBytes: full(u32(12)),
    offset: full(offset),
  };
}

/** Empty if there is none. */
function extraField(extra: Uint8Array, id: number): Uint8Array {
  const { u16 } = littleEndian(extra);
  for (let at = 0; at + 4 <= extra.length; at += 4 + u16(at + 2))
    if (u16(at) === id) return extra.subarray(at + 4, at + 4 + u16(at + 2));
  return extra.subarray(0, 0);
}

function zip64Values(field: Uint8Array): number[] {
  return Array.from({ length: field.length >> 3 }, (_, i) => littleEndian(field).u64(8 * i));
}

/** Where a member's data starts, from the fixed part of its local header. Undefined if that is none. */
export function dataOffset(header: Uint8Array, offset: number): number | undefined {
  const { u16, u32 } = littleEndian(header);
  if (header.length < LOCAL_HEADER_BYTES || u32(0) !== LOCAL_HEADER) return undefined;
  return offset + LOCAL_HEADER_BYTES + u16(26) + u16(28);
}

/**
 * Goes from one local header to the next, for a zip without a directory. It ends with the first member that was written
 * as a stream, whose sizes follow its data: that one's `storedBytes` is Infinity.
 */
export async function* walkMembers(zip: ZipFile, offset = 0): AsyncGenerator<ZipMember & { dataAt: number }> {
  while (offset < zip.size) {
    const header = await zip.read(offset, LOCAL_HEADER_BYTES);
    const dataAt = dataOffset(header, offset);
    if (dataAt === undefined) return;
    const namesAt = offset + LOCAL_HEADER_BYTES;
    const member = { ...memberOf(header.subarray(6), await zip.read(namesAt, dataAt - namesAt), offset), dataAt };
    yield header[6]! & FLAGS.sizesFollowData ? { ...member, storedBytes: Infinity, crc: new Uint8Array(0) } : member;
    offset = header[6]! & FLAGS.sizesFollowData ? Infinity : dataAt + member.storedBytes;
  }
}
