import { ByteWindow } from '../../io/byteWindow';
import type { Disk, FileStat } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { type Span, unite } from '../../model/time';
import { viewOf } from '../../io/bytes';
import { HEAD_BYTES } from '../format';
import { type ChannelState, ChannelTable, NO_CHANNELS } from './channelTable';
import { type Checksum, checksumHolds, CHECKSUMS } from './checksum';
import { COMPRESSED } from './dataBody';
import { AT, fills, HEADER_BYTES, isValidHeader, MAX_PACKET_BYTES, packetBytes } from './header';
import { type Item, ITEMS_START_BYTES, itemsEnd, itemValue, looksLikeItems, readItems } from './items';
import type { DayBase, Layout, StringStyle } from './layout';
import { BLOCK_HEADER_BYTES, type Blocks, MIN_BLOCK_BYTES, type Walkable, walkStream } from './stream';
import { dayBaseByText, dayClues, parseTimeText, stampUs } from './time';
import { Walker } from './walker';

const VOTING_PACKETS = 8;
/** How far past the first packet the opening ones are looked for. */
const SURVEY_BYTES = 8 * 1024 * 1024;
/** A channel without a format may have no packets at all, so the search for its first one is shorter. */
const GUESSING_BYTES = 256 * 1024;
const STRING_STYLES: readonly StringStyle[] = [false, true].flatMap((uncountedNul) =>
  [false, true].map((padded) => ({ uncountedNul, padded })),
);

/** What the first packets of a file tell. */
export interface Profile {
  layout: Layout;
  channels: ChannelState;
  /** Where the first Info packet's `startTime` text decides it. */
  dayBase?: DayBase;
  dayClues: number;
  version: string;
  multiplexing?: string;
  array: string;
  description?: string;
  /** By the first Info packet, which may be stale. */
  span?: Span;
}

interface Opening {
  layout: Layout;
  items: Item[];
  length: number;
}

const surveyed = new WeakMap<InputFile, FileStat & { profile: Profile }>();

/** Whether a file is BDS. What that takes to find out is kept, so that opening it reads nothing more. */
export async function recognise(head: Uint8Array, file: InputFile, disk: Disk): Promise<boolean> {
  return framingsOf(head).length > 0 && (await profileOf(file, disk, head)) !== undefined;
}

/** A file as it was when it could last be read. */
export function lastSurvey(file: InputFile): { profile: Profile; size: number } | undefined {
  return surveyed.get(file);
}

/** Undefined if the file is not BDS. It is surveyed again only once it has changed. */
export async function profileOf(file: InputFile, disk: Disk, head?: Uint8Array): Promise<Profile | undefined> {
  const size = await disk.size(file);
  const modified = disk.stats.get(file.id)?.modified ?? 0;
  const known = surveyed.get(file);
  if (known?.size === size && known.modified === modified) return known.profile;

  head ??= await disk.read(file, 0, HEAD_BYTES);
  const source = startingFrom(head, disk, size);
  for (const blocks of framingsOf(head)) {
    const opening = await readOpening(source, file, blocks);
    if (!opening) continue;
    const profile = await survey(source, file, opening);
    surveyed.set(file, { size, modified, profile });
    return profile;
  }
  return undefined;
}

/** Walks a file without reading its head again. */
function startingFrom(head: Uint8Array, disk: Disk, size: number): Walkable {
  return {
    walk(file, from, _, work) {
      const read = async (offset: number, length: number) =>
        offset + length <= head.length ? head.slice(offset, offset + length) : disk.read(file, offset, length);
      const hooks = { beforeRead() {}, ranOut() {} };
      const window = new ByteWindow({ size, modified: 0, read }, from, head.length, HEAD_BYTES, hooks);
      window.readsPastEnd = false;
      return work(window).finally(() => window.close());
    },
  };
}

/** The ways in which the head could start with an Info packet: as a bare stream, or in blocks. */
function framingsOf(head: Uint8Array): (Blocks | undefined)[] {
  if (head.length < BLOCK_HEADER_BYTES + HEADER_BYTES + ITEMS_START_BYTES) return [];
  const view = viewOf(head);
  const startsAt = (at: number) => isValidHeader(view, at) && looksLikeItems(view, at + HEADER_BYTES);
  const blocks = { magic: view.getUint32(0, true), bytes: view.getUint32(4, true) };
  const isBlocked = blocks.bytes >= MIN_BLOCK_BYTES && startsAt(BLOCK_HEADER_BYTES);
  return [...(startsAt(0) ? [undefined] : []), ...(isBlocked ? [blocks] : [])];
}

/** Finds the meaning of lengths and counts under which the first packet is an item list with `bds.version`. */
function readOpening(source: Walkable, file: InputFile, blocks: Blocks | undefined): Promise<Opening | undefined> {
  return walkStream(source, file, blocks, { from: 0, to: 0 }, async (stream) => {
    await stream.need(HEADER_BYTES);
    for (const lengthHasHeader of [true, false]) {
      const length = packetBytes(stream.view, 0, { lengthHasHeader });
      if (length > Math.min(MAX_PACKET_BYTES, stream.size) || !(await stream.need(length))) continue;
      const { view } = stream;
      for (const strings of STRING_STYLES) {
        if (!fills(itemsEnd(view, HEADER_BYTES, length, strings), length)) continue;
        const items = readItems(view, HEADER_BYTES, strings);
        const layout = { blocks, lengthHasHeader, strings, infoType: view.getUint32(AT.type, true) };
        if (itemValue(items, 'bds.version') !== undefined) return { layout, items, length };
      }
    }
    return undefined;
  });
}

