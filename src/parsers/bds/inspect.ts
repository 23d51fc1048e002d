import type { Disk } from '../../io/disk';
import type { Column, Row } from '../../model/document';
import type { Structure, StructurePage } from '../../model/structure';
import { plainTime } from '../../model/time';
import { counted, hex, listed, plainCount } from '../../model/wording';
import { FieldList } from '../fields';
import { checksumHolds, checksumOf } from './checksum';
import { PACK_FORMATS } from './dataBody';
import { AT, HEADER_BYTES } from './header';
import type { DayBase } from './layout';
import type { PlannedFile } from './plan';
import { revisit } from './revisit';
import { faultsOfSkip } from './skips';
import { BLOCK_HEADER_BYTES, type Blocks, extentOf, offsetOf, positionOf } from './stream';
import { stampUs } from './time';
import type { Walker } from './walker';

const STAMP_BYTES = 12;
const MAX_PAGE_BYTES = 64 * 1024 * 1024;
const MAX_ITEMS_SHOWN = 5000;
const MAX_CELL_LETTERS = 120;

const COLUMNS: Column[] = [
  { title: 'Offset', type: 'number' },
  { title: 'Kind' },
  { title: 'Streamlet', type: 'number' },
  { title: 'Sequence', type: 'number' },
  { title: 'Start', type: 'time' },
  { title: 'End', type: 'time' },
  { title: 'Channels' },
  { title: 'Samples', type: 'number' },
  { title: 'Bytes', type: 'number' },
  { title: 'Checksum' },
  { title: 'Items' },
];

/** Packets can only be told from the start of a piece on, where the channels are known. */
function pieceAt({ pieces }: PlannedFile, position: number) {
  return pieces.findLast(({ from }) => from <= position);
}

export async function listPackets(
  source: PlannedFile,
  fromOffset: number,
  limit: number,
  disk: Disk,
): Promise<StructurePage | undefined> {
  const { blocks } = source.profile.layout;
  const from = positionOf(blocks, fromOffset);
  const piece = pieceAt(source, from);
  if (!piece) return undefined;
  const rows: Row[] = [];
  const next = await revisit(disk, piece, from + MAX_PAGE_BYTES, (walker) => {
    if (walker.stream.position < from) return true;
    if (rows.length >= limit) return false;
    rows.push(packetRow(walker, source.file.path, piece.params.dayBase));
    return true;
  });
  return { title: 'Packets', columns: COLUMNS, rows, next: next === undefined ? undefined : offsetOf(blocks, next) };
}

function packetRow(walker: Walker, path: string, dayBase: DayBase): Row {
  const { stream, kind, length, layout, body, skip } = walker;
  const { view, at } = stream;
  const extent = extentOf(layout.blocks, stream.position, length);
  const [start = null, end = null] = [AT.startTime, AT.endTime]
    .map((field) => stampUs(view, at + field, dayBase))
    .map((time) => (Number.isNaN(time) ? null : time));
  const fails = layout.checksum && !checksumHolds(layout.checksum, view, at, length);
  const verdict = fails ? 'fails' : 'good';
  const isData = kind === 'Data';
  const afterDamage = skip !== undefined && faultsOfSkip(skip).length > 0;
  return {
    cells: [
      extent.offset,
      afterDamage ? `${kind}, after damage` : kind,
      walker.field(AT.streamlet),
      walker.field(AT.sequence),
      start,
      end,
      isData
        ? listed(
            body.channels.map(({ id }) => id),
            3,
          )
        : null,
      isData ? body.numSamples : null,
      length,
      layout.checksum ? verdict : 'not verified',
      itemsCell(walker),
    ],
    place: { file: path, ...extent, span: start === null ? undefined : { start, end: Math.max(start, end ?? start) } },
    severity: fails || afterDamage || kind === 'Unsupported' ? 'warning' : undefined,
  };
}

function itemsCell(walker: Walker): string {
  if (walker.kind === 'Unsupported') return walker.obstacle;
  if (walker.kind !== 'Data') return counted(walker.field(HEADER_BYTES), 'item');
  const text = walker.items.map(({ name, value }) => `${name}=${value}`).join('; ');
  return text.length > MAX_CELL_LETTERS ? `${text.slice(0, MAX_CELL_LETTERS)}…` : text;
}

