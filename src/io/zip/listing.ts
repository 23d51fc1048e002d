import { sumOf } from '../../model/collections';
import { plainBytes, plainCount } from '../../model/wording';
import type { ByteSource } from '../byteSource';
import { isArchivePart, packingOf, SPLIT_ARCHIVE } from './containers';
import { isLitter, type ListedFile, type Listing, outermost, type ZipMember } from '../inputFile';
import { isTarHeader, TAR_BLOCK_BYTES, tarMembers } from './tar';
import {
  dataOffset,
  isLastPart,
  listedMembers,
  MAX_EXPANSION,
  MAX_ZIP_ENTRIES,
  ZIP_METHODS,
  type ZipFile,
} from './directory';
import { salvageMembers } from './salvage';
import { isDeflated } from './source';

const MAX_DEPTH = 4;
/** Every member of a zip that is itself deflated needs a pass over that, unless it fits the cache of unpacked blocks. */
const MAX_DEFLATED_ZIP_BYTES = 32_000_000;

/** These are zips too, but nobody means them as folders. */
const DOCUMENT_NAME = /\.(docx|xlsx|pptx|od[tspg]|kmz|epub|jar|npz)$/i;
const METHOD_NAMES: Record<number, string> = { 12: 'bzip2', 14: 'LZMA', 93: 'Zstandard', 95: 'xz' };

/** How many more entries and bytes a zip may give, together with all the zips inside it. */
export interface Allowance {
  entries: number;
  bytes: number;
}

export function allowanceFor(zipBytes: number): Allowance {
  return { entries: MAX_ZIP_ENTRIES, bytes: zipBytes * MAX_EXPANSION };
}

/** Here a tar counts as a zip whose files are stored. */
export function hasZipName(path: string): boolean {
  return /\.(zip|tar)$/i.test(path);
}

/** For a file that is opened alone, whose start counts too: a download often loses its ending. */
export async function isZip(path: string, readStart: (length: number) => Promise<Uint8Array>): Promise<boolean> {
  if (hasZipName(path) || DOCUMENT_NAME.test(path) || isArchivePart(path)) return hasZipName(path);
  const start = await readStart(TAR_BLOCK_BYTES).catch(() => new Uint8Array(0));
  return dataOffset(start, 0) !== undefined || isTarHeader(start);
}

function depthOf(ref: ListedFile['ref']): number {
  return ref.kind === 'zipped' ? 1 + depthOf(ref.zip) : 1;
}

/** Lists a zip as a folder of the zip's own name. Its errors complete "… cannot be opened:". */
export async function listZip(
  { path, ref }: ListedFile,
  source: Pick<ByteSource, 'size' | 'read'>,
  allowance = allowanceFor(source.size),
): Promise<Listing> {
  if (depthOf(ref) > MAX_DEPTH) throw new Error(`zips lie in each other deeper than the limit of ${MAX_DEPTH}`);
  if (isDeflated(ref) && source.size > MAX_DEFLATED_ZIP_BYTES)
    throw new Error(
      `it is compressed inside another zip, and over the limit of ${plainBytes(MAX_DEFLATED_ZIP_BYTES)} for that. Unpack the outer zip`,
    );
  const { size } = source;
  const zip: ZipFile = {
    size,
    read: async (offset, length) =>
      offset < size && length > 0 ? source.read(offset, Math.min(length, size - offset)) : new Uint8Array(0),
  };
  const { members, isWhole, kind } = await membersOf(zip, path, outermost(ref).kind === 'url');

  const listing: Listing = { files: [], skipped: [] };
  const skip = (where: string, reason: string) => listing.skipped.push({ path: where, reason });
  if (!isWhole) skip(path, `This ${kind} is cut short or damaged. Only the files before the damage are read.`);
  const damage = !isWhole && { damagedArchive: path };
  const opening = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const usable: ZipMember[] = [];
  for (const [name, member] of filesByName(members)) {
    const refusal = refusalOf(name, member, size);
    if (refusal) skip(`${path}/${name}`, refusal);
    else {
      usable.push(member);
      listing.files.push({ path: `${path}/${name}`, ref: { kind: 'zipped', zip: ref, opening, member, ...damage } });
    }
  }
  // A tar's hard links share their bytes.
  if (kind === 'zip' && sumOf(usable, ({ storedBytes }) => storedBytes) > size)
    throw new Error('its entries claim more bytes than it has, so it is damaged or made to expand without limit');
  charge(allowance, members.length, usable);
  if (listing.files.length + listing.skipped.length === 0) skip(path, `This ${kind} holds no files.`);
  return listing;
}

