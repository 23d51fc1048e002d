import { blankStart } from '../blankStart';
import type { ChannelTable } from './channelTable';
import { DataBody, PACK_FORMATS } from './dataBody';
import {
  AT,
  fills,
  findHeader,
  findNonZero,
  HEADER_BYTES,
  isDated,
  isValidHeader,
  isWrittenEndMark,
  MAX_PACKET_BYTES,
  MAX_PADDING_BYTES,
  packetBytes,
  TYPE_BYTES,
} from './header';
import { type Item, ITEMS_START_BYTES, itemsEnd, looksLikeItems, readItems } from './items';
import type { Layout } from './layout';
import type { Skip } from './skips';
import { BLOCK_HEADER_BYTES, type PacketStream } from './stream';

export type PacketKind = 'Info' | 'InfoExtra' | 'Data' | 'Unsupported';

/** A search follows a packet at least this far, past a piece's end too, so that padding is never shared out. */
const MIN_REACH_BYTES = 64 * 1024;

/**
 * Steps from packet to packet, and finds its way back after damage: `while (walker.step() || (await walker.search()))`.
 * The current packet lies whole at `stream.at`. Kinds are told by their bodies, since type codes are unpublished.
 */
export class Walker {
  kind: PacketKind = 'Unsupported';
  /** Of the current packet, with its header. */
  length = 0;
  /** What the last search passed over, unless the packet came without one. */
  skip: Skip | undefined;
  readonly body: DataBody;

  /** Whether the stream stands where a packet ended or starts. */
  #inStep: boolean;
  readonly #to: number;

  /** Searching gives up at position `to`, or soon after. */
  constructor(
    readonly stream: PacketStream,
    readonly layout: Layout,
    readonly table: ChannelTable,
    { inStep, to }: { inStep: boolean; to: number },
  ) {
    this.body = new DataBody(table, layout.strings);
    this.#inStep = inStep;
    this.#to = to;
  }

  /** A UInt32 of the current packet. */
  field(at: number): number {
    return this.stream.view.getUint32(this.stream.at + at, true);
  }

  get items(): Item[] {
    if (this.kind === 'Unsupported') return [];
    const at = this.kind === 'Data' ? this.body.itemsAt : this.stream.at + HEADER_BYTES;
    return readItems(this.stream.view, at, this.layout.strings);
  }

