import { type BrowserContext, chromium, type Page } from '@playwright/test';
import { App } from '../../e2e/support/app';
import { findChromium, QUIET_FLAGS } from '../../scripts/chromium.mjs';
import { sumOf } from '../../src/model/collections';
import type { Card } from '../cards/card';
import { procFile, statusBytes } from './memory';
import { checkCounts } from './programs';

const MAX_WAIT_MS = 180_000;
const LONGEST_STEP_MS = 15_000;
const REST_MS = 200;
const MAX_RESTS = 15;
const TICK_MS = 10;
const SAMPLES_COLUMN = 3;

type Mark = 'listed' | 'first-plot' | 'scanned';

/** The built page in a browser of its own. */
export class Tab {
  readonly app: App;
  #pids: number[] = [];
  readonly #faults: string[] = [];

  static async launch(profile: string, url: string): Promise<Tab> {
    const context = await chromium.launchPersistentContext(profile, {
      executablePath: findChromium(),
      args: [...QUIET_FLAGS, '--js-flags=--expose-gc'],
      viewport: { width: 1440, height: 900 },
      handleSIGINT: false,
      // Each run is a first visit, and keeping the page for offline use would compete with it.
      serviceWorkers: 'block',
    });
    context.setDefaultTimeout(LONGEST_STEP_MS);
    return new Tab(context, context.pages()[0]!, url);
  }

  private constructor(
    readonly context: BrowserContext,
    readonly page: Page,
    readonly url: string,
  ) {
    this.app = new App(page);
    page.on('pageerror', ({ message }) => this.#faults.push(message));
  }

  async load(): Promise<void> {
    await this.page.goto(this.url);
    await this.page
      .getByRole('button', { name: / sample/ })
      .first()
      .waitFor();
    const session = await this.context.browser()!.newBrowserCDPSession();
    this.#pids = (await session.send('SystemInfo.getProcessInfo')).processInfo.map(({ id }) => id);
    await session.detach();
    await this.#rest();
  }

  /** Waits until the browser has finished starting, as it has long before a user drops a card. */
  async #rest(): Promise<void> {
    for (let turns = 0, before = -Infinity; turns < MAX_RESTS && this.busyMs() - before > REST_MS / 5; turns++) {
      before = this.busyMs();
      await this.page.waitForTimeout(REST_MS);
    }
  }

  /** The processor time that all the browser's processes have used so far. */
  busyMs(): number {
    return this.#sum('stat', (text) => sumOf(text.split(') ')[1]!.split(' ').slice(11, 13), Number) * TICK_MS);
  }

  #sum(file: 'stat' | 'io', valueOf: (text: string) => number): number {
    return sumOf(this.#pids, (pid) => {
      const text = procFile(pid, file);
      return text ? valueOf(text) : 0;
    });
  }

  /** Milliseconds from the drop to a mark. It waits without polling, which would take time from the page. */
  since(mark: Mark, limitMs = MAX_WAIT_MS): Promise<number> {
    return this.page.evaluate(
      ([name, limit]) =>
        new Promise<number>((resolve, reject) => {
          setTimeout(() => reject(new Error(`no ${name} within ${limit / 1000} s`)), limit);
          new PerformanceObserver((_, observer) => {
            const [found] = performance.getEntriesByName(name);
            if (!found) return;
            observer.disconnect();
            resolve(found.startTime - performance.getEntriesByName('tracedrop:drop')[0]!.startTime);
          }).observe({ type: 'mark', buffered: true });
        }),
      [`tracedrop:${mark}`, limitMs] as const,
    );
  }

  /** Drops a card, and gives the milliseconds to the end of the browser's listing and to the first plot. */
  async plot(path: string): Promise<{ listedMs: number; plotMs: number }> {
    await this.app.drop(path);
    const plotMs = await this.since('first-plot');
    return { plotMs, listedMs: await this.since('listed') };
  }

  async collectGarbage(): Promise<void> {
    await Promise.all([this.page.evaluate('gc()'), ...this.page.workers().map((worker) => worker.evaluate('gc()'))]);
  }

  /** Gives each channel that a search finds a lane. */
  async plotAll(search: string | undefined): Promise<void> {
    if (!search) return;
    await this.page.getByLabel('Search channels').fill(search);
    await this.page.getByRole('button', { name: 'Lanes', exact: true }).click();
  }

  /** Fails unless the page's table of channels shows every sample of the card. */
  async checkScanned(card: Card): Promise<void> {
    const rows = (await this.app.panel('Channels')).locator('.table-row.pickable');
    await rows.first().waitFor();
    const counts = await rows.evaluateAll(
      (all, column) => all.map((row) => Number(row.children[column]!.textContent.replace(/\D/g, ''))),
      SAMPLES_COLUMN,
    );
    checkCounts(counts, card);
    await this.page.getByRole('toolbar', { name: 'Panels' }).getByRole('button', { name: 'Contents' }).click();
    if (this.#faults.length > 0) throw new Error(`the page failed: ${this.#faults[0]}`);
  }

  /** The private and shared memory of all the browser's processes, without the files that they map. */
  readonly memoryBytes = (): number =>
    this.#pids.reduce((sum, pid) => sum + statusBytes(pid, 'RssAnon', 'RssShmem'), 0);

  /** All that the browser's processes have read so far, from files and from each other. */
  bytesRead(): number {
    return this.#sum('io', (text) => Number(/^rchar: (\d+)/.exec(text)![1]));
  }

  close(): Promise<void> {
    return this.context.close();
  }
}
