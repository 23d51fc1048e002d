import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Column, Row } from '../../model/document';
import type { Structure, StructurePage } from '../../model/structure';
import { plainTime } from '../../model/time';
import { counted } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FieldList } from '../fields';
import { signalChannels } from './channels';
import { Cursor } from './cursor';
import { frameFields, frameText, frameTitle } from './frameFields';
import { FRAME, stampUs, WORD_BYTES } from './frames';
import { BLOCK_BYTES } from './header';
import type { Headers } from './headers';
import { HEADER_TEXT } from './headerText';
import type { Layout } from './notes';
import { enterFrames } from './search';
import { MAX_STRETCH_BYTES } from './stretch';
import { type Unit, walkUnits } from './units';

const PAGE_BYTES = 16 * 1024 * 1024;
/** How far before an offset a timestamp is sought: first a few seconds, then as far as a stretch can be long. */
const LOOK_BACK_BYTES = [256 * 1024, MAX_STRETCH_BYTES];

const COLUMNS: Column[] = [
  { title: 'Offset', type: 'number' },
  { title: 'Frame' },
  { title: 'Timestamp', type: 'time' },
  { title: 'Content' },
];

export interface Subject {
  file: InputFile;
  disk: Disk;
  headers: Headers;
}

function headerStructures({ offset, first, second, closing }: Headers): Structure[] {
  const titles = ['First header', closing ? 'Second header' : 'Second header (not finalised)'];
  return [first, second].flatMap((header, block) => {
    if (!header) return [];
    const start = offset + block * BLOCK_BYTES;
    const fields = header.places.map(({ key, at, length }) => {
      return { name: HEADER_TEXT[key].name, value: HEADER_TEXT[key].show(header), offset: start + at, length };
    });
    return { title: titles[block]!, offset: start, length: BLOCK_BYTES, fields };
  });
}

function stampOf(frame: Uint8Array, { startUs }: Layout): number | null {
  const view = viewOf(frame);
  return view.getInt32(0) === FRAME.timestamp ? startUs + stampUs(view, 0) : null;
}

function rowOf(unit: Unit, { file, headers: { layout } }: Subject): Row {
  const { offset, length } = unit;
  const place = { file: file.path, offset, length };
  if (unit.kind === 'samples')
    return { cells: [offset, 'Samples', null, counted(length / (layout.channels * WORD_BYTES), 'frame')], place };
  if (unit.kind === 'damage')
    return {
      cells: [offset, 'Damage', null, `${counted(length, 'byte')}, at ${unit.cause}`],
      place,
      severity: 'error',
    };
  const id = viewOf(unit.frame).getInt32(0);
  return {
    cells: [offset, frameTitle(unit.frame), stampOf(unit.frame, layout), frameText(unit.frame)],
    place,
    severity: id === FRAME.loss || id === FRAME.reboot ? 'warning' : undefined,
  };
}

/** The headers, then each metadata frame, with the sample frames between two of them as one row. */
export function listStructures(subject: Subject, from: number, limit: number): Promise<StructurePage> {
  const { file, disk, headers } = subject;
  const start = Math.max(from, headers.layout.framesFrom);
  const rows: Row[] = headerStructures(headers)
    .filter(({ offset }) => offset >= from)
    .map(({ title, offset, length }) => ({
      cells: [offset, title, null, ''],
      place: { file: file.path, offset, length },
    }));
  const page = (next?: number) => ({ title: 'Frames', columns: COLUMNS, rows: rows.slice(0, limit), next });
  if (rows.length > limit) return Promise.resolve(page(rows[limit]!.place!.offset));
  return disk.walk(file, start, start + PAGE_BYTES, async (window) => {
    for await (const unit of walkUnits(new Cursor(window, headers.layout))) {
      if (rows.length >= limit || unit.offset >= start + PAGE_BYTES) return page(unit.offset);
      rows.push(rowOf(unit, subject));
    }
    return page();
  });
}

/** Frames have no fixed places, so the one at an offset is found by walking from a timestamp before it. */
async function unitAt({ file, disk, headers: { layout } }: Subject, offset: number): Promise<Unit | undefined> {
  // Damage is followed only a little way past the offset.
  const framesTo = Math.min(layout.framesTo, (Math.floor(offset / BLOCK_BYTES) + 2) * BLOCK_BYTES);
  for (const lookBack of LOOK_BACK_BYTES) {
    const from = Math.max(layout.framesFrom, offset - (offset % BLOCK_BYTES) - lookBack);
    const unit = await disk.walk(file, from, framesTo, async (window) => {
      const cursor = new Cursor(window, { ...layout, framesTo });
      if (from > layout.framesFrom && (await enterFrames(cursor, offset)).began.kind !== 'anchor') return undefined;
      for await (const one of walkUnits(cursor)) if (offset < one.offset + one.length) return one;
      return undefined;
    });
    if (unit || from === layout.framesFrom) return unit;
  }
  return undefined;
}

async function sampleFrame({ file, disk, headers }: Subject, run: Unit, within: number): Promise<Structure> {
  const length = headers.layout.channels * WORD_BYTES;
  const offset = within - ((within - run.offset) % length);
  const list = new FieldList(await disk.read(file, offset, length), offset, 'big');
  for (const [channel, { id }] of signalChannels(headers.first).entries())
    list.number(id, channel * WORD_BYTES, 'i32', { unit: 'counts' });
  return { title: 'Sample frame', offset, length, fields: list.fields };
}

export async function inspectAt(subject: Subject, offset: number): Promise<Structure | undefined> {
  const { layout } = subject.headers;
  if (offset < layout.framesFrom) {
    const structures = headerStructures(subject.headers);
    return structures.findLast((header) => header.offset <= offset) ?? structures[0];
  }
  const unit = offset < layout.framesTo ? await unitAt(subject, offset) : undefined;
  if (!unit || unit.kind === 'damage') return undefined;
  if (unit.kind === 'samples') return sampleFrame(subject, unit, offset);
  const timeUs = stampOf(unit.frame, layout);
  const title = `${frameTitle(unit.frame)}${timeUs === null ? '' : ` for ${plainTime(timeUs)}`}`;
  return { title, offset: unit.offset, length: unit.length, fields: frameFields(unit.frame, unit.offset) };
}
