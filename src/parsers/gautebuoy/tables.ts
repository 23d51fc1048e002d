import type { InputFile } from '../../io/inputFile';
import type { Column, Row, Table } from '../../model/document';
import type { Place } from '../../model/finding';
import { plainDuration, plainTime } from '../../model/time';
import { plainCount } from '../../model/wording';
import { positionText } from '../facts';
import { eachBatch, type Source, type Stretch, type UsedBatch } from './arrange';
import { BATCH_SAMPLES } from './batch';
import { HEALTHY, statusText } from './gps';
import { repairCause } from './repair';

const MAX_ROWS = 50_000;

export const BATCH_COLUMNS: Column[] = [
  { title: 'Batch', type: 'number' },
  { title: 'Time', type: 'time' },
  { title: 'GPS status' },
  { title: 'Position' },
  { title: 'Samples', type: 'number' },
  { title: 'Checksum' },
  { title: 'Remarks' },
];

function placeOf(batch: UsedBatch, file: InputFile): Place {
  return { file: file.path, offset: batch.offset, span: { start: batch.startUs, end: batch.endUs } };
}

function errorText({ repairUs }: UsedBatch): string {
  return `${plainDuration(repairUs)} ${repairUs > 0 ? 'early' : 'late'}`;
}

export function batchRow(batch: UsedBatch, file: InputFile): Row {
  const { number, status, samples, clipped, checksumFails, hasPosition } = batch;
  const whole = samples === BATCH_SAMPLES;
  const remarks = [
    batch.repairUs !== 0 && `stamped ${errorText(batch)}`,
    clipped > 0 && `${plainCount(clipped)} clipped`,
    batch.flat && 'one value',
    !whole && 'cut short',
  ].filter(Boolean);
  const position = hasPosition ? positionText(batch)! : 'none';
  const checksum = whole ? (checksumFails ? 'fails' : 'good') : 'not checked';
  const faulty = checksumFails || remarks.length > 0 || status !== HEALTHY || !hasPosition;
  return {
    cells: [
      number,
      batch.startUs,
      `${statusText(status)} (${status})`,
      position,
      samples,
      checksum,
      remarks.join(', '),
    ],
    place: placeOf(batch, file),
    severity: faulty ? 'warning' : undefined,
  };
}

/** A row for each batch that `wanted` picks, up to `MAX_ROWS`. */
function tableOf(
  stretches: readonly Stretch[],
  columns: Column[],
  wanted: (batch: UsedBatch) => boolean,
  rowOf: (batch: UsedBatch, source: Source) => Row,
): Table {
  const rows: Row[] = [];
  let count = 0;
  eachBatch(stretches, (batch, source) => {
    if (!wanted(batch) || ++count > MAX_ROWS) return;
    const row = rowOf(batch, source);
    rows.push({ ...row, cells: [source.file.name, ...row.cells] });
  });
  const note = `The first ${plainCount(MAX_ROWS)} of ${plainCount(count)}. Each data file lists all of its own.`;
  return { columns: [{ title: 'File' }, ...columns], rows, note: count > MAX_ROWS ? note : undefined };
}

export function batchesTable(stretches: readonly Stretch[]): Table {
  return tableOf(
    stretches,
    BATCH_COLUMNS,
    () => true,
    (batch, { file }) => batchRow(batch, file),
  );
}

export function repairsTable(stretches: readonly Stretch[]): Table {
  return tableOf(
    stretches,
    [...BATCH_COLUMNS.slice(0, 2), { title: 'Stamp as written' }, { title: 'Error' }, { title: 'Cause' }],
    ({ repairUs }) => repairUs !== 0,
    (batch, { file }) => ({
      cells: [
        batch.number,
        batch.startUs,
        plainTime(batch.stampUs),
        errorText(batch),
        repairCause(batch.stampUs, batch.repairUs),
      ],
      place: placeOf(batch, file),
    }),
  );
}
