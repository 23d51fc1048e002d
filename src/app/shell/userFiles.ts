import type { Root } from '../../io/browserListing';
import { isLitter } from '../../io/inputFile';
import { decodeText } from '../../io/text';
import { loadCampaignText } from '../core/campaign/saving';
import { type Loader, loadFile } from '../core/base/files';
import { editThresholds, loadThresholdsText } from '../core/campaign/thresholds';
import { loadLayoutText } from '../features/layouts/LayoutMenu';
import { isMarkerList, loadMarkerText } from '../features/markers/importing';
import { announce, type Outcome } from '../core/base/outcomes';
import { openRoots } from '../core/opening/opening';
import { useLibrary } from '../core/library/store';

const HEAD_BYTES = 64 * 1024;

/**
 * What users save and bring beside recordings. A file is known by its start, so that one that is cut short is still
 * refused for the right cause, or else by the name that it was saved under.
 */
const SAVED_FILES: { content: RegExp; name: RegExp; load: Loader }[] = [
  { content: /"tracedrop"\s*:\s*"campaign"/, name: /^campaign.*\.json$/i, load: loadCampaignText },
  { content: /"tracedrop-layout"/, name: /layout.*\.json$/i, load: loadLayoutText },
  { content: /"tracedrop"\s*:\s*"thresholds"/, name: /thresholds.*\.json$/i, load: loadThresholdsText },
];

async function loaderOf(file: File): Promise<Loader | undefined> {
  if (/\.[ct]sv$/i.test(file.name)) return loadMarkerText;
  if (!/\.(json|txt)$/i.test(file.name)) return undefined;
  const head = decodeText(new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer()));
  const saved =
    SAVED_FILES.find(({ content }) => content.test(head)) ?? SAVED_FILES.find(({ name }) => name.test(file.name));
  // Loggers write .txt files too.
  return saved?.load ?? (/\.txt$/i.test(file.name) && isMarkerList(head) ? loadMarkerText : undefined);
}

/** Only a file that was itself dropped or picked is loaded, never one that lies in a folder. */
async function userFileOf({ file, entry }: Root): Promise<{ file: File; load: Loader } | undefined> {
  if (!file || entry?.isDirectory || file.webkitRelativePath || isLitter(file.name)) return undefined;
  // What cannot be read is named among the skipped files.
  const load = await loaderOf(file).catch(() => undefined);
  return load && { file, load };
}

/** Opens the recordings first, since layouts and markers go by what is open. */
export async function openOrLoad(roots: readonly Root[]): Promise<void> {
  const found = await Promise.all(roots.map(userFileOf));
  const userFiles = found.filter((one) => one !== undefined);
  if (userFiles.length === 0) return openRoots(roots);
  // The dialog would cover the notice and its Undo.
  editThresholds(false);
  const others = roots.filter((_, i) => !found[i]);
  if (others.length > 0) await openRoots(others);
  else useLibrary.setState({ refusal: undefined });
  const outcomes: Outcome[] = [];
  for (const { file, load } of userFiles) outcomes.push(await loadFile(file, load));
  announce(outcomes);
}
