import { plainCount } from '../../../model/wording';
import { viewOf } from '../../../io/bytes';
import { MAX_RUN_SAMPLES } from '../limits';
import { type Decoded, OUTPUT_BYTES, StreamFault } from '../../../io/codecs/bitInput';
import type { Input } from './input';

const NUMBER_BYTES = 8;
const HEADER_BYTES = 9;
/** A longer run is believed only if the next record agrees, since one wrong byte would make millions of samples. */
const LONG_RUN_SAMPLES = 2 ** 20;

/** Sample-index encoding: each record gives the number of a run's last sample, then its value of `size` bytes. */
export async function* expandRecords(input: Input, size: number, bigEndian: boolean, position: number): Decoded {
  const recordBytes = NUMBER_BYTES + size;
  const numberAt = (ahead: number) => Number(viewOf(input.bytes).getBigInt64((input.bit >> 3) + ahead, !bigEndian));
  if (input.offset === 0 && (await input.need(NUMBER_BYTES)) && numberAt(0) === -1) await input.take(HEADER_BYTES);

  for (let next = position / size; input.available >= 2 * recordBytes || (await holdsRecord(input, recordBytes)); ) {
    const { offset } = input;
    const count = numberAt(0) + 1 - next;
    if (count <= 0) throw new StreamFault('corrupt', 'has a sample number that does not rise', offset);
    const contradicted =
      count > LONG_RUN_SAMPLES && input.available >= 2 * recordBytes && numberAt(recordBytes) < numberAt(0);
    if (contradicted || count > MAX_RUN_SAMPLES)
      throw new StreamFault('corrupt', `claims a run of ${plainCount(count)} equal samples`, offset);
    input.allowDecoded((next + count) * size);
    // A writer lengthens the last run in place, so reading starts again at its record, not after it.
    input.checkpoint = { offset, position: next * size };
    const value = input.takeHeld(recordBytes).subarray(NUMBER_BYTES);
    for (let left = count * size; left > 0; left -= OUTPUT_BYTES) yield repeated(value, Math.min(left, OUTPUT_BYTES));
    next += count;
  }
  if (input.available > 0) throw new StreamFault('truncated', 'ends inside a record', input.offset);
}

async function holdsRecord(input: Input, recordBytes: number): Promise<boolean> {
  await input.need(2 * recordBytes);
  return input.available >= recordBytes;
}

function repeated(value: Uint8Array, length: number): Uint8Array {
  const bytes = new Uint8Array(length);
  bytes.set(value);
  for (let filled = value.length; filled < length; filled *= 2) bytes.copyWithin(filled, 0, filled);
  return bytes;
}
