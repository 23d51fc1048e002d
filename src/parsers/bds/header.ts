import type { Layout } from './layout';

export const HEADER_BYTES = 44;
export const TYPE_BYTES = 4;
const MAX_STREAMLET = 256;
/** A longer packet is taken for damage, so that no length field can ask for more memory. */
export const MAX_PACKET_BYTES = 64 * 1024 * 1024;
/** Padding to a multiple of 4 leaves up to this many bytes over. */
export const MAX_PADDING_BYTES = 3;

/** Offsets in every packet, and from `numChannels` on in Data packets. */
export const AT = {
  type: 0,
  length: 4,
  streamlet: 8,
  sequence: 12,
  checksum: 16,
  startTime: 20,
  endTime: 32,
  numChannels: 44,
  numSamples: 48,
  channelNum: 52,
  segmentNumber: 56,
  packFormat: 60,
  sampleFormat: 61,
  padding: 62,
} as const;

export const FIRST_YEAR = 1900;
export const LAST_YEAR = 2200;

function isValidStamp(view: DataView, at: number): boolean {
  const year = view.getUint16(at, true);
  return (
    year === 0 ||
    (year >= FIRST_YEAR &&
      year <= LAST_YEAR &&
      view.getUint16(at + 2, true) <= 366 &&
      view.getUint8(at + 4) < 24 &&
      view.getUint8(at + 5) < 60 &&
      view.getUint8(at + 6) <= 60 &&
      view.getUint32(at + 8, true) < 1_000_000)
  );
}

export function isValidHeader(view: DataView, at: number): boolean {
  return (
    view.getUint32(at + AT.streamlet, true) <= MAX_STREAMLET &&
    view.getUint32(at, true) !== 0 &&
    isValidStamp(view, at + AT.startTime) &&
    isValidStamp(view, at + AT.endTime)
  );
}

/** The first byte before `stop` that is not zero, or else `stop`. */
export function findNonZero(view: DataView, from: number, stop: number): number {
  let at = from;
  while (at + 8 <= stop && (view.getInt32(at, true) | view.getInt32(at + 4, true)) === 0) at += 8;
  while (at < stop && view.getUint8(at) === 0) at++;
  return at;
}

/** The first valid header that starts before `stop`, or else `stop`. */
export function findHeader(view: DataView, from: number, stop: number): number {
  // Writers fill up blocks with zeros, and no type is zero.
  let at = Math.max(from, findNonZero(view, from, stop) - TYPE_BYTES + 1);
  while (at < stop && !isValidHeader(view, at)) at++;
  return at;
}

/** Whether the stamp at `at` holds a time. */
export function isDated(view: DataView, at: number): boolean {
  return view.getUint16(at, true) !== 0;
}

/** The size of a packet with its header. */
export function packetBytes(view: DataView, at: number, { lengthHasHeader }: Pick<Layout, 'lengthHasHeader'>): number {
  return view.getUint32(at + AT.length, true) + (lengthHasHeader ? 0 : HEADER_BYTES);
}

/** Whether this is surely an end mark that a writer made, rather than zeros of padding or damage. */
export function isWrittenEndMark(view: DataView, at: number, layout: Layout): boolean {
  if (view.getUint32(at, true) !== 0 || packetBytes(view, at, layout) !== HEADER_BYTES) return false;
  if (layout.lengthHasHeader) return true;
  const numbered = view.getUint32(at + AT.sequence, true) !== 0 || view.getUint32(at + AT.checksum, true) !== 0;
  return numbered && !isDated(view, at + AT.startTime) && !isDated(view, at + AT.endTime);
}

/** Whether content that ends at `contentEnd` fills a packet but for its padding. A failed parse ends at Infinity. */
export function fills(contentEnd: number, packetEnd: number): boolean {
  return contentEnd <= packetEnd && packetEnd - contentEnd <= MAX_PADDING_BYTES;
}
