import { decodeText } from '../../io/text';
import { viewOf } from '../../io/bytes';
import { BCD_BYTES, bcdTime } from './bcd';

export const BLOCK_BYTES = 512;
export const VERSION_2_MARK = '6D6\x02';
const MAX_CHANNELS = 8;
const ADDRESS_TAG_AT = 24;

export interface Header {
  version: 1 | 2;
  /** The start of the recording in the first header, and its end in the second. */
  timeUs: number;
  syncTag: string;
  syncTimeUs: number | undefined;
  /** UTC less the logger's clock, at the sync. */
  skewUs: number;
  /** Blocks from the first header to the start, or the end, of the frames. */
  address: number;
  rateHz: number;
  written: number;
  lost: number;
  gains: number[];
  bitDepth: number;
  recorderId: string;
  clockId: string;
  latitude: string;
  longitude: string;
  names: string[];
  comment: string;
}

export type FieldKey = keyof Header | 'channels';

/** A header, and where in its block each field lies. */
export interface ParsedHeader extends Header {
  places: { key: FieldKey; at: number; length: number }[];
}

function hasText(bytes: Uint8Array, at: number, text: string): boolean {
  return String.fromCharCode(...bytes.subarray(at, at + text.length)) === text;
}

/** Where `time` stands in a block that starts like a header. */
function bodyStart(block: Uint8Array): number | undefined {
  const at = hasText(block, 0, VERSION_2_MARK) ? VERSION_2_MARK.length : 0;
  return hasText(block, at, 'time') && hasText(block, at + ADDRESS_TAG_AT, 'addr') ? at : undefined;
}

/** Where the first header lies: at the start, or behind a boot sector. */
export function firstHeaderOffset(head: Uint8Array): number | undefined {
  const found = [0, BLOCK_BYTES].flatMap((offset) => {
    const at = bodyStart(head.subarray(offset));
    return at === undefined ? [] : { offset, synced: hasText(head, offset + at + 4 + BCD_BYTES, 'sync') };
  });
  return (found.find(({ synced }) => synced) ?? found[0])?.offset;
}

class HeaderFault extends Error {}

/** Takes a header's fields in their order. */
class FieldReader {
  readonly places: ParsedHeader['places'] = [];
  readonly #block: Uint8Array;
  #at = 0;

  constructor(block: Uint8Array) {
    this.#block = block;
  }

  /** Passes the zeros that may follow a text, then the tag. */
  tag(tag: string): this {
    while (this.#block[this.#at] === 0) this.#at += 1;
    if (!hasText(this.#block, this.#at, tag)) throw new HeaderFault(`its field "${tag}" is missing`);
    this.#at += tag.length;
    return this;
  }

  bytes(key: FieldKey, length: number): Uint8Array {
    if (this.#at + length > this.#block.length) throw new HeaderFault('it ends early');
    this.places.push({ key, at: this.#at, length });
    return this.#block.subarray(this.#at, (this.#at += length));
  }

  unsigned(key: FieldKey, length: number): number {
    return this.bytes(key, length).reduce((value, byte) => value * 256 + byte, 0);
  }

  /** `count` texts with one zero between them. The last may run to the end of the block. */
  texts(key: FieldKey, count = 1): string[] {
    const texts = [];
    let end = this.#at - 1;
    while (texts.length < count) {
      const start = end + 1;
      end = this.#block.indexOf(0, start);
      if (end < 0) end = this.#block.length;
      texts.push(decodeText(this.#block.subarray(start, end)));
    }
    this.bytes(key, end - this.#at);
    return texts;
  }

  text(key: FieldKey): string {
    return this.texts(key)[0]!;
  }
}

function readFields(block: Uint8Array): ParsedHeader {
  const fields = new FieldReader(block);
  const version = hasText(block, 0, VERSION_2_MARK) ? 2 : 1;
  if (version === 2) fields.bytes('version', VERSION_2_MARK.length);
  const timeUs = bcdTime(fields.tag('time').bytes('timeUs', BCD_BYTES), 0);
  if (timeUs === undefined) throw new HeaderFault('its time is no date');
  const fixed = {
    syncTag: String.fromCharCode(...fields.bytes('syncTag', 4)).replaceAll('\0', ''),
    syncTimeUs: bcdTime(fields.bytes('syncTimeUs', BCD_BYTES), 0),
    skewUs: viewOf(fields.bytes('skewUs', 4)).getInt32(0),
    address: fields.tag('addr').unsigned('address', 4),
    rateHz: fields.tag('rate').unsigned('rateHz', 2),
    written: fields.tag('writ').unsigned('written', 8),
    lost: fields.tag('lost').unsigned('lost', 4),
  };
  const channels = fields.tag('chan').unsigned('channels', 1);
  if (channels < 1 || channels > MAX_CHANNELS) throw new HeaderFault(`it states ${channels} channels`);
  return {
    version,
    timeUs,
    ...fixed,
    gains: Array.from(fields.tag('gain').bytes('gains', channels), (tenths) => tenths / 10),
    bitDepth: fields.tag('bitd').unsigned('bitDepth', 1),
    recorderId: fields.tag('rcid').text('recorderId'),
    clockId: fields.tag('rtci').text('clockId'),
    latitude: fields.tag('lati').text('latitude'),
    longitude: fields.tag('logi').text('longitude'),
    names: fields.tag('alia').texts('names', channels),
    comment: fields.tag('cmnt').text('comment'),
    places: fields.places,
  };
}

/** The header at `offset`, or why there is none. */
export function parseHeader(head: Uint8Array, offset: number): ParsedHeader | string {
  try {
    return readFields(head.subarray(offset, offset + BLOCK_BYTES));
  } catch (error) {
    if (error instanceof HeaderFault) return error.message;
    throw error;
  }
}
