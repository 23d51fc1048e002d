import type { Taper } from '../../model/spectrum';
import type { Span } from '../../model/time';
import { addCross, addPower, Periodogram } from '../../signal/periodogram';
import type { TimeBase } from '../../engine/runs/sampleBlock';
import type { Slice } from '../../engine/read/stretches';
import type { Task } from '../../engine/pool/task';
import { PAIRING_REACH } from './sharedPortions';
import { readSignals, type Signal } from './signals';

/** A double holds a date to a quarter of a microsecond, so smaller differences between clocks are rounding. */
const DATE_ROUNDING = 2 ** -51;

interface Passages {
  slices: Slice[][];
  base: TimeBase;
}

/** A spectrogram's cells: equal columns of time, and bands of bins. */
export interface Grid {
  window: Span;
  columns: number;
  bands: number[];
}

export interface SegmentsInput {
  segment: number;
  taper: Taper;
  /** From one sample to the next, on the clock that is shown. */
  period: number;
  signal: Passages;
  reference?: Passages;
  grid?: Grid;
}

/** Sums over the segments of one column or, without a grid, of all. Its span is what their middle halves cover. */
export interface Cell extends Span {
  column: number;
  segments: number;
  sums: Float64Array;
}

/** What became of one passage's segments. */
interface Tally {
  used: number;
  spoilt: number;
  /** How many of those used follow one that was used. */
  joined: number;
  usedFirst: boolean;
  usedLast: boolean;
}

export interface SegmentsOutput {
  cells: Cell[];
  tallies: Tally[];
}

/** Setting one up takes as long as dozens of transforms. */
let latest: Periodogram | undefined;

/** Finds the reference's sample at the time of each of a signal's, as the two clocks drift apart. */
class Pairing {
  #offset = 0;
  /** By how many periods the sample last found was taken later. */
  late = 0;

  constructor(
    readonly reference: Signal,
    readonly period: number,
  ) {}

  find(sample: number, time: number): number {
    for (let tries = 0; tries < 8; tries++) {
      const apart = this.reference.timeAt(sample + this.#offset) - time;
      this.late = Math.abs(apart) <= Math.abs(time) * DATE_ROUNDING ? 0 : apart / this.period;
      const excess = Math.floor(this.late + PAIRING_REACH);
      if (excess === 0) break;
      this.#offset -= excess;
    }
    return sample + this.#offset;
  }
}

function sumBands(sums: Float64Array, bands: readonly number[]): Float64Array {
  const banded = new Float64Array(bands.length - 1);
  // The two outermost bins have no mirror image, so a one-sided spectrum counts them half.
  sums[0]! /= 2;
  sums[sums.length - 1]! /= 2;
  for (let band = 0; band < banded.length; band++)
    for (let k = bands[band]!; k < bands[band + 1]!; k++) banded[band]! += sums[k]!;
  return banded;
}

/** Sums the periodograms of a batch of passages: in one cell, by column, or crossed with a reference. */
export const segmentsTask: Task<SegmentsInput, SegmentsOutput> = {
  name: 'segments',
  buffersOf: ({ cells }) => cells.map(({ sums }) => sums.buffer as ArrayBuffer),

  async run(input, tools) {
    const { segment, taper, period, grid } = input;
    const periodogram = (latest =
      latest?.segment === segment && latest.taper === taper ? latest : new Periodogram(segment, taper));
    const { bins } = periodogram;
    const hop = segment / 2;
    const [own, other] = [periodogram.newTransform(), input.reference && periodogram.newTransform()];
    const references = input.reference && readSignals(input.reference.slices, input.reference.base, tools);
    const { cells, tallies }: SegmentsOutput = { cells: [], tallies: [] };

    const closeCell = () => {
      const cell = cells.at(-1);
      if (cell && grid) cell.sums = sumBands(cell.sums, grid.bands);
    };
    const cellAt = (time: number): Cell => {
      const column = grid
        ? Math.floor(((time - grid.window.start) * grid.columns) / (grid.window.end - grid.window.start))
        : 0;
      if (cells.at(-1)?.column !== column) {
        closeCell();
        const sums = new Float64Array(other ? 4 * bins : bins);
        cells.push({ column, segments: 0, sums, start: Infinity, end: -Infinity });
      }
      return cells.at(-1)!;
    };

    const addPassage = (signal: Signal, pairing: Pairing | undefined): Tally => {
      const tally: Tally = { used: 0, spoilt: 0, joined: 0, usedFirst: false, usedLast: false };
      for (let from = 0; from + segment <= signal.values.length; from += hop) {
        const middle = grid || pairing ? signal.timeAt(from + hop) : 0;
        const paired = pairing ? pairing.find(from + hop, middle) - hop : 0;
        // Drift can push a pair's outermost segment over the reference's end.
        const fits = !pairing || (paired >= 0 && paired + segment <= pairing.reference.values.length);
        const used =
          fits &&
          periodogram.transform(signal.values, from, own) &&
          (!pairing || periodogram.transform(pairing.reference.values, paired, other!));
        if (used && tally.usedLast) tally.joined += 1;
        if (from === 0) tally.usedFirst = used;
        tally.usedLast = used;
        if (fits && !used) tally.spoilt += 1;
        if (!used) continue;
        tally.used += 1;
        const cell = cellAt(middle);
        cell.segments += 1;
        cell.start = Math.min(cell.start, middle - (hop * period) / 2);
        cell.end = Math.max(cell.end, middle + (hop * period) / 2);
        if (pairing) addCross(own, other!, pairing.late, cell.sums, bins);
        else addPower(own, cell.sums, 0, bins);
      }
      return tally;
    };

    for await (const signal of readSignals(input.signal.slices, input.signal.base, tools)) {
      const reference = (await references?.next())?.value;
      tallies.push(addPassage(signal, reference && new Pairing(reference, period)));
    }
    closeCell();
    return { cells, tallies };
  },
};
