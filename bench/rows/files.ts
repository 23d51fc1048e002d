import { plainCount } from '../../src/model/wording';
import type { Card, Order } from '../cards/card';
import { DAT_BYTES } from '../cards/gautebuoy';
import { KINDS } from '../cards/kinds';
import { phoenixCard } from '../cards/phoenix';
import type { Bench, Written } from '../support/bench';
import { compareFirstPlots } from '../support/firstPlots';
import { MAX_MEMORY_MB, peakDuring } from '../support/memory';
import { MB, printAtMost, rounded, sizeText } from '../support/table';

const FILES = 50_000;

const CARDS: { title: string; bytesPerFile: number; make: (order: Order) => Card }[] = [
  {
    title: 'Phoenix at 30 Hz',
    bytesPerFile: 360 * 30 * 4,
    make: (order) => phoenixCard(order, { layout: 'continuous', rateHz: 30 }),
  },
  { title: 'buoy', bytesPerFile: DAT_BYTES / 2, make: KINDS.buoy.make },
];

type Row = (what: string, many: Written, few: Written) => Promise<void>;

async function eachCard(bench: Bench, row: Row): Promise<void> {
  for (const { title, bytesPerFile, make } of CARDS) {
    const cards = [bench.scaled(FILES) * bytesPerFile, 100 * MB].map((bytes) => make({ bytes }));
    await bench.attempt(`Many files of ${title}`, () =>
      bench.withCards(cards, (many, few) =>
        row(`${plainCount(many.files.length)} files (${title}, ${sizeText(many.bytes)})`, many, few),
      ),
    );
  }
}

export function filesRows(bench: Bench): Promise<void> {
  return eachCard(bench, (what, many, few) =>
    compareFirstPlots(bench, `First plot of ${what} against 100 MB`, many, few, 1.5),
  );
}

export function crowdRows(bench: Bench): Promise<void> {
  return eachCard(bench, (what, many) => scanOnce(bench, `Memory of the browser over one scan of ${what}`, many));
}

function scanOnce(bench: Bench, what: string, card: Written): Promise<void> {
  return bench.withTab(async (tab) => {
    const emptyBytes = tab.memoryBytes();
    await tab.app.drop(card.path);
    const { result: scanMs, peakBytes } = await peakDuring(tab.memoryBytes, () => tab.since('scanned'));
    await tab.checkScanned(card);
    printAtMost(what, [(peakBytes - emptyBytes) / MB], MAX_MEMORY_MB, 'MB', `in ${rounded(scanMs / 1000)} s`);
  });
}
