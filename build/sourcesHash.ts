import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

/** Nothing that a build keeps is made from these. */
const FRONT_ENDS = /^src\/(app|cli)\//;

/** A hash of the engine's sources, the build's and the packages. */
export function sourcesHash(project = '.'): string {
  const below = (folder: string) =>
    readdirSync(join(project, folder), { recursive: true, encoding: 'utf8' }).map(
      (path) => `${folder}/${path.replaceAll('\\', '/')}`,
    );
  const hash = createHash('sha256');
  for (const path of [...below('src'), ...below('build'), 'package-lock.json'].sort())
    if (!FRONT_ENDS.test(path) && statSync(join(project, path)).isFile())
      hash.update(`${path}\0`).update(readFileSync(join(project, path)));
  return hash.digest('hex').slice(0, 16);
}
