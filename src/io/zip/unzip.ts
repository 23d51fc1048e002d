import { viewOf } from '../bytes';
import { type BitInput, type Decoded, OUTPUT_BYTES } from '../codecs/bitInput';
import { checked, inflate } from '../codecs/gzip';
import type { ZipMember } from '../inputFile';
import { LOCAL_HEADER, LOCAL_HEADER_BYTES, ZIP_METHODS } from './directory';

async function* copy(input: BitInput, length: number): Decoded {
  for (let left = length; left > 0; ) {
    if (!(await input.need(1))) throw input.cut();
    const bytes = input.takeHeld(Math.min(left, OUTPUT_BYTES)).slice();
    left -= bytes.length;
    yield bytes;
  }
}

/** `input` starts at the member's local header. */
export async function* unzip(input: BitInput, { method, encrypted, storedBytes, crc }: ZipMember): Decoded {
  const header = viewOf(await input.take(LOCAL_HEADER_BYTES));
  if (header.getUint32(0, true) !== LOCAL_HEADER) throw input.corrupt('there is no zip header');
  if (encrypted) throw input.unsupported('encryption');
  if (method !== ZIP_METHODS.stored && method !== ZIP_METHODS.deflated) throw input.unsupported(`zip method ${method}`);
  await input.take(header.getUint16(26, true) + header.getUint16(28, true));
  const data = method === ZIP_METHODS.stored ? copy(input, storedBytes) : inflate(input);
  yield* checked(input, data, () => Promise.resolve(crc));
}
