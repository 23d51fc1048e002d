import { forwardCrc } from './crc';
import type { BitInput, Decoded } from './bitInput';

// FLAC (RFC 9639), for the 8-bit and 16-bit channels that dirfiles use.

const SYNC = 0x7ffc;
const MAX_HEADER_BYTES = 16;
const STREAM_INFO_BYTES = 34;
const STEREO = { leftSide: 8, sideRight: 9, midSide: 10 };
const FIXED_PREDICTORS = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

const crc8 = forwardCrc(0x07 << 24);
const crc16 = forwardCrc(0x8005 << 16);

interface StreamInfo {
  channels: number;
  bits: number;
  /** 0 if unknown. */
  samples: number;
}

/** Each decoded word is raw bits, written channel by channel in the fragment's byte order. */
export async function* unflac(input: BitInput, bigEndian: boolean): Decoded {
  const info = await readMetadata(input);
  if (info.bits !== 8 && info.bits !== 16) throw input.unsupported(`${info.bits}-bit FLAC`);
  let samples = 0;
  while (await input.need(1)) {
    await input.need(MAX_HEADER_BYTES);
    const { length } = peekFrameHeader(input, info);
    // Twice the size of the plain samples: an encoder stores them as they are before it gets near that.
    await input.need(length * info.channels * 4 + 1024);
    yield interleave(readFrame(input, info), info.bits, bigEndian);
    samples += length;
  }
  if (samples < info.samples) throw input.cut();
}

async function readMetadata(input: BitInput): Promise<StreamInfo> {
  await input.expect('fLaC', 'FLAC');
  let info: StreamInfo | undefined;
  for (let last = 0; !last; ) {
    if (!(await input.need(4))) throw input.cut();
    last = input.high(1);
    const [type, length] = [input.high(7), input.high(24)];
    if (!(await input.need(length))) throw input.cut();
    const end = input.bit + length * 8;
    if (type === 0 && length >= STREAM_INFO_BYTES) {
      // Block sizes, frame sizes and the rate, which means nothing here.
      input.bit += 2 * 16 + 2 * 24 + 20;
      info = { channels: input.high(3) + 1, bits: input.high(5) + 1, samples: input.high(36) };
    }
    input.bit = end;
  }
  if (!info) throw input.corrupt('its stream is not described');
  return info;
}

function peekFrameHeader(input: BitInput, info: StreamInfo): { length: number; layout: number; end: number } {
  const start = input.bit;
  if (input.high(16) >> 1 !== SYNC) throw input.corrupt('a frame has no header');
  const [lengthCode, rateCode, layout] = [input.high(4), input.high(4), input.high(4)];
  input.high(4);
  // The frame's number is coded like UTF-8.
  const numberBytes = Math.max(1, Math.clz32(~input.peekHigh()));
  input.bit += 8 * numberBytes;
  const length = blockLength(input, lengthCode);
  input.bit += (rateCode === 12 ? 8 : rateCode === 13 || rateCode === 14 ? 16 : 0) + 8;
  input.check();
  const end = input.bit;
  const channels = layout < STEREO.leftSide ? layout + 1 : layout <= STEREO.midSide ? 2 : 0;
  if (lengthCode === 0 || channels !== info.channels || crc8(input.bytes.subarray(start >> 3, end >> 3)) !== 0)
    throw input.corrupt("a frame's header is damaged");
  input.bit = start;
  return { length, layout, end };
}

function blockLength(input: BitInput, code: number): number {
  if (code >= 8) return 1 << code;
  if (code >= 6) return input.high(code === 6 ? 8 : 16) + 1;
  return code === 1 ? 192 : 144 << code;
}

