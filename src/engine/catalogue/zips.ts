import type { Disk } from '../../io/disk';
import { type FileRef, type InputFile, type ListedFile, outermost, trashFolderOf } from '../../io/inputFile';
import { type Allowance, allowanceFor, archiveKind, hasZipName, isZip, listZip } from '../../io/zip/listing';
import { entryOf, mapConcurrently } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { causeOf } from '../../model/wording';
import type { Format } from '../../parsers/format';
import { claimByName } from './discover';
import { recordingsInTrash } from './trash';

const CONCURRENT_ZIPS = 4;

interface Files {
  files: InputFile[];
  disk: Disk;
  skipped: Skipped[];
  retired: ReadonlySet<string>;
}

/** An opened zip stays among its drop's files, since a format may yet claim it whole. */
const opened = new WeakSet<InputFile>();

/**
 * Lets the formats claim a drop's files by name, after the members of its zips have joined them. A zip that a format
 * claims is that format's business, and stays shut.
 */
export async function claimThroughZips(
  formats: readonly Format[],
  drop: Files,
  admit: (files: readonly ListedFile[]) => InputFile[],
): ReturnType<typeof claimByName> {
  const allowances = new Map<FileRef, Allowance>();
  for (;;) {
    const present = drop.files.filter(({ path }) => !drop.retired.has(path));
    const files = present.filter(({ path }) => !trashFolderOf(path));
    const { byFormat, unclaimed } = await claimByName(formats, files, drop.disk);
    const shut = unclaimed.filter((file) => !opened.has(file));
    const lone = files.length === 1 ? shut[0] : undefined;
    const isLoneZip = lone && (await isZip(lone.path, (length) => drop.disk.read(lone, 0, length)));
    const zips = shut.filter(({ name }) => isLoneZip || hasZipName(name));
    if (zips.length === 0) {
      const deleted = files.length < present.length ? present.filter(({ path }) => trashFolderOf(path)) : [];
      // A system often lets nobody list its trash, which is no news.
      const skipped = drop.skipped.filter(({ path }) => !trashFolderOf(path));
      drop.skipped = skipped.concat(await recordingsInTrash(formats, deleted, drop.disk));
      return { byFormat, unclaimed: shut };
    }

    const listings = await mapConcurrently(zips, (zip) => open(zip, drop.disk, allowances), CONCURRENT_ZIPS);
    const members = admit(listings.flatMap((listing) => listing.files));
    const paths = new Set(members.map(({ path }) => path));
    drop.files = [...drop.files.filter(({ path }) => !paths.has(path)), ...members];
    drop.skipped = drop.skipped.concat(listings.flatMap(({ skipped }) => skipped));
  }
}

async function open(zip: InputFile, disk: Disk, allowances: Map<FileRef, Allowance>): ReturnType<typeof listZip> {
  opened.add(zip);
  try {
    const size = await disk.size(zip);
    const allowance = entryOf(allowances, outermost(zip.ref), () => allowanceFor(size));
    return await listZip(zip, { size, read: (offset, length) => disk.read(zip, offset, length) }, allowance);
  } catch (error) {
    const reason = `This ${archiveKind(zip.path)} cannot be opened: ${causeOf(error)}.`;
    return { files: [], skipped: [{ path: zip.path, reason }] };
  }
}
