import { readdirSync, readFileSync } from 'node:fs';
import type { Plugin } from 'vite';

/** The style sheet pulls this in, so no script names it. */
const TYPEFACE = '@fontsource-variable/inter';

const ISC_TERMS = `Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is hereby
granted, provided that the above copyright notice and this permission notice appear in all copies.

THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH REGARD TO THIS SOFTWARE INCLUDING ALL
IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT,
INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS, WHETHER IN AN
ACTION OF CONTRACT, NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE OF
THIS SOFTWARE.`;

function licenceOf(name: string): string {
  const textOf = (pattern: RegExp) => {
    const file = readdirSync(`node_modules/${name}`).find((one) => pattern.test(one));
    return file && readFileSync(`node_modules/${name}/${file}`, 'utf8');
  };
  // Some packages end their README with it instead.
  const text = textOf(/^licen[cs]e/i) ?? /^#+ licen[cs]e\s+(.*Copyright.*)/ims.exec(textOf(/^readme/i) ?? '')?.[1];
  if (text) return `${name}\n\n${text}`;
  // saxes names its licence only in its manifest.
  const { license, author } = JSON.parse(textOf(/^package\.json$/)!) as { license?: string; author?: unknown };
  if (license !== 'ISC' || typeof author !== 'string') throw new Error(`${name} is shipped, but has no licence file.`);
  return `${name}\n\nCopyright (c) ${author} and contributors\n\n${ISC_TERMS}`;
}

/** Workers are built apart, before the page that starts them. */
const workerModules = new Set<string>();

export function workerLicences(): Plugin {
  return { name: 'worker-licences', moduleParsed: ({ id }) => void workerModules.add(id) };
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
      const names = [...this.getModuleIds(), ...workerModules].flatMap(
        (id) => /.*node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(id)?.[1] ?? [],
      );
      const texts = [readFileSync('LICENSE', 'utf8'), ...[...new Set([...names, TYPEFACE])].sort().map(licenceOf)];
      page.source = `${String(page.source)}<!--\n${texts.join('\n\n').replace(/-{2,}/g, '-')}\n-->\n`;
    },
  };
}
