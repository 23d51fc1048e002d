/** Names of time fields, best first. Names that start with `ctime` come after them. */
export const TIME_NAMES = ['Time', 'TIME', 'time', 'C_Time'];

const MAX_CELLS = 1024;

export function isUnixTime(seconds: number): boolean {
  return seconds >= 1e8 && seconds <= 4e9;
}

export interface Tick {
  sample: number;
  seconds: number;
}

/** What is kept of a stretch of samples: its first change of time, and its largest step forward. */
interface Cell extends Tick {
  stepSample: number;
  stepFrom: number;
  stepTo: number;
}

/** A bounded summary of a time field. Cells lie on a grid of powers of two, so summaries join the same however cut. */
export interface TimeNotes {
  cellSamples: number;
  cells: Cell[];
  last?: Tick;
  /** Samples that are no Unix time, and steps back. */
  invalid: { count: number; first: number };
  backSteps: { count: number; first: number };
  /** In seconds. */
  longestBackStep?: number;
}

function emptyNotes(): TimeNotes {
  return {
    cellSamples: 1,
    cells: [],
    invalid: { count: 0, first: Infinity },
    backSteps: { count: 0, first: Infinity },
  };
}

function regrid(cells: readonly Cell[], cellSamples: number): Cell[] {
  const joined: Cell[] = [];
  for (const cell of cells) {
    const open = joined.at(-1);
    if (!open || Math.floor(open.sample / cellSamples) !== Math.floor(cell.sample / cellSamples))
      joined.push({ ...cell });
    else if (cell.stepTo - cell.stepFrom > open.stepTo - open.stepFrom)
      Object.assign(open, cell, { sample: open.sample, seconds: open.seconds });
  }
  return joined;
}

function thin(notes: TimeNotes): void {
  while (notes.cells.length > MAX_CELLS) notes.cells = regrid(notes.cells, (notes.cellSamples *= 2));
}

/** `parts` are in order. */
export function joinTimeNotes(parts: readonly TimeNotes[]): TimeNotes {
  const joined = emptyNotes();
  for (const part of parts) {
    joined.cellSamples = Math.max(joined.cellSamples, part.cellSamples);
    joined.last = part.last ?? joined.last;
    joined.longestBackStep = Math.max(joined.longestBackStep ?? 0, part.longestBackStep ?? 0);
    for (const key of ['invalid', 'backSteps'] as const)
      joined[key] = { count: joined[key].count + part[key].count, first: Math.min(joined[key].first, part[key].first) };
  }
  joined.cells = regrid(
    parts.flatMap(({ cells }) => cells),
    joined.cellSamples,
  );
  thin(joined);
  return joined;
}

/** Summarises the samples of one piece. Repeats are passed over: a time is truest where it first appears. */
export class TimeWatcher {
  readonly #notes = emptyNotes();
  readonly #last: Tick = { sample: NaN, seconds: NaN };
  readonly #unitsPerSecond: number;
  #previous: number;
  #cellEnd = -Infinity;

  constructor(previous = NaN, unitsPerSecond = 1) {
    this.#unitsPerSecond = unitsPerSecond;
    this.#previous = previous / unitsPerSecond;
  }

  add(values: Float64Array, firstSample: number): void {
    for (let i = 0; i < values.length; i++) {
      const seconds = values[i]! / this.#unitsPerSecond;
      if (!isUnixTime(seconds)) count(this.#notes.invalid, firstSample + i);
      else if (seconds !== this.#previous) this.#tick(firstSample + i, seconds);
      this.#previous = seconds;
    }
  }

  finish(): TimeNotes {
    return { ...this.#notes, last: Number.isNaN(this.#last.sample) ? undefined : this.#last };
  }

  #tick(sample: number, seconds: number): void {
    const notes = this.#notes;
    const before = isUnixTime(this.#previous) ? this.#previous : seconds;
    if (seconds < before) {
      count(notes.backSteps, sample);
      notes.longestBackStep = Math.max(notes.longestBackStep ?? 0, before - seconds);
    }
    this.#last.sample = sample;
    this.#last.seconds = seconds;
    const open = notes.cells[notes.cells.length - 1];
    if (!open || sample >= this.#cellEnd) {
      notes.cells.push({ sample, seconds, stepSample: sample, stepFrom: before, stepTo: seconds });
      thin(notes);
      this.#cellEnd = (Math.floor(sample / notes.cellSamples) + 1) * notes.cellSamples;
    } else if (seconds - before > open.stepTo - open.stepFrom) {
      open.stepSample = sample;
      open.stepFrom = before;
      open.stepTo = seconds;
    }
  }
}

function count(tally: { count: number; first: number }, sample: number): void {
  tally.count += 1;
  tally.first = Math.min(tally.first, sample);
}
