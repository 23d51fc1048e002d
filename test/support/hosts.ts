import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, watch, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { createInterface } from 'node:readline';
import { gzipSync } from 'node:zlib';

/** Servers for tests, each on a free port of this machine. All give `{ url, close }`. */

export const COMMAND = JSON.parse(readFileSync('package.json', 'utf8')).bin.tracedrop;
/** Debian keeps it off an ordinary user's PATH. */
export const NGINX = existsSync('/usr/sbin/nginx') ? '/usr/sbin/nginx' : 'nginx';
const TYPES = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
};

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

async function stop(child) {
  if (child.exitCode === null && child.kill()) await once(child, 'exit');
}

/** Ways in which a host can spoil the reply that it was about to send. */
export const SPOIL = {
  ignoreRange: (reply, whole) => ({ status: 200, headers: { etag: reply.headers.etag }, body: whole }),
  compressWhole: (_, whole) => ({ status: 200, headers: { 'content-encoding': 'gzip' }, body: gzipSync(whole) }),
  compressFirst: (reply, whole, { from, to }) => {
    const packed = gzipSync(whole);
    const body = packed.subarray(from, to);
    const range = `bytes ${from}-${from + body.length - 1}/${packed.length}`;
    return { ...reply, headers: { 'content-encoding': 'gzip', 'content-range': range }, body };
  },
  wrongRange: (reply, whole) => ({
    ...reply,
    headers: { 'content-range': `bytes 0-${reply.body.length - 1}/${whole.length}` },
    body: whole.subarray(0, reply.body.length),
  }),
  status: (status) => () => ({ status, headers: {}, body: Buffer.from('no') }),
  webPage: () => ({ status: 200, headers: { 'content-type': 'text/html' }, body: Buffer.from('<h1>Log in</h1>') }),
  dropHalfway: (reply) => ({ ...reply, dropAfter: reply.body.length >> 1 }),
  dropAtOnce: (reply) => ({ ...reply, dropAfter: 0 }),
  redirectTo: (location) => () => ({ status: 302, headers: { location }, body: Buffer.alloc(0) }),
};

/** A static host that counts what it sends. `host.spoil` spoils its replies, and `host.cors` lets other origins read them. */
export async function faultyHost(root) {
  const host = { requests: [], sentBytes: 0, spoil: undefined, cors: true };
  let held = {};
  const server = createServer((request, response) => {
    const path = decodeURIComponent(new URL(request.url, 'http://host').pathname).replace(/\/$/, '/index.html');
    host.requests.push(path);
    const stat = existsSync(join(root, path)) ? statSync(join(root, path)) : undefined;
    const cors = host.cors ? { 'access-control-allow-origin': '*' } : {};
    if (!stat?.isFile()) return response.writeHead(404, cors).end();
    const etag = `"${stat.size}-${stat.mtimeMs}"`;
    if (held.key !== path + etag) held = { key: path + etag, whole: readFileSync(join(root, path)) };
    const { whole } = held;
    const [, first, last] = /^bytes=(\d+)-(\d*)$/.exec(request.headers.range ?? '') ?? [];
    const range = { from: Number(first ?? 0), to: Math.min(whole.length, last ? Number(last) + 1 : Infinity) };
    const headers = {
      etag,
      'last-modified': stat.mtime.toUTCString(),
      'content-type': TYPES[extname(path)] ?? 'application/octet-stream',
    };
    const body = whole.subarray(range.from, range.to);
    const stated = body.length > 0 ? `${range.from}-${range.to - 1}` : '*';
    const sound = first
      ? {
          status: body.length > 0 ? 206 : 416,
          headers: { ...headers, 'content-range': `bytes ${stated}/${whole.length}` },
          body,
        }
      : { status: 200, headers, body };
    const reply = (TYPES[extname(path)] ? undefined : host.spoil?.(sound, whole, { ...range, path })) ?? sound;
    response.writeHead(reply.status, { ...cors, ...reply.headers, 'content-length': reply.body.length });
    if (request.method === 'HEAD') return response.end();
    if (!TYPES[extname(path)]) host.sentBytes += reply.dropAfter ?? reply.body.length;
    if (reply.dropAfter === undefined) return response.end(reply.body);
    response.write(reply.body.subarray(0, reply.dropAfter), () => response.socket?.end());
  });
  const url = `http://127.0.0.1:${await listening(server)}/`;
  const close = () => {
    server.close();
    server.closeAllConnections();
  };
  return Object.assign(host, { url, close });
}

/** Debian's nginx with all compression on, as many hosts have it. `sentBytes(pattern)` reads its log. */
export async function nginxHost(root, directives = '') {
  const home = mkdtempSync(join(tmpdir(), 'tracedrop-nginx-'));
  const spare = createServer();
  const port = await listening(spare);
  await once(spare.close(), 'close');
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${home};`);
  const types = Object.entries(TYPES).map(([ending, type]) => `${type} ${ending.slice(1)};`);
  writeFileSync(
    join(home, 'nginx.conf'),
    `daemon off; master_process off; pid ${home}/pid; error_log ${home}/errors; events {}
     http {
       ${temporary.join(' ')} types { ${types.join(' ')} application/json json; } default_type application/octet-stream;
       log_format sent '$body_bytes_sent $uri'; access_log ${home}/sent sent; gzip on; gzip_types *;
       server { listen 127.0.0.1:${port}; root "${root}"; ${directives} }
     }`,
  );
  const watcher = watch(home).unref();
  const child = spawn(NGINX, ['-p', home, '-c', join(home, 'nginx.conf'), '-e', join(home, 'errors')]);
  while (!existsSync(join(home, 'pid'))) {
    if (child.exitCode !== null) throw new Error(readFileSync(join(home, 'errors'), 'utf8'));
    await Promise.race([once(watcher, 'change'), once(child, 'exit')]);
  }
  watcher.close();
  return {
    url: `http://127.0.0.1:${port}/`,
    sentBytes: (pattern = /./) =>
      readFileSync(join(home, 'sent'), 'utf8')
        .split('\n')
        .filter((line) => pattern.test(line))
        .reduce((sum, line) => sum + parseInt(line), 0),
    async close() {
      await stop(child);
      rmSync(home, { recursive: true, force: true });
    },
  };
}

/** The built `tracedrop view`. It leaves the usual port to the tests of that. */
export async function viewHost(path, flags = ['--no-open', '--port', '0'], env = {}) {
  const child = spawn(process.execPath, [COMMAND, 'view', path, ...flags], { env: { ...process.env, ...env } });
  for await (const url of createInterface(child.stdout)) return { url, close: () => stop(child) };
  throw new Error('tracedrop view printed no link.');
}
