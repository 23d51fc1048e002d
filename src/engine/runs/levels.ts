import type { Rails } from '../../model/samples';
import { loadRun, Run } from './runTable';
import type { Timeline } from './timeline';

/** Of a wide cell's bins, about this many are looked at. */
const BINS_PER_CELL = 64;

/** How a channel behaves in one cell of time. A swing is the distance from a bin's trough to its peak. */
export class Level {
  min = Infinity;
  max = -Infinity;
  /** The least swing, where a bin that touches a rail counts as infinite. Shots and knocks leave it low. */
  floor = Infinity;
  /** The greatest swing, likewise. */
  peak = 0;
  #logSwings = 0;
  #moving = 0;

  /** The usual swing where it moves at all, and otherwise 0. */
  get swing(): number {
    return this.#moving > 0 ? Math.exp(this.#logSwings / this.#moving) : 0;
  }

  add(min: number, max: number, touchesRail: boolean): void {
    const swing = max - min;
    this.min = Math.min(this.min, min);
    this.max = Math.max(this.max, max);
    this.floor = Math.min(this.floor, touchesRail ? Infinity : swing);
    this.peak = Math.max(this.peak, touchesRail ? Infinity : swing);
    if (swing === 0) return;
    this.#logSwings += Math.log(swing);
    this.#moving += 1;
  }
}

/** A level for each cell between neighbouring `edges`, which rise on the recording's own clock. Empty cells have none. */
export function levelsOf(
  timelines: readonly Timeline[],
  edges: readonly number[],
  rails?: Rails,
): (Level | undefined)[] {
  const { low = -Infinity, high = Infinity } = rails ?? {};
  const levels = Array<Level | undefined>(edges.length - 1).fill(undefined);
  let cell = 0;
  const moveTo = (time: number) => {
    while (cell > 0 && edges[cell]! > time) cell--;
    while (cell < levels.length - 1 && edges[cell + 1]! <= time) cell++;
  };
  const add = (start: number, end: number, min: number, max: number) => {
    if (!(min <= max)) return;
    moveTo(start);
    for (let i = cell; i === cell || (i < levels.length && edges[i]! < end); i++)
      (levels[i] ??= new Level()).add(min, max, min <= low || max >= high);
  };

  const run = new Run();
  for (const timeline of timelines)
    for (const { part, index } of timeline.runs()) {
      const { irregular, binSamples, bins } = part.table;
      loadRun(part.table, index, run);
      const [start, end] = [run.start + run.repair, run.end + run.repair];
      if (irregular || run.count <= binSamples) {
        add(start, end, run.min, run.max);
        continue;
      }
      const width = ((end - start) * binSamples) / run.count;
      // The last bin may hold too few samples to swing.
      for (let bin = 0; bin < Math.floor(run.count / binSamples); ) {
        const at = 2 * (run.firstBin + bin);
        add(start + bin * width, start + (bin + 1) * width, bins[at]!, bins[at + 1]!);
        bin += Math.max(1, Math.floor((edges[cell + 1]! - edges[cell]!) / BINS_PER_CELL / width));
      }
    }
  return levels;
}
