import { entryOf, groupBy } from '../../model/collections';
import type { Item } from './items';

const SAMPLE_FORMATS = ['Int16', 'Int32', 'Float32'] as const;
export type SampleFormat = (typeof SAMPLE_FORMATS)[number];

/** A channel, as the `channelN` items of an Info packet define it. */
export interface Definition {
  number: number;
  id: string;
  network: string;
  station: string;
  source: string;
  /** 0 if it is not given. */
  rateHz: number;
  /** Absent if it is not given or not recognised. */
  format?: SampleFormat;
  streamlet?: number;
  /** Packets use its number, and no Info packet defines it. */
  undeclared?: boolean;
}

/** All that earlier packets tell about how to read later ones. It is posted between workers. */
export interface ChannelState {
  definitions: Definition[];
  /** The first source of each id, which keeps the id to itself. */
  sources: [id: string, source: string][];
  /** Formats that were decided from a channel's first packet. */
  guesses: [id: string, format: SampleFormat][];
}

export const NO_CHANNELS: ChannelState = { definitions: [], sources: [], guesses: [] };
const MAX_CACHED_RANGES = 1024;

function definitionOf(number: number, fields: Map<string, string>): Definition {
  const text = (name: string) => fields.get(name) ?? '';
  const rateHz = Number(text('sampleRate'));
  const formatName = text('sampleFormat').trim().toLowerCase();
  return {
    number,
    id: ['network', 'station', 'auxId', 'channel'].map(text).join('.'),
    network: text('network'),
    station: text('station'),
    source: text('source'),
    rateHz: rateHz > 0 && Number.isFinite(rateHz) ? rateHz : 0,
    format: SAMPLE_FORMATS.find((format) => format.toLowerCase() === formatName),
    streamlet: /^\s*\d+\s*$/.test(text('streamlet')) ? Number(text('streamlet')) : undefined,
  };
}

function definitionsIn(items: readonly Item[]): Definition[] {
  const channels = new Map<number, Map<string, string>>();
  for (const { name, value } of items) {
    const [, number, field] = /^channel(\d{1,9})\.(.+)$/.exec(name) ?? [];
    if (field) entryOf(channels, Number(number), () => new Map()).set(field, value);
  }
  return Array.from(channels, ([number, fields]) => definitionOf(number, fields)).sort(byNumber);
}

function byNumber(a: Definition, b: Definition): number {
  return a.number - b.number;
}

/** The channels in force at one place in a file. */
export class ChannelTable {
  /** Whether it has learnt anything since it was made. */
  changed = false;
  #definitions: Definition[] = [];
  #byStreamlet = new Map<number | undefined, Definition[]>();
  readonly #byFirstNumber = new Map<number, Definition[]>();
  readonly #sources: Map<string, string>;
  readonly #guesses: Map<string, SampleFormat>;

  constructor({ definitions, sources, guesses }: ChannelState) {
    this.#sources = new Map(sources);
    this.#guesses = new Map(guesses);
    this.#adopt(definitions);
  }

  get state(): ChannelState {
    return { definitions: this.#definitions, sources: [...this.#sources], guesses: [...this.#guesses] };
  }

  /** Takes in an Info packet, and gives the channels that it defines. They replace those of their number or streamlet. */
  define(items: readonly Item[]): Definition[] {
    const fresh = definitionsIn(items).map((one) => {
      const isFirst = entryOf(this.#sources, one.id, () => one.source) === one.source;
      return isFirst ? one : { ...one, id: `${one.id}@${one.source}` };
    });
    const numbers = new Set(fresh.map(({ number }) => number));
    const streamlets = new Set(fresh.map(({ streamlet }) => streamlet));
    const kept = this.#definitions.filter(
      ({ number, streamlet }) => !numbers.has(number) && (streamlet === undefined || !streamlets.has(streamlet)),
    );
    const definitions = [...kept, ...fresh].sort(byNumber);
    if (JSON.stringify(definitions) !== JSON.stringify(this.#definitions)) {
      this.changed = true;
      this.#adopt(definitions);
    }
    return fresh;
  }

  /** The `count` channels of a Data packet. */
  channelsOf(streamlet: number, count: number, channelNum: number): readonly Definition[] {
    const matching = this.#byStreamlet.get(streamlet);
    if (matching?.length === count) return matching;
    const first = Math.max(channelNum, 1);
    const known = this.#byFirstNumber.get(first);
    return known?.length === count ? known : this.#countUp(first, count);
  }

  formatOf({ id, format }: Definition): SampleFormat | undefined {
    return format ?? this.#guesses.get(id);
  }

  guess({ id }: Definition, format: SampleFormat): void {
    this.#guesses.set(id, format);
    this.changed = true;
  }

  #countUp(first: number, count: number): Definition[] {
    const numbered = new Map(this.#definitions.map((one) => [one.number, one]));
    const channels = Array.from({ length: count }, (_, i) => {
      const number = first + i;
      return numbered.get(number) ?? { ...definitionOf(number, new Map()), id: `channel${number}`, undeclared: true };
    });
    if (this.#byFirstNumber.size >= MAX_CACHED_RANGES) this.#byFirstNumber.clear();
    this.#byFirstNumber.set(first, channels);
    return channels;
  }

  #adopt(definitions: Definition[]): void {
    this.#definitions = definitions;
    this.#byStreamlet = groupBy(definitions, ({ streamlet }) => streamlet);
    this.#byFirstNumber.clear();
  }
}
