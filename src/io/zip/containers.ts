import { isTarHeader } from './tar';

/** Files that hold other files, and that Tracedrop does not open. Each reason says what it is and what to do. */

type Signature = [offset: number, start: string, name: string];

const COMPRESSIONS: readonly Signature[] = [
  [0, '\x1f\x8b\x08', 'gzip'],
  [0, '\xfd7zXZ\0', 'xz'],
  [4, '1AY&SY', 'bzip2'],
  [0, '\x28\xb5\x2f\xfd', 'Zstandard'],
];

const ARCHIVES: readonly Signature[] = [
  [0, '7z\xbc\xaf\x27\x1c', '7z'],
  [0, 'Rar!\x1a\x07', 'RAR'],
];

const FILE_SYSTEMS: readonly Signature[] = [
  [3, 'EXFAT   ', 'an exFAT file system'],
  [3, 'NTFS    ', 'an NTFS file system'],
  [54, 'FAT1', 'a FAT file system'],
  [82, 'FAT32   ', 'a FAT32 file system'],
  [32, 'NXSB', 'an APFS file system'],
  [512, 'EFI PART', 'partitions'],
  [1024, 'H+\0\x04', 'an HFS+ file system'],
  [1080, '\x53\xef\x01\0', 'a Linux file system'],
  [32769, 'CD001', 'an ISO 9660 file system'],
];

/** A 6D6 writes its header into the first or second block of a card, and leaves what a file system had there before. */
export const BOOT_BYTES = 1024;

const PARTITION_TABLE = { at: 446, entryBytes: 16, typeAt: 4 };
const TAR_NAME = /\.(tar\.\w+|t[gx]z|tbz2?|tzst)$/i;
const PART_NAME = /\.(z\d\d|(zip|7z|tar|gz)\.\d{3})$/i;

export const SPLIT_ARCHIVE =
  'one part of an archive that is split over several files. Put all parts in one folder, unpack them with 7-Zip, and open what comes out';

function startsWith(head: Uint8Array, [offset, start]: Signature): boolean {
  return start.split('').every((letter, i) => head[offset + i] === letter.charCodeAt(0));
}

function nameAmong(signatures: readonly Signature[], head: Uint8Array): string | undefined {
  return signatures.find((signature) => startsWith(head, signature))?.[2];
}

export function isArchivePart(path: string): boolean {
  return PART_NAME.test(path);
}

/** Completes "It is …", for a file that is packed or compressed. */
export function packingOf(path: string, head: Uint8Array): string | undefined {
  if (isArchivePart(path)) return SPLIT_ARCHIVE;
  const [compression, archive] = [nameAmong(COMPRESSIONS, head), nameAmong(ARCHIVES, head)];
  if (archive) return `a ${archive} archive. Unpack it, as with 7-Zip, and open what comes out`;
  if (compression && TAR_NAME.test(path))
    return `a tar archive, compressed with ${compression}. Unpack it with “tar -xf” or 7-Zip, and open what comes out`;
  if (compression) return `compressed with ${compression}. If it holds recordings, unpack it first`;
  if (isTarHeader(head)) return 'a tar archive. If it holds recordings, end its name in .tar';
  if (startsWith(head, [0, 'PK\x03\x04', 'zip']))
    return 'a zip archive or an office document. If it holds recordings, end its name in .zip';
  return undefined;
}

/** Completes "It is …", for the image of a card that has a file system. */
export function imageOf(head: Uint8Array): string | undefined {
  const holds = nameAmong(FILE_SYSTEMS, head) ?? (hasPartitions(head) ? 'partitions' : undefined);
  return holds && `the image of a disk or card with ${holds}. Mount it, or unpack it with 7-Zip, and open its folder`;
}

function hasPartitions(head: Uint8Array): boolean {
  const { at, entryBytes, typeAt } = PARTITION_TABLE;
  const entries = [0, 1, 2, 3].map((i) => at + i * entryBytes);
  return (
    startsWith(head, [510, '\x55\xaa', 'boot sector']) &&
    entries.every((entry) => head[entry] === 0 || head[entry] === 0x80) &&
    entries.some((entry) => head[entry + typeAt] !== 0)
  );
}
