import type { Disk } from '../../io/disk';
import { decodeText, splitLines } from '../../io/text';
import type { Document, TextLine } from '../../model/document';
import { plainBytes } from '../../model/wording';
import { ByCodes, channelId, readCodes } from './codes';
import type { Header, Held } from './header';
import { Encoding } from './layout';
import { Unpacker } from './payload';
import type { Source } from './stations';
import { walk } from './walk';

const MAX_LOG_BYTES = 8 * 1024 * 1024;

export function recordText({ dataAt, count }: Header, { bytes, at }: Held, mostBytes: number): string {
  return decodeText(bytes.subarray(at + dataAt, at + dataAt + Math.min(count, mostBytes))).replaceAll('\0', '');
}

/** The text records of one channel in order of time. Each line carries its record's start. */
export async function loadLog({ id, parts }: Source, disk: Disk): Promise<Document> {
  const isOurs = new ByCodes((header, held) => channelId(readCodes(header, held).codes) === id);
  const unpacker = new Unpacker();
  const lines: (TextLine & { time: number })[] = [];
  let room = MAX_LOG_BYTES;
  const record = (header: Header, held: Held, intact: boolean) => {
    const isText = intact && header.encoding === Encoding.text && unpacker.unpack(header, held) === 'text';
    if (!isText || !isOurs.of(header, held)) return true;
    for (const text of splitLines(recordText(header, held, room))) lines.push({ text, time: header.startUs });
    room -= header.count;
    return room >= 0;
  };
  for (const { file, stream } of parts)
    if (stream.text && room >= 0) await walk(file, stream.text.min, stream.text.max, disk, { record });
  const note = room < 0 ? `Only the first ${plainBytes(MAX_LOG_BYTES)} of this log are shown.` : undefined;
  return { kind: 'log', lines: lines.sort((a, b) => a.time - b.time), note };
}
