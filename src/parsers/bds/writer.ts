import { DAY_US, SECOND_US, type Span } from '../../model/time';
import { joinBytes, viewOf } from '../../io/bytes';
import { checksumOf } from './checksum';
import { AT, HEADER_BYTES } from './header';
import type { DayBase } from './layout';
import { BLOCK_HEADER_BYTES } from './stream';

// The specification leaves these open, so any values will do.
export const TYPES = { end: 0, info: 0x11, data: 0x21 };
const BLOCKS = { magic: 0x4b4c4221, bytes: 65_536 };

export type Items = Record<string, string>;

export function words(...values: number[]): Uint8Array {
  return new Uint8Array(Uint32Array.from(values).buffer);
}

export function stampBytes(timeUs: number | undefined, dayBase: DayBase): Uint8Array {
  if (timeUs === undefined) return words(0, 0, 0);
  const seconds = Math.floor(Math.round(timeUs) / SECOND_US);
  const date = new Date(seconds * 1000);
  const year = date.getUTCFullYear();
  const day = Math.floor((seconds * SECOND_US - Date.UTC(year, 0, 1) * 1000) / DAY_US) + dayBase;
  const clock = date.getUTCHours() | (date.getUTCMinutes() << 8) | (date.getUTCSeconds() << 16);
  return words(year | (day << 16), clock, Math.round(timeUs) - seconds * SECOND_US);
}

export function itemBytes(items: Items): Uint8Array {
  const entries = Object.entries(items);
  const strings = entries.flat().map((text) => new TextEncoder().encode(`${text}\0`));
  return joinBytes([words(entries.length), ...strings.flatMap((stored) => [words(stored.length), stored])]);
}

/** The body of a Data packet of one channel. */
export function dataBody(channelNum: number, samples: Int32Array, items: Items = {}): Uint8Array {
  const [channelMultiplexed, int32] = [2, 2];
  const counts = words(1, samples.length, channelNum, 1);
  return joinBytes([counts, Uint8Array.of(channelMultiplexed, int32), itemBytes(items), words(...samples)]);
}

export function writePacket(type: number, body: Uint8Array, streamlet = 0, sequence = 0, span: Partial<Span> = {}) {
  const head = words(type, HEADER_BYTES + body.length, streamlet, sequence, 0);
  const bytes = joinBytes([head, stampBytes(span.start, 0), stampBytes(span.end, 0), body]);
  viewOf(bytes).setUint32(AT.checksum, checksumOf('sum of words', viewOf(bytes), 0, bytes.length), true);
  return bytes;
}

/** The packets and an end mark, cut into blocks. */
export function writeFile(packets: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const stream = joinBytes([...packets, writePacket(TYPES.end, new Uint8Array(0))]);
  const room = BLOCKS.bytes - BLOCK_HEADER_BYTES;
  const file = new Uint8Array(Math.ceil(stream.length / room) * BLOCKS.bytes);
  for (let from = 0, at = 0; from < stream.length; from += room, at += BLOCKS.bytes)
    file.set(joinBytes([words(BLOCKS.magic, BLOCKS.bytes, 0), stream.subarray(from, from + room)]), at);
  return file;
}
