import { readFileSync } from 'node:fs';
import { minify, type Plugin, transformWithOxc } from 'vite';

const SOURCE = 'src/app/shell/start/guard.ts';
const TARGET = 'es2015';

/** Puts the guard ahead of every other script and style, so that it runs even in a copy of the page that was cut short. */
export function startGuard(): Plugin {
  return {
    name: 'start-guard',
    transformIndexHtml: {
      order: 'pre',
      async handler(html) {
        const plain = await transformWithOxc(`(() => {${readFileSync(SOURCE, 'utf8')}})();`, SOURCE, {
          target: TARGET,
        });
        const { code } = await minify('guard.js', plain.code, { compress: { target: TARGET } });
        return html.replace('</head>', () => `  <script>${code}</script>\n  </head>`);
      },
    },
  };
}
