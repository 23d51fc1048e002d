import fc from 'fast-check';
import { expect, test } from 'vitest';
import { memorySource } from '../../src/io/byteSource';
import { StreamRelay } from '../../src/io/streamRelay';
import { holds } from '../support/property';

const FILE = Uint8Array.from({ length: 900_000 }, (_, i) => (i * 7 + (i >> 8) + (i >> 16)) & 255);

/** A file whose streams give `step` bytes at a time, and take the buffer away as a browser's do. */
function streamingFile(step) {
  const log = { started: 0, open: 0 };
  const stream = (from, to) => {
    log.started += 1;
    log.open += 1;
    return {
      async fill(lent, at) {
        const buffer = structuredClone(lent, { transfer: [lent] });
        const count = Math.min(step, buffer.byteLength - at, to - from);
        new Uint8Array(buffer).set(FILE.subarray(from, (from += count)), at);
        return { buffer, count };
      },
      close: () => (log.open -= 1),
    };
  };
  return { log, source: { ...memorySource(FILE), stream } };
}

async function expectRange(relay, from, to, room = 50_000) {
  const stream = relay.stream(from, to);
  for (let buffer = new ArrayBuffer(room + 3), count; from < to; from += count) {
    ({ buffer, count } = await stream.fill(buffer, 3));
    expect(count).toBeGreaterThan(0);
    expect(Buffer.compare(new Uint8Array(buffer, 3, count), FILE.subarray(from, from + count))).toBe(0);
  }
  expect(from).toBe(to);
  stream.close();
}

test('neighbouring ranges that overlap a little share one stream', async () => {
  const { log, source } = streamingFile(65_536);
  const relay = new StreamRelay(source, 800_000);
  for (let from = 0; from < 800_000; from += 200_000)
    await expectRange(relay, Math.max(0, from - 4096), from + 216_384);
  relay.close();
  expect(log).toEqual({ started: 1, open: 0 });
});

test('any ranges get their own bytes, and no stream stays open', () => {
  const range = fc.record({
    back: fc.integer({ min: -9000, max: 150_000 }),
    length: fc.integer({ min: 1, max: 250_000 }),
  });
  const size = fc.integer({ min: 9000, max: 300_000 });
  return holds(fc.tuple(fc.array(range, { maxLength: 8 }), size, size), async ([ranges, step, room]) => {
    const { log, source } = streamingFile(step);
    const relay = new StreamRelay(source, 600_000);
    let end = 0;
    for (const { back, length } of ranges) {
      const from = Math.min(FILE.length - 1, Math.max(0, end - back));
      await expectRange(relay, from, (end = Math.min(FILE.length, from + length)), room);
    }
    relay.close();
    expect(log.open).toBe(0);
  });
});
