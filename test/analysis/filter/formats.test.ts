import { expect, test } from 'vitest';
import { filteredRows, problemWith } from '../../../src/analysis/sweep/filteredRows';
import { filteredTrace } from '../../../src/analysis/filter/filteredTrace';
import { measure } from '../../../src/analysis/measure/measure';
import { FORMATS } from '../../../src/parsers/formats';
import { Extremes } from '../../../src/signal/extremes';
import { scanFiles } from '../../support/engine';

test.each(FORMATS)('in the $title sample, workers filter and measure what an export holds', async (format) => {
  const engine = await scanFiles(await format.sample(), { workers: 2, tuning: { chunkBytes: 20_000 } });
  const [{ id, channels, extent }] = engine.recordings();
  const channel = channels.find(({ main }) => main);
  const source = engine.source({ recording: id, channel: channel.id }, 'utc');
  // With zero phase, an export and a lane start alike.
  const filter = { highpass: source.rate / 20, zeroPhase: true };
  expect(problemWith(source, filter)).toBeUndefined();
  const window = { start: extent.utc.start, end: extent.utc.start + Math.round(60_000 * source.period) + 0.5 };
  const exported = new Extremes();
  let rows = 0;
  for await (const { values } of filteredRows(source, filter, window)) {
    exported.includeSamples(values, 0, values.length);
    rows += values.length;
  }

  const { min, max } = await filteredTrace(source, { window, columns: 100, filter });
  const { count, notFinite, statistics } = await measure(source, { span: window, filter });
  const shares = [Math.min(...min), statistics.min].map((low) => low / exported.min);
  shares.push(...[Math.max(...max), statistics.max].map((high) => high / exported.max));
  expect(shares).toEqual(shares.map(() => expect.closeTo(1, 7)));
  expect(count + notFinite).toBe(rows);
});
