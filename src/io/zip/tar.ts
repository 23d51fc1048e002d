import type { ZipMember } from '../inputFile';
import { decodeText, fieldText } from '../text';
import { MAX_ZIP_ENTRIES, tooManyEntries, ZIP_METHODS, type ZipFile } from './directory';

export const TAR_BLOCK_BYTES = 512;
/** Headers of small files lie close together, and a read costs the same up to about this size. */
const READ_BYTES = 64 * 1024;
const MAX_EXTENSION_BYTES = 1024 * 1024;
/** Two empty blocks end a tar, and then it is filled up to a whole record: 10 kB, or a size that tape users choose. */
const END_BYTES = 2 * TAR_BLOCK_BYTES;
const RECORD_BYTES = [20, 128, 256, 512, 1024, 2048].map((blocks) => blocks * TAR_BLOCK_BYTES);
const FIELDS = { size: 124, checksum: 148, type: 156, link: 157, magic: 257, prefix: 345 };
const TYPES = { hardLink: '1', symbolicLink: '2', sparse: 'S', longName: 'L', longLink: 'K', pax: 'x' };
const FILE_TYPES = ['\0', '0', '7'];

/** What a GNU or POSIX extension says of the entry behind it. */
type Extension = Partial<Record<string, string>>;

/** Octal text, or for 8 GB and more a big-endian number behind a first byte of 0x80. */
function numberAt(block: Uint8Array, at: number, length: number): number {
  if (block[at] === 0x80) return block.subarray(at + 1, at + length).reduce((sum, byte) => sum * 256 + byte, 0);
  const text = fieldText(block, at, length);
  return /^[0-7]*$/.test(text) ? Number(`0o0${text}`) : NaN;
}

function textOf(field: Uint8Array): string {
  return decodeText(field.includes(0) ? field.subarray(0, field.indexOf(0)) : field);
}

/** The oldest tars have no signature, so this goes by the checksum, in which its own field counts as spaces. */
export function isTarHeader(bytes: Uint8Array): boolean {
  if (bytes.length < TAR_BLOCK_BYTES || bytes[0] === 0) return false;
  let sum = 0;
  for (let at = 0; at < TAR_BLOCK_BYTES; at++)
    sum += at >= FIELDS.checksum && at < FIELDS.checksum + 8 ? 0x20 : bytes[at]!;
  return sum === numberAt(bytes, FIELDS.checksum, 8) && numberAt(bytes, FIELDS.size, 12) >= 0;
}

function nameIn(header: Uint8Array): string {
  const name = textOf(header.subarray(0, 100));
  // GNU's own format has "ustar  " here, and keeps dates where POSIX has the prefix.
  const isPosix = textOf(header.subarray(FIELDS.magic, FIELDS.magic + 6)) === 'ustar';
  const prefix = isPosix ? textOf(header.subarray(FIELDS.prefix, FIELDS.prefix + 155)) : '';
  return prefix ? `${prefix}/${name}` : name;
}

function extensionOf(type: string, bytes: Uint8Array): Extension {
  if (type !== TYPES.pax) return { [type === TYPES.longName ? 'path' : 'linkpath']: textOf(bytes) };
  const records = decodeText(bytes).matchAll(/^\d+ ([^=\n]+)=(.*)$/gm);
  return Object.fromEntries(Array.from(records, ([, key, value]) => [key!, value]));
}

function readingAhead(tar: ZipFile): (offset: number) => Promise<Uint8Array> {
  let held = { offset: 0, bytes: new Uint8Array(0) as Uint8Array };
  return async (offset) => {
    const end = held.offset + held.bytes.length;
    if (offset + TAR_BLOCK_BYTES > end)
      held = { offset, bytes: await tar.read(offset, offset - end < READ_BYTES ? READ_BYTES : 8 * TAR_BLOCK_BYTES) };
    return held.bytes.subarray(offset - held.offset, offset - held.offset + TAR_BLOCK_BYTES);
  };
}

/** Whether what is left from here on is no more than a tar's end. A copy that was given up leaves more zeros, or none. */
function endsAt({ size }: ZipFile, offset: number): boolean {
  const filling = size - offset - END_BYTES;
  return (
    filling >= -TAR_BLOCK_BYTES &&
    (filling < RECORD_BYTES[0]! || RECORD_BYTES.some((record) => size % record === 0 && filling < record))
  );
}

/**
 * A tar's files, as those of a stored zip. The last of a cut tar may be there only in part. With `searches`, files behind
 * a damaged header are found too, which takes a pass over the bytes between.
 */
export async function tarMembers(tar: ZipFile, searches: boolean): Promise<{ members: ZipMember[]; isWhole: boolean }> {
  const blockAt = readingAhead(tar);
  const members: ZipMember[] = [];
  const byName = new Map<string, ZipMember>();
  let extension: Extension = {};
  let isWhole = true;
  let blankFrom: number | undefined;
  for (let offset = 0, entries = 0; offset < tar.size; ) {
    const header = await blockAt(offset);
    const dataAt = offset + TAR_BLOCK_BYTES;
    if (!isTarHeader(header)) {
      if (header.some((byte) => byte !== 0)) isWhole = false;
      else if (endsAt(tar, (blankFrom ??= offset))) return { members, isWhole };
      if (!searches) break;
      [offset, extension] = [dataAt, {}];
      continue;
    }
    if (++entries > 2 * MAX_ZIP_ENTRIES || members.length === MAX_ZIP_ENTRIES) throw tooManyEntries();
    if (blankFrom !== undefined) [isWhole, blankFrom] = [false, undefined];
    const type = String.fromCharCode(header[FIELDS.type]!);
    const stated = /^\d+$/.test(extension.size ?? '') ? Number(extension.size) : numberAt(header, FIELDS.size, 12);
    const bytes = Math.min(stated, tar.size - dataAt);
    offset = dataAt + Math.ceil(stated / TAR_BLOCK_BYTES) * TAR_BLOCK_BYTES;

    if ([TYPES.pax, TYPES.longName, TYPES.longLink].includes(type)) {
      Object.assign(extension, extensionOf(type, await tar.read(dataAt, Math.min(bytes, MAX_EXTENSION_BYTES))));
      continue;
    }
    const name = extension['GNU.sparse.name'] ?? extension.path ?? nameIn(header);
    const isSparse = type === TYPES.sparse || Object.keys(extension).some((key) => key.startsWith('GNU.sparse.'));
    const target = extension.linkpath ?? textOf(header.subarray(FIELDS.link, FIELDS.link + 100));
    const original = type === TYPES.hardLink ? byName.get(target) : undefined;
    const isLink = type === TYPES.symbolicLink || (type === TYPES.hardLink && !original);
    extension = {};
    if (!FILE_TYPES.includes(type) && !original && !isLink && !isSparse) continue;
    const member: ZipMember = original
      ? { ...original, name }
      : { name, offset: dataAt, isBare: true, bytes, storedBytes: bytes, isLink, isSparse, ...STORED };
    members.push(member);
    byName.set(name, member);
  }
  return { members, isWhole: false };
}

const STORED = { method: ZIP_METHODS.stored, encrypted: false, crc: new Uint8Array(0) };
