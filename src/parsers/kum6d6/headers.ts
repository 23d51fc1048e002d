import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { BLOCK_BYTES, firstHeaderOffset, type ParsedHeader, parseHeader } from './header';
import type { Layout } from './notes';

export const HEADER_BLOCKS = 2;

/** What the two headers say, taken together. */
export interface Headers {
  /** Of the first header, in the file. */
  offset: number;
  first: ParsedHeader;
  /** As it stands on the card, finalised or not. */
  second: ParsedHeader | undefined;
  /** The second header, if it closes this recording. */
  closing: ParsedHeader | undefined;
  /** Why it does not. */
  unfinalised: string | undefined;
  layout: Layout;
}

function whyUnfinalised(first: ParsedHeader, second: ParsedHeader | string): string | undefined {
  if (typeof second === 'string') return 'it cannot be read';
  if (second.timeUs < first.timeUs) return 'it is left from an earlier deployment';
  return second.address <= first.address ? 'it describes an empty recording' : undefined;
}

/** The headers, or a sentence on why the file cannot be read. */
export async function readHeaders(file: InputFile, disk: Disk): Promise<Headers | string> {
  const head = await disk.read(file, 0, (1 + HEADER_BLOCKS) * BLOCK_BYTES);
  const offset = firstHeaderOffset(head) ?? 0;
  const first = parseHeader(head, offset);
  const unusable = (why: string) => `It is a KUM 6D6 recording, but its first header is unusable: ${why}.`;
  if (typeof first === 'string') return unusable(head.length < offset + BLOCK_BYTES ? 'the file ends in it' : first);
  if (first.rateHz === 0) return unusable('it states a rate of 0');
  // Without the tag, a header in the second block is the second header of a file that lost its first.
  if (offset > 0 && first.syncTag !== 'sync') return unusable('it has been overwritten');

  const second = parseHeader(head, offset + BLOCK_BYTES);
  const unfinalised = whyUnfinalised(first, second);
  const readable = typeof second === 'string' ? undefined : second;
  const closing = unfinalised ? undefined : readable;
  const layout = {
    startUs: first.timeUs,
    rateHz: first.rateHz,
    channels: first.names.length,
    framesFrom: offset + Math.max(HEADER_BLOCKS, first.address) * BLOCK_BYTES,
    framesTo: closing ? offset + closing.address * BLOCK_BYTES : Infinity,
  };
  return { offset, first, second: readable, closing, unfinalised, layout };
}
