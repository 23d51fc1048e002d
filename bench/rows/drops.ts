import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import { KINDS } from '../cards/kinds';
import type { Bench } from '../support/bench';
import { printGrowth, printHeldGrowth } from '../support/growth';
import { heldBytes } from '../support/heaps';
import { figure, GB, sizeText } from '../support/table';

const HANG_MS = 60_000;

/** Drops one file on one page again and again. A new date each time has it read anew, whatever is remembered. */
export function dropsRow(bench: Bench): Promise<void> {
  return bench.withCards([KINDS['6d6'].make({ bytes: bench.scaled(GB) })], (card) =>
    bench.withTab(async (tab) => {
      const path = join(card.path, card.files[0]!.path);
      const emptyBytes = tab.memoryBytes();
      const [times, memory, held]: [number[], number[], number[]] = [[], [], []];
      for (let drop = 0; drop < bench.options.drops; drop++) {
        const [date, before] = [new Date(Date.UTC(2024, 0, 1 + drop)), tab.bytesRead()];
        utimesSync(path, date, date);
        await tab.app.drop(path);
        times.push(await tab.since('scanned', HANG_MS));
        memory.push(tab.memoryBytes() - emptyBytes);
        held.push(await heldBytes(tab));
        if (tab.bytesRead() - before < card.bytes) throw new Error(`drop ${drop + 1} did not read the whole file`);
      }
      await tab.checkScanned(card);
      const what = `Memory over ${times.length} drops of a ${sizeText(card.bytes)} file`;
      printGrowth(what, memory, `no hang, scans of ${figure(times, 'ms')}`);
      printHeldGrowth(held);
    }),
  );
}
