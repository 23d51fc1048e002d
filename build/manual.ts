import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve } from 'node:path';
import { Marked } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';
import type { Plugin } from 'vite';

const MODULE = 'tracedrop:manual';
const FOR_CONTRIBUTORS = ['adding-a-format', 'architecture', 'fuzzing'];
/** Stands around a picture's path until the bundler has given it an address. */
const PICTURE = '@@';

function pageIds(): string[] {
  return ['guides', '', 'formats']
    .flatMap((folder) => readdirSync(`docs/${folder}`).map((name) => posix.join(folder, name)))
    .flatMap((path) => (path.endsWith('.md') ? path.slice(0, -'.md'.length) : []))
    .filter((id) => !FOR_CONTRIBUTORS.includes(id));
}

function pageOf(id: string, ids: readonly string[]) {
  const text = readFileSync(`docs/${id}.md`, 'utf8');
  const pathOf = (relative: string) => posix.join(posix.dirname(id), relative);
  const marked = new Marked(gfmHeadingId(), {
    walkTokens(token) {
      if (token.type === 'image') token.href = PICTURE + pathOf(token.href as string) + PICTURE;
    },
    renderer: {
      link({ href, tokens }) {
        const [path = '', anchor] = href.split('#');
        const target = path === '' ? id : pathOf(path).replace(/\.md$/, '');
        const label = this.parser.parseInline(tokens);
        // What lies outside the manual cannot be reached offline.
        return ids.includes(target) ? `<a href="?manual=${target}${anchor ? `#${anchor}` : ''}">${label}</a>` : label;
      },
    },
  });
  return { id, title: /^# (.*)/.exec(text)![1]!, html: marked.parse(text, { async: false }) };
}

/** Makes a module of the manual in docs, with its pictures, so that the page can show it offline. */
export function manual(): Plugin {
  return {
    name: 'manual',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
    load(id) {
      if (id !== `\0${MODULE}`) return undefined;
      const ids = pageIds();
      const parts = JSON.stringify(ids.map((one) => pageOf(one, ids))).split(PICTURE);
      const imports = parts.flatMap((path, i) =>
        i % 2 === 1 ? `import picture${i} from ${JSON.stringify(resolve('docs', path))};` : [],
      );
      const pages = parts.map((part, i) => (i % 2 === 1 ? `" + picture${i} + "` : part)).join('');
      return `${imports.join('\n')}\nexport const PAGES = ${pages};`;
    },
  };
}
