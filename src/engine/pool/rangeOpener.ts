import type { ByteSource } from '../../io/byteSource';
import type { FileRef, OpenSource } from '../../io/inputFile';
import { JoinedFiles } from '../../io/joinedFiles';
import { StreamRelay } from '../../io/streamRelay';
import { entryOf, mapConcurrently, sumOf } from '../../model/collections';
import type { DecodeRange } from '../../parsers/format';

const MIN_JOINED_FILES = 3;
/** How many chains are read at once. Short ones mostly wait. For long ones, two hide the start-up time. */
const CHAINS_AT_ONCE = { short: 8, long: 2 };
const LONG_CHAIN_BYTES = 1024 * 1024;

/** Ranges that one stream serves: they continue each other in a file, or are whole files that were joined. */
type Chain = readonly DecodeRange[];

type Work<Result> = (range: DecodeRange, open: OpenSource) => Promise<Result>;

function continues(before: DecodeRange, range: DecodeRange): boolean {
  return before.to === range.from && range.files.length === 1 && before.files[0] === range.files[0];
}

function chainsOf(ranges: readonly DecodeRange[]): Chain[] {
  const chains: DecodeRange[][] = [];
  for (const [i, range] of ranges.entries())
    if (i > 0 && continues(ranges[i - 1]!, range)) chains.at(-1)!.push(range);
    else chains.push([range]);
  return chains;
}

/** Serves one job with few opens and few streams, which are what costs in a browser. */
export class RangeOpener {
  readonly #sources = new Map<FileRef, Promise<ByteSource>>();
  readonly #relays = new Set<StreamRelay | JoinedFiles>();
  readonly #joined = new Map<DecodeRange, ByteSource>();
  readonly #openSource: OpenSource;

  constructor(openSource: OpenSource) {
    this.#openSource = openSource;
  }

  readonly open: OpenSource = (ref) => entryOf(this.#sources, ref, () => this.#openSource(ref));

  /** Gives what `work` makes of each range. */
  async map<Result>(ranges: readonly DecodeRange[], work: Work<Result>): Promise<Result[]> {
    // In a browser, opening files together is cheaper than one by one. An error surfaces when the file is used.
    for (const { files } of ranges) if (files.length === 1) this.open(files[0]!.ref).catch(() => undefined);
    const chains = chainsOf(ranges);
    const knownBytes = sumOf(ranges, ({ from, to }) => (Number.isFinite(to) ? to - from : 0));
    const atOnce = CHAINS_AT_ONCE[knownBytes / chains.length >= LONG_CHAIN_BYTES ? 'long' : 'short'];
    const results = new Map<DecodeRange, Result>();
    const follow = async (chain: Chain) => {
      let next = 0;
      for await (const result of this.#along(chain, work)) results.set(chain[next++]!, result);
    };
    const joined = await this.#join(chains);
    await mapConcurrently([joined, ...chains.filter(([first]) => !joined.includes(first!))], follow, atOnce);
    return ranges.map((range) => results.get(range)!);
  }

  /** Joins the chains that are whole files into one chain with one stream, where the platform can do that. */
  async #join(chains: readonly Chain[]): Promise<Chain> {
    const wholes: { range: DecodeRange; source: ByteSource }[] = [];
    for (const [range, next] of chains) {
      if (!range || next || range.from > 0 || range.files.length !== 1 || range.files[0]!.ref.kind !== 'shelved')
        continue;
      const source = await this.open(range.files[0]!.ref).catch(() => undefined);
      if (source?.join && range.to >= source.size) wholes.push({ range, source });
    }
    if (wholes.length < MIN_JOINED_FILES) return [];
    const files = wholes.map(({ source }) => source);
    const joined = new JoinedFiles(files, files[0]!.join!(files));
    this.#relays.add(joined);
    for (const [i, { range }] of wholes.entries()) this.#joined.set(range, joined.sources[i]!);
    return wholes.map(({ range }) => range);
  }

  /** Yields what `work` makes of each range in turn. */
  async *#along<Result>(chain: Chain, work: Work<Result>) {
    let relay: StreamRelay | undefined;
    const open: OpenSource = async (ref) => {
      const source = await this.open(ref);
      if (chain.length === 1 || ref !== chain[0]!.files[0]!.ref || !source.stream) return source;
      this.#relays.add((relay ??= new StreamRelay(source, chain.at(-1)!.to - chain[0]!.from)));
      return relay;
    };
    for (const range of chain) {
      const joined = this.#joined.get(range);
      const openJoined: OpenSource = (ref) => (ref === range.files[0]!.ref ? Promise.resolve(joined!) : this.open(ref));
      yield await work(range, joined ? openJoined : open);
    }
    relay?.close();
  }

  /** Ends the streams of chains that were not followed to their end. */
  close(): void {
    for (const relay of this.#relays) relay.close();
  }
}
