import { crc32 } from '../../../io/zip/crc32';
import { DeflateStream, WINDOW_BYTES } from '../../../io/zip/deflateStream';
import { ZIP_METHODS } from '../../../io/zip/directory';
import { viewOf } from '../../fields';
import { type Decoded, type Input, OUTPUT_BYTES } from './input';
import { LOCAL_HEADER, LOCAL_HEADER_BYTES, type ZipMember } from './zipDirectory';

const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16 };

async function skipHeader(input: Input): Promise<void> {
  await input.expect('\x1f\x8b\x08', 'gzip');
  const flags = (await input.take(7))[0]!;
  if (flags & FLAGS.extra) await input.take(viewOf(await input.take(2)).getUint16(0, true));
  for (const text of [FLAGS.name, FLAGS.comment]) if (flags & text) while ((await input.take(1))[0] !== 0);
  if (flags & FLAGS.headerCrc) await input.take(2);
}

/** Libraries drop what they have decoded when they meet damage; this keeps every byte before it. */
async function* inflate(input: Input): Decoded {
  const stream = new DeflateStream(false);
  const output = new Uint8Array(WINDOW_BYTES + OUTPUT_BYTES);
  for (let at = 0; !stream.ended; ) {
    const from = at;
    at = stream.decode(output, from);
    if (at > from) yield output.slice(from, at);
    if (at === output.length) {
      output.copyWithin(0, -WINDOW_BYTES);
      at = WINDOW_BYTES;
    } else if (!stream.ended) {
      if (!(await input.need(1))) throw input.cut();
      stream.feed(input.takeHeld(OUTPUT_BYTES));
    }
  }
  input.giveBack(stream.unusedBytes);
  if (!stream.isWhole) throw input.corrupt('it breaks the rules of Deflate');
}

async function* checked(input: Input, data: Decoded, storedCrc: () => Promise<Uint8Array>): Decoded {
  let crc = 0;
  for await (const bytes of data) {
    crc = crc32(bytes, crc);
    yield bytes;
  }
  const stored = await storedCrc();
  if (stored.length > 0 && viewOf(stored).getUint32(0, true) !== crc)
    throw input.corrupt('the checksum is wrong, so earlier samples may be too');
}

/** Any number of members. The size in a trailer wraps at 4 GiB, so it is not used. */
export async function* gunzip(input: Input): Decoded {
  do {
    await skipHeader(input);
    yield* checked(input, inflate(input), async () => (await input.take(8)).subarray(0, 4));
  } while (await input.skipPadding());
}

async function* copy(input: Input, length: number): Decoded {
  for (let left = length; left > 0; ) {
    if (!(await input.need(1))) throw input.cut();
    const bytes = input.takeHeld(Math.min(left, OUTPUT_BYTES)).slice();
    left -= bytes.length;
    yield bytes;
  }
}

/** `input` starts at the member's local header. */
export async function* unzip(input: Input, { method, encrypted, storedBytes, crc }: ZipMember): Decoded {
  const header = viewOf(await input.take(LOCAL_HEADER_BYTES));
  if (header.getUint32(0, true) !== LOCAL_HEADER) throw input.corrupt('there is no zip header');
  if (encrypted) throw input.unsupported('encryption');
  if (method !== ZIP_METHODS.stored && method !== ZIP_METHODS.deflated) throw input.unsupported(`zip method ${method}`);
  await input.take(header.getUint16(26, true) + header.getUint16(28, true));
  const data = method === ZIP_METHODS.stored ? copy(input, storedBytes) : inflate(input);
  yield* checked(input, data, () => Promise.resolve(crc));
}
