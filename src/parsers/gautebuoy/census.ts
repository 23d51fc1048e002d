import { widen } from '../../model/time';
import type { InputFile } from '../../io/inputFile';
import { MAX_PLACES, type Place } from '../../model/finding';
import { eachBatch, type Source, type Stretch, type UsedBatch } from './arrange';
import { BATCH_SAMPLES } from './batch';
import { CLOCK_BITS, HEALTHY, type Position } from './gps';
import { isPlausible } from './repair';

/** The batches that have some fault. Neighbours in one file share a place. */
export class Tally {
  batches = 0;
  samples = 0;
  /** `batch 3 of 12.DAT`. */
  first = '';
  readonly places: Place[] = [];
  #run: { source: Source; firstNumber: number; lastRow: number } | undefined;

  add(batch: UsedBatch, source: Source, row: number): void {
    const { file } = source;
    const run = this.#run;
    this.batches += 1;
    this.samples += batch.samples;
    if (run?.source === source && run.lastRow === row - 1) {
      const place = this.places.at(-1)!;
      widen(place.span!, batch.startUs, batch.endUs);
      place.note = `Batches ${run.firstNumber} to ${batch.number} of ${file.name}.`;
      run.lastRow = row;
    } else if (this.places.length < MAX_PLACES) {
      const span = { start: batch.startUs, end: batch.endUs };
      this.first ||= `batch ${batch.number} of ${file.name}`;
      this.places.push({ file: file.path, offset: batch.offset, span, note: `Batch ${batch.number} of ${file.name}.` });
      this.#run = { source, firstNumber: batch.number, lastRow: row };
    }
  }
}

/** What one pass over the recording's batches finds. */
export class Census {
  batches = 0;
  samples = 0;
  healthy = 0;
  plausible = 0;
  clippedSamples = 0;
  /** The status bits that any batch lacks. */
  lacking = 0;
  largestRepairUs = 0;
  firstFix: Position | undefined;
  lastFix: Position | undefined;
  readonly short = new Tally();
  readonly badChecksum = new Tally();
  readonly clipped = new Tally();
  readonly flat = new Tally();
  readonly unsynchronised = new Tally();
  readonly withoutPosition = new Tally();
  readonly repaired = new Tally();

  /** A short batch in one of the `badCopies` is no fault of the buoy's. */
  constructor(stretches: readonly Stretch[], badCopies: ReadonlySet<InputFile>) {
    eachBatch(stretches, (batch, source) => {
      const isShort = batch.samples < BATCH_SAMPLES && !batch.brokenOff && !badCopies.has(source.file);
      if (isShort) this.short.add(batch, source, this.batches);
      this.#tallyFaults(batch, source, this.batches);
      this.#count(batch);
    });
  }

  #tallyFaults(batch: UsedBatch, source: Source, row: number): void {
    if (batch.checksumFails) this.badChecksum.add(batch, source, row);
    if (batch.clipped > 0) this.clipped.add(batch, source, row);
    if (batch.flat) this.flat.add(batch, source, row);
    if (~batch.status & CLOCK_BITS) this.unsynchronised.add(batch, source, row);
    if (!batch.hasPosition) this.withoutPosition.add(batch, source, row);
    if (batch.repairUs !== 0) this.repaired.add(batch, source, row);
  }

  #count(batch: UsedBatch): void {
    this.batches += 1;
    this.samples += batch.samples;
    this.clippedSamples += batch.clipped;
    this.lacking |= ~batch.status & HEALTHY;
    if (batch.status === HEALTHY) this.healthy += 1;
    if (isPlausible(batch.stampUs)) {
      this.plausible += 1;
      this.largestRepairUs = Math.max(this.largestRepairUs, Math.abs(batch.repairUs));
    }
    if (!batch.hasPosition) return;
    const { latitude, longitude } = batch;
    this.firstFix ??= { latitude, longitude };
    this.lastFix = { latitude, longitude };
  }
}
