import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { afterAll, expect, test } from 'vitest';
import { Watch } from '../../fuzz/watch';
import { unpackSummaries } from '../../src/engine/hosted/summaries';

const SOUND = gunzipSync(readFileSync('test/fixtures/stored/listing-1/tracedrop-fb9b962313cc.bin'));
const NUMBERS_AT = 4 + SOUND.readUInt32LE(0);

const watch = new Watch();
afterAll(() => watch.close());

/** The stored summaries, with every value of that name replaced. */
function withValue(name, value) {
  const results = JSON.parse(String(SOUND.subarray(4, NUMBERS_AT)), (key, old) => (key === name ? value : old));
  const head = Buffer.from(JSON.stringify(results));
  return Buffer.concat([Buffer.from(Uint32Array.of(head.length).buffer), head, SOUND.subarray(NUMBERS_AT)]);
}

test.for([
  ...['', 'chunks', 'tables', 'exact', 'clippedSpan'].flatMap((name) =>
    [null, 1, ['Array', null]].map((value) => [name, value]),
  ),
  ['runs', ['bigint', '1']],
  ['notes', ['Map', 0]],
  ['notes', ['number', { toString: 0 }]],
  ['notes', ['Float64Array', ['bigint', '1']]],
])('summaries in which "%s" is %j are refused by a check, and not by a slip', async ([name, value]) => {
  let refusal;
  const use = async () => [(refusal = await unpackSummaries(gzipSync(withValue(name, value))).catch(String))];
  expect([await watch.faultOf({ use }, []), refusal]).toEqual([undefined, 'Error: they are damaged']);
});
