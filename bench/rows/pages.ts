import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { TileKind } from '../../src/model/lane';
import { type LayoutLane, layoutText } from '../../src/model/layout';
import { SECOND_US } from '../../src/model/time';
import { plainCount } from '../../src/model/wording';
import { simulatedFlight } from '../../test/support/flight';
import { wholeFile } from '../cards/card';
import type { Bench } from '../support/bench';
import type { Tab } from '../support/tab';
import { median, printAtMost, rounded } from '../support/table';

const FRAMES_PER_SECOND = 5;
const FIRST_FRAMES = 10 * 60 * FRAMES_PER_SECOND;
const WRITE_INTERVAL_MS = 400;
const SECONDS = { warmUp: 5, measured: 20 };
const PLOTS = 16;

const detectors = Array.from({ length: PLOTS }, (_, i) => `det_r${i >> 3}c${i & 7}`);
const traces = detectors.map((channel): LayoutLane => ({ channels: [channel], height: 1 }));
const tile = (kind: TileKind, ...channels: string[]): LayoutLane => ({ channels, height: 1, tile: { kind } });
const tiles = [
  tile('spectrum', 'gyro_1'),
  tile('xy', 'az', 'az_cmd'),
  tile('histogram', 'gyro_2'),
  tile('values', 't_cpu', 'v_bus', 'el', 'heater'),
];

const CASES = [
  { what: 'traces, the last minute', lanes: traces, tail: { axis: 'time', length: 60 * SECOND_US } as const },
  { what: 'twelve traces, spectrum, X-Y, histogram and values, from the start', lanes: [...traces.slice(4), ...tiles] },
];

/** Runs in the page. Gives a function that says how often the first trace has been drawn since. */
function countDrawings(): () => number {
  const context = document.querySelector<HTMLCanvasElement>('.lane canvas')!.getContext('2d')!;
  const clear = context.clearRect.bind(context);
  let count = 0;
  context.clearRect = (...box) => {
    count += 1;
    clear(...box);
  };
  return () => count;
}

async function showPage({ page }: Tab, { lanes, tail }: (typeof CASES)[number]): Promise<void> {
  const pages = [{ name: 'Detectors', columns: 4, lanes }];
  const show = { units: 'physical', clock: 'utc', scaling: 'own' } as const;
  const text = layoutText({ name: `${lanes.length} ${Boolean(tail)}`, pages, board: [], ...show, tail });
  await page
    .locator('#pick-layout')
    .setInputFiles({ name: 'a.json', mimeType: 'text/json', buffer: Buffer.from(text) });
  await page
    .locator('.lane')
    .nth(PLOTS - 1)
    .waitFor();
}

/** The processor time of all the browser's processes, while a writer appends to every field. */
export function pagesRows(bench: Bench): Promise<void> {
  const fieldCount = bench.scaled(3000);
  const start = Date.now() / 1000 - FIRST_FRAMES / FRAMES_PER_SECOND;
  const flight = simulatedFlight({ start, fieldCount, framesPerSecond: FRAMES_PER_SECOND });
  const card = { files: flight.files(FIRST_FRAMES).map(wholeFile), channels: fieldCount, samples: FIRST_FRAMES };
  return bench.withCards([card], ({ path }) =>
    bench.withTab(async (tab) => {
      let frames = FIRST_FRAMES;
      const write = async (seconds: number) => {
        const [began, first] = [performance.now(), frames];
        for (let ms = 0; ms < seconds * 1000; ms = performance.now() - began) {
          const to = first + 1 + Math.floor((ms / 1000) * FRAMES_PER_SECOND);
          flight.append(join(path, 'flight'), frames, to);
          frames = to;
          await sleep(WRITE_INTERVAL_MS - ((performance.now() - began) % WRITE_INTERVAL_MS));
        }
      };
      await tab.app.open(join(path, 'flight'));
      await tab.page.getByRole('button', { name: 'Fold the side panels' }).click();
      await tab.page.getByRole('button', { name: 'Follow', exact: true }).click();
      for (const one of CASES) {
        await showPage(tab, one);
        await write(SECONDS.warmUp);
        const drawings = await tab.page.evaluateHandle(countDrawings);
        const drawn = () => drawings.evaluate((count) => count());
        const runs = await bench.repeat(async () => {
          const before = { drawn: await drawn(), busyMs: tab.busyMs(), ms: performance.now() };
          await write(SECONDS.measured);
          const [busyMs, ms] = [tab.busyMs() - before.busyMs, performance.now() - before.ms];
          return { cores: busyMs / ms, everyS: ms / 1000 / ((await drawn()) - before.drawn) };
        });
        const status = await tab.page.getByRole('timer').innerText();
        const everyS = median(runs.map((run) => run.everyS));
        if (!status.includes('Live') || everyS === Infinity) throw new Error(`the page did not follow: ${status}`);
        printAtMost(
          `Processor time for ${PLOTS} live plots of ${plainCount(fieldCount)} fields: ${one.what}`,
          runs.map(({ cores }) => cores),
          0.5,
          'cores',
          `each trace redrawn every ${rounded(everyS)} s`,
        );
      }
    }),
  );
}
