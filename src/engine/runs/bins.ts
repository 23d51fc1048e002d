import { loadRun, type Run, type RunTable } from './runTable';
import type { Timeline } from './timeline';

/** Its `min` lies above its `max` if it holds no finite value. */
export interface Bin {
  min: number;
  max: number;
  samples: number;
}

export function binCount({ irregular, binSamples }: RunTable, { count }: Run): number {
  return irregular ? 1 : Math.ceil(count / binSamples);
}

export function binOf(table: RunTable, run: Run, index: number): Bin {
  if (binCount(table, run) === 1) return { min: run.min, max: run.max, samples: run.count };
  const { bins, binSamples } = table;
  const at = 2 * (run.firstBin + index);
  return { min: bins[at]!, max: bins[at + 1]!, samples: Math.min(binSamples, run.count - index * binSamples) };
}

/** Whether the last bins, as far back as holds this many samples, have all one value or none. */
export function endsFlat(timeline: Timeline, samples: number): boolean {
  let [min, max] = [Infinity, -Infinity];
  for (const { part, index } of [...timeline.runs()].reverse()) {
    const run = loadRun(part.table, index);
    for (let at = binCount(part.table, run) - 1; at >= 0; at--) {
      const bin = binOf(part.table, run, at);
      [min, max] = [Math.min(min, bin.min), Math.max(max, bin.max)];
      if (min < max) return false;
      if ((samples -= bin.samples) <= 0) return true;
    }
  }
  return false;
}
