import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** The style sheet pulls this in, so no script names it. */
const TYPEFACE = '@fontsource-variable/inter';

function licenceOf(name: string): string {
  const file = readdirSync(`node_modules/${name}`).find((one) => /^licen[cs]e/i.test(one));
  if (!file) throw new Error(`${name} is shipped, but has no licence file.`);
  return `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

/** Ends a page with the licences of all that is bundled in it, so that they travel with a single file too. */
export function licences(): Plugin {
  return {
    name: 'licences',
    apply: 'build',
    enforce: 'post',
    generateBundle(_, bundle) {
      const page = bundle['index.html'];
      if (page?.type !== 'asset') throw new Error('The build made no index.html.');
      const names = [...this.getModuleIds()].flatMap(
        (id) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id)?.[1] ?? [],
      );
      const texts = [readFileSync('LICENSE', 'utf8'), ...[...new Set([...names, TYPEFACE])].sort().map(licenceOf)];
      page.source = `${String(page.source)}<!--\n${texts.join('\n\n').replace(/-{2,}/g, '-')}\n-->\n`;
    },
  };
}
