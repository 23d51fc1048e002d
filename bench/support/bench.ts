import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, rmSync, statfsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { serveFolder } from '../../e2e/support/staticServer';
import { causeOf } from '../../src/model/wording';
import { bytesOf, type Card, writeCard } from '../cards/card';
import type { Options } from './options';
import { Tab } from './tab';
import { GB, printRow, sizeText } from './table';

const SPARE_DISK_BYTES = GB;
const SECTOR_BYTES = 4096;

/** A card on the disk. */
export interface Written extends Card {
  path: string;
  bytes: number;
}

/** What all rows share: the options, the served page, and a folder that is deleted however the run ends. */
export class Bench {
  static async start(options: Options): Promise<Bench> {
    if (!existsSync('dist/index.html')) throw new Error('The page is not built. Run "npm run build" first.');
    if (process.platform !== 'linux') throw new Error('The benchmarks need Linux, whose /proc tells of memory.');
    mkdirSync(options.data, { recursive: true });
    const folder = mkdtempSync(resolve(options.data, 'tracedrop-bench-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(130));
    return new Bench(options, folder, await serveFolder('dist'));
  }

  private constructor(
    readonly options: Options,
    readonly folder: string,
    private readonly server: { url: string; close(): void },
  ) {}

  scaled(amount: number): number {
    return Math.round(amount * this.options.scale);
  }

  /** A failure becomes a row and the exit status, and the other rows go on. */
  async attempt(what: string, work: () => Promise<void>): Promise<void> {
    const began = performance.now();
    try {
      await work();
    } catch (error) {
      printRow({ what, result: 'failed', target: '', met: false, detail: causeOf(error).split('\n')[0] });
      process.exitCode = 1;
    }
    console.error(`${what} took ${Math.round((performance.now() - began) / 1000)} s`);
  }

  async repeat<Result>(run: (turn: number) => Promise<Result>): Promise<Result[]> {
    const results: Result[] = [];
    for (let turn = 0; turn < this.options.runs; turn++) results.push(await run(turn));
    return results;
  }

  /** Writes the cards, and deletes them after `work`. */
  async withCards<Result>(cards: readonly Card[], work: (...written: Written[]) => Promise<Result>): Promise<Result> {
    const needed = cards.reduce(
      (sum, card) => sum + bytesOf(card) + card.files.length * SECTOR_BYTES,
      SPARE_DISK_BYTES,
    );
    const { bavail, bsize } = statfsSync(this.folder);
    if (bavail * bsize < needed)
      throw new Error(
        `it needs ${sizeText(needed)} in ${this.options.data}, where ${sizeText(bavail * bsize)} are free`,
      );
    const written = cards.map((card) => ({
      ...card,
      path: mkdtempSync(join(this.folder, 'card-')),
      bytes: bytesOf(card),
    }));
    try {
      for (const card of written) writeCard(card, card.path);
      // Otherwise the system would still be writing while we measure.
      spawnSync('sync', ['--file-system', this.folder]);
      return await work(...written);
    } finally {
      for (const { path } of written) rmSync(path, { recursive: true });
    }
  }

  /** Opens the page in a new browser with a new profile, which remembers nothing. */
  async withTab<Result>(work: (tab: Tab) => Promise<Result>, url = this.server.url): Promise<Result> {
    const profile = mkdtempSync(join(this.folder, 'profile-'));
    const tab = await Tab.launch(profile, url);
    try {
      await tab.load();
      return await work(tab);
    } finally {
      await tab.close();
      rmSync(profile, { recursive: true, force: true, maxRetries: 5 });
    }
  }

  close(): void {
    this.server.close();
  }
}
