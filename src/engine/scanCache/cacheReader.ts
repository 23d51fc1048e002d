import type { InputFile } from '../../io/inputFile';
import { entryOf, mapConcurrently } from '../../model/collections';
import type { Piece } from '../../parsers/format';
import type { Summary } from '../pool/jobs';
import type { Archive } from './archive';
import { type FileFacts, sameStat } from './fileFacts';
import type { Match } from './matches';
import type { KeptResult } from './page';
import { resolvedPath } from './paths';
import type { Fingerprint } from './store';

const CONCURRENT_PAGES = 4;

/** A cached result, with a fingerprint of a file that was scanned along with it. */
interface Candidate {
  result: KeptResult;
  fingerprint: Fingerprint;
}

function rangeKey({ from, to, variant = '' }: Pick<Piece, 'from' | 'to' | 'variant'>): string {
  return `${from} ${to} ${variant}`;
}

/** Finds cached results for a scan's files, wherever their folder is now. */
export class CacheReader {
  /** By paths, then by range. A file that changed has a result for each of its states. */
  readonly #results = new Map<string, Map<string, Candidate[]>>();
  readonly #lookalikes = new Map<Fingerprint, Promise<boolean>>();
  readonly #byPath: ReadonlyMap<string, InputFile>;
  readonly #facts: FileFacts;

  /** `byPath` holds the files that have been planned so far. */
  constructor(byPath: ReadonlyMap<string, InputFile>, facts: FileFacts) {
    this.#byPath = byPath;
    this.#facts = facts;
  }

  /** Pages that are damaged or gone are left out, and their pieces are scanned again. */
  async load(archive: Archive, matches: readonly Match[], signal?: AbortSignal): Promise<void> {
    const pages = matches.flatMap((match) =>
      Array.from({ length: match.kept.pages }, (_, index) => ({ match, index })),
    );
    const loadPage = async ({ match, index }: (typeof pages)[number]) => {
      signal?.throwIfAborted();
      const page = await archive.page(match.kept.id, index);
      if (page) this.#add(page.results, page.fingerprint, match.root);
    };
    // If the store stops answering or the scan is closed, the pages that did load can still be used.
    await mapConcurrently(pages, loadPage, CONCURRENT_PAGES).catch(() => undefined);
  }

  /** The piece's result, if its files are as they were. */
  async of(piece: Piece): Promise<Summary | undefined> {
    const ranges = this.#results.get(piece.files.map(({ path }) => path).join('\0'));
    const result = await this.#current(ranges?.get(rangeKey(piece)) ?? [], piece.files);
    if (!result) return undefined;
    const { chunks, tables, notes, ranOut, files } = result;
    const stats = new Map(files.map(({ size, modified }, i) => [piece.files[i]!.id, { size, modified }]));
    return { chunks, tables, notes, ranOut, stats };
  }

  /** Whether any of the file was scanned as it is now. */
  async holds(file: InputFile): Promise<boolean> {
    const candidates = [...(this.#results.get(file.path)?.values() ?? [])].flat();
    return (await this.#current(candidates, [file])) !== undefined;
  }

  #add(results: readonly KeptResult[], stored: Fingerprint, root: string): void {
    const fingerprint = { ...stored, path: resolvedPath(root, stored.path) };
    for (const result of results) {
      const paths = result.files.map(({ path }) => resolvedPath(root, path)).join('\0');
      const ranges = entryOf(this.#results, paths, () => new Map());
      entryOf(ranges, rangeKey(result), () => []).push({ result, fingerprint });
    }
  }

  async #current(candidates: readonly Candidate[], files: readonly InputFile[]): Promise<KeptResult | undefined> {
    if (candidates.length === 0) return undefined;
    const now = await Promise.all(files.map((file) => this.#facts.stat(file)));
    for (const { result, fingerprint } of candidates)
      if (result.files.every((then, i) => sameStat(then, now[i])) && !(await this.#isLookalike(fingerprint)))
        return result;
    return undefined;
  }

  #isLookalike(fingerprint: Fingerprint): Promise<boolean> {
    return entryOf(
      this.#lookalikes,
      fingerprint,
      async () => (await this.#facts.compare(this.#byPath.get(fingerprint.path), fingerprint)) === 'lookalike',
    );
  }
}
