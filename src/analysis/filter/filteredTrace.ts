import type { FilterSpec } from '../../model/filter';
import type { Span } from '../../model/time';
import type { Trace } from '../../model/trace';
import type { Line } from '../../signal/moments';
import { type Cells, ColumnCells, ListedCells } from '../../engine/read/cells';
import { type ChannelSource, qualityOf } from '../../engine/read/channelSource';
import { rowsThrough, type Tuned, tunedFor } from '../sweep/filteredRows';
import { passOf, type Watch } from '../analysis';
import { fitSweep, including } from '../measure/measure';
import { planSweep, runSweep } from '../sweep/sweepPlan';
import { type Cell, cellsTask } from '../sweep/sweepTasks';

/** As for unfiltered traces. */
const MAX_SAMPLES_PER_COLUMN = 2;
/** Samples this many periods apart are still joined by a line. */
const JOINED_PERIODS = 1.5;

export interface FilteredView {
  window: Span;
  columns: number;
  filter: FilterSpec;
}

/** The envelope of the filtered samples of what has been scanned, or those samples if they are few. */
export async function filteredTrace(
  source: ChannelSource,
  { window, columns, filter }: FilteredView,
  watch: Watch<Trace> = {},
): Promise<Trace> {
  const quality = qualityOf(source);
  const rates = tunedFor(source, filter, window);
  const sweep = await planSweep(rates, including(window));
  const line = filter.detrend && (await fitSweep(sweep, filter.detrend, window, passOf(watch, 0, 2)));

  if (sweep.samples <= columns * MAX_SAMPLES_PER_COLUMN) {
    // The samples just outside are drawn too, so that the line runs to the edges. Without any inside, they have no mean.
    const cells = await listSamples(rates, line, window, !line || sweep.samples > 0, watch.signal);
    return { detail: 'samples', quality, ...cells };
  }

  // Finished columns take no more cells, so each picture has columns of its own.
  const found: Cell[] = [];
  const picture = () => {
    const cells = new ColumnCells(window, columns);
    for (const cell of found) cells.add(...cell);
    return cells.finish();
  };
  const { onPartial } = line ? passOf(watch, 1, 2) : watch;
  const parts = runSweep(sweep, cellsTask, (part) => ({ ...part, line, window, columns }), watch.signal);
  for await (const { output, share, pendingFrom } of parts) {
    found.push(...output);
    onPartial?.(share, () => ({ detail: 'envelope', quality: 'partial', pendingFrom, ...picture() }));
  }
  return { detail: 'envelope', quality, ...picture() };
}

async function listSamples(
  rates: readonly Tuned[],
  line: Line | undefined,
  window: Span,
  withNeighbours: boolean,
  signal?: AbortSignal,
): Promise<Cells> {
  const found: Cell[] = [];
  for (const tuned of rates) {
    const slack = JOINED_PERIODS * tuned.source.period;
    const wider = withNeighbours ? { start: window.start - slack, end: window.end + slack } : window;
    for await (const { times, values } of rowsThrough([tuned], line, wider, signal))
      for (const [i, time] of times.entries()) {
        const value = values[i]!;
        // Rows that come together have no gap between them, however the clock runs.
        const next = Number.isFinite(values[i + 1]) ? times[i + 1]! : time;
        if (Number.isFinite(value)) found.push([time, time, value, value, Math.max(time + slack, next)]);
      }
  }
  if (rates.length > 1) found.sort(([a], [b]) => a - b);
  const cells = new ListedCells();
  for (const cell of found) cells.add(...cell);
  return cells.finish();
}
