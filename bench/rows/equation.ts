import type { RawField } from '../../src/parsers/dirfile/writer';
import { writeDirfile, writeFrames } from '../../test/support/writers/dirfile';
import { type Card, madeFile, wholeFile } from '../cards/card';
import type { Bench } from '../support/bench';
import { MAX_MEMORY_MB, peakDuring } from '../support/memory';
import type { Tab } from '../support/tab';
import { figure, GB, MB, printAtMost, sizeText } from '../support/table';

const RATE = 400;
const BLOCK_FRAMES = 2500;
/** Of both fields together. */
const BLOCK_BYTES = 2 * 4 * RATE * BLOCK_FRAMES;

/** Two fields that swing together. */
function pointingCard(blocks: number): Card {
  const swing = (sample: number) => 180 * Math.sin(sample / 9000);
  const fields: RawField[] = [
    { name: 'az', type: 'FLOAT32', rate: RATE, value: (sample) => swing(sample) + Math.sin(sample * sample) },
    { name: 'az_cmd', type: 'FLOAT32', rate: RATE, value: swing },
  ];
  const [format, ...empty] = writeDirfile({ folder: 'flight', fields, frames: 0 });
  const files = empty.map(({ path }, i) => {
    const block = writeFrames(fields[i]!, 0, BLOCK_FRAMES);
    return madeFile(path, Array<number>(blocks).fill(block.length), () => block);
  });
  return { files: [wholeFile(format!), ...files], channels: 2, samples: blocks * BLOCK_FRAMES * RATE };
}

/** From adding it, without a preview in the editor, to a picture from all over it and to the exact one. */
async function timeEquation({ page, app }: Tab) {
  await page.keyboard.press('Shift+E');
  await page.getByRole('textbox', { name: 'Equation' }).fill('err=az - az_cmd ');
  const began = performance.now();
  await page.keyboard.press('Enter');
  const lane = app.lane('err');
  await lane.waitFor();
  await page.waitForFunction(
    (canvas) => {
      const { data } = canvas
        .getContext('2d')
        .getImageData(0.9 * canvas.width, 0, 0.08 * canvas.width, canvas.height - 4);
      return data.some((_, at) => at % 4 === 0 && data[at + 3] > 40 && data[at + 2] - data[at] > 60);
    },
    await lane.locator('canvas').elementHandle(),
    { polling: 50 },
  );
  const firstS = (performance.now() - began) / 1000;
  await lane.getByText('preview').waitFor({ state: 'detached', timeout: 180_000 });
  return { firstS, exactS: (performance.now() - began) / 1000 };
}

export function equationRow(bench: Bench): Promise<void> {
  return bench.withCards([pointingCard(Math.ceil(bench.scaled(GB) / BLOCK_BYTES))], async (card) => {
    const runs = await bench.repeat(() =>
      bench.withTab(async (tab) => {
        await tab.plot(card.path);
        const scanS = (await tab.since('scanned')) / 1000;
        const before = tab.memoryBytes();
        const { result, peakBytes } = await peakDuring(tab.memoryBytes, () => timeEquation(tab));
        return { ...result, scanS, addedMB: (peakBytes - before) / MB };
      }),
    );
    const all = (which: keyof (typeof runs)[number]) => runs.map((run) => run[which]);
    const what = `\`az - az_cmd\` of ${sizeText(card.bytes)}`;
    printAtMost(
      `${what}, until it is exact, beside the scan of its inputs`,
      runs.map(({ exactS, scanS }) => exactS / scanS),
      3,
      '×',
      `${figure(all('exactS'), 's')}; a preview after ${figure(all('firstS'), 's')}; the scan ${figure(all('scanS'), 's')}`,
    );
    printAtMost(`${what}, memory that it adds at most`, all('addedMB'), MAX_MEMORY_MB, 'MB');
  });
}
