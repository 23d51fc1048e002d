import type { Shelf } from '../../../io/browserListing';
import { baseName, isLitter, type ListedFile, trashFolderOf } from '../../../io/inputFile';
import { decodeText } from '../../../io/text';
import { attempt } from '../../../model/attempt';
import { mapConcurrently } from '../../../model/collections';
import { type Loader, loadFile } from '../base/files';
import { announce, type Outcome } from '../base/outcomes';

const HEAD_BYTES = 64 * 1024;
/** A card may hold thousands of text files, and the first picture waits for each one that is looked into. */
const MAX_LOOKED_INTO = 24;

/** A kind of file that users drop beside recordings, such as a list of markers. */
export interface UserFileKind {
  /** Files with such a name are shown to `recognises`. */
  ending: RegExp;
  /** Knows the kind by the start of a file, so that one that is cut short is still refused for the right cause. */
  recognises: (head: string, name: string) => boolean;
  /** A file that no kind recognises is taken for this one if it has such a name. */
  name?: RegExp;
  /** It is also taken from within a dropped folder, if it is recognised. */
  inFolders?: boolean;
  load: Loader;
}

export interface UserFile {
  file: File;
  kind: UserFileKind;
}

let table: readonly UserFileKind[] = [];

/** The shell hands its table in, since nothing below it may import a feature. */
export function setUserFiles(kinds: readonly UserFileKind[]): void {
  table = kinds;
}

async function recognised(file: File, kinds: readonly UserFileKind[]): Promise<UserFileKind | undefined> {
  const possible = kinds.filter(({ ending }) => ending.test(file.name));
  const head = possible.length > 0 ? decodeText(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())) : '';
  return possible.find(({ recognises }) => attempt(() => recognises(head, file.name)));
}

/** Of a file that was itself dropped or picked. What cannot be read is named among the skipped files. */
export async function userFileOf(file: File): Promise<UserFile | undefined> {
  if (isLitter(file.name)) return undefined;
  const kind = await recognised(file, table).then(
    (found) => found ?? table.find(({ name }) => name?.test(file.name)),
    () => undefined,
  );
  return kind && { file, kind };
}

/** The lists that lie in dropped folders, by path. Those nearest the top are looked into first. */
export async function listsInFolders(files: readonly ListedFile[], shelf: Shelf): Promise<Map<string, UserFile>> {
  const kinds = table.filter(({ inFolders }) => inFolders);
  const depthOf = ({ path }: ListedFile) => path.split('/').length;
  const candidates = files
    .filter(({ path }) => path.includes('/') && kinds.some(({ ending }) => ending.test(baseName(path))))
    .filter(({ path }) => !isLitter(path) && !trashFolderOf(path))
    .sort((a, b) => depthOf(a) - depthOf(b))
    .slice(0, MAX_LOOKED_INTO);
  const look = async ({ path, ref }: ListedFile) => {
    const file = ref.kind === 'shelved' && (await shelf.snapshot(ref.key));
    const kind = file && (await recognised(file, kinds));
    return kind ? [[path, { file, kind }] as const] : [];
  };
  return new Map((await mapConcurrently(candidates, (one) => look(one).catch(() => []))).flat());
}

export async function loadUserFiles(files: Iterable<UserFile>): Promise<void> {
  const outcomes: Outcome[] = [];
  for (const { file, kind } of files) outcomes.push(await loadFile(file, kind.load));
  announce(outcomes);
}

/** A list that belongs to a built-in sample is loaded without a word. */
export async function loadSampleList(name: string, text: string): Promise<void> {
  await table.find(({ inFolders, recognises }) => inFolders && recognises(text, name))?.load(text, name, true);
}