/** The block header at `offset`, or else the packet that holds it or last began before it. */
export async function inspectAt(source: PlannedFile, offset: number, disk: Disk): Promise<Structure | undefined> {
  const { blocks } = source.profile.layout;
  if (blocks && offset % blocks.bytes < BLOCK_HEADER_BYTES) return inspectBlock(source, blocks, offset, disk);
  const position = positionOf(blocks, offset);
  // The packet may have begun in the piece before.
  for (const piece of source.pieces
    .filter(({ from }) => from <= position)
    .slice(-2)
    .reverse()) {
    let last: number | undefined;
    let found: Structure | undefined;
    const describeAt = (wanted: number) => (walker: Walker) => {
      last = walker.stream.position;
      if (last + walker.length > wanted) found = packetStructure(walker, piece.params.dayBase);
      return !found;
    };
    await revisit(disk, piece, position + 1, describeAt(position));
    if (!found && last !== undefined) await revisit(disk, piece, last + 1, describeAt(last));
    if (found) return found;
  }
  return undefined;
}

async function inspectBlock({ file }: PlannedFile, blocks: Blocks, near: number, disk: Disk) {
  const index = Math.floor(near / blocks.bytes);
  const offset = index * blocks.bytes;
  const bytes = await disk.read(file, offset, BLOCK_HEADER_BYTES);
  if (bytes.length === 0) return undefined;
  const against = (expected: number, show: (value: number) => string) => (value: number) =>
    value === expected ? show(value) : `${show(value)}, but block 0 has ${show(expected)}`;
  const { fields } = new FieldList(bytes, offset, 'little')
    .number('type', 0, 'u32', { show: against(blocks.magic, hexWord) })
    .number('length', 4, 'u32', { show: against(blocks.bytes, String), unit: 'bytes' })
    .number('packetOffset', 8, 'u32');
  return { title: `Header of block ${plainCount(index)}`, offset, length: bytes.length, fields };
}

function hexWord(value: number): string {
  return `0x${hex(value, 8)}`;
}

function packetStructure(walker: Walker, dayBase: DayBase): Structure {
  const { stream, kind, length, layout } = walker;
  const { view, at, position } = stream;
  const list = new FieldList(stream.bytes.subarray(at, at + length), position, 'little')
    .number('type', AT.type, 'u32', { show: (type) => `${type} (${kind === 'Unsupported' ? walker.obstacle : kind})` })
    .number('length', AT.length, 'u32', { unit: layout.lengthHasHeader ? 'bytes' : 'bytes after the header' })
    .number('streamlet', AT.streamlet, 'u32')
    .number('sequence', AT.sequence, 'u32')
    .number('checksum', AT.checksum, 'u32', { show: (stored) => `${hexWord(stored)} (${checksumVerdict(walker)})` });
  for (const name of ['startTime', 'endTime'] as const) {
    const time = stampUs(view, at + AT[name], dayBase);
    const text = () => `${plainTime(time)} (yearDay ${view.getUint16(at + AT[name] + 2, true)})`;
    list.add(name, AT[name], STAMP_BYTES, Number.isNaN(time) ? () => 'undefined' : text);
  }
  addBodyFields(list, walker);
  return {
    title: `${kind} packet`,
    ...extentOf(layout.blocks, position, length),
    fields: list.fields.map((field) => ({ ...field, ...extentOf(layout.blocks, field.offset, field.length) })),
  };
}

function checksumVerdict(walker: Walker): string {
  const { layout, stream, length } = walker;
  if (!layout.checksum) return 'not verified';
  const expected = checksumOf(layout.checksum, stream.view, stream.at, length);
  return expected === walker.field(AT.checksum) ? 'good' : `should be ${hexWord(expected)}`;
}

function addBodyFields(list: FieldList, walker: Walker): void {
  const { kind, body, length } = walker;
  const { at } = walker.stream;
  if (kind === 'Unsupported') {
    list.raw('body', HEADER_BYTES, length - HEADER_BYTES);
    return;
  }
  if (kind === 'Data') {
    for (const name of ['numChannels', 'numSamples', 'channelNum', 'segmentNumber'] as const)
      list.number(name, AT[name], 'u32');
    list.number('packFormat', AT.packFormat, 'u8', { show: (code) => `${code} (${PACK_FORMATS[code]})` });
    list.number('sampleFormat', AT.sampleFormat, 'u8');
  }
  list.number('numItems', kind === 'Data' ? body.itemsAt - at : HEADER_BYTES, 'u32');
  for (const item of walker.items.slice(0, MAX_ITEMS_SHOWN))
    list.add(item.name, item.at - at, item.length, () => item.value);
  if (kind === 'Data' && body.numSamples > 0) list.raw('data', body.samplesAt - at, at + length - body.samplesAt);
}
