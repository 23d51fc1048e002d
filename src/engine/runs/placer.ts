import { correct, correctSpan, type Knot, knotAt, NO_CORRECTION } from '../../model/correction';
import { intersects, type Span } from '../../model/time';
import type { Run, RunTable } from './runTable';
import type { TimeBase } from './sampleRecord';

const UNCHANGED: Knot = { from: 0, to: 0, scale: 1 };

/** Places runs and tables on the clock that is shown. */
export class Placer {
  readonly #base: TimeBase;

  constructor(base: TimeBase) {
    this.#base = base.clock === 'utc' ? base : { ...base, correction: NO_CORRECTION };
  }

  /** A time within a run. */
  time(run: Run, written: number): number {
    return correct(this.#base.correction, written + this.repairOf(run));
  }

  repairOf(run: Run): number {
    return this.#base.clock === 'utc' ? run.repair : 0;
  }

  /** The straight, rising piece of the correction that serves all of a run, if one does. */
  knotOf(run: Run): Knot | undefined {
    const { correction } = this.#base;
    if (correction.length === 0) return UNCHANGED;
    const at = knotAt(correction, run.start + run.repair);
    return at === knotAt(correction, run.end + run.repair) && correction[at]!.scale >= 0 ? correction[at] : undefined;
  }

  /** A stretch of a run. */
  span(run: Run, start: number, end: number): Span {
    const repair = this.repairOf(run);
    return correctSpan(this.#base.correction, start + repair, end + repair);
  }

  tableSpan({ totals }: RunTable): Span {
    const { start, end } = this.#base.clock === 'utc' ? totals.span : totals.writtenSpan;
    return correctSpan(this.#base.correction, start, end);
  }

  /** Widens a span by what rounding its samples' times to microseconds can add. */
  rounded({ start, end }: Span): Span {
    const rounding = this.#base.axis === 'time' || this.#base.correction.length > 0 ? 1 : 0;
    return { start: start - rounding, end: end + rounding };
  }

  /** Whether a run may hold samples in the window. */
  touches(run: Run, window: Span): boolean {
    return intersects(this.rounded(this.span(run, run.start, run.end)), window);
  }
}
