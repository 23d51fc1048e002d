import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Engine } from '../../src/engine/engine';
import { filteredTrace } from '../../src/analysis/filter/filteredTrace';
import { InlineExecutor } from '../../src/engine/pool/jobs';
import { TrackSource } from '../../src/engine/read/trackSource';
import { listPath } from '../../src/io/nodeListing';
import { openNodeSource } from '../../src/io/nodeSource';
import { describeFilter, type FilterSpec } from '../../src/model/filter';
import { plainCount } from '../../src/model/wording';
import { FORMATS } from '../../src/parsers/formats';
import { createThreadPool } from '../../src/workers/threadPool';
import { dirfileCard, FIELD_RATE } from '../cards/dirfile';
import type { Bench, Written } from '../support/bench';
import { timeProgram } from '../support/programs';
import { figure, printAtMost } from '../support/table';

const SAMPLES = 100e6;
const COLUMNS = 1200;
const AGREEMENT = 1e-6;
/** Debian's, which has python3-scipy. */
const PYTHON = process.env.TRACEDROP_PYTHON ?? '/usr/bin/python3';
const FILTERS: FilterSpec[] = [{ highpass: 1 }, { highpass: 1, lowpass: 10 }];

async function timeScipy({ path, files }: Written, filter: FilterSpec) {
  const args = ['bench/python/filter_samples.py', join(path, files[1]!.path), `${FIELD_RATE}`, JSON.stringify(filter)];
  const { output } = await timeProgram(PYTHON, args).catch((error: Error) => {
    throw new Error(`it needs Python with SciPy: ${error.message}`);
  });
  return JSON.parse(output) as { seconds: number; min: number; max: number };
}

/** Ours is all that a lane waits for: reading the file, decoding, filtering and the envelope. SciPy's is its filter alone. */
export function filterRows(bench: Bench): Promise<void> {
  return bench.withCards([dirfileCard({ bytes: 4 * bench.scaled(SAMPLES) }, { fields: 1 })], async (card) => {
    const pool = createThreadPool(pathToFileURL('dist/cli/tracedrop.js'));
    try {
      const engine = new Engine({ formats: FORMATS, executor: pool, openSource: openNodeSource });
      await engine.open(listPath(card.path));
      await engine.settled();
      const { id, channels, extent } = engine.recordings()[0]!;
      const channel = channels.find(({ stats }) => stats.samples === card.samples)!.id;
      const source = engine.source({ recording: id, channel }, 'instrument');
      const ways = [
        { name: 'one thread', executor: new InlineExecutor(FORMATS, openNodeSource), most: 2 },
        { name: `${pool.size} threads`, executor: pool, most: 1 },
      ];

      for (const filter of FILTERS) {
        const runs = await bench.repeat(async () => {
          const theirs = await timeScipy(card, filter);
          const ours = [];
          for (const { executor } of ways) {
            const began = performance.now();
            const view = { window: extent.instrument!, columns: COLUMNS, filter };
            const { min, max } = await filteredTrace(new TrackSource({ ...source.track, executor }), view);
            ours.push((performance.now() - began) / 1000);
            const apart = Math.abs(Math.min(...min) - theirs.min) + Math.abs(Math.max(...max) - theirs.max);
            if (!(apart <= AGREEMENT * theirs.max)) throw new Error(`the extremes differ from SciPy's by ${apart}`);
          }
          return { ours, theirs };
        });
        const seconds = (pick: (run: (typeof runs)[number]) => number) => figure(runs.map(pick), 's');
        for (const [i, { name, most }] of ways.entries())
          printAtMost(
            `${plainCount(card.samples)} samples, ${describeFilter(filter)}, ${name}, beside SciPy`,
            runs.map(({ ours, theirs }) => ours[i]! / theirs.seconds),
            most,
            '×',
            `${seconds(({ ours }) => ours[i]!)} from the file; SciPy ${seconds(({ theirs }) => theirs.seconds)} from memory`,
          );
      }
    } finally {
      pool.close();
    }
  });
}
