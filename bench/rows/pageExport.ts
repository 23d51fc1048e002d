import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { kum6d6Card } from '../cards/kum6d6';
import type { Bench, Written } from '../support/bench';
import { MAX_MEMORY_MB, peakDuring } from '../support/memory';
import { timeProgram } from '../support/programs';
import type { Tab } from '../support/tab';
import { figure, GB, MB, printAtMost, sizeText } from '../support/table';

/** Runs in the page. Playwright's own waiting would search it ten times a second. */
const outcomeOf = (status: Element) =>
  new Promise<string>((resolve) =>
    new MutationObserver(() => status.querySelector('p') && resolve(status.textContent)).observe(status, {
      childList: true,
      subtree: true,
    }),
  );

/** No script can answer the picker, so it hands out a file of the browser's private file system, which is on disk. */
async function exportToHandle({ page }: Tab): Promise<{ bytes: number; seconds: number }> {
  await page.evaluate(`window.showSaveFilePicker = async () =>
    (window.picked = await (await navigator.storage.getDirectory()).getFileHandle('all.mseed', { create: true }))`);
  await page.getByRole('button', { name: 'Export', exact: true }).click();
  const dialog = page.getByRole('dialog', { name: 'Export' });
  await dialog.getByRole('radio', { name: 'miniSEED' }).check();
  await dialog.getByRole('radio', { name: 'Int32' }).check();
  await dialog.getByLabel('Files', { exact: true }).selectOption('One file');
  await dialog.getByRole('button', { name: 'Save as…' }).click();
  const began = performance.now();
  const outcome = await dialog.getByRole('status').evaluate(outcomeOf);
  if (!outcome.includes('Saved')) throw new Error(outcome);
  const seconds = (performance.now() - began) / 1000;
  return { seconds, bytes: await page.evaluate<number>('window.picked.getFile().then(({ size }) => size)') };
}

async function byCommand(bench: Bench, card: Written): Promise<number> {
  const output = join(bench.folder, 'all.mseed');
  const flags = ['--to=mseed', '--station=OBS07', '--encoding=int32', '--no-cut', `--output=${output}`];
  const { seconds } = await timeProgram(process.execPath, ['dist/cli/tracedrop.js', 'export', card.path, ...flags]);
  rmSync(output);
  return seconds;
}

export function pageExportRows(bench: Bench): Promise<void> {
  return bench.withCards([kum6d6Card({ bytes: bench.scaled(GB) })], async (card) => {
    const runs = await bench.repeat(async () => ({
      command: await byCommand(bench, card),
      ...(await bench.withTab(async (tab) => {
        const emptyBytes = tab.memoryBytes();
        await tab.app.drop(card.path);
        await tab.since('scanned');
        const { result, peakBytes } = await peakDuring(tab.memoryBytes, () => exportToHandle(tab));
        if (result.bytes < 4 * card.channels * card.samples) throw new Error(`only ${result.bytes} bytes were written`);
        return { ...result, peak: (peakBytes - emptyBytes) / MB };
      })),
    }));
    const all = (name: 'peak' | 'seconds' | 'command') => runs.map((run) => run[name]);
    printAtMost(
      `Export of ${sizeText(runs[0]!.bytes)} of Int32 to one file from the page, against the command line`,
      runs.map(({ seconds, command }) => seconds / command),
      2,
      '×',
      `${figure(all('seconds'), 's')} against ${figure(all('command'), 's')}`,
    );
    printAtMost("Memory of the browser above the empty page's, during that", all('peak'), MAX_MEMORY_MB, 'MB');
  });
}
