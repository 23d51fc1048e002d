import { expect, test } from 'vitest';
import { Gathering } from '../../../src/analysis/sounding/gathering';
import { PIECE_OVERLAP, reduceSeries } from '../../../src/analysis/sounding/reduce';
import { MAX_ROWS, planStages } from '../../../src/analysis/sounding/stages';
import { listingOf, makeEngine, scanFiles } from '../../support/engine';
import { LAYERED, miniseedStation } from '../../support/magnetotellurics';
import { misfitOf, sounder, truthOf } from './support';

const SAMPLES = 2 ** 17;
const REPEATS = 19;

test('a month gives a first curve from spread windows, and then one to the longest periods', async () => {
  const repeated = (fields) => {
    for (const [key, loop] of Object.entries(fields)) {
      fields[key] = new Float64Array(REPEATS * SAMPLES);
      for (let i = 0; i < REPEATS; i++) fields[key].set(loop, i * SAMPLES);
    }
    delete fields.hz;
  };
  const files = miniseedStation({ seconds: SAMPLES, parts: [[0, REPEATS * SAMPLES]], edit: repeated });
  let first;
  const onPartial = (share, soFar) => void (first ??= share > 0.2 ? soFar() : undefined);
  const sounding = await sounder(await scanFiles(files))({}, { onPartial });
  expect([first.sampled, sounding.sampled]).toEqual([true, false]);
  expect(first.cells.findLastIndex(({ usable }) => usable > 0.5)).toBeGreaterThan(0.7 * first.cells.length);
  expect(misfitOf(first, truthOf(LAYERED)).rho).toBeLessThan(2);
  expect(sounding.periods.at(-1)).toBeGreaterThan(30_000);
  expect(misfitOf(sounding, truthOf(LAYERED), [0, 10_000]).rho).toBeLessThan(2);
  expect(sounding.xy.error[3]).toBeLessThan(first.xy.error[3]);
  expect(sounding.cells.length).toBeLessThanOrEqual(96);
});

test('a curve comes before the scan', async () => {
  const engine = makeEngine();
  engine.pause();
  await engine.open(listingOf(miniseedStation()));
  await engine.recognised();
  expect(misfitOf(await sounder(engine)(), truthOf(LAYERED)).rho).toBeLessThan(2);
  engine.cancel();
});

test('pieces that overlap hand on the same samples as one piece', () => {
  const values = new Float64Array(8192 + PIECE_OVERLAP).map((_, i) => Math.sin(i / 900));
  const flat = (hz) => hz.map(() => [1, 0]);
  const stages = planStages({ rate: 1, lengths: [1e6], responses: [flat, flat, flat] }).filter(
    ({ level }) => level > 2,
  );
  const restOf = (from, to) =>
    reduceSeries({ level: 0, start: from, period: 1, values: [values.subarray(from, to)], late: [0] }, { stages }).rest;
  const [whole, first, second] = [restOf(0), restOf(0, 4096 + PIECE_OVERLAP), restOf(4096)];
  expect([...first.values[0], ...second.values[0]]).toEqual([...whole.values[0]]);
  expect(second.start).toBe(first.start + first.values[0].length * first.period);
});

test('however many rows come, few are kept, of even weight and with nothing lost', () => {
  const gathering = new Gathering({ stages: [] });
  for (let i = 0; i < 20_001; i++)
    gathering.add({ rows: new Map([[0, [{ start: i, end: i + 1, sums: Float64Array.of(1) }]]]) });
  const counts = gathering
    .rows()
    .get(0)
    .map(({ sums }) => sums[0]);
  expect(counts.length).toBeLessThanOrEqual(2 * MAX_ROWS + 1);
  expect(counts.reduce((a, b) => a + b)).toBe(20_001);
  expect(Math.max(...counts)).toBeLessThanOrEqual(20_001 / MAX_ROWS);
});
