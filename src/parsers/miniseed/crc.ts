import { bytesOf } from '../../io/bytes';
import { crc32c } from '../../io/codecs/crc';
import { CRC_AT } from './layout';

const ZERO_FIELD = new Uint8Array(4);

/** The CRC that a version 3 record should hold: of all its bytes, with that field taken as zero. */
export function recordCrc(view: DataView, at: number, length: number): number {
  const throughField = crc32c(ZERO_FIELD, crc32c(bytesOf(view, at, at + CRC_AT)));
  return crc32c(bytesOf(view, at + CRC_AT + ZERO_FIELD.length, at + length), throughField);
}
