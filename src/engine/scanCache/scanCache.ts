import type { InputFile, OpenSource } from '../../io/inputFile';
import { mapConcurrently, sumOf } from '../../model/collections';
import { listed } from '../../model/wording';
import type { Piece } from '../../parsers/format';
import type { Summary } from '../pool/jobs';
import { weightOf } from '../pool/weight';
import type { Archive } from './archive';
import { CONCURRENT_STATS, FileFacts } from './fileFacts';
import { CacheWriter, type Subject } from './cacheWriter';
import { confirmMatches, type Match, matchNames } from './matches';
import { MAX_WAIT_MS, MAX_FILES_WITHOUT_PREVIEW, withTimeout } from './timeout';
import { CacheReader } from './cacheReader';

const PIECES_PER_STEP = 4096;

export interface CacheContext {
  archive: Archive;
  openSource: OpenSource;
}

/** What the cache tells its scan. */
export interface CacheListener {
  recalled(results: [Piece, Summary][]): void;
  /** Called when `isRecalling` may have become false. */
  changed(): void;
}

/** Reads and writes the cache for one scan, from its first plan until it is exact. */
export class ScanCache {
  readonly #byPath = new Map<string, InputFile>();
  readonly #closing = new AbortController();
  #writer: CacheWriter | undefined;
  #reader: Promise<CacheReader | undefined> | undefined;
  #recalls: Promise<unknown> = Promise.resolve();
  #recallsUnderWay = 0;
  /** Whether a cached scan has files of these names. It is true until that is known. */
  #promising = true;
  readonly #context: CacheContext;
  readonly #format: string;
  readonly #listener: CacheListener;

  constructor(context: CacheContext, format: string, listener: CacheListener) {
    this.#context = context;
    this.#format = format;
    this.#listener = listener;
  }

  /** Whether reading files now would probably be wasted. */
  get isRecalling(): boolean {
    return this.#recallsUnderWay > 0 && this.#promising;
  }

  /** Looks for the results that a plan still lacks. They go to the listener, perhaps much later. */
  recall(plan: readonly Piece[], missing: readonly Piece[]): void {
    if (!this.#reader && sumOf(missing, weightOf) < this.#context.archive.options.leastBytes) return;
    for (const { files } of plan) for (const file of files) this.#byPath.set(file.path, file);
    if (missing.length === 0 || this.#byPath.size === 0) return;
    const reader = (this.#reader ??= this.#begin());
    this.#recallsUnderWay += 1;
    this.#recalls = this.#recalls
      .then(async () => this.#offer(await reader, missing))
      .finally(() => {
        this.#recallsUnderWay -= 1;
        this.#listener.changed();
      });
  }

  /** Resolves when a preview should no longer wait to see whether it is needed. */
  async beforePreview(): Promise<void> {
    if (!this.isRecalling || this.#byPath.size > MAX_FILES_WITHOUT_PREVIEW) return;
    await this.#context.archive.answered;
    if (this.isRecalling) await withTimeout(MAX_WAIT_MS, this.#recalls);
  }

  keep(piece: Piece, summary: Summary): void {
    this.#writer?.keep(piece, summary);
  }

  /** Writes the pending results, and stops reading from the cache. */
  close(): void {
    this.#writer?.flush();
    this.#closing.abort();
  }

  async #begin(): Promise<CacheReader | undefined> {
    const { archive, openSource } = this.#context;
    const files = [...this.#byPath.values()];
    const label = listed([...new Set(files.map(({ path }) => path.split('/', 1)[0]!))], 3);
    const subject = { format: this.#format, label, files, facts: new FileFacts(openSource) };
    const matching = this.#match(subject);
    this.#writer = new CacheWriter(archive, subject, matching);

    const matches = await matching;
    if (matches.length === 0) return undefined;
    const reader = new CacheReader(this.#byPath, subject.facts);
    await reader.load(archive, matches, this.#closing.signal);
    for (const { kept } of matches) archive.touch(kept.id, label);
    return reader;
  }

  async #match({ format, files, facts }: Subject): Promise<Match[]> {
    const { scans, answered } = this.#context.archive;
    // The scan starts without a store that is slow to answer, and still takes what comes late.
    if (!(await Promise.race([scans, answered]))) {
      this.#promising = false;
      this.#listener.changed();
    }
    const ofFormat = (await scans).filter((kept) => kept.format === format);
    const matches = await confirmMatches(matchNames(ofFormat, files), this.#byPath, facts);
    this.#promising = matches.length > 0;
    return matches;
  }

  async #offer(reader: CacheReader | undefined, pieces: readonly Piece[]): Promise<void> {
    const { signal } = this.#closing;
    for (let from = 0; reader && from < pieces.length && !signal.aborted; from += PIECES_PER_STEP) {
      const step = pieces.slice(from, from + PIECES_PER_STEP);
      const summaries = await mapConcurrently(step, (piece) => reader.of(piece), CONCURRENT_STATS);
      const found = step.flatMap((piece, i): [Piece, Summary][] => (summaries[i] ? [[piece, summaries[i]]] : []));
      if (found.length > 0 && !signal.aborted) this.#listener.recalled(found);
    }
  }
}
