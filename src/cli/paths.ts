import { randomBytes } from 'node:crypto';
import { existsSync, fstatSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';

/** A new name for a temporary file in this folder. `isLitter` knows it, so that one left by a kill is never read. */
export function temporaryPath(folder: string): string {
  return join(folder, `.tracedrop-${randomBytes(6).toString('hex')}.part`);
}

/** The path with its links resolved, as far as it exists. */
export function realPath(path: string): string {
  return existsSync(path) || dirname(path) === path
    ? realpathSync.native(path)
    : resolve(realPath(dirname(path)), basename(path));
}

/** The same for a file under every name that links or letter case give it. */
export function identityOf(file: string | number): string | undefined {
  try {
    const { dev, ino } =
      typeof file === 'number' ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return undefined;
  }
}
