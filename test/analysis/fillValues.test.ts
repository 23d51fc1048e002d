import { expect, test } from 'vitest';
import { filteredRows } from '../../src/analysis/sweep/filteredRows';
import { measure } from '../../src/analysis/measure/measure';
import { pairChannels } from '../../src/analysis/pairs/pairs';
import { runAnalysis } from '../../src/analysis/run';
import { planExport } from '../../src/export/plan';
import { FILL_VALUE } from '../../src/parsers/fillValue';
import { START_US } from '../health/cards';
import { noise, seedFile } from '../health/support';
import { scanOne } from '../support/engine';
import { gather } from './filter/support';

const at = (sample) => START_US + sample * 10_000;
const WHOLE = { start: at(0), end: at(4096) };
/** Far above the noise, and far below the fill value. */
const MAX_COUNTS = 10_000;

async function filledChannel() {
  const values = noise(4096).fill(FILL_VALUE, 1024, 1536);
  const { engine, recording } = await scanOne([seedFile('HHZ', values, { rateHz: 100 })]);
  const channel = { recording: recording.id, channel: 'XX.STA..HHZ' };
  return { engine, channel, source: engine.source(channel, 'utc'), real: values.filter((one) => one !== FILL_VALUE) };
}

test('a measurement counts fill values as not finite', async () => {
  const { source, real } = await filledChannel();
  const { count, notFinite, statistics } = await measure(source, { span: WHOLE });
  expect([count, notFinite, statistics.min]).toEqual([3584, 512, Math.min(...real)]);
  expect(statistics.mean).toBeCloseTo(real.reduce((a, b) => a + b) / real.length, 9);
  expect((await measure(source, { span: { start: at(1100), end: at(2000) } })).atStart).toBeNaN();
});

test('a filter does not ring after fill values', async () => {
  const { source } = await filledChannel();
  const { values } = await gather(filteredRows(source, { lowpass: 5 }));
  expect(values.filter(Number.isNaN)).toHaveLength(512);
  expect(Math.max(...values.filter(Number.isFinite).map(Math.abs))).toBeLessThan(MAX_COUNTS);
  const { statistics } = await measure(source, { span: WHOLE, filter: { lowpass: 5 } });
  expect(statistics.min).toBeGreaterThan(-MAX_COUNTS);
});

test('a spectrum leaves out the segments that hold fill values', async () => {
  const { engine, channel } = await filledChannel();
  const { density } = await runAnalysis(engine, 'power', { channel, clock: 'utc', segment: 256 });
  // White noise of 1,000 counts, spread over 50 Hz.
  expect(density.reduce((a, b) => a + b) / density.length / (1000 ** 2 / 50)).toBeCloseTo(1, 1);
});

test('fill values make no X-Y pair', async () => {
  const { source } = await filledChannel();
  expect((await pairChannels(source, source, WHOLE)).count).toBe(3584);
});

test('a WAV file is scaled to the samples, and is silent at fill values', async () => {
  const { engine, channel } = await filledChannel();
  const options = { kind: 'wav', speed: 1, encoding: 'float32', gaps: 'silence' };
  const request = { recording: channel.recording, channels: [channel.channel], clock: 'utc', units: 'stored', options };
  const [statement] = await planExport(engine, request).run({ write: () => Promise.resolve() }, {});
  expect(statement).toMatch(/\+ \d{4} \* sample.*512 values not finite, written as silence/);
});
