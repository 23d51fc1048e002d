import { NUMBER_TYPES, readSamples } from '../plainSamples';
import { canadianEnd } from './canadian';
import type { ChannelTable, Definition, SampleFormat } from './channelTable';
import { AT, fills } from './header';
import { itemsEnd } from './items';
import type { StringStyle } from './layout';
import { expandSeries, type Packets } from './packetKernels';

export const PACK_FORMATS: Record<number, string> = {
  1: 'sample-multiplexed',
  2: 'channel-multiplexed',
  3: 'Canadian compression',
};
export const COMPRESSED = 3;
const MAX_CHANNELS = 4096;
const BYTE_COUNT_BYTES = 4;
/** Read as integers, the bits of all but the tiniest floats lie beyond this. */
const MAX_GUESSED_INT32 = 2 ** 28;
const NO_DEFINITIONS: readonly Definition[] = [];
const STORED_AS = { Int16: NUMBER_TYPES.int16, Int32: NUMBER_TYPES.int32, Float32: NUMBER_TYPES.float32 };

function bytesPerSample(format: SampleFormat): number {
  return format === 'Int16' ? 2 : 4;
}

/** The body of one Data packet at a time. Offsets are into the view that it was fitted to. */
export class DataBody {
  channels = NO_DEFINITIONS;
  numSamples = 0;
  packFormat = 0;
  itemsAt = 0;
  samplesAt = 0;
  /** Whether each compressed series is preceded by its size in bytes. */
  hasByteCounts = false;

  /** Bytes a sample, for channels whose format is not known yet. */
  #openWidth = 0;
  #nextSeriesAt = 0;
  /** Where each compressed series ends, and how many of them have been taken. */
  readonly #seriesEnds: number[] = [];
  #seriesTaken = 0;
  readonly #table: ChannelTable;
  readonly #strings: StringStyle;

  constructor(table: ChannelTable, strings: StringStyle) {
    this.#table = table;
    this.#strings = strings;
  }

  /** Whether the packet from `at` to `end` reads as Data: its items parse, and its samples fill the rest. */
  fit(view: DataView, at: number, end: number, padding: number): boolean {
    this.itemsAt = at + AT.padding + padding;
    if (this.itemsAt > end || (padding > 0 && view.getUint16(at + AT.padding) !== 0)) return false;
    this.packFormat = view.getUint8(at + AT.packFormat);
    if (!PACK_FORMATS[this.packFormat]) return false;
    this.samplesAt = this.#nextSeriesAt = itemsEnd(view, this.itemsAt, end, this.#strings);
    this.numSamples = view.getUint32(at + AT.numSamples, true);
    const count = view.getUint32(at + AT.numChannels, true);
    if (this.samplesAt > end || count > MAX_CHANNELS || (count === 0 && this.numSamples > 0)) return false;

    const streamlet = view.getUint32(at + AT.streamlet, true);
    this.channels = this.#table.channelsOf(streamlet, count, view.getUint32(at + AT.channelNum, true));
    if (this.numSamples === 0 && fills(this.samplesAt, end)) return true;
    if (this.packFormat !== COMPRESSED) return this.#fitsPlain(end, 4) || this.#fitsPlain(end, 2);
    // Byte counts first: bare series can fill a packet by chance.
    return this.#fitsCompressed(view, end, true) || this.#fitsCompressed(view, end, false);
  }

  /** Decides the formats that no Info packet gave, where this is a channel's first packet. */
  guessFormats(view: DataView): void {
    if (this.numSamples === 0 || this.packFormat === COMPRESSED) return;
    let at = this.samplesAt;
    for (const channel of this.channels) {
      if (!this.#table.formatOf(channel)) this.#table.guess(channel, this.#likelyFormat(view, at));
      at += this.numSamples * bytesPerSample(this.#table.formatOf(channel)!);
    }
  }

  /** Call it for each of `channels` in turn, after `guessFormats`. The array is valid until the next call. */
  nextSeries(packets: Packets, channel: Definition): Int32Array | Float32Array {
    const at = this.#nextSeriesAt;
    if (this.packFormat === COMPRESSED) {
      const end = (this.#nextSeriesAt = this.#seriesEnds[this.#seriesTaken++]!);
      return expandSeries(packets, at + (this.hasByteCounts ? BYTE_COUNT_BYTES : 0), end, this.numSamples);
    }
    const type = STORED_AS[this.#table.formatOf(channel)!];
    this.#nextSeriesAt += this.numSamples * type.bytes;
    return readSamples<Int32Array | Float32Array>(packets.bytes, at, this.numSamples, type, true);
  }

  #fitsPlain(end: number, openWidth: number): boolean {
    let bytes = 0;
    for (const channel of this.channels) {
      const format = this.#table.formatOf(channel);
      bytes += format ? bytesPerSample(format) : openWidth;
    }
    this.#openWidth = openWidth;
    return fills(this.samplesAt + bytes * this.numSamples, end);
  }

  #fitsCompressed(view: DataView, end: number, hasByteCounts: boolean): boolean {
    let at = this.samplesAt;
    for (let series = 0; series < this.channels.length; series++) {
      const seriesAt = at + (hasByteCounts ? BYTE_COUNT_BYTES : 0);
      if (hasByteCounts && (seriesAt > end || view.getUint32(at, true) > end - seriesAt)) return false;
      const next = canadianEnd(view, seriesAt, end, this.numSamples);
      if (next > end || (hasByteCounts && view.getUint32(at, true) !== next - seriesAt)) return false;
      at = this.#seriesEnds[series] = next;
    }
    this.#seriesTaken = 0;
    this.hasByteCounts = hasByteCounts;
    return fills(at, end);
  }

  #likelyFormat(view: DataView, at: number): SampleFormat {
    if (this.#openWidth === 2) return 'Int16';
    for (let i = 0; i < this.numSamples; i++)
      if (Math.abs(view.getInt32(at + 4 * i, true)) > MAX_GUESSED_INT32) return 'Float32';
    return 'Int32';
  }
}
