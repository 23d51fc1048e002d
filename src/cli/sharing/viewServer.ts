import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import { extname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { attempt } from '../../model/attempt';
import { LISTING_NAME } from '../../io/http/address';
import { MODIFIED_HEADER } from '../../io/http/source';
import { plainNodeCause } from '../../io/nodeSource';
import { UsageError } from '../arguments';
import { DATA_FOLDER } from './entries';
import type { OpenFile, ServedFolder } from './servedFolder';

const READ_BYTES = 1024 * 1024;
const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.webp': 'image/webp',
  '.woff2': 'font/woff2',
  '.wasm': 'application/wasm',
  '.webmanifest': 'application/manifest+json',
};
const GUARDS = {
  'cache-control': 'no-store',
  'cross-origin-resource-policy': 'same-origin',
  // The token is in the address.
  'referrer-policy': 'no-referrer',
  'x-content-type-options': 'nosniff',
  'x-frame-options': 'DENY',
};

export interface ViewOptions {
  folder: ServedFolder;
  page: ReadonlyMap<string, Buffer>;
  /** The first step of every path. */
  token: string;
  /** Whether a request's Host names this server. Refusing other names guards against DNS rebinding. */
  isOwnName(hostname: string): boolean;
}

export function createViewServer(options: ViewOptions): Server {
  return createServer((request, response) => {
    for (const [name, value] of Object.entries(GUARDS)) response.setHeader(name, value);
    answer(request, response, options).catch((error: unknown) => {
      if (response.headersSent) response.destroy();
      else
        refuse(
          response,
          (error as NodeJS.ErrnoException).code === 'EACCES' ? 403 : 500,
          error instanceof UsageError ? error.message : `It could not be read: ${plainNodeCause(error)}.`,
        );
    });
  });
}

function refuse(response: ServerResponse, status: number, text: string): void {
  send(response.writeHead(status, { 'content-type': 'text/plain; charset=utf-8' }), `${text}\n`);
}

function send(response: ServerResponse, body: string | Buffer, type?: string): void {
  if (type) response.writeHead(200, { 'content-type': type, 'content-length': Buffer.byteLength(body) });
  response.end(body);
}

function isSame(a: string, b: string): boolean {
  const hashOf = (text: string) => createHash('sha256').update(text).digest();
  return timingSafeEqual(hashOf(a), hashOf(b));
}

async function answer(request: IncomingMessage, response: ServerResponse, options: ViewOptions): Promise<void> {
  const [, hostname] = /^(\[[0-9a-f:.]+\]|[\w.-]+)(?::\d+)?$/i.exec(request.headers.host ?? '') ?? [];
  if (!hostname || !options.isOwnName(hostname.toLowerCase()))
    return refuse(response, 403, 'This server does not go by that name.');
  const [, token = '', rest] = /^\/([^/?]*)(?:\/([^?]*))?/.exec(request.url ?? '') ?? [];
  if (!isSame(token, options.token)) return refuse(response, 403, 'Open the whole link that "tracedrop view" printed.');
  if (request.method !== 'GET' && request.method !== 'HEAD')
    return refuse(response.setHeader('allow', 'GET, HEAD'), 405, 'This server only reads.');
  if (rest === undefined)
    return refuse(response.setHeader('location', `/${token}/`), 302, 'The link ends with a slash.');

  const path = (attempt(() => decodeURIComponent(rest)) ?? rest) || 'index.html';
  const pageFile = options.page.get(path);
  if (pageFile) return send(response, pageFile, TYPES[extname(path)] ?? 'application/octet-stream');
  if (path === LISTING_NAME) return send(response, await options.folder.listing(), 'application/json');
  const file = path.startsWith(`${DATA_FOLDER}/`) && (await options.folder.open(path.slice(DATA_FOLDER.length + 1)));
  if (!file) return refuse(response, 404, 'There is no such file.');
  await sendFile(request, response, file).finally(() => file.handle.close());
}

/** The first and last byte that a header asks for. Without one range that makes sense, all of the file is meant. */
function rangeOf(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = /^bytes=(\d*)-(\d*)$/.exec(header ?? '') ?? [];
  if (!first) return last ? { start: Math.max(0, size - Number(last)), end: size - 1 } : undefined;
  if (last && Number(last) < Number(first)) return undefined;
  return { start: Number(first), end: Math.min(size - 1, last ? Number(last) : Infinity) };
}

async function sendFile(request: IncomingMessage, response: ServerResponse, file: OpenFile): Promise<void> {
  const { handle, size, modified } = file;
  const range = rangeOf(request.headers.range, size);
  const { start, end } = range ?? { start: 0, end: size - 1 };
  response.setHeader(MODIFIED_HEADER, modified);
  if (range && start > end)
    return refuse(response.setHeader('content-range', `bytes */${size}`), 416, 'The file is shorter.');
  response.writeHead(range ? 206 : 200, {
    // A file from a card must never run as a page, where it could read the token from its address.
    'content-type': 'application/octet-stream',
    'content-security-policy': 'sandbox',
    'content-length': end - start + 1,
    'accept-ranges': 'bytes',
    ...(range && { 'content-range': `bytes ${start}-${end}/${size}` }),
  });
  if (request.method === 'HEAD') return void response.end();
  await pipeline(async function* () {
    for (let at = start; at <= end; ) {
      const buffer = Buffer.allocUnsafe(Math.min(READ_BYTES, end + 1 - at));
      const { bytesRead } = await handle.read(buffer, 0, buffer.length, at);
      if (bytesRead === 0) throw new Error('The file became shorter.');
      at += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }, response);
}
