import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { counted, plainCount } from '../../src/model/wording';
import { writeFrames } from '../../test/support/writers/dirfile';
import { dirfileCard, FIELD_RATE, rawFields } from '../cards/dirfile';
import { KINDS } from '../cards/kinds';
import type { Bench } from '../support/bench';
import { compareFirstPlots } from '../support/firstPlots';
import { printGrowth, printHeldGrowth } from '../support/growth';
import { heldBytes } from '../support/heaps';

const FIELD_BYTES = 400_000;
const FOLLOWED_FIELDS = 20;
const FRAME_MS = 200;
const FRAMES_PER_COLLECTION = 50;
/** Longer than the page takes to look at its files again. */
const CATCH_UP_MS = 2500;

function cardOf(fields: number) {
  return dirfileCard({ bytes: fields * FIELD_BYTES }, { fields });
}

export function fieldsRow(bench: Bench): Promise<void> {
  return bench.withCards([cardOf(bench.scaled(3000)), cardOf(30)], (many, few) =>
    compareFirstPlots(bench, `First plot of a dirfile of ${plainCount(many.channels)} fields against 30`, many, few, 2),
  );
}

/** A short window is drawn from samples and not from summaries. Collecting leaves only what is still held to add up. */
const WAYS = { whole: '', tail: ', the last 60 frames in view', collecting: ', collecting garbage every 10 s' };

/** Appends five frames a second to every field while the page follows them all, each in a lane. */
export function followRow(bench: Bench, way: keyof typeof WAYS): Promise<void> {
  const { minutes } = bench.options;
  return bench.withCards([cardOf(FOLLOWED_FIELDS)], (card) =>
    bench.withTab(async (tab) => {
      const emptyBytes = tab.memoryBytes();
      await tab.app.open(card.path);
      await tab.plotAll(KINDS.dirfile.search);
      await tab.page.getByRole('button', { name: 'Follow', exact: true }).click();
      if (way === 'tail') await tab.page.getByRole('radio', { name: 'Last' }).check();
      const lanes = (await tab.app.laneNames()).length;

      const fields = rawFields(FOLLOWED_FIELDS);
      const [memory, held]: [number[], number[]] = [[], []];
      let frame = card.samples / FIELD_RATE;
      for (const end = performance.now() + minutes * 60_000; performance.now() < end; frame++) {
        for (const [i, field] of fields.entries())
          appendFileSync(join(card.path, card.files[i + 1]!.path), writeFrames(field, frame, frame + 1));
        if (way === 'collecting' && memory.length % FRAMES_PER_COLLECTION === 0) held.push(await heldBytes(tab));
        memory.push(tab.memoryBytes() - emptyBytes);
        await sleep(FRAME_MS);
      }
      await sleep(CATCH_UP_MS);
      await tab.checkScanned({ ...card, samples: frame * FIELD_RATE });
      const what = `Memory over ${counted(minutes, 'minute')} of following ${lanes} fields${WAYS[way]}`;
      printGrowth(what, memory, `all ${plainCount(memory.length)} new frames shown`);
      if (way === 'collecting') printHeldGrowth(held);
    }),
  );
}
