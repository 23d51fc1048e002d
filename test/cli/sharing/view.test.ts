import { once } from 'node:events';
import * as fs from 'node:fs';
import { request } from 'node:http';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { isOwnHostName } from '../../../src/cli/sharing/viewCommand';
import { liveFolder } from '../../support/liveFolder';
import { viewHost } from '../../support/hosts';
import { running, tracedrop } from '../../support/sharing';

/** Sends a path and headers as they are, which `fetch` would tidy. */
async function send(url, path, { method = 'GET', headers = {} } = {}) {
  const { hostname, port, pathname } = new URL(url);
  const sent = request({ hostname, port, method, headers, path: path.startsWith('/') ? path : pathname + path }).end();
  const [response] = await once(sent, 'response');
  return { status: response.statusCode, headers: response.headers, body: (await response.toArray()).join('') };
}

async function served(only = '') {
  const folder = liveFolder([
    { path: 'sub/a #1.html', bytes: '0123456789' },
    { path: 'b', bytes: 'b' },
  ]);
  const secret = join(dirname(folder.root), 'secret');
  fs.writeFileSync(secret, 'secret');
  fs.symlinkSync(secret, join(folder.root, 'out'));
  fs.symlinkSync(dirname(folder.root), join(folder.root, 'up'));
  fs.symlinkSync('b', join(folder.root, 'in'));
  const { url } = await running(viewHost(join(folder.root, only)));
  const listed = async () =>
    JSON.parse((await send(url, 'tracedrop.json')).body).files.map(({ path, size }) => [path, size]);
  return { ...folder, secret, url, listed, get: (path, how?) => send(url, path, how) };
}

const A = 'data/sub/a%20%231.html';

test('it serves the page, the listing and ranges, on loopback, and sees growth', async () => {
  const { url, get, listed, append, write, lastWrittenMs } = await served();
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/[0-9a-f]{32}\/$/);
  expect((await get('')).body).toContain('name="tracedrop-data"');
  expect(await get(A)).toMatchObject({ body: '0123456789', headers: { 'content-type': 'application/octet-stream' } });
  for (const [range, status, body] of [
    ['2-4', 206, '234'],
    ['8-99', 206, '89'],
    ['-3', 206, '789'],
    ['10-', 416, expect.anything()],
    ['4-2', 200, '0123456789'],
  ])
    expect(await get(A, { headers: { range: `bytes=${range}` } })).toMatchObject({ status, body });

  write('new', 'n');
  append('b', 'cd');
  expect(await listed()).toEqual([
    ['b', 3],
    ['in', 3],
    ['new', 1],
    ['sub/a #1.html', 10],
  ]);
  expect(await get('data/in')).toMatchObject({
    body: 'bcd',
    headers: { 'tracedrop-modified': String(lastWrittenMs()) },
  });
});

test('it needs its token and its own name, and only reads', async () => {
  const { url, get, root } = await served();
  const { pathname, port } = new URL(url);
  for (const path of [
    '/',
    '/data/b',
    '/tracedrop.json',
    `/${'0'.repeat(32)}/data/b`,
    `${pathname.slice(0, -2)}/data/b`,
  ])
    expect((await get(path)).status, path).toBe(403);
  for (const host of ['example.org', `example.org:${port}`, '127.0.0.1.example.org', 'localhost@example.org'])
    expect((await get('data/b', { headers: { host } })).status, host).toBe(403);
  expect((await get('data/b', { headers: { host: `LOCALHOST:${port}` } })).body).toBe('b');
  for (const method of ['PUT', 'POST', 'DELETE', 'OPTIONS']) expect((await get('data/b', { method })).status).toBe(405);
  expect(fs.readFileSync(join(root, 'b'), 'utf8')).toBe('b');
  expect((await get('data/b')).headers['access-control-allow-origin']).toBeUndefined();
  expect(new URL((await served()).url).pathname).not.toBe(pathname);
});

test('with --host it also goes by numeric addresses and the name that was given', () => {
  const names = ['localhost', '192.0.2.7', '[2001:db8::1]', 'ship.example', 'example.org'];
  expect(names.filter((name) => isOwnHostName(name, '127.0.0.1'))).toEqual(['localhost']);
  expect(names.filter((name) => isOwnHostName(name, 'ship.example'))).toEqual(names.slice(0, 4));
});

test('nothing outside the folder is served, even by a link made after it was listed', async () => {
  const { get, root, secret } = await served();
  fs.rmSync(join(root, 'b'));
  fs.symlinkSync(secret, join(root, 'b'));
  fs.renameSync(join(root, 'sub'), join(dirname(root), 'moved'));
  fs.symlinkSync(join(dirname(root), 'moved'), join(root, 'sub'));
  const ways = [
    'out',
    'up/secret',
    '../secret',
    '%2e%2e%2fsecret',
    '..%5csecret',
    secret,
    'b',
    'in',
    'b%00',
    '%',
    'sub',
  ];
  for (const path of [
    ...ways.map((way) => `data/${way}`),
    A,
    '../secret',
    'cli/tracedrop.js',
    'assets/../cli/tracedrop.js',
  ])
    expect((await get(path)).status, path).toBe(404);
});

test('a single file is served without its neighbours', async () => {
  const { get, listed } = await served('b');
  expect(await listed()).toEqual([['b', 1]]);
  expect([(await get('data/b')).status, (await get(A)).status]).toEqual([200, 404]);
});

test('it opens the browser at its link, and a wrong call says what to do', async () => {
  const { root } = liveFolder([{ path: 'browser', bytes: '#!/bin/sh\nprintf %s "$1" > "$0.link"\n' }]);
  const browser = join(root, 'browser');
  fs.chmodSync(browser, 0o755);
  const { url } = await running(viewHost(root, [], { BROWSER: browser }));
  await expect
    .poll(() => fs.existsSync(`${browser}.link`) && fs.readFileSync(`${browser}.link`, 'utf8'), { timeout: 15_000 })
    .toBe(url);
  for (const [args, message] of [
    [[root, '--port', new URL(url).port], /port is in use/],
    [[root, '--port', 'x'], /takes a number/],
    [[join(root, 'absent')], /is not there/],
  ])
    expect(tracedrop('view', ...args, '--no-open')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
});
