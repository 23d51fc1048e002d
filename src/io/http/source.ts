import { type ByteSource, SHRANK } from '../byteSource';
import { FAULTS, HostError } from './faults';
import { isWebPage, type Reply, request, UNSATISFIABLE, wholeBody } from './request';
import type { UrlRef } from '../urlRef';

const PARTIAL = 206;
/** A host may answer with the whole of a file up to this size. */
const MAX_UNRANGED_BYTES = 256 * 1024;
/** A request costs more than this many bytes do, and small reads come in runs. */
const MIN_READ_BYTES = 2048;
/** `tracedrop view` dates files to the millisecond, as following needs. */
export const MODIFIED_HEADER = 'tracedrop-modified';

export type HostedFacts = Pick<UrlRef, 'size' | 'modified' | 'validator'>;

/** What this thread first saw of each file, by visit and address. */
const validators = new Map<string, string>();

function validatorOf({ headers }: Reply): string | undefined {
  return headers.get('etag')?.replace(/^W\//, '') ?? headers.get('last-modified') ?? undefined;
}

/** Another origin's Content-Range and Content-Encoding are hidden, unless it chooses to show them. */
function rangeOf({ headers }: Reply): { from?: number; size?: number } {
  const [, from, size] = /^bytes (?:(\d+)-\d+|\*)\/(\d+)?/.exec(headers.get('content-range') ?? '') ?? [];
  return { from: from === undefined ? undefined : Number(from), size: size === undefined ? undefined : Number(size) };
}

function isCompressed({ headers }: Reply): boolean {
  return (headers.get('content-encoding') ?? 'identity') !== 'identity';
}

function refuseWebPage(reply: Reply, url: string): void {
  if (isWebPage(reply) && !/\.html?$/i.test(new URL(url).pathname)) throw new HostError(FAULTS.webPage);
}

async function unrangedBody(reply: Reply, url: string, mostBytes = 0): Promise<Uint8Array<ArrayBuffer>> {
  refuseWebPage(reply, url);
  const bytes = await wholeBody(reply, Math.max(mostBytes, MAX_UNRANGED_BYTES));
  if (!bytes) throw new HostError(isCompressed(reply) ? FAULTS.compressed : FAULTS.noRanges);
  return bytes;
}

/** Finds a file's size, and with that whether its host can serve parts of it. */
export async function probe(url: string): Promise<HostedFacts> {
  const { size, ...facts } = await request(url, { range: () => 'bytes=0-0' }, async (reply) => {
    const { status, headers } = reply;
    const modified = Number(headers.get(MODIFIED_HEADER)) || Date.parse(headers.get('last-modified') ?? '') || 0;
    const known = { modified, validator: validatorOf(reply) };
    if (status === UNSATISFIABLE) return { ...known, size: 0 };
    if (status !== PARTIAL) return { ...known, size: (await unrangedBody(reply, url)).length };
    refuseWebPage(reply, url);
    if (isCompressed(reply)) throw new HostError(FAULTS.compressed);
    if ((await wholeBody(reply, 1024))?.length !== 1) throw new HostError(FAULTS.otherBytes);
    return { ...known, size: rangeOf(reply).size };
  });
  // With a Range, a browser asks for the length of the file as it is, and not compressed.
  const lengthOf = ({ headers }: Reply) => Promise.resolve(Number(headers.get('content-length') ?? NaN));
  const found = size ?? (await request(url, { method: 'HEAD', range: () => 'bytes=0-' }, lengthOf).catch(() => NaN));
  if (!Number.isSafeInteger(found)) throw new HostError(FAULTS.noSize);
  return { ...facts, size: found };
}

export async function openUrl(ref: UrlRef): Promise<ByteSource> {
  const file = ref.visit.live ? { ...ref, ...(await probe(ref.url)) } : ref;
  const { size, modified } = file;
  let last = { offset: 0, bytes: new Uint8Array(0) };
  return {
    size,
    modified,
    async read(offset, length) {
      if (length >= MIN_READ_BYTES) return fetchRange(file, offset, length);
      let held = last;
      if (offset < held.offset || offset + length > held.offset + held.bytes.length)
        held = last = { offset, bytes: await fetchRange(file, offset, Math.min(MIN_READ_BYTES, size - offset)) };
      return held.bytes.slice(offset - held.offset, offset - held.offset + length);
    },
  };
}

/** Bytes of two states of a file must never meet in one picture. */
function requireUnchanged(file: UrlRef, reply: Reply, size: number | undefined): void {
  if (file.visit.live) {
    if (reply.status === UNSATISFIABLE || (size ?? Infinity) < file.size) throw new HostError(SHRANK);
    return;
  }
  const key = `${file.visit.id} ${file.url}`;
  const now = validatorOf(reply);
  const first = file.validator ?? validators.get(key) ?? now;
  if (reply.status === UNSATISFIABLE || (size ?? file.size) !== file.size || (now ?? first) !== first)
    throw new HostError(FAULTS.changed);
  if (first) validators.set(key, first);
}

async function fetchRange(file: UrlRef, offset: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
  const bytes = new Uint8Array(length);
  let filled = 0;
  const take = async (reply: Reply) => {
    if (reply.status !== PARTIAL && reply.status !== UNSATISFIABLE) {
      const whole = await unrangedBody(reply, file.url, length);
      requireUnchanged(file, reply, whole.length);
      bytes.set(whole.subarray(offset, offset + length));
      filled = length;
      return;
    }
    if (reply.status === PARTIAL) refuseWebPage(reply, file.url);
    if (reply.status === PARTIAL && isCompressed(reply)) throw new HostError(FAULTS.compressed);
    const before = filled;
    const { from = offset + before, size } = rangeOf(reply);
    requireUnchanged(file, reply, size);
    if (from !== offset + before) throw new HostError(FAULTS.otherBytes);
    await reply.readBody((part) => {
      if (filled + part.length > length) throw new HostError(FAULTS.otherBytes);
      bytes.set(part, filled);
      filled += part.length;
      return true;
    });
    if (filled === before) throw new HostError(FAULTS.dropped, true);
  };
  while (filled < length) {
    const before = filled;
    const range = () => `bytes=${offset + filled}-${offset + length - 1}`;
    // A reply that breaks off after some bytes does not count as a failed try, so a bad connection still gets there.
    await request(file.url, { range }, (reply) =>
      take(reply).catch((error: unknown) => {
        if (!(error instanceof HostError && error.passing && filled > before)) throw error;
      }),
    );
  }
  return bytes;
}
