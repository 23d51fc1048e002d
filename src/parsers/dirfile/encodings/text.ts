import { byteOrderMark, MARK_BYTES } from '../../../io/byteOrderMark';
import { withoutMarks } from '../../../io/text';
import { putNumber, SAMPLE_TYPES, type SampleType } from '../sampleTypes';
import { parseDecimal } from '../syntax/literals';
import { quoted } from '../syntax/tokens';
import { type Decoded, OUTPUT_BYTES, StreamFault } from '../../../io/codecs/bitInput';
import type { Input } from './input';

/** How a file's characters are stored. Each takes `width` bytes, so that a place in the text gives one in the file. */
interface Characters {
  label: string;
  width: number;
  markBytes: number;
}

/** The mark is read apart, since decoding may start in the middle of a file that has grown. */
async function charactersOf(input: Input): Promise<Characters> {
  const mark = byteOrderMark(input.offset === 0 ? input.bytes : await input.read(0, MARK_BYTES));
  const wide = mark?.encoding.startsWith('utf-16');
  return { label: wide ? mark!.encoding : 'latin1', width: wide ? 2 : 1, markBytes: mark?.length ?? 0 };
}

/** False if the line is no number of this type. */
function putLine(line: string, view: DataView, at: number, type: SampleType): boolean {
  const { kind, word } = SAMPLE_TYPES[type];
  const split = line.indexOf(';');
  const re = parseDecimal(split < 0 ? line : line.slice(0, split));
  const im = split < 0 ? 0 : parseDecimal(line.slice(split + 1));
  if (re === undefined || im === undefined || (kind === 'integer' && !Number.isFinite(re))) return false;
  putNumber(view, at, type, kind === 'integer' && word === 8 && /^[+-]?\d+$/.test(line) ? BigInt(line) : re);
  if (kind === 'complex') putNumber(view, at + word, type, im);
  return true;
}

/** One number a line, to little-endian samples. `position` counts the decoded bytes before the input's start. */
export async function* decodeLines(input: Input, type: SampleType, position: number): Decoded {
  const size = SAMPLE_TYPES[type].bytes;
  await input.need(MARK_BYTES);
  const { label, width, markBytes } = await charactersOf(input);
  const decoder = new TextDecoder(label, { ignoreBOM: true });
  if (input.offset === 0) input.takeHeld(markBytes);
  for (;;) {
    let { offset } = input;
    input.checkpoint = { offset, position };
    const more = await input.need(OUTPUT_BYTES);
    const held = input.bytes.subarray(input.bit >> 3).subarray(0, OUTPUT_BYTES);
    if (held.length < width) return;
    const heldText = decoder.decode(held.subarray(0, held.length - (held.length % width)));
    const wholeLines = Math.max(heldText.lastIndexOf('\n'), heldText.lastIndexOf('\r')) + 1;
    if (wholeLines === 0 && more)
      throw new StreamFault('corrupt', 'holds a line that is too long for a number', offset);
    // A last line without its end counts, but may be half written.
    input.unfinished = wholeLines === 0;
    input.takeHeld(wholeLines * width || held.length);
    const lines = (heldText.slice(0, wholeLines) || withoutMarks(heldText)).split(/[\r\n]/);
    const view = new DataView(new ArrayBuffer(lines.length * size));
    let length = 0;
    for (const line of lines) {
      const text = line.trim();
      if (text !== '' && !putLine(text, view, length, type)) {
        yield new Uint8Array(view.buffer, 0, length);
        throw new StreamFault('corrupt', `holds ${quoted(text)}, which is no ${type} number,`, offset);
      }
      if (text !== '') length += size;
      offset += (line.length + 1) * width;
    }
    yield new Uint8Array(view.buffer, 0, length);
    if (input.unfinished) return;
    position += length;
  }
}
