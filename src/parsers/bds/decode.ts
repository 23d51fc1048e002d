import type { Disk } from '../../io/disk';
import { MAX_PLACES } from '../../model/finding';
import type { NumberSamples, Rails } from '../../model/samples';
import { SECOND_US, type Span, widen } from '../../model/time';
import { plainRate } from '../../model/wording';
import { FILL_VALUE, findFills } from '../fillValue';
import type { DecodeRange } from '../format';
import type { Sink, TrackWriter } from '../sink';
import { ChannelTable, type Definition } from './channelTable';
import { COMPRESSED, PACK_FORMATS } from './dataBody';
import { addFault, type Topic } from './faults';
import { AT } from './header';
import { itemValue } from './items';
import type { DayBase } from './layout';
import { type ChannelUse, lossBetween, MAX_REMARKS, noCounts, type Notes, type Numbered, type Params } from './notes';
import { isIntact } from './packetKernels';
import { faultsOfSkip, type Skip } from './skips';
import { walkStream } from './stream';
import { dayClues, stampUs } from './time';
import { Walker } from './walker';

export const INT16_RAILS: Rails = { low: -32768, high: 32767 };
/** How far a packet's own sample period may be from the nominal one before it is reported, and before it is not used. */
const ODD_PERIOD_SHARE = 0.02;
const WRONG_PERIOD_SHARE = 0.2;
const MAX_REMARK_LETTERS = 200;
const MAX_CODES = 32;

export function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { layout, channels } = range.params;
  const inStep = range.params.inStep || range.resume !== undefined;
  return walkStream(disk, range.files[0]!, layout.blocks, range, async (stream) => {
    const walker = new Walker(stream, layout, new ChannelTable(channels), { inStep, to: range.to });
    const decoder = new PacketDecoder(walker, range.params, sink);
    const { notes } = decoder;
    let found = await walker.search();
    if (found) notes.began = stream.position;
    if (!inStep) notes.lead = walker.skip;
    for (;;) {
      if (walker.skip && walker.skip !== notes.lead) decoder.takeSkip(walker.skip);
      if (!found || stream.position >= range.to) break;
      decoder.takePacket();
      found = walker.step() || (await walker.search());
    }
    notes.exit = { position: stream.position, inStep: found };
    if (walker.table.changed) notes.channels = walker.table.state;
    return notes;
  });
}

/** Writes each packet's samples to the sink, and the rest to the notes. */
class PacketDecoder {
  readonly notes: Notes = {
    exit: { position: 0, inStep: false },
    uses: new Map(),
    streamlets: new Map(),
    tallies: new Map(),
    counts: noCounts(),
    codes: new Set(),
    remarks: [],
    dayClues: 0,
  };
  readonly #packet: Numbered = { sequence: 0, position: 0, length: 0, startUs: NaN, endUs: NaN };
  readonly #tracks = new Map<string, { rails?: Rails; writer: TrackWriter }>();
  readonly #dataCodes = new Set<number>();
  readonly #walker: Walker;
  readonly #dayBase: DayBase;
  readonly #clipping: readonly string[];
  readonly #sink: Sink;

  constructor(walker: Walker, { dayBase, clipping = [] }: Params, sink: Sink) {
    this.#walker = walker;
    this.#dayBase = dayBase;
    this.#clipping = clipping;
    this.#sink = sink;
  }

  takeSkip(skip: Skip): void {
    if (skip.next === 'unknown') this.notes.tail = skip;
    else for (const fault of faultsOfSkip(skip)) addFault(this.notes.tallies, fault);
  }

