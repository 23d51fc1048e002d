import { chmodSync, closeSync, fsyncSync, linkSync, lstatSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import { codeOf } from '../io/nodeFile';
import { UsageError } from './arguments';
import { identityOf, temporaryPath } from './paths';
import { attempt, quietly } from './writing';

export const SAME_FILE = 'Two outputs are to go to the same file.';

/** A whole file at a temporary `path`, and the `name` that it is to get. */
export interface Finished {
  name: string;
  path: string;
}

/** Gives all the files their names, in order. If one cannot have its name, all that was there before is put back. */
export function publish(files: readonly Finished[], replace: boolean): void {
  const done: { name: string; old?: string }[] = [];
  // Where letter case does not count, two names turn out to be one only now.
  const published = new Set<string>();
  const keyOf = (name: string) => `${name.toLowerCase()} ${identityOf(name)}`;
  try {
    for (const file of files)
      attempt(file.name, () => {
        const { name, path } = file;
        if (published.has(keyOf(name))) throw new UsageError(SAME_FILE);
        const old = replace ? setAside(file) : undefined;
        if (old) done.push({ name, old });
        if (replace) renameSync(path, name);
        else takeFreeName(file);
        if (!old) done.push({ name });
        published.add(keyOf(name));
      });
  } catch (error) {
    for (const { name, old } of done.toReversed())
      quietly(() => {
        if (old) renameSync(old, name);
        // A rename between two links to one file leaves both.
        rmSync(old ?? name, { force: true });
      });
    throw error;
  }
  for (const { old } of done) if (old) quietly(() => rmSync(old));
}

/** Gives the file that is about to be replaced a temporary name, and its successor its permissions. */
function setAside({ name, path }: Finished): string | undefined {
  const stat = lstatSync(name, { throwIfNoEntry: false });
  if (!stat) return undefined;
  // Otherwise a power cut could cost the old content and the new.
  const descriptor = openSync(path, 'r+');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
  if (stat.isFile()) quietly(() => chmodSync(path, stat.mode & 0o777));
  const old = temporaryPath(dirname(path));
  try {
    // With a link, a reader finds a whole file under the name at every moment.
    linkSync(name, old);
  } catch {
    renameSync(name, old);
  }
  return old;
}

function takeFreeName({ name, path }: Finished): void {
  try {
    // Unlike a rename, this fails if the name was taken a moment ago.
    linkSync(path, name);
    rmSync(path);
  } catch (error) {
    if (codeOf(error) === 'EEXIST' || lstatSync(name, { throwIfNoEntry: false }))
      throw new UsageError(`${name} exists already.`);
    // Some file systems have no links.
    renameSync(path, name);
  }
}
