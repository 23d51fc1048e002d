/** miniSEED of either version. The product itself writes only version 2. */

import { joinBytes, viewOf } from '../../../src/io/bytes';
import type { Json } from '../../../src/model/document';
import { SECOND_US } from '../../../src/model/time';
import { recordCrc } from '../../../src/parsers/miniseed/crc';
import { CRC_AT, FLAGS_3, HEADER_3_BYTES } from '../../../src/parsers/miniseed/layout';
import { type Run, writePayload } from '../../../src/parsers/miniseed/payloadWriter';
import { type RecordStamp, writeTime } from '../../../src/parsers/miniseed/recordWriter';
import * as version2 from '../../../src/parsers/miniseed/writer';

export interface Series extends version2.Series {
  /** Default 2. In version 3, `recordBytes` is the most data that a record holds, and `stamp` gives only flags. */
  version?: 2 | 3;
  /** Version 3 only: in the place of the one that the codes give. */
  identifier?: string;
  /** Version 3 only. Text is written as it is. */
  extraHeaders?: Json;
}

function identifierOf({ identifier, codes: { network, station, location, channel } }: Series): string {
  const letters = channel.includes('_') ? channel : channel.split('').join('_');
  return identifier ?? `FDSN:${network}_${station}_${location}_${letters}`;
}

function writeRecord3(series: Series, { startUs, flags = 0 }: RecordStamp, run: Run) {
  const { rateHz, extraHeaders = '', recordBytes = 4096 } = series;
  const identifier = new TextEncoder().encode(identifierOf(series));
  const extra = new TextEncoder().encode(
    typeof extraHeaders === 'string' ? extraHeaders : JSON.stringify(extraHeaders),
  );
  const dataAt = HEADER_3_BYTES + identifier.length + extra.length;
  const space = new Uint8Array(dataAt + recordBytes);
  const { encoding, samples, bytes } = writePayload(space.subarray(dataAt), series.encoding, run, true, false);

  const view = viewOf(space);
  const wholeUs = Math.floor(startUs);
  space.set([0x4d, 0x53, 3, FLAGS_3.reduce((byte, flag, bit) => (flags & flag ? byte | (1 << bit) : byte), 0)]);
  view.setUint32(4, Math.round((writeTime(view, 8, wholeUs, true) + (startUs - wholeUs)) * 1000), true);
  view.setUint8(15, encoding);
  view.setFloat64(16, rateHz > 0 && rateHz < 1 ? -1 / rateHz : rateHz, true);
  view.setUint32(24, samples, true);
  view.setUint8(32, 1);
  view.setUint8(33, identifier.length);
  view.setUint16(34, extra.length, true);
  view.setUint32(36, bytes, true);
  space.set(identifier, HEADER_3_BYTES);
  space.set(extra, HEADER_3_BYTES + identifier.length);
  view.setUint32(CRC_AT, recordCrc(view, 0, dataAt + bytes), true);
  return { record: space.subarray(0, dataAt + bytes), samples };
}

export function* writeRecords(series: Series, firstSequence = 1): Generator<Uint8Array<ArrayBuffer>> {
  if (series.version !== 3) return yield* version2.writeRecords(series, firstSequence);
  const { values, rateHz } = series;
  let from = 0;
  do {
    const startUs = series.startUs + (rateHz > 0 ? (from * SECOND_US) / rateHz : 0);
    const run = { values, from, to: values.length, previous: values[from - 1] };
    const { record, samples } = writeRecord3(series, { sequence: 0, startUs, ...series.stamp?.(startUs) }, run);
    from += samples;
    yield record;
  } while (from < values.length);
}

/** One file with each series after the other. */
export function writeFile(...series: Series[]): Uint8Array<ArrayBuffer> {
  let records: Uint8Array[] = [];
  for (const one of series) records = records.concat([...writeRecords(one, records.length + 1)]);
  return joinBytes(records);
}
