import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { seedFile } from '../../health/support';
import { START_US, XML } from '../../parsers/responses/fixtures';
import { CASES, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { noiseOf } from './support';

/** Every eighth octave has a bin on each edge, which ObsPy counts or not as its rounding falls. */
const hasBinOnEdge = (step) => step % 8 === 4;

async function expectLikeObspy(files, expected) {
  const run = await noiseOf(files);
  for (const { id, windows, periods, ...levels } of expected.noise) {
    const noise = await run({ id });
    expect([noise.windows, noise.notes, noise.unit]).toEqual([windows, [], id.endsWith('DH') ? 'Pa' : 'm/s²']);
    // Its rounding can also give it one period more.
    expect([0, 1]).toContain(periods.length - noise.periods.length);
    for (const [step, period] of noise.periods.entries()) {
      expect(period / periods[step]).toBeCloseTo(1, 4);
      if (hasBinOnEdge(step)) continue;
      for (const [name, all] of Object.entries(levels))
        expect(Math.abs(noise[name][step] - all[step]), `${id} ${name} at ${period} s`).toBeLessThan(0.1);
    }
  }
}

test.for(['real-seafloor-day', 'real-land-day'])(
  "the percentiles of %s are within 0.1 dB of ObsPy's",
  async (name, { skip }) => {
    skip(!hasCases, WITHOUT_CASES);
    const folder = join(CASES, '../field', name);
    const read = (path) => readFileSync(join(folder, path));
    const files = readdirSync(join(folder, 'data')).map((path) => ({
      path,
      bytes: new Uint8Array(read(`data/${path}`)),
    }));
    await expectLikeObspy(files, JSON.parse(read('expected.json').toString()));
  },
);

test('so are those of the made-up signal of test/fixtures/noise/reference.py', async () => {
  let [state, walk] = [1, 0];
  const values = Int32Array.from({ length: 3 * 3600 * 20 }, (_, i) => {
    state = (state * 48_271) % 2_147_483_647;
    walk += (state % 201) - 100;
    return walk + ((Math.floor(state / 201) % 101) - 50) * (1 + Math.floor(i / 30_000));
  });
  const files = ['BHZ', 'BDH'].map((code) =>
    seedFile(code, values, { station: 'TEST', rateHz: 20, startUs: START_US }),
  );
  const expected = JSON.parse(readFileSync('test/fixtures/noise/reference.json', 'utf8'));
  await expectLikeObspy([...files, { path: 'station.xml', bytes: XML }], expected);
});
