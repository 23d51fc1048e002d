import { Engine } from '../../src/engine/engine';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { plainCount } from '../../src/model/wording';
import { FORMATS } from '../../src/parsers/formats';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { bytesOf, type Card, onDemand } from '../cards/card';
import { kum6d6Card } from '../cards/kum6d6';
import { miniseedCard } from '../cards/miniseed';
import type { Bench } from '../support/bench';
import { MAX_MEMORY_MB } from '../support/memory';
import { checkCounts, timeProgram } from '../support/programs';
import { GB, MB, printAtMost, rounded, sizeText } from '../support/table';

export const SCAN_ON_DEMAND = '--scan-on-demand';
const COLUMNS = 1200;

/** Each is made from an amount: bytes, or gaps. */
const CARDS: Record<string, { amount: number; title: (amount: number) => string; make: (amount: number) => Card }> = {
  '6d6-gaps': {
    amount: 1e6,
    title: (gaps) => `6D6 with ${plainCount(gaps)} gaps in each of 4 channels`,
    make: (gaps) => kum6d6Card({ bytes: gaps * 4000 }, { gaps: true }),
  },
  'miniseed-gaps': {
    amount: 1e6,
    title: (gaps) => `miniSEED with ${plainCount(gaps)} gaps`,
    make: (gaps) =>
      miniseedCard({ bytes: gaps * 512 }, { encoding: Encoding.int32, recordBytes: 512, blockS: 1, gapS: 1 }),
  },
  year: { amount: 126 * GB, title: (bytes) => `${sizeText(bytes)} of 6D6`, make: (bytes) => kum6d6Card({ bytes }) },
};

export async function onDemandRows(bench: Bench): Promise<void> {
  for (const [name, { amount: whole, title }] of Object.entries(CARDS)) {
    const amount = bench.scaled(whole);
    const what = `Memory of the engine, ${title(amount)}, made on demand`;
    await bench.attempt(what, async () => {
      const run = await timeProgram(process.execPath, [process.argv[1]!, SCAN_ON_DEMAND, name, String(amount)]);
      printAtMost(what, [run.peakBytes / MB], MAX_MEMORY_MB, 'MB', run.output.trim());
    });
  }
}

/** Scans and draws a card on one thread. It runs in a process of its own, so that the memory is its alone. */
export async function scanOnDemand(name: string, amount: number): Promise<void> {
  const card = CARDS[name]!.make(amount);
  const { listing, openSource } = onDemand(card);
  const engine = new Engine({
    formats: FORMATS,
    executor: new InlineExecutor(FORMATS, openSource),
    openSource,
    preview: true,
  });
  const began = performance.now();
  await engine.open(listing);
  await engine.settled();
  const { id, channels, extent, findings } = engine.recordings()[0]!;
  const scanned = performance.now();
  checkCounts(
    channels.map(({ stats }) => stats.samples),
    card,
  );

  const view = { recording: id, window: extent.utc!, columns: COLUMNS, clock: 'utc', refine: true } as const;
  for (const channel of channels.filter(({ main }) => main)) await engine.trace({ ...view, channel: channel.id });
  const found = findings.map(({ kind, count }) => `${plainCount(count)} × ${kind}`).join(', ') || 'no findings';
  console.log(
    `${sizeText(bytesOf(card))} scanned in ${rounded((scanned - began) / 1000)} s on one thread,`,
    `all lanes traced in ${rounded(performance.now() - scanned)} ms, ${found}`,
  );
}
