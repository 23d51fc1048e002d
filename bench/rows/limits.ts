import { Engine } from '../../src/engine/engine';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { openNodeSource } from '../../src/io/nodeSource';
import { plainCount } from '../../src/model/wording';
import { textFile } from '../../src/parsers/dirfile/writer';
import type { SampleFile } from '../../src/parsers/format';
import { FORMATS } from '../../src/parsers/formats';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../test/support/writers/miniseed';
import type { Card } from '../cards/card';
import type { Bench } from '../support/bench';
import { checkCounts, timeProgram } from '../support/programs';
import { MB, printRow, rounded } from '../support/table';

export const SCAN_IN_MEMORY = '--scan-in-memory';
const FACTOR = 10;
/** Sorting and collecting garbage grow a little faster than their input. */
const MAX_RATIO = 15;

const times = <Item>(count: number, make: (i: number) => Item) => Array.from({ length: count }, (_, i) => make(i));
const raw = (path: string): SampleFile => ({ path, bytes: new Uint8Array(100) });

function record(i: number): SampleFile {
  const codes = { network: 'XX', station: 'STA', location: '', channel: 'HHZ' };
  const series = { codes, rateHz: 10, encoding: Encoding.int32, recordBytes: 128, values: new Int32Array(10) };
  return { path: `card/${i >> 10}/${i}.mseed`, bytes: writeFile({ ...series, startUs: 1.7e15 + i * 1e6 }) };
}

interface Crowd {
  usual: number;
  make(count: number): SampleFile[];
  holds(count: number): Pick<Card, 'channels' | 'samples'>;
}

/** Each holds little data, so that the cost is that of the count. */
const CARDS: Record<string, Crowd> = {
  files: {
    usual: 50_000,
    holds: (count) => ({ channels: 1, samples: 10 * count }),
    make: (count) => times(count, record),
  },
  fields: {
    usual: 3000,
    holds: (count) => ({ channels: count, samples: 100 }),
    make: (count) => [
      textFile(
        'd/format',
        times(count / 2, (i) => `r${i} RAW UINT8 1\nv${i} LINCOM r${i} 2 1\nv${i}/units STRING V`),
      ),
      ...times(count / 2, (i) => raw(`d/r${i}`)),
    ],
  },
  includes: {
    usual: 1000,
    holds: (count) => ({ channels: count, samples: 100 }),
    make: (count) => [
      textFile(
        'd/format',
        times(count, (i) => `/INCLUDE ${i}/format p${i}_`),
      ),
      ...times(count, (i) => [textFile(`d/${i}/format`, ['r RAW UINT8 1']), raw(`d/${i}/r`)]).flat(),
    ],
  },
};

export async function limitsRows(bench: Bench): Promise<void> {
  for (const [name, { usual }] of Object.entries(CARDS)) {
    const count = 2 * bench.scaled(usual / 2);
    const [few, many] = [await costOf(name, count), await costOf(name, FACTOR * count)];
    const [time, memory] = [many.seconds / few.seconds, many.bytes / few.bytes];
    printRow({
      what: `A scan of ${plainCount(FACTOR * count)} ${name} against ${plainCount(count)}`,
      result: `${rounded(time)} × the time, ${rounded(memory)} × the memory`,
      target: `≤ ${MAX_RATIO} ×`,
      met: Math.max(time, memory) <= MAX_RATIO,
      detail: [many, few]
        .map(({ seconds, bytes }) => `${rounded(seconds)} s, ${rounded(bytes / MB)} MB`)
        .join(' against '),
    });
  }
}

async function costOf(name: string, count: number): Promise<{ seconds: number; bytes: number }> {
  const args = ['--expose-gc', '--max-old-space-size=8192', process.argv[1]!, SCAN_IN_MEMORY, name, String(count)];
  return JSON.parse((await timeProgram(process.execPath, args)).output);
}

function heldBytes(): number {
  globalThis.gc!();
  const { heapUsed, arrayBuffers } = process.memoryUsage();
  return heapUsed + arrayBuffers;
}

/** Prints the processor time of a scan on one thread, and the memory that the engine holds after it. */
export async function scanInMemory(name: string, count: number): Promise<void> {
  const card = CARDS[name]!;
  const files = card.make(count).map(({ path, bytes }) => ({ path, ref: { kind: 'memory', bytes } as const }));
  const executor = new InlineExecutor(FORMATS, openNodeSource);
  const engine = new Engine({ formats: FORMATS, executor, openSource: openNodeSource, scope: 'all' });
  const [before, began] = [heldBytes(), process.cpuUsage()];
  await engine.open({ files, skipped: [] });
  await engine.settled();
  const counts = engine.recordings()[0]!.channels.map(({ stats }) => stats.samples);
  const { user, system } = process.cpuUsage(began);
  const bytes = heldBytes() - before;
  // Also keeps the engine alive until its memory is measured.
  if (engine.skipped().length > 0) throw new Error(`${engine.skipped()[0]!.path} was skipped`);
  checkCounts(counts, card.holds(count));
  console.log(JSON.stringify({ seconds: (user + system) / 1e6, bytes }));
}
