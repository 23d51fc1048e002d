import { createHash } from 'node:crypto';
import type { Plugin } from 'vite';

function policy(scriptSources: string, ownOrigin: string): string {
  return [
    "default-src 'none'",
    `script-src ${scriptSources} 'wasm-unsafe-eval'`,
    `worker-src ${ownOrigin} blob:`,
    `style-src ${ownOrigin} 'unsafe-inline'`,
    `font-src ${ownOrigin} data:`,
    `img-src ${ownOrigin} data: blob:`,
    // Hosted data can be anywhere. The page asks before it contacts another origin, and only ever reads.
    'connect-src https: http:',
    `manifest-src ${ownOrigin || "'none'"}`,
    "base-uri 'none'",
    "form-action 'none'",
  ]
    .join('; ')
    .replaceAll('  ', ' ');
}

/** Adds the policy last, when the inline scripts that it must name by hash are final. */
export function contentSecurityPolicy({ hosted, fileName }: { hosted: boolean; fileName: string }): Plugin {
  return {
    name: 'content-security-policy',
    apply: 'build',
    enforce: 'post',
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const page = bundle['index.html'];
        if (page?.type !== 'asset') throw new Error('The build made no index.html.');
        const html = String(page.source);
        const hashes = Array.from(html.matchAll(/<script\b[^>]*>(.*?)<\/script>/gs), ([, script]) => script ?? '')
          .filter((script) => script !== '')
          .map((script) => `'sha256-${createHash('sha256').update(script).digest('base64')}'`);
        const ownOrigin = hosted ? "'self'" : '';
        const meta = `<meta http-equiv="Content-Security-Policy" content="${policy([ownOrigin, ...hashes].join(' '), ownOrigin)}" />`;
        page.source = html.replace(/<meta charset="utf-8" \/>/, (charset) => `${charset}\n    ${meta}`);
        page.fileName = fileName;
      },
    },
  };
}
