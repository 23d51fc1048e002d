import { afterEach, expect, test, vi } from 'vitest';
import { FORMATS } from '../../../src/parsers/formats';
import { kernelsAs } from '../../../src/signal/kernels/runtime';
import { scanFiles } from '../../support/engine';

afterEach(() => {
  vi.unstubAllGlobals();
});

/** What the page would show of every channel. */
async function shownBy(scan, files) {
  const engine = await scan(files);
  const recordings = engine.recordings();
  expect(recordings).not.toEqual([]);
  return recordings.map(({ id, channels, findings }) => ({ id, findings, channels: JSON.stringify(channels, exact) }));
}

function exact(_, value) {
  return typeof value === 'bigint' ? String(value) : value;
}

test('the kernels are built in, so that the other tests run them', () => {
  expect(kernelsAs()).toBeDefined();
});

test("without WebAssembly, every format's sample gives the same channels and findings", async () => {
  vi.resetModules();
  vi.stubGlobal('WebAssembly', undefined);
  expect((await import('../../../src/signal/kernels/runtime')).kernelsAs()).toBeUndefined();
  vi.unstubAllGlobals();
  const plain = await import('../../support/engine');
  for (const format of FORMATS) {
    const files = await format.sample();
    expect(await shownBy(plain.scanFiles, files)).toEqual(await shownBy(scanFiles, files));
  }
});
