import { crc32 } from './crc';
import { DeflateStream, WINDOW_BYTES } from './deflateStream';
import { viewOf } from '../bytes';
import { type BitInput, type Decoded, OUTPUT_BYTES } from './bitInput';

const FLAGS = { headerCrc: 2, extra: 4, name: 8, comment: 16 };

async function skipHeader(input: BitInput): Promise<void> {
  await input.expect('\x1f\x8b\x08', 'gzip');
  const flags = (await input.take(7))[0]!;
  if (flags & FLAGS.extra) await input.take(viewOf(await input.take(2)).getUint16(0, true));
  for (const text of [FLAGS.name, FLAGS.comment]) if (flags & text) while ((await input.take(1))[0] !== 0);
  if (flags & FLAGS.headerCrc) await input.take(2);
}

export async function* inflate(input: BitInput): Decoded {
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

export async function* checked(input: BitInput, data: Decoded, storedCrc: () => Promise<Uint8Array>): Decoded {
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
export async function* gunzip(input: BitInput): Decoded {
  do {
    await skipHeader(input);
    yield* checked(input, inflate(input), async () => (await input.take(8)).subarray(0, 4));
  } while (await input.skipPadding());
}
