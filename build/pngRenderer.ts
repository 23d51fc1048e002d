import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

const RESVG = 'node_modules/@resvg/resvg-wasm';

const FILES = {
  'resvg.mjs': `${RESVG}/index.mjs`,
  'resvg.wasm': `${RESVG}/index_bg.wasm`,
  'regular.woff2': 'node_modules/inter-ui/web/Inter-Regular.woff2',
  'bold.woff2': 'node_modules/inter-ui/web/Inter-SemiBold.woff2',
};

function licenceText(): string {
  const { version } = JSON.parse(readFileSync(`${RESVG}/package.json`, 'utf8')) as { version: string };
  return [
    `resvg.mjs and resvg.wasm are @resvg/resvg-wasm ${version}, unchanged. Their source is at https://github.com/thx/resvg-js.`,
    readFileSync('build/MPL-2.0.txt', 'utf8'),
    'regular.woff2 and bold.woff2 are the typeface Inter, unchanged.',
    readFileSync('node_modules/inter-ui/LICENSE.txt', 'utf8'),
  ].join('\n\n');
}

/** Puts what `src/cli/renderPng.ts` loads beside the command, with its licences. */
export function pngRenderer(): Plugin {
  return {
    name: 'png-renderer',
    generateBundle() {
      for (const [name, path] of Object.entries(FILES))
        this.emitFile({ type: 'asset', fileName: `png/${name}`, source: readFileSync(path) });
      this.emitFile({ type: 'asset', fileName: 'png/LICENCES.txt', source: licenceText() });
    },
  };
}
