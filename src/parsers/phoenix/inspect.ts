import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Row } from '../../model/document';
import type { Structure, StructurePage } from '../../model/structure';
import { plainTime, SECOND_US } from '../../model/time';
import { hex, plainNumber, plainRate } from '../../model/wording';
import { viewOf } from '../../io/bytes';
import { FieldList } from '../fields';
import { readHeader } from './decode';
import { isSoundSegment, type Segment, segmentAt, segmentEnd } from './decodeDecimated';
import { frameNumber, frameTimeUs } from './decodeNative';
import { gainOf, lowPassHz } from './gain';
import type { DataFile } from './grouping';
import {
  FRAME_BYTES,
  type Header,
  HEADER_BYTES,
  parseHeader,
  SAMPLES_PER_FRAME,
  saturatedFramesOf,
  SEGMENT_HEADER_BYTES,
} from './header';

export const gpsStamp = (seconds: number) => `${seconds} (${plainTime(seconds * SECOND_US)} GPS)`;

function settingsText(header: Header): string {
  const { electric, total } = gainOf(header);
  const bytes = header.settings.map((byte) => hex(byte, 2)).join(' ');
  return `${bytes}: ${electric ? 'electric' : 'magnetic'}, gain ${plainNumber(total)}, low-pass ${plainRate(lowPassHz(header))}`;
}

export function headerStructure(bytes: Uint8Array, offset: number): Structure {
  const header = parseHeader(bytes);
  const native = bytes[0] !== 2;
  const list = new FieldList(bytes, offset, 'little')
    .number('File type', 0, 'u8', { show: (type) => `${type} (${['', 'native', 'decimated'][type] || 'unknown'})` })
    .number('File version', 1, 'u8')
    .number('Header length', 2, 'u16', { unit: 'bytes' })
    .text('Instrument', 4, 8)
    .text('Instrument serial', 12, 8)
    .number('Recording id', 20, 'u32', { show: gpsStamp })
    .number('Channel id', 24, 'u8')
    .number('File sequence', 25, 'u32')
    .number('File period', 29, 'u16', { unit: 's' })
    .text('Board model', 31, 8)
    .text('Board serial', 39, 8)
    .number('Board firmware', 47, 'u32', { show: (print) => hex(print, 8) });
  if (header) list.add('Hardware settings', 51, 8, () => settingsText(header));
  else list.raw('Hardware settings', 51, 8);
  list
    .number('Rate base', 59, 'u16', { unit: 'Hz' })
    .number('Rate exponent', 61, 'i8')
    .number('Sample size', 62, 'u8', { unit: 'bytes' });
  if (native)
    list
      .number('Frame size', 63, 'u32', { unit: 'bytes', show: (size) => String(size & 0xff_ffff) })
      .number('Decimation node', 67, 'u16')
      .number('Counter rollovers', 69, 'u16');
  else list.raw('Spare', 63, 8);
  const firstMinute = native ? '' : ', first minute';
  list
    .number('Longitude', 71, 'f32', { unit: '°' })
    .number('Latitude', 75, 'f32', { unit: '°' })
    .number('Elevation', 79, 'f32', { unit: 'm' })
    .number('Horizontal resolution', 83, 'u32', { unit: 'mm' })
    .number('Vertical resolution', 87, 'u32', { unit: 'mm' })
    .raw('Timing flags', 91, 1)
    .number('Satellites', 92, 'u8')
    .number('Timing stability', 93, 'u16')
    .number('Temperature', 95, 'i8', { unit: '°C' })
    .raw('Spare', 96, 5)
    .number(`Saturated frames${firstMinute}`, 101, 'u16', { show: (field) => String(saturatedFramesOf(field)) })
    .number(`Lost frames${firstMinute}`, 103, 'u16')
    .number('Battery', 105, 'u16', { unit: 'mV' })
    .number(`Lowest level${firstMinute}`, 107, 'f32', { unit: 'of ±10' })
    .number(`Highest level${firstMinute}`, 111, 'f32', { unit: 'of ±10' });
  if (native) list.raw('Spare', 115, 13);
  else list.raw('Spare', 115, 4).number('Decimation scheme', 119, 'u32').raw('Spare', 123, 5);
  const title = header ? `${native ? 'Native' : 'Decimated'} header` : 'Header (not valid)';
  return { title, offset, length: bytes.length, fields: list.fields };
}

