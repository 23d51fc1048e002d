import { join } from 'node:path';
import { serveFolder } from '../../e2e/support/staticServer';
import { plainCount } from '../../src/model/wording';
import { type Kind, KINDS } from '../cards/kinds';
import type { Bench, Written } from '../support/bench';
import { timeReadOnly } from '../support/readOnly';
import type { Tab } from '../support/tab';
import { figure, GB, median, printRow, sizeText } from '../support/table';

const MIN_PERCENT = { plain: 70, packed: 30, small: 55 };
/** These are also scanned at 500 MB, where fixed costs show. */
const ALSO_SMALL = ['6d6', 'bds'];

export async function scanRows(bench: Bench): Promise<void> {
  for (const name of bench.options.formats) {
    const kind: Kind = KINDS[name];
    await bench.attempt(`Scan of ${kind.title}`, () =>
      bench.withCards([kind.make({ bytes: bench.scaled(2 * GB) })], async (card) => {
        await scanRow(bench, kind, card, MIN_PERCENT[kind.packed ? 'packed' : 'plain']);
        if (bench.options.shots) await shootPreview(bench, card, join(bench.options.shots, `${name}.png`));
      }),
    );
    if (ALSO_SMALL.includes(name))
      await bench.attempt(`Short scan of ${kind.title}`, () =>
        bench.withCards([kind.make({ bytes: bench.scaled(GB / 2) })], (card) =>
          scanRow(bench, kind, card, MIN_PERCENT.small),
        ),
      );
  }
}

async function scanRow(bench: Bench, { title }: Kind, card: Written, least: number): Promise<void> {
  const runs = await bench.repeat(async () => ({
    otherMs: await scanOfOtherBuild(bench, card),
    ...(await bench.withTab(async (tab) => {
      const { plotMs } = await tab.plot(card.path);
      const scanMs = await tab.since('scanned');
      await tab.checkScanned(card);
      return { plotMs, scanMs, readMs: await timeReadOnly(tab, card) };
    })),
  }));
  const percents = runs.map(({ scanMs, readMs }) => (100 * readMs) / scanMs);
  const gains = runs.map(({ scanMs, otherMs }) => otherMs / scanMs);
  const rate = (of: 'scanMs' | 'readMs') =>
    figure(
      runs.map((run) => card.bytes / 1000 / run[of]),
      'MB/s',
    );
  const files = card.files.length > 1 ? ` in ${plainCount(card.files.length)} files` : '';
  printRow({
    what: `Scan of ${title}, ${sizeText(card.bytes)}${files}`,
    result: figure(percents, '%'),
    target: `≥ ${least} % of the read-only rate`,
    met: median(percents) >= least,
    detail: `scan ${rate('scanMs')}, read-only ${rate('readMs')}, first plot ${figure(
      runs.map((run) => run.plotMs),
      'ms',
    )}${bench.options.beside ? `; ${figure(gains, '×')} as fast as the other build` : ''}`,
  });
}

async function scanOfOtherBuild(bench: Bench, card: Written): Promise<number> {
  if (!bench.options.beside) return NaN;
  const server = await serveFolder(bench.options.beside);
  const scan = (tab: Tab) => tab.plot(card.path).then(() => tab.since('scanned'));
  return bench.withTab(scan, server.url).finally(() => server.close());
}

function shootPreview(bench: Bench, card: Written, path: string): Promise<void> {
  return bench.withTab(async (tab) => {
    await tab.plot(card.path);
    await tab.page.screenshot({ path });
  });
}
