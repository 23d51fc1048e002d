import type { Plugin } from 'vite';

/** Links what makes the hosted page installable. The single file has nothing beside it. */
export function installable(): Plugin {
  return {
    name: 'installable',
    apply: 'build',
    transformIndexHtml: () => [
      // Without credentials, a host behind a password would refuse it.
      {
        tag: 'link',
        attrs: { rel: 'manifest', href: './manifest.webmanifest', crossorigin: 'use-credentials' },
        injectTo: 'head',
      },
      { tag: 'link', attrs: { rel: 'apple-touch-icon', href: './icon-192.png' }, injectTo: 'head' },
    ],
  };
}
