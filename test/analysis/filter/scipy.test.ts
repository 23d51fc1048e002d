import { expect, test } from 'vitest';
import { filteredRows } from '../../../src/analysis/sweep/filteredRows';
import { describeFilter } from '../../../src/model/filter';
import { RECORD_SAMPLES, steadyRecords } from '../../engine/toyFormat';
import vectors from '../../fixtures/filters.json';
import { TINY } from '../../support/engine';
import { filterArray, gather, misfit, testSignal, toySource } from './support';

const named = vectors.cases.map((one) => [describeFilter(one.spec), one]);
const kept = (values, every) => values.filter((_, i) => i % every === 0);

test.each(named.filter(([, { count }]) => count < 1000))(
  '%s gives the rows that SciPy does, from the first to the last',
  async (_, { spec, count, every, values }) => {
    const records = steadyRecords(Math.ceil(count / RECORD_SAMPLES), testSignal);
    records.at(-1).values.length = count % RECORD_SAMPLES;
    const rows = await gather(filteredRows(await toySource(records, { tuning: TINY }), spec));
    expect(misfit(kept(rows.values, every), values)).toBeLessThan(1e-9);
  },
);

test.each(named.filter(([, { count }]) => count >= 1000))(
  '%s at 100 Hz is stable and agrees with SciPy',
  async (_, { spec, count, every, values }) => {
    const input = new Float64Array(count).map((_, n) => testSignal(n));
    expect(misfit(kept(await filterArray(spec, input), every), values)).toBeLessThan(1e-6);
  },
);
