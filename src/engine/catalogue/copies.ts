import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { groupBy, mapConcurrently, spread } from '../../model/collections';
import type { RecordingDraft } from '../../parsers/format';

const COMPARED_BYTES = 512;
/** Of more files than this, not all are read. */
const MAX_COMPARED_FILES = 64;

/** How newly dropped files relate to other copies of them that are open. */
export interface Copies {
  /** Open files of which the new ones hold all, such as a cut copy. */
  replaced: InputFile[];
  /** Whether a new file is a cut copy of an open one, and would spoil a recording that it joined. */
  isCut: boolean;
}

/** Of two recordings with one id. */
export async function compareCopies(fresh: RecordingDraft, open: RecordingDraft, disk: Disk): Promise<Copies> {
  if (fresh.idNamesStation) return compareEach(filesOf(fresh), filesOf(open), disk);
  return { replaced: await replacedTogether(fresh, open, disk), isCut: false };
}

function filesOf({ files }: RecordingDraft, only?: string): InputFile[] {
  return files.flatMap(({ file, role }) => (!only || role === only ? file : []));
}

/** For files that stand alone: pairs new and open ones by their first bytes, and replaces each by itself. */
async function compareEach(fresh: InputFile[], open: InputFile[], disk: Disk): Promise<Copies> {
  const headsOf = (own: InputFile[], others: InputFile[]) => {
    const names = new Set(others.map(({ name }) => name));
    const files = own.length <= MAX_COMPARED_FILES ? own : own.filter(({ name }) => names.has(name));
    return mapConcurrently(files, async (file) => {
      return { file, head: (await disk.read(file, 0, COMPARED_BYTES).catch(() => [])).join() };
    });
  };
  const byHead = groupBy(await headsOf(fresh, open), ({ head }) => head);
  const copies: Copies = { replaced: [], isCut: false };
  await mapConcurrently(await headsOf(open, fresh), async ({ file, head }) => {
    const alike = byHead.get(head) ?? [];
    const twin = (alike.find((one) => one.file.name === file.name) ?? alike[0])?.file;
    if (!twin) return;
    if (await holdsAllOf(twin, file, disk).catch(() => false)) copies.replaced.push(file);
    else if (await holdsAllOf(file, twin, disk).catch(() => false)) copies.isCut = true;
  });
  return copies;
}

/** For files that belong together: all open ones are replaced, or none. An unreadable one counts as replaced. */
async function replacedTogether(fresh: RecordingDraft, open: RecordingDraft, disk: Disk): Promise<InputFile[]> {
  const [freshSamples, openSamples] = [filesOf(fresh, 'samples'), filesOf(open, 'samples')];
  const byName = new Map(filesOf(fresh).map((file) => [file.name, file]));
  if (fresh.files.length === 1 && open.files.length === 1) byName.set(open.files[0]!.file.name, fresh.files[0]!.file);
  if (freshSamples.length === 0 || !openSamples.every(({ name }) => byName.has(name))) return [];
  const held = await mapConcurrently(spread(openSamples, MAX_COMPARED_FILES), (file) =>
    holdsAllOf(byName.get(file.name)!, file, disk).catch(() => true),
  );
  return held.every(Boolean) ? filesOf(open).filter(({ name }) => byName.has(name)) : [];
}

/** Whether `part` is the same as `whole`, or a copy of it that was cut or left blank at its end. */
async function holdsAllOf(whole: InputFile, part: InputFile, disk: Disk): Promise<boolean> {
  const size = await disk.size(part);
  if (size > (await disk.size(whole))) return false;
  const length = Math.min(size, COMPARED_BYTES);
  const isSameAt = async (offset: number) =>
    (await disk.read(part, offset, length)).join() === (await disk.read(whole, offset, length)).join();
  const endsBlank = async () => new Set(await disk.read(part, size - length, length)).size === 1;
  return (await isSameAt(0)) && ((await isSameAt(size - length)) || endsBlank());
}
