import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { test as base, expect } from '@playwright/test';
import { App } from './app';
import { serveFolder } from './staticServer';

export { expect };

export const test = base.extend({
  address: [
    async ({ browserName: _ }, provide, { project }) => {
      if (project.name === 'single file') return provide(pathToFileURL(resolve('dist/tracedrop.html')).href);
      const server = await serveFolder('dist');
      await provide(server.url);
      server.close();
    },
    { scope: 'worker' },
  ],

  /**
   * The page, freshly loaded. Any script error, breach of its policy or request to elsewhere fails the test. A test that
   * opens hosted data says where, with `app.expectRequestsTo`, at the moment at which the user has chosen to.
   */
  app: async ({ page, context, address }, provide) => {
    const faults = [];
    const hosts = [];
    const isHosted = (url) => hosts.some((host) => url.startsWith(host));
    const isOwn = (url) => /^(blob|data):/.test(url) || url.startsWith(address) || isHosted(url);
    // The browser reports each request that fails, and a faulty host is there to make them.
    const isAboutHost = (message) =>
      /^(Failed to load resource|Access to fetch|Unsafe attempt|Fetch API cannot)/.test(message.text()) &&
      hosts.some((host) => `${message.location().url} ${message.text()}`.includes(host));
    const expectRequestsTo = async (host) => {
      hosts.push(host);
      await context.setOffline(false);
    };
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => message.type() === 'error' && !isAboutHost(message) && faults.push(message.text()));
    context.on('request', (request) => isOwn(request.url()) || faults.push(`request to ${request.url()}`));
    if (address.startsWith('file:')) await context.setOffline(true);
    await page.goto(address);
    await expect(page.getByRole('button', { name: /Phoenix MTU sample/ })).toBeVisible();
    await provide(Object.assign(new App(page), { faults, expectRequestsTo }));
    expect(faults).toEqual([]);
  },

  /** Takes a server that is starting, and closes it when the test ends. */
  running: async ({ browserName: _ }, provide) => {
    const servers = [];
    await provide(async (starting) => servers[servers.push(await starting) - 1]);
    for (const server of servers) await server.close();
  },

  /** Writes `{ path, bytes }` files into a new folder of that name, and gives its path. */
  folder: async ({ browserName: _ }, provide) => {
    const root = mkdtempSync(join(tmpdir(), 'tracedrop-'));
    await provide((files, name = 'card') => {
      mkdirSync(join(root, name), { recursive: true });
      for (const { path, bytes } of files) {
        mkdirSync(dirname(join(root, name, path)), { recursive: true });
        writeFileSync(join(root, name, path), bytes);
      }
      return join(root, name);
    });
    rmSync(root, { recursive: true, force: true });
  },
});
