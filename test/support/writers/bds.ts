import { joinBytes, viewOf } from '../../../src/io/bytes';
import type { SampleFormat } from '../../../src/parsers/bds/channelTable';
import { type Checksum, checksumOf } from '../../../src/parsers/bds/checksum';
import { compressCanadian } from './canadian';
import { COMPRESSED } from '../../../src/parsers/bds/dataBody';
import { AT, HEADER_BYTES } from '../../../src/parsers/bds/header';
import type { DayBase } from '../../../src/parsers/bds/layout';
import { BLOCK_HEADER_BYTES, type Blocks } from '../../../src/parsers/bds/stream';
import { isoTime } from '../../../src/model/time';
import { type Items, stampBytes, words } from '../../../src/parsers/bds/writer';

/** A choice for everything that the specification leaves open. */
export interface Dialect {
  blocks: Blocks | undefined;
  lengthHasHeader: boolean;
  nul: 'counted' | 'uncounted' | 'none';
  paddedStrings: boolean;
  dataPadding: 0 | 2;
  /** Where the zeros that bring a packet to a multiple of 4 bytes go. */
  alignment: 'none' | 'inside the length' | 'between packets';
  /** Whether a packet that fits in a block is moved to the next one rather than split. */
  wholePackets: boolean;
  types: { info: number; extra: number; data: number };
  sampleCodes: Record<SampleFormat, number>;
  dayBase: DayBase;
  checksum: Checksum | undefined;
  byteCounts: boolean;
}

const PLAIN_DIALECT: Dialect = {
  blocks: { magic: 0x4b4c4221, bytes: 65_536 },
  lengthHasHeader: true,
  nul: 'counted',
  paddedStrings: false,
  dataPadding: 0,
  alignment: 'none',
  wholePackets: false,
  types: { info: 0x11, extra: 0x12, data: 0x21 },
  sampleCodes: { Int16: 1, Int32: 2, Float32: 3 },
  dayBase: 0,
  checksum: 'sum of words',
  byteCounts: false,
};

export interface PacketHead {
  streamlet?: number;
  /** By default one more than the streamlet's last. */
  sequence?: number;
  startUs?: number;
  endUs?: number;
}

export interface DataPacket extends PacketHead {
  /** One for each channel, all of one length. */
  series: readonly ArrayLike<number>[];
  format: SampleFormat;
  packFormat?: number;
  channelNum?: number;
  items?: Items;
}

export interface ChannelItems {
  network: string;
  station: string;
  channel: string;
  auxId?: string;
  source?: string;
  sampleRate?: number;
  sampleFormat?: string;
  streamlet?: number;
}

/** The standard items of an Info packet. */
export function infoItems(startUs: number, channels: readonly ChannelItems[], more: Items = {}): Items {
  const items: Items = { 'bds.version': '1.2.0', startTime: isoTime(startUs).slice(0, -1), ...more };
  items['channels.number'] = String(channels.length);
  for (const [i, channel] of channels.entries())
    for (const [name, value] of Object.entries({ auxId: '', source: 'Main', ...channel }))
      if (value !== undefined) items[`channel${i + 1}.${name}`] = String(value);
  return items;
}

function paddingFor(length: number): Uint8Array {
  return new Uint8Array(-length & 3);
}

const ARRAY_TYPES = { Int16: Int16Array, Int32: Int32Array, Float32: Float32Array };

/** Writes a file packet by packet. Each packet's method gives where it starts and ends in the file. */
export class BdsWriter {
  readonly dialect: Dialect;
  #parts: Uint8Array[] = [];
  #offset = 0;
  readonly #sequences = new Map<number, number>();

  constructor(dialect: Partial<Dialect> = {}) {
    this.dialect = { ...PLAIN_DIALECT, ...dialect };
  }

