import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import type { Row } from '../../model/document';
import type { Structure, StructurePage } from '../../model/structure';
import { FieldList } from '../fields';
import type { Group } from './grouping';
import { periodStartUs } from './header';
import { gpsStamp, headerStructure } from './inspect';
import { CHANNEL_AT, COMPACT_BYTES, HEAD_AT, LAYOUT_BYTES, MINUTE_AT, statsLayoutOf } from './stats';

function headStructure(bytes: Uint8Array): Structure {
  const { fields } = new FieldList(bytes, 0, 'little')
    .raw('File type', 0, 1)
    .number('File version', 1, 'u8')
    .text('Instrument serial', HEAD_AT.serial, HEAD_AT.recordingId - HEAD_AT.serial)
    .number('Recording id', HEAD_AT.recordingId, 'u32', { show: gpsStamp })
    .number('Channels', HEAD_AT.channels, 'u8');
  return { title: 'Head', offset: 0, length: COMPACT_BYTES.head, fields };
}

function minuteStructure(bytes: Uint8Array, offset: number): Structure {
  const list = new FieldList(bytes, offset, 'little')
    .number('Minute', 0, 'u32')
    .number('Longitude', MINUTE_AT.longitude, 'f32', { unit: '°' })
    .number('Latitude', MINUTE_AT.latitude, 'f32', { unit: '°' })
    .number('Elevation', MINUTE_AT.elevation, 'f32', { unit: 'm' })
    .number('Satellites', MINUTE_AT.satellites, 'u8')
    .number('Temperature', MINUTE_AT.temperature, 'i8', { unit: '°C' })
    .number('Battery', MINUTE_AT.battery, 'u16', { unit: 'mV' });
  for (let at = COMPACT_BYTES.minute; at < bytes.length; at += COMPACT_BYTES.channel)
    list
      .number('Channel id', at, 'u8')
      .number('Lowest level', at + CHANNEL_AT.min, 'f32')
      .number('Highest level', at + CHANNEL_AT.max, 'f32')
      .number('Mean level', at + CHANNEL_AT.mean, 'f32')
      .number('Saturated frames', at + CHANNEL_AT.saturated, 'u16')
      .number('Lost frames', at + CHANNEL_AT.lost, 'u16');
  return { title: 'Minute', offset, length: bytes.length, fields: list.fields };
}

export async function inspectStats(file: InputFile, offset: number, disk: Disk): Promise<Structure> {
  const head = await disk.read(file, 0, LAYOUT_BYTES);
  const { recording, from, entryBytes } = statsLayoutOf(head);
  if (offset < from) return headStructure(head);
  const start = offset - ((offset - from) % entryBytes);
  return (recording ? minuteStructure : headerStructure)(await disk.read(file, start, entryBytes), start);
}

export async function listStats(
  file: InputFile,
  group: Group,
  from: number,
  limit: number,
  disk: Disk,
): Promise<StructurePage> {
  const layout = statsLayoutOf(await disk.read(file, 0, LAYOUT_BYTES));
  const { entryBytes } = layout;
  const start = Math.max(from, layout.from);
  const bytes = await disk.read(file, start, (limit + 1) * entryBytes);
  const rows: Row[] = [];
  let at = 0;
  for (; at + entryBytes <= bytes.length; at += entryBytes) {
    const offset = start + at;
    const place = { file: file.path, offset };
    const statuses = layout.parse(bytes.subarray(at, at + entryBytes), (offset - layout.from) / entryBytes, group);
    if (rows.length > 0 && rows.length + Math.max(1, statuses.length) > limit) break;
    if (statuses.length === 0) rows.push({ cells: [offset], place, severity: 'error' });
    for (const status of statuses) {
      const { channel, batteryMv, temperatureC, satellites, saturatedFrames, lostFrames } = status;
      const readings = [batteryMv / 1000, temperatureC, satellites, saturatedFrames, lostFrames];
      rows.push({ cells: [offset, periodStartUs(status), channel, ...readings], place });
    }
  }
  const numbers = ['Channel', 'Battery V', '°C', 'Satellites', 'Saturated', 'Lost'].map((title) => ({
    title,
    type: 'number' as const,
  }));
  return {
    title: 'Minutes',
    columns: [{ title: 'Byte', type: 'number' }, { title: 'Time', type: 'time' }, ...numbers],
    rows,
    next: at + entryBytes <= bytes.length ? start + at : undefined,
  };
}
