import { encodeSamples, type RawField } from '../../src/parsers/dirfile/writer';
import { writeDirfile } from '../../test/support/writers/dirfile';
import { type Card, madeFile, type Order, wholeFile } from './card';
import { Signal } from './signal';

export const FIELD_RATE = 100;
const SAMPLE_BYTES = 4;
/** Fields share this many signals, so that thousands are made as quickly as a few. */
const SIGNALS = 12;

/** RAW fields of 32 bits, integers and floats in turn. */
export function rawFields(count: number): RawField[] {
  return Array.from({ length: count }, (_, i) => ({
    name: `bolo${String(i + 1).padStart(4, '0')}`,
    type: i % 2 === 0 ? 'INT32' : 'FLOAT32',
    rate: FIELD_RATE,
    value: (sample) => Math.round(500 * Math.sin(sample / (300 + i)) + 40 * Math.sin(sample * sample)),
  }));
}

export function dirfileCard(order: Order, { fields: count = SIGNALS, blockFrames = 500 } = {}): Card {
  const fields = rawFields(count);
  const blockBytes = blockFrames * FIELD_RATE * SAMPLE_BYTES;
  const signal = new Signal(order, blockFrames * FIELD_RATE).fit(() => count * blockBytes);
  const [format, ...empty] = writeDirfile({ folder: 'flight', fields, frames: 0 });
  const encoded = fields
    .slice(0, SIGNALS)
    .map(({ type }, channel) => signal.reuse((block) => encodeSamples(type, signal.counts(block, channel))));
  const sizes = signal.eachBlock(() => blockBytes);
  const files = empty.map(({ path }, channel) => madeFile(path, sizes, encoded[channel % SIGNALS]!));
  return { files: [wholeFile(format!), ...files], channels: count, samples: signal.samples };
}
