import { isEmptyFolder } from '../../../io/emptyFolder';
import { type Listing, parentPath } from '../../../io/inputFile';
import type { Skipped } from '../../../model/recording';
import { counted } from '../../../model/wording';

/** Why a drop gave no recording. */
export interface Refusal {
  text: string;
  /** What was skipped of this drop, and not of earlier ones. */
  skipped: Skipped[];
}

function withFolders(path: string): string[] {
  return path ? [path, ...withFolders(parentPath(path))] : [];
}

/** `allSkipped` covers every drop so far. Its paths may be files, whole folders (a trash folder) or members of zips. */
export function refusalOf({ files, skipped: unlisted }: Listing, allSkipped: readonly Skipped[]): Refusal {
  if (files.length === 0 && unlisted.every(isEmptyFolder))
    return {
      text: unlisted.length > 1 ? 'Those folders hold no files.' : 'That folder holds no files.',
      skipped: unlisted,
    };
  const paths = new Set([...files, ...unlisted].map(({ path }) => path));
  const folders = new Set([...new Set([...paths].map(parentPath))].flatMap(withFolders));
  const skipped = allSkipped.filter(({ path }) => folders.has(path) || withFolders(path).some((one) => paths.has(one)));
  const where =
    files.length === 1 ? files[0]!.path : files.length === 0 ? 'that folder' : `those ${counted(files.length, 'file')}`;
  const hasUserFile = files.some(({ path }) =>
    /\/[^/]*(\.[ct]sv|(campaign|layout|thresholds)[^/]*\.json)$/i.test(path),
  );
  const advice = hasUserFile
    ? ' To load markers, a layout, a campaign or thresholds, drop the file without its folder.'
    : '';
  return {
    text: `${skipped.length === 1 ? 'Nothing was opened.' : `No recording could be read from ${where}.`}${advice}`,
    skipped,
  };
}
