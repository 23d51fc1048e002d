import { setTimeout as sleep } from 'node:timers/promises';
import { Engine } from '../../src/engine/engine';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { BROWSER_TUNING } from '../../src/engine/pool/tuning';
import { examine } from '../../src/health/examine';
import { lengthOf, type Span } from '../../src/model/time';
import { FORMATS } from '../../src/parsers/formats';
import { onDemand } from '../cards/card';
import { kum6d6Card } from '../cards/kum6d6';
import type { Bench } from '../support/bench';
import { SLOW_CARD, slowSource } from '../support/slowSource';
import { figure, GB, median, printAtMost, printRow, sizeText } from '../support/table';

const WATCH_MS = 6000;
const ZOOM_EVERY_MS = 300;
const MIN_BUSY_PERCENT = 95;

/** Does what the page does, up to the provisional verdict. */
async function openSlowly(bytes: number) {
  const card = onDemand(kum6d6Card({ bytes }));
  const { openSource, busyMs } = slowSource(card.openSource);
  const executor = Object.assign(new InlineExecutor(FORMATS, openSource), { size: 2 });
  const engine = new Engine({ formats: FORMATS, executor, openSource, preview: true, tuning: BROWSER_TUNING });
  const began = performance.now();
  const [id] = (await engine.open(card.listing)) as [string];
  const { channels, extent } = engine.recording(id);
  const lanes = channels.flatMap(({ main, id: channel }) => (main ? { recording: id, channel } : []));
  const show = (window: Span) => {
    engine.focus(lanes, window, 'utc');
    return Promise.all(
      lanes.map((lane) => engine.trace({ ...lane, window, columns: 1200, clock: 'utc', refine: true })),
    );
  };
  await show(extent.utc!);
  engine.firstPicture.open();
  const pictureS = (performance.now() - began) / 1000;
  const { analysed } = await examine(engine, id);
  if (!analysed?.sensorChecks) throw new Error(`the sensors were not checked: ${analysed?.problem}`);
  return { engine, busyMs, show, whole: extent.utc!, pictureS, verdictS: (performance.now() - began) / 1000 };
}

type Opened = Awaited<ReturnType<typeof openSlowly>>;

async function busyPercent({ busyMs }: Opened, during: () => Promise<unknown>): Promise<number> {
  const [began, before] = [performance.now(), busyMs()];
  await during();
  return (100 * (busyMs() - before)) / (performance.now() - began);
}

/** From the whole down to seconds, in steps of four, at one place after another. */
async function zoomAbout({ show, whole }: Opened): Promise<void> {
  for (let step = 0; step < WATCH_MS / ZOOM_EVERY_MS; step++) {
    const start = whole.start + lengthOf(whole) * (step < 10 ? 0.3 : 0.7);
    await Promise.all([show({ start, end: start + lengthOf(whole) / 4 ** (2 + (step % 10)) }), sleep(ZOOM_EVERY_MS)]);
  }
}

export async function slowCardRows(bench: Bench): Promise<void> {
  const sizes = [GB, 126 * GB].map((bytes) => bench.scaled(bytes)) as [number, number];
  const runs = await bench.repeat(async () => {
    const small = await openSlowly(sizes[0]);
    small.engine.cancel();
    const large = await openSlowly(sizes[1]);
    const alone = await busyPercent(large, () => sleep(WATCH_MS));
    const zooming = await busyPercent(large, () => zoomAbout(large));
    large.engine.cancel();
    return { small, large, alone, zooming };
  });
  const card = `${SLOW_CARD.bytesPerMs / 1000} MB/s and ${SLOW_CARD.seekMs} ms a seek`;
  for (const [what, of] of [
    ['first picture', 'pictureS'],
    ['provisional verdict with sensor checks', 'verdictS'],
  ] as const) {
    const seconds = (size: 'small' | 'large') => runs.map((run) => run[size][of]);
    printAtMost(
      `A card of ${card}: ${what}, ${sizeText(sizes[1])} against ${sizeText(sizes[0])}`,
      runs.map(({ small, large }) => large[of] / small[of]),
      1.5,
      '×',
      `${figure(seconds('large'), 's')} against ${figure(seconds('small'), 's')}`,
    );
  }
  for (const [what, of] of [
    ['during the scan', 'alone'],
    ['while the user zooms', 'zooming'],
  ] as const) {
    const percents = runs.map((run) => run[of]);
    printRow({
      what: `That card is busy ${what}`,
      result: figure(percents, '%'),
      target: `≥ ${MIN_BUSY_PERCENT} %`,
      met: median(percents) >= MIN_BUSY_PERCENT,
    });
  }
}
