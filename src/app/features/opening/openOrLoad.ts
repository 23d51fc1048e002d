import type { Root } from '../../../io/browserListing';
import { isLitter } from '../../../io/inputFile';
import { decodeText } from '../../../io/text';
import { type Loader, loadFile } from '../../core/base/files';
import { announce, type Outcome } from '../../core/base/outcomes';
import { editThresholds } from '../../core/campaign/thresholds';
import { showRefusal } from '../../core/library/store';
import { openRoots } from '../../core/opening/opening';

const HEAD_BYTES = 64 * 1024;

/** A kind of file that users drop beside recordings, such as a list of markers. */
export interface UserFileKind {
  /** Files with such a name are shown to `recognises`. */
  ending: RegExp;
  /** Knows the kind by the start of a file, so that one that is cut short is still refused for the right cause. */
  recognises: (head: string) => boolean;
  /** A file that no kind recognises is taken for this one if it has such a name. */
  name?: RegExp;
  load: Loader;
}

async function kindOf(file: File, kinds: readonly UserFileKind[]): Promise<UserFileKind | undefined> {
  const possible = kinds.filter(({ ending }) => ending.test(file.name));
  const head = possible.length > 0 ? decodeText(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer())) : '';
  return possible.find(({ recognises }) => recognises(head)) ?? kinds.find(({ name }) => name?.test(file.name));
}

/** Only a file that was itself dropped or picked is loaded, never one that lies in a folder. */
async function userFileOf({ file, entry }: Root, kinds: readonly UserFileKind[]) {
  if (!file || entry?.isDirectory || file.webkitRelativePath || isLitter(file.name)) return undefined;
  // What cannot be read is named among the skipped files.
  const kind = await kindOf(file, kinds).catch(() => undefined);
  return kind && { file, load: kind.load };
}

/** Opens the recordings first, since layouts and markers go by what is open. */
export async function openOrLoad(roots: readonly Root[], kinds: readonly UserFileKind[]): Promise<void> {
  const found = await Promise.all(roots.map((root) => userFileOf(root, kinds)));
  const userFiles = found.filter((one) => one !== undefined);
  if (userFiles.length === 0) return openRoots(roots);
  // The dialog would cover the notice and its Undo.
  editThresholds(false);
  const others = roots.filter((_, i) => !found[i]);
  if (others.length > 0) await openRoots(others);
  else showRefusal(undefined);
  const outcomes: Outcome[] = [];
  for (const { file, load } of userFiles) outcomes.push(await loadFile(file, load));
  announce(outcomes);
}