function readFrame(input: BitInput, info: StreamInfo): Int32Array[] {
  const start = input.bit >> 3;
  const { length, layout, end } = peekFrameHeader(input, info);
  input.bit = end;
  const side = layout < STEREO.leftSide ? -1 : layout === STEREO.sideRight ? 0 : 1;
  const channels = Array.from({ length: info.channels }, (_, i) =>
    readSubframe(input, length, info.bits + Number(i === side)),
  );
  input.align();
  input.bit += 16;
  input.check();
  if (crc16(input.bytes.subarray(start, input.bit >> 3)) !== 0) throw input.corrupt("a frame's checksum is wrong");
  if (side >= 0) undoStereo(channels[0]!, channels[1]!, layout);
  return channels;
}

function signed(input: BitInput, bits: number): number {
  return (input.high(bits) << (32 - bits)) >> (32 - bits);
}

function unary(input: BitInput): number {
  for (let zeros = 0; ; zeros += 24) {
    const leading = Math.clz32(input.peekHigh());
    input.bit += Math.min(leading + 1, 24);
    if (leading < 24) return zeros + leading;
    input.check();
  }
}

function readSubframe(input: BitInput, length: number, fullBits: number): Int32Array {
  const type = input.high(7);
  const wasted = input.high(1) ? unary(input) + 1 : 0;
  const bits = fullBits - wasted;
  const order = type >= 32 ? type - 31 : type - 8;
  if (bits < 1 || (type > 1 && type < 8) || (type > 12 && type < 32) || type > 63 || order > length)
    throw input.corrupt("a frame's coding is unknown");
  const values = new Int32Array(length);
  if (type === 0) values.fill(signed(input, bits));
  else for (let i = 0; i < (type === 1 ? length : order); i++) values[i] = signed(input, bits);
  if (type >= 8) {
    const [precision, shift] = type >= 32 ? [input.high(4) + 1, signed(input, 5)] : [0, 0];
    const weights = Float64Array.from(
      type >= 32 ? Array.from({ length: order }, () => signed(input, precision)) : FIXED_PREDICTORS[order]!,
    );
    readResiduals(input, values, order);
    predict(values, weights, 2 ** -shift);
  }
  return wasted > 0 ? values.map((value) => value << wasted) : values;
}

function readResiduals(input: BitInput, values: Int32Array, order: number): void {
  const parameterBits = 4 + input.high(2);
  const partition = values.length / (1 << input.high(4));
  if (parameterBits > 5 || !Number.isInteger(partition) || partition < order)
    throw input.corrupt("a frame's coding is unknown");
  for (let at = order, end = partition; end <= values.length; end += partition) {
    const parameter = input.high(parameterBits);
    if (parameter === (1 << parameterBits) - 1)
      for (const bits = input.high(5); at < end; at++) values[at] = signed(input, bits);
    for (; at < end; at++) {
      const folded = (unary(input) << parameter) | input.high(parameter);
      values[at] = (folded >>> 1) ^ -(folded & 1);
    }
  }
}

function predict(values: Int32Array, weights: Float64Array, scale: number): void {
  for (let at = weights.length; at < values.length; at++) {
    let sum = 0;
    for (let back = 0; back < weights.length; back++) sum += weights[back]! * values[at - back - 1]!;
    values[at]! += Math.floor(sum * scale);
  }
}

function undoStereo(first: Int32Array, second: Int32Array, layout: number): void {
  for (let i = 0; i < first.length; i++) {
    const [a, b] = [first[i]!, second[i]!];
    if (layout === STEREO.sideRight) first[i] = a + b;
    else if (layout === STEREO.leftSide) second[i] = a - b;
    else {
      first[i] = (a * 2 + (b & 1) + b) >> 1;
      second[i] = first[i]! - b;
    }
  }
}

function interleave(channels: Int32Array[], bits: number, bigEndian: boolean): Uint8Array {
  const word = bits / 8;
  const stride = channels.length * word;
  const view = new DataView(new ArrayBuffer(channels[0]!.length * stride));
  for (const [channel, values] of channels.entries())
    for (let i = 0, at = channel * word; i < values.length; i++, at += stride)
      if (word === 1) view.setInt8(at, values[i]!);
      else view.setInt16(at, values[i]!, !bigEndian);
  return new Uint8Array(view.buffer);
}
