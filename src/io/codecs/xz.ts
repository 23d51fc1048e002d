import { viewOf } from '../bytes';
import { crc32, reflectedCrc64 } from './crc';
import type { BitInput, Decoded } from './bitInput';
import { Lzma } from './lzma';

const SIGNATURE = '\xfd7zXZ\0';
const FILTERS = { delta: 0x03, lzma2: 0x21 };
const FOOTER_BYTES = 12;
const MAX_NUMBER_BYTES = 9;

/** By the check's id. SHA-256 is passed over. */
const CHECKS = new Map<number, (bytes: Uint8Array, before: bigint) => bigint>([
  [1, (bytes, before) => BigInt(crc32(bytes, Number(before)))],
  [4, reflectedCrc64(0xc96c5795d7870f42n)],
]);

/** Either container, whatever the file is called. */
export async function* unxz(input: BitInput): Decoded {
  await input.need(1);
  if (input.bytes[0] !== SIGNATURE.charCodeAt(0)) return yield* oldStream(input);
  do yield* stream(input);
  while (await input.skipPadding());
}

async function* oldStream(input: BitInput): Decoded {
  const header = viewOf(await input.take(13));
  const lzma = new Lzma(input, header.getUint32(1, true));
  lzma.setProperties(header.getUint8(0));
  lzma.resetState();
  const length = header.getBigInt64(5, true);
  yield* lzma.decode(length < 0 ? Infinity : Number(length));
}

async function* stream(input: BitInput): Decoded {
  await input.expect(SIGNATURE, 'xz');
  const checkId = (await input.take(6))[1]! & 15;
  for (;;) {
    const start = input.offset;
    await input.need(1);
    const isIndex = input.bytes[input.bit >> 3] === 0;
    const check = CHECKS.get(checkId);
    let sum = 0n;
    if (isIndex) await skipIndex(input);
    else
      for await (const bytes of block(input)) {
        if (check) sum = check(bytes, sum);
        yield bytes;
      }
    await input.take((4 - ((input.offset - start) % 4)) % 4);
    if (isIndex) break;
    const stored = await input.take(checkId === 0 ? 0 : 4 << Math.floor((checkId - 1) / 3));
    if (check && sum !== stored.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n))
      throw input.corrupt('the checksum is wrong, so earlier samples may be too');
  }
  await input.take(4 + FOOTER_BYTES);
}

function readNumber(input: BitInput): number {
  let value = 0;
  for (let i = 0, byte = 0x80; i < MAX_NUMBER_BYTES && byte >= 0x80; i++) {
    byte = input.byte();
    value += (byte & 0x7f) * 128 ** i;
  }
  input.check();
  return value;
}

async function skipIndex(input: BitInput): Promise<void> {
  await input.need(1 + MAX_NUMBER_BYTES);
  input.byte();
  for (let numbers = 2 * readNumber(input); numbers > 0; numbers--) {
    await input.need(MAX_NUMBER_BYTES);
    readNumber(input);
  }
}

async function* block(input: BitInput): Decoded {
  const headerBytes = (input.peekHigh() >>> 24) * 4;
  const header = await input.take(headerBytes + 4);
  if (crc32(header.subarray(0, headerBytes)) !== viewOf(header).getUint32(headerBytes, true))
    throw input.corrupt("a block's header is damaged");

  const end = input.bit;
  input.bit -= (header.length - 2) * 8;
  const flags = header[1]!;
  for (const statedSize of [0x40, 0x80]) if (flags & statedSize) readNumber(input);
  const filters = Array.from({ length: (flags & 3) + 1 }, () => ({
    id: readNumber(input),
    property: input.takeHeld(readNumber(input))[0] ?? 0,
  }));
  input.bit = end;

  const last = filters.pop()!;
  if (last.id !== FILTERS.lzma2 || filters.some(({ id }) => id !== FILTERS.delta))
    throw input.unsupported('an xz filter other than delta and LZMA2');
  const data = chunks(input, (2 + (last.property & 1)) * 2 ** ((last.property >> 1) + 11));
  yield* filters.reduceRight((inner, { property }) => undoDelta(inner, property + 1), data);
}

async function* undoDelta(data: Decoded, distance: number): Decoded {
  const recent = new Uint8Array(distance);
  let at = 0;
  for await (const bytes of data) {
    for (let i = 0; i < bytes.length; i++, at = (at + 1) % distance) bytes[i] = recent[at]! += bytes[i]!;
    yield bytes;
  }
}

/** LZMA2: chunks that are stored or compressed, each saying how much state it resets. */
async function* chunks(input: BitInput, dictionaryBytes: number): Decoded {
  const lzma = new Lzma(input, dictionaryBytes);
  const nextLength = async () => viewOf(await input.take(2)).getUint16(0) + 1;
  for (let control; (control = (await input.take(1))[0]!) !== 0; ) {
    if (control > 2 && control < 0x80) throw input.corrupt("a chunk's type is unknown");
    if (control === 1 || control >= 0xe0) lzma.resetDictionary();
    const length = await nextLength();
    if (control <= 2) {
      const whole = await input.need(length);
      yield* lzma.store(input.takeHeld(length));
      if (!whole) throw input.cut();
      continue;
    }
    const packedBytes = await nextLength();
    if (control >= 0xc0) lzma.setProperties((await input.take(1))[0]!);
    if (control >= 0xa0) lzma.resetState();
    const end = input.offset + packedBytes;
    yield* lzma.decode((control & 0x1f) * 0x10000 + length);
    if (input.offset !== end) throw input.corrupt("a chunk's length is wrong, so earlier samples may be too");
  }
}
