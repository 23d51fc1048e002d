import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { isJsonObject, type Json } from '../../model/json';
import type { Structure } from '../../model/structure';
import { isoTime } from '../../model/time';
import { counted, hex } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FieldList } from '../fields';
import { recordCrc } from './crc';
import { extraText, parseJson } from './extraHeaders';
import { Header, type Held, MAX_RECORD_3_BYTES } from './header';
import { ACTIVITY_SHIFT, CRC_AT, Encoding, encodingName, flagsText, IO_SHIFT, MAX_RECORD_2_BYTES } from './layout';
import { recordText } from './log';
import { STRETCH_TITLES } from './recordTable';
import { versionAt } from './signature';
import { startsWithHeader, type Stretch, walk } from './walk';

const MAX_TEXT_BYTES = 4096;
const MAX_EXTRA_FIELDS = 500;
const DEEPEST_EXTRA_LEVEL = 8;

const BLOCKETTE_NAMES: Record<number, string> = {
  100: 'sample rate',
  200: 'event detection',
  201: 'Murdock event detection',
  300: 'step calibration',
  310: 'sine calibration',
  320: 'pseudo-random calibration',
  390: 'calibration',
  395: 'calibration abort',
  400: 'beam',
  500: 'timing',
  1000: 'data only',
  1001: 'data extension',
  2000: 'opaque data',
};

/** A record, or a stretch between records. */
type Unit = Pick<Stretch, 'from' | 'to'> & { stretch?: Stretch };

async function unitAround(file: InputFile, offset: number, backBytes: number, disk: Disk): Promise<Unit | undefined> {
  let unit: Unit | undefined;
  await walk(file, Math.max(0, offset - backBytes), offset + MAX_RECORD_2_BYTES, disk, {
    record({ length }, { position }) {
      if (position <= offset) unit = { from: position, to: position + length };
      return position <= offset;
    },
    stretch(stretch) {
      if (stretch.from <= offset) unit = { from: stretch.from, to: stretch.to, stretch };
    },
  });
  return unit && offset < unit.to ? unit : undefined;
}

/** The record that holds `offset`, or the stretch between records that does. */
export async function inspectAt(file: InputFile, offset: number, disk: Disk): Promise<Structure | undefined> {
  if (offset >= (await disk.size(file))) return undefined;
  let unit = await unitAround(file, offset, MAX_RECORD_2_BYTES, disk);
  // No header was met on the way, so this may be the inside of a long record.
  if (unit?.stretch && unit.from > 0 && unit.from === offset - MAX_RECORD_2_BYTES)
    unit = await unitAround(file, offset, MAX_RECORD_3_BYTES, disk);
  if (!unit) return undefined;

  const { from, to, stretch } = unit;
  const bytes = await disk.read(file, from, stretch ? Math.min(to - from, MAX_RECORD_2_BYTES) : to - from);
  const version = !stretch || startsWithHeader(stretch) ? versionAt(bytes, 0, bytes.length) : 0;
  const title = stretch ? STRETCH_TITLES[stretch.holds] : `miniSEED ${version} record`;
  const list = version === 0 ? stretchFields(bytes, from, stretch) : recordFields(bytes, from, version);
  return { title, offset: from, length: to - from, fields: list.fields };
}

function stretchFields(bytes: Uint8Array, offset: number, stretch: Stretch | undefined): FieldList {
  const list = new FieldList(bytes, offset, 'big');
  if (stretch?.holds !== 'control') return list.raw('Bytes', 0, bytes.length);
  const at = stretch.contentFrom - offset;
  return list
    .text('Sequence number', at, 6)
    .text('Record type', at + 6, 1)
    .text('Text', at + 8, Math.min(MAX_TEXT_BYTES, Math.max(0, bytes.length - at - 8)));
}

function recordFields(bytes: Uint8Array, offset: number, version: 2 | 3): FieldList {
  const held = { bytes, view: viewOf(bytes), at: 0, end: bytes.length };
  const header = new Header();
  header.read(held, version, true);
  const list = new FieldList(bytes, offset, header.little ? 'little' : 'big');
  if (version === 2) addVersion2(list, header, held);
  else addVersion3(list, header, held);
  addData(list, header, held, offset);
  return list;
}

const showEncoding = (code: number) => `${code} (${encodingName(code)})`;
const showFlags = (flags: number, byte: number) => `0x${hex(byte, 2)}${flagsText(flags) && `: ${flagsText(flags)}`}`;

function addTime(list: FieldList, at: number, { startUs }: Header): FieldList {
  return list
    .add('Start, with all corrections', at, 7, () => isoTime(startUs))
    .number('Year', at, 'u16')
    .number('Day of the year', at + 2, 'u16')
    .number('Hour', at + 4, 'u8')
    .number('Minute', at + 5, 'u8')
    .number('Second', at + 6, 'u8');
}

