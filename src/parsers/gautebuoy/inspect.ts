import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { MARK_BYTES } from '../../io/byteOrderMark';
import type { Row } from '../../model/document';
import type { HeaderField, Structure, StructurePage } from '../../model/structure';
import { plainTime } from '../../model/time';
import { hex, plainBytes } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FieldList } from '../fields';
import { UsedBatch } from './arrange';
import { stampTime } from './batch';
import { positionOf, statusText } from './gps';
import { INDEX_BYTES, MAX_ID_LIST_BYTES, MAX_INDEX_BYTES, radioHeader } from './indexFiles';
import { holdsBatches, isIdList, parseName } from './names';
import { BATCH_COLUMNS, batchRow } from './tables';
import { type Encoding, encodingOf, fieldsOf, lineAt, linesOf, MAX_LINE_BYTES, SEPARATOR } from './textLines';
import { walkBatches } from './walk';
import { FIELD, PADDING_BYTES, POSITION_BYTES, REFERENCE_BYTES } from './walkCard';

const REFERENCE_FIELDS = ['Reference number', 'Stamp', 'Status', 'Latitude', 'Longitude', 'Checksum'];
const DTT_FIELDS = ['Marker', 'Batch length', ...REFERENCE_FIELDS];
const ITT_FIELDS = [...REFERENCE_FIELDS, 'Line in the data file'];

export async function inspectFile(file: InputFile, offset: number, disk: Disk): Promise<Structure | undefined> {
  const kind = parseName(file.name)?.kind;
  if (kind === 'ind') return cardIndex(await disk.read(file, 0, INDEX_BYTES + 1));
  if (kind === 'itt') return radioIndex(await disk.read(file, 0, MAX_INDEX_BYTES), offset);
  if (isIdList(file.name))
    return listLine(await disk.read(file, 0, MAX_ID_LIST_BYTES), offset, 'ID', ['ID', 'On the buoy']);
  if (!kind) return undefined;

  let start: number | undefined;
  // The first reference may lie behind a byte order mark.
  await walkBatches(file, 0, Math.max(offset, MARK_BYTES) + 1, disk, {
    batch: (batch) => (start = batch.offset),
    cut: (at) => (start = at),
  });
  if (start === undefined) return undefined;
  if (kind === 'dat') return cardReference(await disk.read(file, start, REFERENCE_BYTES), start);
  const encoding = encodingOf(await disk.read(file, 0, MARK_BYTES));
  const bytes = await disk.read(file, start, MAX_LINE_BYTES);
  return textStructure('Reference', lineAt(bytes, 0, bytes.length, encoding).text, start, encoding, DTT_FIELDS);
}

function stampText(stamp: bigint): string {
  const time = stampTime(stamp);
  return BigInt(time) === stamp ? `${stamp} (${plainTime(time)})` : String(stamp);
}

function cardIndex(bytes: Uint8Array): Structure {
  const { fields } = new FieldList(bytes, 0, 'little')
    .number('Store version', 0, 'u16')
    .number('ID', 2, 'u32')
    .number('Sample length', 6, 'u16', { unit: 'bytes' })
    .number('Samples', 8, 'u32')
    .number('Batch length', 12, 'u32', { unit: 'samples' })
    .number('References', 16, 'u32')
    .number('Card lag', INDEX_BYTES, 'u8', { show: (flag) => (flag ? 'yes' : 'no') });
  return { title: 'Index', offset: 0, length: bytes.length, fields };
}

function cardReference(bytes: Uint8Array, offset: number): Structure {
  const { fields } = new FieldList(bytes, offset, 'little')
    .raw('Padding', 0, PADDING_BYTES)
    .number('Reference number', FIELD.number, 'u32')
    .add('Stamp', FIELD.stamp, 8, () => stampText(viewOf(bytes).getBigUint64(FIELD.stamp, true)))
    .number('Status', FIELD.status, 'u32', { show: (status) => `${status} (${statusText(status)})` })
    .text('Latitude', FIELD.latitude, POSITION_BYTES)
    .text('Longitude', FIELD.longitude, POSITION_BYTES)
    .number('Checksum', FIELD.checksum, 'u32', { show: (checksum) => `0x${hex(checksum, 8)}` })
    .raw('End padding', FIELD.padding, PADDING_BYTES);
  return { title: 'Reference', offset, length: bytes.length, fields };
}

function radioIndex(bytes: Uint8Array, offset: number): Structure | undefined {
  const { characterBytes } = encodingOf(bytes);
  const fields = Array.from(radioHeader(bytes), ([name, line]): HeaderField => {
    return { name, value: line.fields[0]!, offset: line.offset, length: line.text.length * characterBytes };
  });
  const last = fields.at(-1);
  if (last && offset <= last.offset + last.length)
    return { title: 'Index', offset: 0, length: last.offset + last.length, fields };
  return listLine(bytes, offset, 'Received reference', ITT_FIELDS);
}

function listLine(bytes: Uint8Array, offset: number, title: string, names: string[]): Structure | undefined {
  for (const line of linesOf(bytes))
    if (offset < line.offset + line.length)
      return textStructure(title, line.text, line.offset, encodingOf(bytes), names);
  return undefined;
}

/** A line's fields. An ITT's lines go on with as many chunk numbers as have arrived. */
function textStructure(
  title: string,
  text: string,
  offset: number,
  { characterBytes }: Encoding,
  names: string[],
): Structure {
  const fields: HeaderField[] = [];
  let at = offset;
  for (const [i, cell] of text.split(SEPARATOR).entries()) {
    const name = names[i] ?? (names === ITT_FIELDS ? 'Chunk' : 'Extra field');
    const [value] = fieldsOf(cell);
    if (value) fields.push({ name, value: explained(name, value), offset: at, length: cell.length * characterBytes });
    at += (cell.length + 1) * characterBytes;
  }
  return { title, offset, length: text.length * characterBytes, fields };
}

function explained(name: string, value: string): string {
  if (!/^\d+$/.test(value)) return value;
  if (name === 'Stamp') return stampText(BigInt(value));
  return name === 'Status' ? `${value} (${statusText(Number(value))})` : value;
}

/** A data file's batches as they lie in it, and the bytes between them. `repairs` go by offset. */
export async function listStructures(
  file: InputFile,
  from: number,
  limit: number,
  disk: Disk,
  repairs: ReadonlyMap<number, number>,
): Promise<StructurePage | undefined> {
  const kind = parseName(file.name)?.kind;
  if (!kind || !holdsBatches(kind)) return undefined;
  const rows: Row[] = [];
  let next: number | undefined;
  const addDamage = (offset: number, remark: string, length?: number) => {
    const cells = [offset, ...BATCH_COLUMNS.slice(1).map(() => null), remark];
    if (next === undefined) rows.push({ cells, place: { file: file.path, offset, length }, severity: 'error' });
  };
  await walkBatches(file, from, Infinity, disk, {
    batch(batch) {
      if (rows.length >= limit) next ??= batch.offset;
      if (next !== undefined) return;
      const used = Object.assign(new UsedBatch(), batch, positionOf(batch), {
        repairUs: repairs.get(batch.offset) ?? 0,
      });
      const row = batchRow(used, file);
      rows.push({ ...row, cells: [batch.offset, ...row.cells] });
    },
    skipped: (offset, length) => addDamage(offset, `${plainBytes(length)} skipped`, length),
    cut: (offset) => addDamage(offset, 'stops before its first sample'),
  });
  return { title: 'Batches', columns: [{ title: 'Byte', type: 'number' }, ...BATCH_COLUMNS], rows, next };
}
