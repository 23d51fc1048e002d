import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RawField } from '../../src/parsers/dirfile/writer';
import { plainTime, SECOND_US } from '../../src/model/time';
import { plainCount } from '../../src/model/wording';
import { writeDirfile, writeFrames } from '../../test/support/writers/dirfile';
import { type Card, madeFile, wholeFile } from '../cards/card';
import type { Bench, Written } from '../support/bench';
import { timeProgram } from '../support/programs';
import { figure, printAtMost, sizeText } from '../support/table';

const FIELDS = 3000;
const GYRO_RATE = 400;
/** A frame lasts a second. */
const HOUR_FRAMES = 3600;
const START_S = Date.UTC(2025, 11, 21) / 1000;

/** Three fast gyros among slow fields. All but the time repeat their first hour. */
function flightCard(hours: number): Card {
  const wave = (sample: number) => 500 * Math.sin(sample / 900) + 40 * Math.sin(sample * sample);
  const time: RawField = { name: 'time', type: 'FLOAT64', rate: 1, value: (frame) => START_S + frame };
  const gyros = [1, 2, 3].map(
    (axis): RawField => ({ name: `gyro_${axis}`, type: 'FLOAT32', rate: GYRO_RATE, value: wave }),
  );
  const slow = Array.from(
    { length: FIELDS - 4 },
    (_, i): RawField => ({ name: `hk_${i}`, type: 'INT16', rate: 1, value: wave }),
  );
  const [format, ...empty] = writeDirfile({ folder: 'flight', fields: [time, ...gyros, ...slow], frames: 0 });
  const [fastHour, slowHour] = [gyros[0]!, slow[0]!].map((field) => writeFrames(field, 0, HOUR_FRAMES));
  const files = empty.map(({ path }, i) => {
    if (i === 0) return wholeFile({ path, bytes: writeFrames(time, 0, hours * HOUR_FRAMES) });
    const hour = i <= gyros.length ? fastHour! : slowHour!;
    return madeFile(
      path,
      Array.from({ length: hours }, () => hour.length),
      () => hour,
    );
  });
  return { files: [wholeFile(format!), ...files], channels: FIELDS, samples: hours * HOUR_FRAMES };
}

async function timePlot(card: Written, output: string, ...flags: string[]): Promise<number> {
  const args = ['plot', card.path, '--channel', 'gyro_*', '--last', '10m', '--output', output, ...flags];
  return (await timeProgram(process.execPath, ['dist/cli/tracedrop.js', ...args])).seconds;
}

export function plotRow(bench: Bench): Promise<void> {
  const hours = Math.max(1, bench.scaled(3));
  return bench.withCards([flightCard(hours), flightCard(10 * hours)], async (short, long) => {
    const [png, svg] = [join(bench.folder, 'now.png'), join(bench.folder, 'now.svg')];
    for (const card of [short, long]) {
      await timePlot(card, svg);
      const [text, end] = [readFileSync(svg, 'utf8'), plainTime((START_S + card.samples) * SECOND_US)];
      if (!text.includes(`${end} UTC (10 min)`) || !text.includes('gyro_3') || text.includes('No values'))
        throw new Error(`the picture does not show the gyros up to ${end}`);
    }
    const runs = await bench.repeat(async () => ({
      short: await timePlot(short, png),
      long: await timePlot(long, png),
      scanned: await timePlot(long, png, '--scan-all'),
    }));
    const seconds = (which: keyof (typeof runs)[number]) =>
      figure(
        runs.map((run) => run[which]),
        's',
      );
    printAtMost(
      `\`tracedrop plot\` of the last 10 minutes of ${plainCount(FIELDS)} fields, after ${10 * hours} hours against ${hours}`,
      runs.map((run) => run.long / run.short),
      1.2,
      '×',
      `${seconds('long')} for ${sizeText(long.bytes)}, ${seconds('short')} for ${sizeText(short.bytes)}; ${seconds('scanned')} with \`--scan-all\``,
    );
  });
}