/** Finding members behind damage can take a pass over the whole file, which a hosted one is spared. */
async function membersOf(zip: ZipFile, path: string, isHosted: boolean) {
  const start = await zip.read(0, TAR_BLOCK_BYTES);
  if (isTarHeader(start)) return { kind: 'tar', ...(await tarMembers(zip, !isHosted)) };
  if (await isLastPart(zip)) throw new Error(`it is ${SPLIT_ARCHIVE}`);
  const listed = await listedMembers(zip);
  if (listed) return { kind: 'zip', members: listed, isWhole: true };
  if (dataOffset(start, 0) === undefined)
    throw new Error(`it is ${packingOf(path, start) ?? `no ${archiveKind(path)}, or is damaged from its start`}`);
  if (isHosted)
    throw new Error(
      'the list of entries at its end is missing or damaged. Upload it again, or download it and drop it',
    );
  return { kind: 'zip', members: await salvageMembers(zip), isWhole: false };
}

/** As its name has it. */
export function archiveKind(path: string): string {
  return /\.tar$/i.test(path) ? 'tar' : 'zip';
}

/** Of two entries with one name the later counts, as when unpacking. Windows' tools may write backslashes. */
function filesByName(members: readonly ZipMember[]): Map<string, ZipMember> {
  const files = new Map<string, ZipMember>();
  for (const member of members) {
    const steps = member.name.split(/[/\\]/);
    if (steps.at(-1) === '' || steps.some(isLitter)) continue;
    files.set(steps.filter((step) => step !== '' && step !== '.').join('/'), member);
  }
  return files;
}

function refusalOf(name: string, member: ZipMember, zipBytes: number): string | undefined {
  const { method, bytes, storedBytes, offset } = member;
  if (name === '' || name.split('/').includes('..'))
    return `Its name leads out of the ${member.isBare ? 'tar' : 'zip'}.`;
  if (member.isLink) return 'It is a link.';
  if (member.isSparse) return 'It is stored as a sparse file. Unpack the tar first.';
  if (member.encrypted) return 'It is encrypted. Unpack the zip with its password first.';
  if (!Object.values(ZIP_METHODS).includes(method))
    return `It is compressed with ${METHOD_NAMES[method] ?? `method ${method}`}, which Tracedrop cannot read in a zip. Unpack it first.`;
  const fits = method === ZIP_METHODS.stored ? bytes === storedBytes : bytes <= storedBytes * MAX_EXPANSION;
  if (!fits && method === ZIP_METHODS.deflated64)
    return `It expands to more than the limit of ${plainCount(MAX_EXPANSION)} times its size. Unpack it first.`;
  if (!fits || offset + storedBytes > zipBytes) return 'Its entry in the zip is damaged: its sizes cannot be right.';
  return undefined;
}

function charge(allowance: Allowance, entries: number, usable: readonly ZipMember[]): void {
  allowance.entries -= entries;
  allowance.bytes -= sumOf(usable, ({ bytes }) => bytes);
  if (allowance.entries < 0)
    throw new Error(`with the zips around it, it holds more than the limit of ${plainCount(MAX_ZIP_ENTRIES)} entries`);
  if (allowance.bytes < 0)
    throw new Error(`it expands to more than the limit of ${plainCount(MAX_EXPANSION)} times the outermost zip's size`);
}