function frameStructure(bytes: Uint8Array, offset: number, header: Header): Structure {
  const list = new FieldList(bytes, offset, 'little');
  for (let i = 0; i < SAMPLES_PER_FRAME; i++)
    list.add(
      `Sample ${i}`,
      3 * i,
      3,
      () => String(((bytes[3 * i]! << 24) | (bytes[3 * i + 1]! << 16) | (bytes[3 * i + 2]! << 8)) >> 8),
      'counts',
    );
  list
    .number('Frame number', 60, 'u32', { show: (footer) => String(frameNumber(footer, header)) })
    .number('Saturation count', 63, 'u8', { show: (top) => String((top >> 4) & 7) });
  return { title: 'Frame', offset, length: bytes.length, fields: list.fields };
}

function segmentStructure(bytes: Uint8Array, offset: number): Structure {
  const { fields } = new FieldList(bytes, offset, 'little')
    .number('Stamp', 0, 'u32', { show: gpsStamp })
    .number('Samples', 4, 'u32')
    .raw('Spare', 8, 4)
    .number('Minimum (unreliable)', 12, 'f32', { unit: 'V' })
    .number('Maximum (inexact)', 16, 'f32', { unit: 'V' })
    .number('Mean (inexact)', 20, 'f32', { unit: 'V' })
    .raw('Spare', 24, 8);
  return { title: 'Burst header', offset, length: bytes.length, fields };
}

/** The file's segments from `offset` on, the first unsound one included. */
async function* segmentsOf(file: InputFile, disk: Disk, header: Header, offset = HEADER_BYTES) {
  for (let before: Segment | undefined, at = offset; ; at = segmentEnd(before)) {
    const bytes = await disk.read(file, at, SEGMENT_HEADER_BYTES);
    if (bytes.length < SEGMENT_HEADER_BYTES) return;
    const segment = segmentAt(viewOf(bytes), 0, at);
    const sound = isSoundSegment(segment, header, before?.stamp ?? -1);
    yield { ...segment, sound, bytes };
    if (!sound) return;
    before = segment;
  }
}

export async function inspectData({ file, numberIsRight }: DataFile, offset: number, disk: Disk): Promise<Structure> {
  const header = await readHeader(file, disk, { numberIsRight });
  if (header?.layout === 'native' && offset >= HEADER_BYTES) {
    const start = offset - (offset % FRAME_BYTES);
    return frameStructure(await disk.read(file, start, FRAME_BYTES), start, header);
  }
  if (header?.layout === 'segmented' && offset >= HEADER_BYTES)
    for await (const segment of segmentsOf(file, disk, header))
      if (!segment.sound || offset < segmentEnd(segment)) return segmentStructure(segment.bytes, segment.offset);
  return headerStructure(await disk.read(file, 0, HEADER_BYTES), 0);
}

export async function listData(
  { file, numberIsRight }: DataFile,
  from: number,
  limit: number,
  disk: Disk,
): Promise<StructurePage | undefined> {
  const header = await readHeader(file, disk, { numberIsRight });
  if (!header || header.layout === 'continuous') return undefined;
  const start = Math.max(from, HEADER_BYTES);
  const rows: Row[] = [];
  const columns = (...titles: string[]): StructurePage['columns'] => [
    { title: 'Byte', type: 'number' },
    { title: 'Time', type: 'time' },
    ...titles.map((title) => ({ title, type: 'number' as const })),
  ];

  if (header.layout === 'segmented') {
    for await (const { offset, stamp, count, sound } of segmentsOf(file, disk, header, start)) {
      if (rows.length === limit) return { title: 'Bursts', columns: columns('Samples'), rows, next: offset };
      rows.push({
        cells: [offset, stamp * SECOND_US, count],
        place: { file: file.path, offset },
        severity: sound ? undefined : 'error',
      });
    }
    return { title: 'Bursts', columns: columns('Samples'), rows };
  }

  const view = viewOf(await disk.read(file, start, (limit + 1) * FRAME_BYTES));
  for (let at = 0; at + FRAME_BYTES <= view.byteLength && rows.length < limit; at += FRAME_BYTES) {
    const footer = view.getUint32(at + 60, true);
    const number = frameNumber(footer, header);
    const follows = rows.length === 0 || rows.at(-1)!.cells[2] === number - 1;
    const cells = [start + at, frameTimeUs(header, number), number, (footer >>> 28) & 7];
    rows.push({ cells, place: { file: file.path, offset: start + at }, severity: follows ? undefined : 'warning' });
  }
  const next = view.byteLength > limit * FRAME_BYTES ? start + limit * FRAME_BYTES : undefined;
  return { title: 'Frames', columns: columns('Frame', 'Saturation'), rows, next };
}
