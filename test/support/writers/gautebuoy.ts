/** The files that a buoy sends by radio. */

import { BATCH_SAMPLES, BATCHES_PER_ID } from '../../../src/parsers/gautebuoy/batch';
import { LAST_VERSION } from '../../../src/parsers/gautebuoy/indexFiles';
import { checksumOf, type WrittenBatch, type WrittenIndex } from '../../../src/parsers/gautebuoy/writer';

function referenceText(batch: WrittenBatch): string {
  return [batch.number, batch.stampUs, batch.status, batch.latitude, batch.longitude, checksumOf(batch)].join();
}

function textFile(lines: readonly (string | number)[]): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(lines.map((line) => `${line}\n`).join(''));
}

export function writeDtt(batches: readonly WrittenBatch[]): Uint8Array<ArrayBuffer> {
  return textFile(
    batches.flatMap((batch) => [`R,${BATCH_SAMPLES},${referenceText(batch)}`, ...Uint32Array.from(batch.words)]),
  );
}

export function writeItt(
  { id, references = BATCHES_PER_ID, storeVersion = LAST_VERSION, cardLagged }: WrittenIndex,
  received: readonly WrittenBatch[],
  headerLines: 4 | 6 | 7 = 7,
): Uint8Array<ArrayBuffer> {
  const counts = [id, references * BATCH_SAMPLES, references, references > 0 ? 'True' : 'False'];
  const headers = {
    4: counts,
    6: [2, storeVersion, ...counts],
    7: [3, storeVersion, ...counts, cardLagged ? 'True' : 'False'],
  };
  const lines = [...headers[headerLines]];
  let dataLine = 0;
  for (const batch of received) {
    lines.push(`${referenceText(batch)},${dataLine},0`);
    dataLine += 1 + batch.words.length;
  }
  return textFile(lines);
}
