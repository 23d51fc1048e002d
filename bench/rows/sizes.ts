import { type Kind, KINDS } from '../cards/kinds';
import type { Bench, Written } from '../support/bench';
import { MAX_MEMORY_MB, peakDuring } from '../support/memory';
import { timeInfo } from '../support/programs';
import type { Tab } from '../support/tab';
import { figure, GB, MB, percentile, printAtMost, sizeText } from '../support/table';
import { dive, type Step } from '../support/zoom';

/** The page stores a finished scan in the background, and a user would not reload sooner. */
const STORING_MS = 1500;
const DIVES = [0.3, 0.7];
const MIN_STEPS = 10;

type Visit = Awaited<ReturnType<typeof visit>>;

function slowest(steps: readonly Step[], of: keyof Step): number {
  return percentile(
    steps.map((step) => step[of]),
    0.95,
  );
}

/** Drops a card, waits for its scan, and zooms about in it. */
async function visit(tab: Tab, card: Written, search?: string) {
  const emptyBytes = tab.memoryBytes();
  const { result, peakBytes } = await peakDuring(tab.memoryBytes, async () => {
    const { plotMs } = await tab.plot(card.path);
    const scanMs = await tab.since('scanned');
    await tab.plotAll(search);
    const steps: Step[] = [];
    for (const share of DIVES) {
      await tab.app.drawn();
      steps.push(...(await dive(tab, card.samples, share, true)));
    }
    return { plotMs, scanMs, redrawnMs: slowest(steps, 'redrawnMs'), exactMs: slowest(steps, 'exactMs') };
  });
  await tab.checkScanned(card);
  return { ...result, lanes: (await tab.app.laneNames()).length, memoryMb: (peakBytes - emptyBytes) / MB };
}

async function dropAgain(tab: Tab, card: Written) {
  await tab.page.waitForTimeout(STORING_MS);
  await tab.load();
  const before = tab.bytesRead();
  await tab.app.drop(card.path);
  const againMs = await tab.since('scanned');
  const readPercent = (100 * (tab.bytesRead() - before)) / card.bytes;
  await tab.checkScanned(card);
  return { againMs, readPercent };
}

/** The same dive while a card is being scanned and afterwards, each as a page's first. */
export function zoomRow(bench: Bench): Promise<void> {
  const { title, make, search }: Kind = KINDS[bench.options.card];
  return bench.withCards([make({ bytes: bench.scaled(6 * GB) })], async (card) => {
    const zoom = (isScanned: boolean) =>
      bench.withTab(async (tab) => {
        await tab.plot(card.path);
        if (isScanned) await tab.since('scanned');
        await tab.plotAll(search);
        const steps = await dive(tab, card.samples, DIVES[0]!, isScanned);
        if (steps.length < MIN_STEPS) throw new Error('the scan was over too soon');
        return slowest(steps, 'redrawnMs');
      });
    const runs = await bench.repeat(async () => ({ during: await zoom(false), after: await zoom(true) }));
    const all = (of: 'during' | 'after') => runs.map((run) => run[of]);
    printAtMost(
      `Zoom or pan during the scan of ${sizeText(card.bytes)} of ${title}, against after it, 95th percentile`,
      runs.map(({ during, after }) => during / after),
      1.5,
      '×',
      `${figure(all('during'), 'ms')} against ${figure(all('after'), 'ms')}`,
    );
  });
}

/** The same kind of card at three sizes. A run visits each once, and its ratios are between those visits. */
export function sizeRows(bench: Bench): Promise<void> {
  const { title, make, search }: Kind = KINDS[bench.options.card];
  const sizes = [0.1 * GB, GB, 10 * GB].map((bytes) => bench.scaled(bytes));
  const [small, medium, large] = sizes.map(sizeText);
  return bench.withCards(
    sizes.map((bytes) => make({ bytes })),
    async (...cards) => {
      const runs = await bench.repeat(async () => ({
        small: await bench.withTab((tab) => visit(tab, cards[0]!, search)),
        medium: await bench.withTab((tab) => visit(tab, cards[1]!, search)),
        large: await bench.withTab(async (tab) => ({
          ...(await visit(tab, cards[2]!, search)),
          ...(await dropAgain(tab, cards[2]!)),
        })),
      }));
      type Size = 'small' | 'medium' | 'large';
      const all = (size: Size, of: keyof Visit) => runs.map((run) => run[size][of]);
      const compare = (what: string, of: keyof Visit, size: Size, base: Size, limit: number) => {
        const ratios = runs.map((run) => run[size][of] / run[base][of]);
        printAtMost(what, ratios, limit, '×', `${figure(all(size, of), 'ms')} against ${figure(all(base, of), 'ms')}`);
      };

      compare(`First plot of ${medium} against ${small} (${title})`, 'plotMs', 'medium', 'small', 1.5);
      compare(`First plot of ${large} against ${small}`, 'plotMs', 'large', 'small', 1.5);
      compare(`Scan time of ${large} against ${medium}`, 'scanMs', 'large', 'medium', 11);
      const zoom = `Zoom or pan, ${runs[0]!.large.lanes} lanes, 95th percentile`;
      compare(`${zoom}: redrawn, ${large} against ${small}`, 'redrawnMs', 'large', 'small', 1.5);
      compare(`The same until exact`, 'exactMs', 'large', 'small', 1.5);
      printAtMost(`The same at ${large}: exact, once scanned (an aim)`, all('large', 'exactMs'), 300, 'ms');
      printAtMost(
        `Memory of the browser above the empty page's, ${medium}`,
        all('medium', 'memoryMb'),
        MAX_MEMORY_MB,
        'MB',
      );
      printAtMost(`The same, ${large}`, all('large', 'memoryMb'), MAX_MEMORY_MB, 'MB');
      const again = runs.map((run) => run.large);
      printAtMost(
        `Dropping the scanned ${large} again: exact, against the first plot`,
        again.map(({ againMs, plotMs }) => againMs / plotMs),
        2,
        '×',
        `${figure(
          again.map(({ againMs }) => againMs),
          'ms',
        )} against ${figure(all('large', 'plotMs'), 'ms')}`,
      );
      printAtMost(
        'The same: share of the card read',
        again.map(({ readPercent }) => readPercent),
        1,
        '%',
      );

      for (const card of cards.slice(1)) {
        const infos = await bench.repeat(() => timeInfo(card.path, card));
        const detail = `in ${figure(
          infos.map(({ seconds }) => seconds),
          's',
        )}`;
        const memoryMb = infos.map(({ peakBytes }) => peakBytes / MB);
        printAtMost(`Memory of \`tracedrop info\`, ${sizeText(card.bytes)}`, memoryMb, MAX_MEMORY_MB, 'MB', detail);
      }
    },
  );
}
