import type { Root } from '../../../io/browserListing';
import { editThresholds } from '../../core/campaign/thresholds';
import { showRefusal } from '../../core/library/store';
import { openRoots } from '../../core/opening/opening';
import { loadUserFiles, userFileOf } from '../../core/opening/userFiles';

/** Opens the recordings first, since layouts and markers go by what is open. */
export async function openOrLoad(roots: readonly Root[]): Promise<void> {
  const found = await Promise.all(
    roots.map(async ({ file, entry }) =>
      file && !entry?.isDirectory && !file.webkitRelativePath ? userFileOf(file) : undefined,
    ),
  );
  const userFiles = found.filter((one) => one !== undefined);
  if (userFiles.length === 0) return openRoots(roots);
  // The dialog would cover the notice and its Undo.
  editThresholds(false);
  const others = roots.filter((_, i) => !found[i]);
  if (others.length > 0) await openRoots(others);
  else showRefusal(undefined);
  await loadUserFiles(userFiles);
}
