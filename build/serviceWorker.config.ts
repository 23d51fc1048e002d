import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { defineConfig, type UserConfig } from 'vite';
import { PAGE, type Release, SERVICE_WORKER } from '../src/workers/offline/release.ts';

function releaseIn(built: string): Release {
  const paths = ['', 'assets/']
    .flatMap((folder) =>
      readdirSync(join(built, folder), { withFileTypes: true }).flatMap((one) =>
        one.isFile() ? folder + one.name : [],
      ),
    )
    .filter((path) => path !== SERVICE_WORKER && !path.startsWith('.'))
    .sort();
  const hashes = paths.map((path) =>
    createHash('sha256')
      .update(readFileSync(join(built, path)))
      .digest('base64'),
  );
  const [, entry] = /<script[^>]* src="\.\/([^"]+)"/.exec(readFileSync(join(built, PAGE), 'utf8')) ?? [];
  if (!entry) throw new Error(`${PAGE} starts no script.`);
  return {
    id: createHash('sha256').update(hashes.join()).digest('hex').slice(0, 16),
    entry,
    files: Object.fromEntries(paths.map((path, i) => [path, path.endsWith('.html') ? '' : `sha256-${hashes[i]}`])),
  };
}

/** Adds the service worker to a folder in which both pages have been built. */
export function serviceWorkerFor(built: string): UserConfig {
  return {
    publicDir: false,
    // The page is read only when the build starts: knip loads this file while there is none yet.
    plugins: [{ name: 'release', config: () => ({ define: { RELEASE: JSON.stringify(releaseIn(built)) } }) }],
    build: {
      outDir: built,
      emptyOutDir: false,
      rolldownOptions: {
        input: 'src/workers/offline/serviceWorker.ts',
        output: { format: 'iife', entryFileNames: SERVICE_WORKER },
      },
    },
  };
}

export default defineConfig(() => serviceWorkerFor('dist'));
