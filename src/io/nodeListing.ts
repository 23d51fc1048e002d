import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { isTooDeep, MAX_FILES, TOO_DEEP } from './dropLimits';
import { emptyFolder } from './emptyFolder';
import { isLitter, type Listing } from './inputFile';
import { isDevice } from './nodeDevice';
import { plainNodeCause } from './nodeSource';

/** Lists a folder, or one file or disk. Every path starts with the name of the folder that holds them. */
export function listPath(path: string): Listing {
  const listing: Listing = { files: [], skipped: [] };
  const target = resolve(path);
  const stat = statSync(target);
  if (stat.isDirectory()) {
    const root = realpathSync(target);
    const name = basename(target) || 'root';
    listFolder(root, name, root, listing);
    if (listing.files.length + listing.skipped.length === 0) listing.skipped.push(emptyFolder(name));
    return listing;
  }
  const shown = `${basename(dirname(target)) || 'root'}/${basename(target)}`;
  if (stat.isFile() || isDevice(stat)) listing.files.push({ path: shown, ref: { kind: 'path', path: target } });
  else listing.skipped.push({ path: shown, reason: NOT_A_FILE });
  return listing;
}

const NOT_UTF_8 = 'Its name is not in UTF-8. Rename it, or mount the card with the option "utf8".';
const NOT_A_FILE = 'It is not a file, a folder or a disk.';

function listFolder(folder: string, shownFolder: string, root: string, listing: Listing): void {
  const skip = (path: string, reason: string) => listing.skipped.push({ path, reason });
  try {
    if (isTooDeep(shownFolder)) throw new Error(TOO_DEEP);
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      // The engine refuses so many, so the rest need not be listed.
      if (listing.files.length > MAX_FILES) return;
      if (isLitter(entry.name)) continue;
      const path = join(folder, entry.name);
      const shown = `${shownFolder}/${entry.name}`;
      const refusal = entry.isSymbolicLink() ? refuseLink(path, root) : undefined;
      // Node gives no way back from such a name to its bytes.
      if (entry.name.includes('\ufffd') && !existsSync(path)) skip(shown, NOT_UTF_8);
      else if (refusal) skip(shown, refusal);
      else if (entry.isDirectory()) listFolder(path, shown, root, listing);
      else if (entry.isFile() || entry.isSymbolicLink())
        listing.files.push({ path: shown, ref: { kind: 'path', path } });
      else skip(shown, NOT_A_FILE);
    }
  } catch (error) {
    skip(shownFolder, `The folder could not be listed: ${plainNodeCause(error)}.`);
  }
}

/** Whether a path is this folder or below it. Links in both must have been resolved. */
export function liesIn(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

/** Nothing is read from outside what was opened, so only links to files inside it are followed. */
function refuseLink(path: string, root: string): string | undefined {
  try {
    if (!liesIn(root, realpathSync(path))) return 'It is a link that leads outside what was opened.';
    return statSync(path).isFile() ? undefined : 'It is a link to a folder, whose files are read where they are.';
  } catch (error) {
    return `It is a link that cannot be followed: ${plainNodeCause(error)}.`;
  }
}
