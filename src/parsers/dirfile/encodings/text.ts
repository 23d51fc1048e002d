import { putNumber, SAMPLE_TYPES, type SampleType } from '../sampleTypes';
import { parseDecimal } from '../syntax/literals';
import { quoted } from '../syntax/tokens';
import { type Decoded, type Input, OUTPUT_BYTES, StreamFault } from './input';

// One character a byte, so that lengths in the text are lengths in the file.
const latin1 = new TextDecoder('latin1');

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
  await input.need(3);
  if (input.offset === 0 && input.bytes.subarray(0, 3).join() === '239,187,191') input.takeHeld(3);
  for (;;) {
    let { offset } = input;
    input.checkpoint = { offset, position };
    const more = await input.need(OUTPUT_BYTES);
    const held = input.bytes.subarray(input.bit >> 3).subarray(0, OUTPUT_BYTES);
    if (held.length === 0) return;
    const wholeLines = held.findLastIndex((byte) => byte === 10 || byte === 13) + 1;
    if (wholeLines === 0 && more)
      throw new StreamFault('corrupt', 'holds a line that is too long for a number', offset);
    // A last line without its end counts, but may be half written.
    input.unfinished = wholeLines === 0;
    const lines = latin1.decode(input.takeHeld(wholeLines || held.length)).split(/[\r\n]/);
    const view = new DataView(new ArrayBuffer(lines.length * size));
    let length = 0;
    for (const line of lines) {
      const text = line.trim();
      if (text !== '' && !putLine(text, view, length, type)) {
        yield new Uint8Array(view.buffer, 0, length);
        throw new StreamFault('corrupt', `holds ${quoted(text)}, which is no ${type} number,`, offset);
      }
      if (text !== '') length += size;
      offset += line.length + 1;
    }
    yield new Uint8Array(view.buffer, 0, length);
    if (input.unfinished) return;
    position += length;
  }
}