  takePacket(): void {
    const walker = this.#walker;
    const { stream, kind, length, layout, table } = walker;
    const { view, at } = stream;
    const packet = this.#packet;
    // A read from a mark knows only the channels of the piece's start, so no mark is set once they change.
    if (!table.changed) this.#sink.mark(stream.position);
    packet.sequence = walker.field(AT.sequence);
    packet.position = stream.position;
    packet.length = length;
    packet.startUs = stampUs(view, at + AT.startTime, this.#dayBase);
    packet.endUs = stampUs(view, at + AT.endTime, this.#dayBase);
    this.notes.dayClues |= dayClues(view, at);
    this.notes.counts[kind] += 1;
    this.#count(walker.field(AT.streamlet));
    if (layout.checksum && !isIntact(layout.checksum, stream, at, length))
      this.#report('checksum', kind === 'Data' ? walker.body.numSamples * walker.body.channels.length : 0);

    if (kind === 'Data') this.#takeData();
    else if (kind === 'Info') for (const channel of table.define(walker.items)) this.#use(channel);
    else if (kind === 'InfoExtra') this.#takeExtra();
    else this.#report('unsupported', length, walker.obstacle);
  }

  #count(number: number): void {
    const packet = this.#packet;
    const streamlet = this.notes.streamlets.get(number);
    if (!streamlet) {
      this.notes.streamlets.set(number, { first: { ...packet }, last: { ...packet }, channels: this.#channelIds() });
      return;
    }
    const { last } = streamlet;
    if (packet.sequence > last.sequence + 1)
      addFault(this.notes.tallies, lossBetween(last, packet, number, this.#channelIds())!);
    last.sequence = packet.sequence;
    last.endUs = packet.endUs;
  }

  #takeExtra(): void {
    this.#noteCode(`InfoExtra type ${this.#walker.field(AT.type)}`);
    const [first, ...others] = this.#walker.items;
    if (first) this.#remark(`${first.name}: ${first.value}${others.length > 0 ? ` (and ${others.length} more)` : ''}`);
  }

  #takeData(): void {
    const { body, stream } = this.#walker;
    const count = body.numSamples;
    if (count === 0) return this.#takeLog();
    body.guessFormats(stream.view);
    this.#noteDataCodes();
    const { startUs, endUs } = this.#packet;
    const stampedHz = (count * SECOND_US) / (endUs - startUs);
    let oddNominalHz = 0;
    let untimed = 0;
    for (const channel of body.channels) {
      const samples = body.nextSeries(stream, channel);
      const use = this.#use(channel);
      const stray = Math.abs((endUs - startUs) * channel.rateHz - count * SECOND_US) / (count * SECOND_US);
      const isStamped = channel.rateHz > 0 ? stray <= WRONG_PERIOD_SHARE : endUs > startUs;
      const rateHz = isStamped ? stampedHz : channel.rateHz;
      if (Number.isNaN(startUs) || rateHz === 0) {
        untimed += count;
        continue;
      }
      if (channel.rateHz > 0 && stray > ODD_PERIOD_SHARE) oddNominalHz = channel.rateHz;
      if (isStamped) {
        use.stampedSamples += count;
        use.stampedUs += endUs - startUs;
      }
      const writer = this.#writer(channel);
      if (use.format !== 'Int16' && this.#noteFills(use, samples, count, rateHz)) writer.setFill?.(FILL_VALUE);
      writer.record(startUs, rateHz);
      writer.write(samples, 0, count);
      this.#cover(startUs, startUs + (count * SECOND_US) / rateHz);
    }
    if (oddNominalHz > 0) this.#reportRate(stampedHz, oddNominalHz);
    if (untimed > 0) this.#report('untimed', untimed, Number.isNaN(startUs) ? 'no start time' : 'no end time or rate');
  }

  /** Whether the packet at hand holds fill values. */
  #noteFills(use: ChannelUse, samples: NumberSamples, count: number, rateHz: number): boolean {
    const found = findFills(samples, count);
    if (found?.areClipping) use.clips = true;
    if (!found || found.areClipping || this.#clipping.includes(use.definition.id)) return false;
    const timeOf = (index: number) => this.#packet.startUs + (index * SECOND_US) / rateHz;
    const fills = (use.fills ??= { samples: 0, spans: [] });
    fills.samples += found.count;
    if (fills.spans.length < MAX_PLACES) fills.spans.push({ start: timeOf(found.from), end: timeOf(found.to) });
    return true;
  }

  #takeLog(): void {
    const text = itemValue(this.#walker.items, 'log');
    if (text === undefined) return;
    this.notes.counts.Log += 1;
    this.#remark(text);
  }

  #remark(text: string): void {
    const { position, startUs } = this.#packet;
    if (Number.isNaN(startUs) || this.notes.remarks.length >= MAX_REMARKS) return;
    const short = text.length > MAX_REMARK_LETTERS ? `${text.slice(0, MAX_REMARK_LETTERS)}…` : text;
    this.notes.remarks.push({ position, time: startUs, text: short.replace(/\s+/g, ' ').trim() });
  }

  #noteDataCodes(): void {
    const { body, stream, table } = this.#walker;
    const code = stream.bytes[stream.at + AT.sampleFormat]!;
    const hasByteCounts = body.packFormat === COMPRESSED && body.hasByteCounts;
    const key = code * 8 + body.packFormat * 2 + Number(hasByteCounts);
    if (this.#dataCodes.has(key)) return;
    this.#dataCodes.add(key);
    const packing = `${PACK_FORMATS[body.packFormat]}${hasByteCounts ? ' with byte counts' : ''}`;
    this.#noteCode(`packFormat ${body.packFormat} (${packing})`);
    this.#noteCode(`sampleFormat ${code} (${table.formatOf(body.channels[0]!) ?? 'integers'})`);
  }

  #noteCode(text: string): void {
    if (this.notes.codes.size < MAX_CODES) this.notes.codes.add(text);
  }

  #use(definition: Definition): ChannelUse {
    let use = this.notes.uses.get(definition.id);
    if (!use) this.notes.uses.set(definition.id, (use = { definition, stampedSamples: 0, stampedUs: 0 }));
    use.format ??= this.#walker.table.formatOf(definition);
    if (!definition.format && !definition.undeclared && (definition.rateHz > 0 || this.#walker.kind === 'Data'))
      use.lacksFormat = true;
    return use;
  }

  #writer(channel: Definition): TrackWriter {
    const rails = this.#walker.table.formatOf(channel) === 'Int16' ? INT16_RAILS : undefined;
    let track = this.#tracks.get(channel.id);
    if (!track || track.rails !== rails)
      this.#tracks.set(channel.id, (track = { rails, writer: this.#sink.track(channel.id, rails) }));
    return track.writer;
  }

  #cover(start: number, end: number): void {
    widen((this.notes.span ??= { start, end }), start, end);
  }

  #reportRate(stampedHz: number, nominalHz: number): void {
    const isRate = stampedHz > 0 && Number.isFinite(stampedHz);
    const detail = `give ${plainRate(stampedHz)} for a nominal ${plainRate(nominalHz)}`;
    this.#report('rate', 1, isRate ? detail : 'put its end no later than its start');
  }

  #report(topic: Topic, amount: number, detail?: string): void {
    const { position, length, startUs, endUs } = this.#packet;
    const span: Span | undefined = Number.isNaN(startUs)
      ? undefined
      : { start: startUs, end: endUs > startUs ? endUs : startUs };
    addFault(this.notes.tallies, { topic, position, length, amount, span, channels: this.#channelIds(), detail });
  }

  #channelIds(): string[] {
    const { kind, body } = this.#walker;
    return kind === 'Data' ? body.channels.map(({ id }) => id) : [];
  }
}
