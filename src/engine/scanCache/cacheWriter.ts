import type { InputFile } from '../../io/inputFile';
import { spread } from '../../model/collections';
import type { Piece } from '../../parsers/format';
import type { Summary } from '../pool/jobs';
import type { Archive } from './archive';
import { buildFor } from './decoderBuild';
import type { FileFacts } from './fileFacts';
import type { Match } from './matches';
import { type KeptResult, packPage, tableBytes } from './page';
import { commonRoot, relativePath } from './paths';
import type { Fingerprint } from './store';

const PAGE_BYTES = 8 * 1024 * 1024;
const PAGE_RESULTS = 2000;
const FINGERPRINTS = 8;
/** Results wait a tenth of the time that the scan has run, within these limits: few pages, and little to lose. */
const WAIT_MS = { least: 3000, most: 30_000, share: 1 / 10 };

/** The files of a scan's first plan, and what they are kept as. */
export interface Subject {
  format: string;
  label: string;
  files: readonly InputFile[];
  facts: FileFacts;
}

/** Writes one scan's results to the cache in the background, a page at a time. */
export class CacheWriter {
  #waiting: [Piece, Summary][] = [];
  #waitingBytes = 0;
  #timer: ReturnType<typeof setTimeout> | undefined;
  #home: Match | undefined;
  #failed = false;
  readonly #began = performance.now();
  readonly #archive: Archive;
  readonly #subject: Subject;
  readonly #matches: Promise<Match[]>;

  /** Results join the first of the `matches`, if there is one. */
  constructor(archive: Archive, subject: Subject, matches: Promise<Match[]>) {
    this.#archive = archive;
    this.#subject = subject;
    this.#matches = matches;
  }

  keep(piece: Piece, summary: Summary): void {
    if (this.#failed || !isWorthKeeping(piece, summary)) return;
    this.#waiting.push([piece, summary]);
    this.#waitingBytes += tableBytes(summary);
    if (this.#waitingBytes >= PAGE_BYTES || this.#waiting.length >= PAGE_RESULTS) return this.flush();
    const waitMs = Math.min(WAIT_MS.most, Math.max(WAIT_MS.least, (performance.now() - this.#began) * WAIT_MS.share));
    this.#timer ??= setTimeout(() => this.flush(), waitMs);
  }

  flush(): void {
    const waiting = this.#waiting;
    clearTimeout(this.#timer);
    this.#timer = undefined;
    this.#waiting = [];
    this.#waitingBytes = 0;
    if (waiting.length > 0) void this.#archive.inTurn(() => this.#write(waiting)).then((ok) => (this.#failed ||= !ok));
  }

  async #write(scanned: [Piece, Summary][]): Promise<void> {
    if (this.#failed) return;
    const home = (this.#home ??= (await this.#matches)[0] ?? (await this.#newHome()));
    const fingerprint = home && (await this.#fingerprint(scanned.at(-1)![0].files[0]!, home.root));
    if (!fingerprint) return;
    const results = await Promise.all(scanned.map(([piece, summary]) => this.#describe(piece, summary, home.root)));
    const page = packPage(results.flat(), fingerprint);
    await this.#archive.append({ ...home.kept, label: this.#subject.label }, page);
  }

  async #newHome(): Promise<Match | undefined> {
    const { format, label, files } = this.#subject;
    const root = commonRoot(files);
    const found = await Promise.all(spread(files, FINGERPRINTS).map((file) => this.#fingerprint(file, root)));
    const fingerprints = found.filter((fingerprint) => fingerprint !== undefined);
    if (fingerprints.length === 0) return undefined;
    const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
    const build = buildFor(this.#archive.options.build, [format]);
    return { root, kept: { id, build, format, label, witnesses: fingerprints, usedAt: 0, pages: 0, storedBytes: 0 } };
  }

  async #fingerprint(file: InputFile, root: string): Promise<Fingerprint | undefined> {
    const taken = await this.#subject.facts.fingerprint(file);
    return taken && { ...taken, path: relativePath(root, file.path) };
  }

  async #describe(
    piece: Piece,
    { chunks, tables, notes, ranOut, stats }: Summary,
    root: string,
  ): Promise<KeptResult[]> {
    const files: KeptResult['files'] = [];
    for (const file of piece.files) {
      // The size and date are those that the decoder saw, unless it had no need to open the file.
      const stat = stats.get(file.id) ?? (await this.#subject.facts.stat(file));
      if (!stat?.modified) return [];
      files.push({ ...stat, path: relativePath(root, file.path) });
    }
    return [{ files, from: piece.from, to: piece.to, variant: piece.variant ?? '', chunks, tables, notes, ranOut }];
  }
}

/** A file without a date, such as a sample made in memory, could change unseen. */
function isWorthKeeping({ files }: Piece, { failure, stats }: Summary): boolean {
  const isCheckable = ([id, { modified }]: [number, { modified: number }]) =>
    modified !== 0 && files.some((file) => file.id === id);
  return !failure && files.length > 0 && [...stats].every(isCheckable);
}