async function survey(source: Walkable, file: InputFile, opening: Opening): Promise<Profile> {
  const { items } = opening;
  const table = new ChannelTable(NO_CHANNELS);
  table.define(items);
  const votes = new Votes();
  await walkOpening(source, file, opening.layout, table.state, opening.length + SURVEY_BYTES, (walker) =>
    votes.take(walker),
  );
  const layout = { ...opening.layout, ...votes.decision };
  const guesses = await guessFormats(source, file, layout, table.state, opening.length + GUESSING_BYTES);

  const [start, end] = ['startTime', 'endTime'].map((name) => parseTimeText(itemValue(items, name)));
  const dayBase = start === undefined ? undefined : dayBaseByText(votes.firstStampUs, start);
  const first = start ?? votes.firstStampUs;
  const moment = (time = NaN) => (Number.isNaN(time) ? undefined : { start: time, end: time });
  return {
    layout,
    channels: { ...table.state, guesses },
    dayBase,
    dayClues: votes.dayClues,
    version: itemValue(items, 'bds.version') ?? '',
    multiplexing: itemValue(items, 'bds.format'),
    array: itemValue(items, 'array') ?? '',
    description: itemValue(items, 'description'),
    span: unite(moment(first), moment(end)),
  };
}

/** Shows `visit` the packets from the file's start, for as long as it gives true. */
function walkOpening(
  source: Walkable,
  file: InputFile,
  layout: Layout,
  channels: ChannelState,
  to: number,
  visit: (walker: Walker) => boolean,
): Promise<void> {
  return walkStream(source, file, layout.blocks, { from: 0, to }, async (stream) => {
    const walker = new Walker(stream, layout, new ChannelTable(channels), { inStep: true, to });
    while ((walker.step() || (await walker.search())) && stream.position < to) {
      if (walker.kind === 'Info' && stream.position > 0) walker.table.define(walker.items);
      if (!visit(walker)) return;
    }
  });
}

/** Guesses the sample formats that no Info packet gives. Knowing them early saves the scan a second pass. */
async function guessFormats(source: Walkable, file: InputFile, layout: Layout, channels: ChannelState, to: number) {
  let { guesses } = channels;
  const open = channels.definitions.filter(({ format }) => !format);
  if (open.length === 0) return guesses;
  await walkOpening(source, file, layout, channels, to, ({ kind, body, stream, table }) => {
    if (kind !== 'Data') return true;
    body.guessFormats(stream.view);
    ({ guesses } = table.state);
    return body.packFormat !== COMPRESSED && open.some((channel) => !table.formatOf(channel));
  });
  return guesses;
}

/** What the first 8 packets say of the checksum, and the first 8 Data packets of the padding. */
class Votes {
  /** Read with a day base of 0: the first packet's start, or else the first Data packet's. */
  firstStampUs = NaN;
  dayClues = 0;
  #packets = 0;
  #dataPackets = 0;
  #dataType: number | undefined;
  #allPadded = true;
  #anyChecksum = false;
  readonly #matches = new Map<Checksum, number>();

  /** Gives true while it wants more. */
  take(walker: Walker): boolean {
    const { view, at } = walker.stream;
    const isData = walker.kind === 'Data';
    if (Number.isNaN(this.firstStampUs) && (this.#packets === 0 || isData))
      this.firstStampUs = stampUs(view, at + AT.startTime, 0);
    this.dayClues |= dayClues(view, at);
    if (this.#packets < VOTING_PACKETS) this.#tryChecksums(walker);
    if (isData) {
      this.#dataPackets += 1;
      this.#dataType ??= walker.field(AT.type);
      this.#allPadded &&= walker.body.itemsAt > at + AT.padding;
    }
    return this.#dataPackets < VOTING_PACKETS;
  }

  get decision(): Pick<Layout, 'dataType' | 'dataPadding' | 'checksum'> {
    const matches = (checksum: Checksum) => this.#matches.get(checksum) ?? 0;
    const best = CHECKSUMS.reduce((a, b) => (matches(b) > matches(a) ? b : a));
    const dataPadding = this.#allPadded ? 2 : 0;
    return {
      dataType: this.#dataType,
      dataPadding: this.#dataPackets > 0 ? dataPadding : undefined,
      checksum: this.#anyChecksum && matches(best) > this.#packets / 2 ? best : undefined,
    };
  }

  #tryChecksums(walker: Walker): void {
    const { view, at } = walker.stream;
    this.#packets += 1;
    this.#anyChecksum ||= walker.field(AT.checksum) !== 0;
    for (const checksum of CHECKSUMS)
      if (checksumHolds(checksum, view, at, walker.length))
        this.#matches.set(checksum, (this.#matches.get(checksum) ?? 0) + 1);
  }
}
