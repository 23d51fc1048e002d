import { viewOf } from '../../src/io/bytes';
import { BATCH_SAMPLES, BATCH_US, BATCHES_PER_ID } from '../../src/parsers/gautebuoy/batch';
import { HEALTHY } from '../../src/parsers/gautebuoy/gps';
import { BATCH_BYTES, FIELD } from '../../src/parsers/gautebuoy/walkCard';
import { nmeaText, wordOf, writeDat, writeInd } from '../../src/parsers/gautebuoy/writer';
import { type Card, madeFile, type Order, wholeFile } from './card';
import { Signal } from './signal';

const START_US = Date.UTC(2012, 8, 7) * 1000;
export const DAT_BYTES = BATCHES_PER_ID * BATCH_BYTES;

/** A data file and an index for every 164 seconds. */
export function buoyCard(order: Order): Card {
  const signal = new Signal(order, BATCHES_PER_ID * BATCH_SAMPLES).fit(() => DAT_BYTES);
  const encoded = signal.reuse((block) => {
    const words = signal.counts(block, 0).map(wordOf);
    const batches = Array.from({ length: BATCHES_PER_ID }, (_, number) => ({
      number,
      stampUs: 0,
      status: HEALTHY,
      latitude: nmeaText(84.9512 - 4e-6 * number, 'NS'),
      longitude: nmeaText(3.2057 + 4e-5 * number, 'EW'),
      words: words.subarray(number * BATCH_SAMPLES, (number + 1) * BATCH_SAMPLES),
    }));
    return writeDat(batches);
  });
  const stamped = (block: number) => {
    const bytes = encoded(block);
    const view = viewOf(bytes);
    for (let number = 0; number < BATCHES_PER_ID; number++) {
      const stampUs = START_US + (block * BATCHES_PER_ID + number) * BATCH_US;
      view.setBigUint64(number * BATCH_BYTES + FIELD.stamp, BigInt(stampUs), true);
    }
    return bytes;
  };
  const files = signal.eachBlock((block) => [
    madeFile(`${block + 1}.DAT`, [DAT_BYTES], () => stamped(block)),
    wholeFile({ path: `${block + 1}.IND`, bytes: writeInd({ id: block + 1 }) }),
  ]);
  return { files: files.flat(), channels: 1, samples: signal.samples };
}