  /** Why the current packet is unsupported. */
  get obstacle(): string {
    const type = this.field(AT.type);
    if (!this.#isKnownType(type)) return `its type, ${type}, is unknown`;
    const packFormat = this.stream.bytes[this.stream.at + AT.packFormat]!;
    const isOdd = type === this.layout.dataType && this.length > AT.packFormat && !PACK_FORMATS[packFormat];
    return isOdd ? `its packFormat, ${packFormat}, is unknown` : 'its body fits no known layout';
  }

  /** Moves to the next packet if that is sound, next in line and already read. */
  step(): boolean {
    const { stream } = this;
    const from = (stream.at += this.length);
    this.length = 0;
    this.skip = undefined;
    if (!this.#inStep || stream.available < HEADER_BYTES + MAX_PADDING_BYTES) return false;
    if (stream.touchesBadBlock(TYPE_BYTES)) return false;
    let valid = isValidHeader(stream.view, from);
    while (!valid && stream.at < from + MAX_PADDING_BYTES && stream.bytes[stream.at] === 0)
      valid = isValidHeader(stream.view, ++stream.at);
    if (valid && this.#takeKnown(packetBytes(stream.view, stream.at, this.layout))) return true;
    stream.at = from;
    return false;
  }

  /** Goes on where `step` failed. Gives false if no packet comes: `skip.next` says why. */
  async search(): Promise<boolean> {
    const { stream } = this;
    const inStep = this.#inStep;
    const from = stream.position;
    await stream.need(HEADER_BYTES + MAX_PADDING_BYTES);
    const endMark = inStep && stream.available >= TYPE_BYTES && this.field(AT.type) === 0;
    const skip: Skip = (this.skip = { from, to: from, endMark, blankBytes: 0, badBlocks: 0, next: 'unknown' });
    const reach = inStep ? from + Math.max(MIN_REACH_BYTES, this.layout.blocks?.bytes ?? 0) : from;
    const staleUntil = endMark ? this.#endOfStaleBytes(reach) : from;
    skip.closed = staleUntil > from;

    for (const limit = Math.max(this.#to, reach); stream.position < limit; ) {
      if (!(await stream.need(HEADER_BYTES))) return this.#passRest(skip, inStep);
      const stop = Math.min(stream.end - HEADER_BYTES + 1, stream.at + limit - stream.position);
      this.#pass(skip, findHeader(stream.view, stream.at, stop) - stream.at);
      if (stream.at === stop) continue;
      const isStale = skip.to >= from + HEADER_BYTES && skip.to < staleUntil;
      const afterZeros = skip.to < reach && skip.firstNonZero === undefined && skip.badBlocks === 0;
      if ((!isStale || this.field(AT.type) === this.layout.infoType) && (await this.#examine(skip, afterZeros))) {
        skip.next = this.kind === 'Info' ? 'info' : 'packet';
        return (this.#inStep = true);
      }
      this.#pass(skip, 1);
    }
    return false;
  }

  /** The rest of an end mark's block may hold old packets from the writer's buffer. Only an append counts there. */
  #endOfStaleBytes(reach: number): number {
    const { stream, layout } = this;
    const last = Math.min(stream.at + MAX_PADDING_BYTES, stream.end - HEADER_BYTES);
    let at = stream.at;
    while (at <= last && !isWrittenEndMark(stream.view, at, layout)) at++;
    if (at > last) return stream.position;
    if (!layout.blocks) return reach;
    const dataBytes = layout.blocks.bytes - BLOCK_HEADER_BYTES;
    return Math.ceil((stream.position + at - stream.at + HEADER_BYTES) / dataBytes) * dataBytes;
  }

  /** Whether the valid header here starts a packet. Far from the last packet, more evidence is needed. */
  async #examine(skip: Skip, afterZeros: boolean): Promise<boolean> {
    const { stream } = this;
    const length = packetBytes(stream.view, stream.at, this.layout);
    if (length < HEADER_BYTES || length > MAX_PACKET_BYTES || stream.touchesBadBlock(HEADER_BYTES)) return false;
    const isDue = afterZeros && skip.to - skip.from <= MAX_PADDING_BYTES && !skip.endMark;
    const type = this.field(AT.type);
    const isLikely =
      isDated(stream.view, stream.at + AT.startTime) ||
      ((await stream.need(HEADER_BYTES + ITEMS_START_BYTES)) && looksLikeItems(stream.view, stream.at + HEADER_BYTES));
    // Seen from its sequence number on, an end mark can pass for an empty item list.
    if (!isDue && !isLikely && type !== this.layout.dataType) return false;

    if (!(await stream.need(length))) {
      if (isDue || (isLikely && (afterZeros || this.#isKnownType(type)))) skip.cutAt ??= stream.position;
      return false;
    }
    if (this.#takeKnown(length)) return true;
    if (!(isDue || (afterZeros && isLikely)) || stream.touchesBadBlock(length)) return false;
    await stream.need(length + MAX_PADDING_BYTES + HEADER_BYTES);
    return this.#leadsOn(length) && this.#take('Unsupported', length);
  }

  #takeKnown(length: number): boolean {
    const { stream, layout, body } = this;
    if (length < HEADER_BYTES || length > stream.available || length > MAX_PACKET_BYTES) return false;
    if (stream.touchesBadBlock(length)) return false;
    const { view, at } = stream;
    const end = at + length;
    const type = this.field(AT.type);
    if (type !== layout.infoType) {
      const padding = layout.dataPadding;
      if (body.fit(view, at, end, padding ?? 2) || (padding === undefined && body.fit(view, at, end, 0)))
        return this.#take('Data', length);
    }
    if (type === layout.dataType || !fills(itemsEnd(view, at + HEADER_BYTES, end, layout.strings), end)) return false;
    return this.#take(type === layout.infoType ? 'Info' : 'InfoExtra', length);
  }

  #take(kind: PacketKind, length: number): true {
    this.kind = kind;
    this.length = length;
    return true;
  }

  /** Whether a length can be believed, although the body cannot be read. */
  #leadsOn(length: number): boolean {
    const { view, bytes, at, end } = this.stream;
    const next = at + length;
    for (let start = next; start <= Math.min(next + MAX_PADDING_BYTES, end - HEADER_BYTES); start++) {
      if (isValidHeader(view, start)) return true;
      if (bytes[start] !== 0) break;
    }
    if (bytes.subarray(next, Math.min(end, next + TYPE_BYTES)).some((byte) => byte !== 0)) return false;
    // A damaged length may end on zeros too, but then it covers other packets.
    const stop = Math.min(next, end - HEADER_BYTES + 1);
    for (let start = at + 1; (start = findHeader(view, start, stop)) < stop; start++)
      if (this.#isKnownType(view.getUint32(start, true)) && isDated(view, start + AT.startTime)) return false;
    return true;
  }

  #isKnownType(type: number): boolean {
    return type === this.layout.infoType || type === this.layout.dataType;
  }

  #pass(skip: Skip, count: number): void {
    const { stream } = this;
    if (skip.firstNonZero === undefined) {
      const zeros = findNonZero(stream.view, stream.at, stream.at + count) - stream.at;
      if (zeros < count) skip.firstNonZero = stream.position + zeros;
    }
    if (!this.layout.blocks) {
      const blank = stream.at + count - blankStart(stream.bytes, stream.at, stream.at + count);
      skip.blankBytes = blank + (blank === count ? skip.blankBytes : 0);
    }
    skip.badBlocks += stream.badBlocksAhead(count);
    stream.at += count;
    skip.to = stream.position;
  }

  /** Less than a header is left. Straight after a packet, that is the start of the next. */
  #passRest(skip: Skip, inStep: boolean): false {
    const { position, available } = this.stream;
    this.#pass(skip, available);
    const isDue = inStep && !skip.endMark && position - skip.from <= MAX_PADDING_BYTES;
    if (isDue && skip.firstNonZero !== undefined && skip.firstNonZero >= position) skip.cutAt ??= skip.from;
    skip.endsInBlankBlock = this.stream.lastBlockIsBlank;
    skip.next = 'end';
    return false;
  }
}
