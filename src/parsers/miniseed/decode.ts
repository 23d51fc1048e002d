import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import { entryOf } from '../../model/collections';
import { listed } from '../../model/wording';
import type { DecodeRange } from '../format';
import type { Sink } from '../sink';
import { ByCodes, channelId, readCodes } from './codes';
import type { Header, Held } from './header';
import type { FileTopic, Notes, Params } from './notes';
import { isPayloadFault, PAYLOAD_FAULTS, Unpacker } from './payload';
import { Stream } from './stream';
import { countSpot, type Tallies, tallyOf } from './tally';
import { startsWithHeader, type Stretch, stretchFault, type Visitor, walk } from './walk';

export async function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const file = range.files[0]!;
  const decoder = new Decoder(range, await disk.size(file), sink);
  return decoder.finish(await walk(file, range.from, range.to, disk, decoder));
}

export const IMPOSSIBLE_LENGTH = 'has an impossible length';

/** Counts a stretch that has been followed to its end, if it is a fault. */
export function tallyStretch(tallies: Tallies<FileTopic>, stretch: Stretch, fileSize: number): void {
  const fault = stretchFault(stretch, fileSize);
  if (!fault) return;
  const spot = { offset: stretch.contentFrom, length: stretch.to - stretch.contentFrom };
  if (fault === 'truncated') countSpot(tallyOf(tallies, 'truncated'), spot.length, spot);
  else if (stretch.holds === 'misdated') countSpot(tallyOf(tallies, 'misdated'), spot.length, spot);
  else if (!startsWithHeader(stretch)) countSpot(tallyOf(tallies, 'skipped'), spot.length, spot);
  else countSpot(tallyOf(tallies, 'dropped'), spot.length, { ...spot, detail: IMPOSSIBLE_LENGTH });
}

class Decoder implements Visitor {
  readonly #notes: Omit<Notes, 'streams' | 'end'> = { tallies: {} };
  /** By channel id, which differently written codes can share. */
  readonly #streams = new Map<string, Stream>();
  readonly #byCodes = new ByCodes((header, held) => this.#openStream(header, held));
  readonly #unpacker = new Unpacker();
  readonly #range: DecodeRange<Params>;
  readonly #fileSize: number;
  readonly #sink: Sink;

  constructor(range: DecodeRange<Params>, fileSize: number, sink: Sink) {
    this.#range = range;
    this.#fileSize = fileSize;
    this.#sink = sink;
  }

  record(header: Header, window: ByteWindow, intact: boolean): boolean {
    const offset = window.position;
    const { length } = header;
    this.#notes.firstHeader ??= offset;
    this.#sink.mark(offset);
    if (!intact) {
      countSpot(tallyOf(this.#notes.tallies, 'crc'), length, { offset, length });
      return true;
    }
    const { stream, garbled } = this.#byCodes.of(header, window);
    const payload = this.#unpacker.unpack(header, window);
    if (isPayloadFault(payload)) {
      countSpot(tallyOf(this.#notes.tallies, 'dropped'), length, { offset, length, detail: PAYLOAD_FAULTS[payload] });
      return true;
    }
    if (garbled) stream.tally('garbled', header, offset, garbled);
    stream.take(header, window, payload, this.#unpacker.values);
    return true;
  }

  broken(header: Header, window: ByteWindow): void {
    this.#notes.firstHeader ??= window.position;
    // The codes can still say whose file this is, where the file is known to hold them.
    const hasCodes = header.version === 2 || (header.fault === 'cut' && header.extraAt <= window.available);
    if (hasCodes) this.#byCodes.of(header, window);
  }

  stretch(stretch: Stretch): void {
    if (this.#notes.firstHeader === undefined) this.#notes.lead = stretch;
    else if (stretch.to >= this.#range.to) this.#notes.tail = stretch;
    else tallyStretch(this.#notes.tallies, stretch, this.#fileSize);
  }

  finish(end: number): Notes {
    return { ...this.#notes, end, streams: Array.from(this.#streams.values(), ({ notes }) => notes) };
  }

  #openStream(header: Header, held: Held): { stream: Stream; garbled: string } {
    const { codes, garbled } = readCodes(header, held);
    const stream = entryOf(this.#streams, channelId(codes), () => new Stream(codes, this.#sink, this.#range.params));
    return { stream, garbled: listed(garbled) };
  }
}
