import { groupBy, sumOf } from '../../model/collections';
import { type Span, widen } from '../../model/time';
import type { Piece, ScanResults } from '../format';
import { BATCH_SAMPLES, SAMPLE_US, slotOf } from './batch';
import { batchCount, BatchFacts } from './batchTable';
import type { NumberedFile } from './firstLook';
import { type Index, isBenchVersion } from './indexFiles';
import { holdsBatches } from './names';
import type { Notes, Params, Survey } from './notes';
import { findRepairs } from './repair';

/** A file, and the piece that reads all of it. */
export interface Source extends NumberedFile {
  piece: Piece<Params>;
}

/** Rows `from` up to `to` of a file's table of batches. */
export interface Stretch {
  source: Source;
  survey: Survey;
  from: number;
  to: number;
  /** What is added to each batch's stamp. Absent while no stamps are repaired. */
  repairsUs?: Float64Array;
}

/** The files of one ID, with their notes as far as they are in. */
export interface IdFiles {
  id: number;
  data: { source: Source; survey?: Survey }[];
  indexes: { source: Source; index?: Index }[];
  /** Set if the ID is left out because of its store version. */
  benchVersion?: number;
  /** The batches that are used, in row order. */
  stretches: Stretch[];
}

/** Decides which batches make the recording, and in what order. `sources` are sorted by ID, DATs before DTTs. */
export function arrangeIds(sources: readonly Source[], scan: ScanResults<Params, Notes>): IdFiles[] {
  const byId = groupBy(sources, ({ id }) => id);
  return Array.from(byId, ([id, own]) => {
    const data = own
      .filter(({ kind }) => holdsBatches(kind))
      .map((source) => ({ source, survey: scan.notes(source.piece)?.survey }));
    const indexes = own
      .filter(({ kind }) => !holdsBatches(kind))
      .map((source) => ({ source, index: scan.notes(source.piece)?.index }));
    const bench = indexes.find(({ source, index }) => source.kind === 'ind' && isBenchVersion(index?.storeVersion));
    const wholes = data.flatMap(({ source, survey }) =>
      survey && batchCount(survey.batches) > 0 ? { source, survey, from: 0, to: batchCount(survey.batches) } : [],
    );
    return {
      id,
      data,
      indexes,
      benchVersion: bench?.index?.storeVersion,
      stretches: bench ? [] : chooseBatches(wholes),
    };
  });
}

interface Copy {
  whole: Stretch;
  row: number;
  facts: BatchFacts;
}

function chooseBatches(wholes: Stretch[]): Stretch[] {
  if (wholes.length === 1 && isInOrder(wholes[0]!)) return wholes;
  const copies = wholes.flatMap((whole) =>
    Array.from({ length: whole.to }, (_, row) => ({
      whole,
      row,
      facts: new BatchFacts().load(whole.survey.batches, row),
    })),
  );
  copies.sort((a, b) => a.facts.number - b.facts.number);
  const stretches: Stretch[] = [];
  for (const { whole, row } of [...groupBy(copies, ({ facts }) => facts.number).values()].flatMap(keptOf)) {
    const last = stretches.at(-1);
    if (last?.source === whole.source && last.to === row) last.to += 1;
    else stretches.push({ ...whole, from: row, to: row + 1 });
  }
  return stretches;
}

function isInOrder({ survey, to }: Stretch): boolean {
  const facts = new BatchFacts();
  for (let row = 0, last = -1; row < to; row++) {
    if (facts.load(survey.batches, row).number <= last) return false;
    last = facts.number;
  }
  return true;
}

/** One file supplies a number. If it has that number under several stamps, those are different batches. */
function keptOf(copies: Copy[]): Copy[] {
  const { whole } = bestOf(copies);
  const own = copies.filter((copy) => copy.whole === whole);
  return Array.from(groupBy(own, ({ facts }) => facts.stampUs).values(), bestOf);
}

/** Whole with a good checksum, else the longest, else the first. */
function bestOf(copies: Copy[]): Copy {
  const worth = ({ facts }: Copy) => facts.samples + Number(facts.samples === BATCH_SAMPLES && !facts.checksumFails);
  return copies.reduce((best, copy) => (worth(copy) > worth(best) ? copy : best));
}

function batchesIn(stretches: readonly Stretch[]): number {
  return sumOf(stretches, ({ from, to }) => to - from);
}

/** A batch of the recording. `eachBatch` reuses one, so copy what you keep. */
export class UsedBatch extends BatchFacts {
  repairUs = 0;

  get startUs(): number {
    return this.stampUs + this.repairUs;
  }

  get endUs(): number {
    return this.startUs + this.samples * SAMPLE_US;
  }
}

export function eachBatch(stretches: readonly Stretch[], visit: (batch: UsedBatch, source: Source) => void): void {
  const batch = new UsedBatch();
  for (const { source, survey, from, to, repairsUs } of stretches)
    for (let row = from; row < to; row++) {
      batch.load(survey.batches, row).repairUs = repairsUs?.[row - from] ?? 0;
      visit(batch, source);
    }
}

export function spanOf(stretches: readonly Stretch[]): Span | undefined {
  const span = { start: Infinity, end: -Infinity };
  eachBatch(stretches, ({ startUs, endUs }) => widen(span, startUs, endUs));
  return stretches.length > 0 ? span : undefined;
}

/** Gives each stretch its repairs. They depend on the batches before and after, in other files too. */
export function repairStamps(stretches: readonly Stretch[]): void {
  const slots = new Float64Array(batchesIn(stretches));
  const stampsUs = new Float64Array(slots.length);
  let row = 0;
  eachBatch(stretches, ({ number, stampUs }, { id }) => {
    slots[row] = slotOf(id, number);
    stampsUs[row++] = stampUs;
  });
  const repairsUs = findRepairs(slots, stampsUs);
  row = 0;
  for (const stretch of stretches) {
    const own = repairsUs?.subarray(row, (row += stretch.to - stretch.from));
    if (own?.some(Boolean)) stretch.repairsUs = own.slice();
  }
}
