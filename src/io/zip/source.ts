import type { ByteSource, ByteStream } from '../byteSource';
import type { FileRef, OpenSource, ZipMember, ZippedRef } from '../inputFile';
import { dataOffset, LOCAL_HEADER_BYTES, ZIP_METHODS } from './directory';
import { BLOCK_BYTES, Inflater } from './inflater';
import { blockOf, type Deflated } from './unpacked';

/** Any place in a deflated member up to this size is reached in a moment. */
const QUICK_TO_UNPACK_BYTES = 8 * 1024 * 1024;

export function isDeflated(ref: FileRef): boolean {
  return ref.kind === 'zipped' && (ref.member.method !== ZIP_METHODS.stored || isDeflated(ref.zip));
}

/** Whether a read far into the file costs a long pass over all before it. */
export function isReadInOrder(ref: FileRef): boolean {
  return ref.kind === 'zipped' && ref.member.bytes > QUICK_TO_UNPACK_BYTES && isDeflated(ref);
}

/** Opens the members of zips too, whatever those zips lie in. */
export function throughZips(openWhole: (ref: Exclude<FileRef, ZippedRef>) => Promise<ByteSource>): OpenSource {
  const zips = new WeakMap<FileRef, Promise<ByteSource>>();
  const open: OpenSource = async (ref) => {
    if (ref.kind !== 'zipped') return openWhole(ref);
    if (!zips.has(ref.zip)) zips.set(ref.zip, open(ref.zip));
    const zip = await zips.get(ref.zip)!.catch((error: unknown) => {
      zips.delete(ref.zip);
      throw error;
    });
    const stored = storedSource(zip, ref.member);
    return ref.member.method === ZIP_METHODS.stored ? stored : inflatedSource(stored, ref);
  };
  return open;
}

/** A member's bytes as they lie in the zip. Its header is read with the first of them, so that its size costs nothing. */
function storedSource(zip: ByteSource, { offset, storedBytes, isBare }: ZipMember): ByteSource {
  let dataAt = isBare ? offset : undefined;
  const locate = async () => {
    if (offset + LOCAL_HEADER_BYTES <= zip.size)
      dataAt ??= dataOffset(await zip.read(offset, LOCAL_HEADER_BYTES), offset);
    if (dataAt === undefined || dataAt + storedBytes > zip.size)
      throw new Error("it is not where the zip's list of entries says, so the zip is damaged or has changed");
    return dataAt;
  };
  const source: ByteSource = {
    size: storedBytes,
    modified: zip.modified,
    read: async (from, length) => zip.read((await locate()) + from, length),
  };
  if (zip.stream)
    source.stream = (from, to) => {
      let stream: ByteStream | undefined;
      return {
        async fill(buffer, at) {
          const start = await locate();
          stream ??= zip.stream!(start + from, start + to);
          return stream.fill(buffer, at);
        },
        close: () => stream?.close(),
      };
    };
  return source;
}

function inflatedSource(stored: ByteSource, ref: ZippedRef): ByteSource {
  const { opening, member } = ref;
  const deflated: Deflated = {
    key: `${opening} ${member.offset}`,
    size: member.bytes,
    start: () => new Inflater((offset, length) => stored.read(offset, length), member),
  };
  /** Copies from one block, at least one byte. */
  const copy = async (offset: number, target: Uint8Array) => {
    const { bytes, fault } = await blockOf(deflated, Math.floor(offset / BLOCK_BYTES));
    const part = bytes.subarray(offset % BLOCK_BYTES, (offset % BLOCK_BYTES) + target.length);
    if (part.length === 0) throw new Error(fault);
    target.set(part);
    return part.length;
  };
  return {
    size: member.bytes,
    // Without a date it stays out of the scan cache, whose fingerprint would unpack all of it at each opening.
    modified: isReadInOrder(ref) ? 0 : stored.modified,
    async read(offset, length) {
      const bytes = new Uint8Array(length);
      for (let at = 0; at < length; ) at += await copy(offset + at, bytes.subarray(at));
      return bytes;
    },
    stream: (from, to) => ({
      async fill(buffer, at) {
        const count = await copy(from, new Uint8Array(buffer, at, Math.min(buffer.byteLength - at, to - from)));
        from += count;
        return { buffer, count };
      },
      close: () => undefined,
    }),
  };
}
