import { plainCount } from '../model/wording';
import { type Listing, parentPath } from './inputFile';

/** Far above any card, so that a whole disk that is dropped by mistake is refused. docs/limits.md lists them. */
export const MAX_FILES = 500_000;
const MAX_FOLDER_DEPTH = 100;

export const TOO_DEEP = `it lies more than ${MAX_FOLDER_DEPTH} folders deep`;

/** The whole drop is refused, since a part of it would be judged for files that only seem to be missing. */
export function requireFewFiles(count: number): void {
  if (count > MAX_FILES)
    throw new Error(`More than ${plainCount(MAX_FILES)} files cannot be opened at once. Open fewer folders.`);
}

/** Whether what a folder holds is past the limit. The dropped folder is the first. */
export function isTooDeep(folder: string): boolean {
  return folder.length > MAX_FOLDER_DEPTH && folder.split('/').length > MAX_FOLDER_DEPTH;
}

/** Applies the limits to a listing from any source. Folder walks also stop at them, so that a refusal is quick. */
export function withinLimits({ files, skipped }: Listing): Listing {
  requireFewFiles(files.length);
  const kept: Listing = { files: [], skipped: [...skipped] };
  for (const file of files)
    if (isTooDeep(parentPath(file.path)))
      kept.skipped.push({ path: file.path, reason: `It is not read: ${TOO_DEEP}.` });
    else kept.files.push(file);
  return kept;
}