function addVersion2(list: FieldList, header: Header, held: Held): void {
  const flagsAt = (shift: number) => ({ show: (byte: number) => showFlags(byte << shift, byte) });
  list
    .text('Sequence number', 0, 6)
    .text('Quality', 6, 1)
    .text('Station', 8, 5)
    .text('Location', 13, 2)
    .text('Channel', 15, 3)
    .text('Network', 18, 2);
  addTime(list, 20, header)
    .number('Fraction', 28, 'u16', { unit: '100 µs' })
    .number('Number of samples', 30, 'u16')
    .number('Rate factor', 32, 'i16')
    .number('Rate multiplier', 34, 'i16')
    .number('Activity flags', 36, 'u8', flagsAt(ACTIVITY_SHIFT))
    .number('I/O flags', 37, 'u8', flagsAt(IO_SHIFT))
    .number('Quality flags', 38, 'u8', flagsAt(0))
    .number('Number of blockettes', 39, 'u8')
    .number('Time correction', 40, 'i32', { unit: '100 µs' })
    .number('Offset of the data', 44, 'u16')
    .number('Offset of the first blockette', 46, 'u16');
  for (const at of header.blockettes.subarray(0, header.blocketteCount))
    addBlockette(list, at, held.view.getUint16(at, header.little));
}

function addBlockette(list: FieldList, at: number, type: number): void {
  list
    .add('Blockette', at, 2, () => `${type} (${BLOCKETTE_NAMES[type] ?? 'unknown'})`)
    .number('Offset of the next blockette', at + 2, 'u16');
  if (type === 100) list.number('True rate', at + 4, 'f32', { unit: 'Hz' });
  if (type === 1000)
    list
      .number('Encoding', at + 4, 'u8', { show: showEncoding })
      .number('Byte order of the data', at + 5, 'u8', { show: (code) => `${code} (${code ? 'big' : 'little'}-endian)` })
      .number('Record length', at + 6, 'u8', { unit: 'bytes', show: (power) => String(2 ** power) });
  if (type === 1001)
    list
      .number('Timing quality', at + 4, 'u8', { unit: '%' })
      .number('Microseconds', at + 5, 'i8', { unit: 'µs' })
      .number('Number of frames', at + 7, 'u8');
}

function addVersion3(list: FieldList, header: Header, held: Held): void {
  const showCrc = (stored: number) => {
    if (header.fault) return hex(stored, 8);
    const found = recordCrc(held.view, 0, header.length);
    return `${hex(stored, 8)} (${found === stored ? 'correct' : `wrong: the bytes give ${hex(found, 8)}`})`;
  };
  list
    .text('Signature', 0, 2)
    .number('Version', 2, 'u8')
    .number('Flags', 3, 'u8', { show: (byte) => showFlags(header.flags, byte) })
    .number('Nanosecond', 4, 'u32');
  addTime(list, 8, header)
    .number('Encoding', 15, 'u8', { show: showEncoding })
    .number('Rate', 16, 'f64', { show: (rate) => (rate < 0 ? `${rate} (one sample in ${-rate} s)` : `${rate} Hz`) })
    .number('Number of samples', 24, 'u32')
    .number('CRC', CRC_AT, 'u32', { show: showCrc })
    .number('Publication version', 32, 'u8')
    .number('Length of the identifier', 33, 'u8', { unit: 'bytes' })
    .number('Length of the extra headers', 34, 'u16', { unit: 'bytes' })
    .number('Length of the data', 36, 'u32', { unit: 'bytes' })
    .text('Identifier', header.codesAt, header.codesBytes);
  if (header.extraBytes === 0) return;
  const text = extraText(header, held);
  const json = parseJson(text);
  const leaves = isJsonObject(json) ? leavesOf(json, []) : [['Extra headers', text] as const];
  for (const [name, value] of leaves.slice(0, MAX_EXTRA_FIELDS))
    list.add(name, header.extraAt, header.extraBytes, () => value);
}

/** `FDSN.Time.Quality` and its value, for each value in the tree. */
function leavesOf(json: Json, path: string[]): (readonly [name: string, value: string])[] {
  if (typeof json !== 'object' || json === null) return [[path.join('.'), String(json)]];
  if (path.length >= DEEPEST_EXTRA_LEVEL) return [[path.join('.'), '…']];
  return Object.entries(json).flatMap(([key, value]) => leavesOf(value, [...path, key]));
}

function addData(list: FieldList, header: Header, held: Held, offset: number): void {
  const { encoding, count, dataAt } = header;
  const dataBytes = Math.min(header.length, held.end) - dataAt;
  if (count === 0 || dataAt === 0 || dataBytes <= 0) return;
  if (encoding === Encoding.text) {
    list.add('Text', dataAt, Math.min(count, dataBytes), () => recordText(header, held, MAX_TEXT_BYTES));
    return;
  }
  list.add('Data', dataAt, dataBytes, () => `${counted(count, 'sample')}, ${encodingName(encoding)}`);
  if (encoding !== Encoding.steim1 && encoding !== Encoding.steim2) return;
  const frame = new FieldList(held.bytes, offset, header.dataLittle ? 'little' : 'big')
    .number('First sample', dataAt + 4, 'i32')
    .number('Last sample', dataAt + 8, 'i32');
  list.fields.push(...frame.fields);
}