  info(items: Items, head: PacketHead = {}) {
    return this.packet(this.dialect.types.info, head, this.#itemBytes(items));
  }

  extra(items: Items, head: PacketHead = {}) {
    return this.packet(this.dialect.types.extra, head, this.#itemBytes(items));
  }

  log(text: string, head: PacketHead) {
    return this.data({ ...head, series: [[]], format: 'Int32', items: { log: text } });
  }

  data({ series, format, packFormat = series.length > 1 ? 1 : 2, channelNum = 1, items = {}, ...head }: DataPacket) {
    const { types, sampleCodes, dataPadding, byteCounts } = this.dialect;
    const stored = series.flatMap((samples) => {
      if (packFormat !== COMPRESSED) return new Uint8Array(new ARRAY_TYPES[format](samples).buffer);
      const bytes = compressCanadian(samples);
      return byteCounts ? [words(bytes.length), bytes] : bytes;
    });
    const counts = words(series.length, series[0]?.length ?? 0, channelNum, 1);
    const formats = [Uint8Array.of(packFormat, sampleCodes[format]), new Uint8Array(dataPadding)];
    return this.packet(types.data, head, joinBytes([counts, ...formats, this.#itemBytes(items), ...stored]));
  }

  /** Ends a session of writing. An append may follow. */
  endMark() {
    return this.packet(0, { sequence: this.#sequences.get(0) ?? 0 }, new Uint8Array(0));
  }

  packet(type: number, { streamlet = 0, sequence, startUs, endUs }: PacketHead, body: Uint8Array) {
    const { lengthHasHeader, alignment, dayBase, checksum, blocks, wholePackets } = this.dialect;
    sequence ??= (this.#sequences.get(streamlet) ?? -1) + 1;
    this.#sequences.set(streamlet, sequence);
    const padding = alignment === 'inside the length' ? paddingFor(body.length) : new Uint8Array(0);
    const length = body.length + padding.length + (lengthHasHeader ? HEADER_BYTES : 0);
    const stamps = [stampBytes(startUs, dayBase), stampBytes(endUs, dayBase)];
    const bytes = joinBytes([words(type, length, streamlet, sequence, 0), ...stamps, body, padding]);
    const view = viewOf(bytes);
    if (checksum) view.setUint32(AT.checksum, checksumOf(checksum, view, 0, bytes.length), true);

    const fitsABlock = blocks && bytes.length <= blocks.bytes - BLOCK_HEADER_BYTES;
    if (wholePackets && fitsABlock && bytes.length > this.#leftInBlock) this.fillBlock();
    const from = this.#offset + (this.#leftInBlock === 0 ? BLOCK_HEADER_BYTES : 0);
    this.raw(bytes);
    const to = this.#offset;
    if (alignment === 'between packets') this.raw(paddingFor(bytes.length));
    return { from, to };
  }

  /** Adds bytes to the packet stream as they are. */
  raw(bytes: Uint8Array): void {
    const { blocks } = this.dialect;
    for (let at = 0; at < bytes.length; ) {
      // Readers do without packetOffset, whose base is unknown.
      if (blocks && this.#leftInBlock === 0) this.#append(words(blocks.magic, blocks.bytes, 0));
      const part = bytes.subarray(at, at + Math.min(bytes.length, this.#leftInBlock));
      this.#append(part);
      at += part.length;
    }
  }

  /** Fills the rest of the block with zeros. */
  fillBlock(): void {
    if (this.dialect.blocks) this.raw(new Uint8Array(this.#leftInBlock));
  }

  /** The bytes written since the last call, so that a large file need not be held whole. */
  take(): Uint8Array<ArrayBuffer> {
    const bytes = joinBytes(this.#parts);
    this.#parts = [];
    return bytes;
  }

  /** Ends the file, and gives what has not been taken. */
  close(): Uint8Array<ArrayBuffer> {
    this.endMark();
    this.fillBlock();
    return this.take();
  }

  get #leftInBlock(): number {
    const { blocks } = this.dialect;
    return blocks ? (blocks.bytes - (this.#offset % blocks.bytes)) % blocks.bytes : Infinity;
  }

  #append(bytes: Uint8Array): void {
    this.#parts.push(bytes);
    this.#offset += bytes.length;
  }

  #itemBytes(items: Items): Uint8Array {
    const { nul, paddedStrings } = this.dialect;
    const entries = Object.entries(items);
    const strings = entries.flat().flatMap((text) => {
      const stored = new TextEncoder().encode(nul === 'none' ? text : `${text}\0`);
      const count = words(stored.length - Number(nul === 'uncounted'));
      return paddedStrings ? [count, stored, paddingFor(stored.length)] : [count, stored];
    });
    return joinBytes([words(entries.length), ...strings]);
  }
}
