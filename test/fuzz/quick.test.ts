import { afterAll, expect, test } from 'vitest';
import { mutated } from '../../fuzz/mutate';
import { TARGETS } from '../../fuzz/targets';
import { Watch } from '../../fuzz/watch';
import { FORMATS } from '../../src/parsers/formats';
import { scanFiles } from '../support/engine';

const INPUTS = 40;

const watch = new Watch();
afterAll(() => watch.close());

test.for(TARGETS)('$name survives damage', async (target) => {
  const seeds = await target.seeds();
  for (let number = 0; number < INPUTS; number++) {
    const replay = `npm run fuzz -- --formats ${target.name} --seed ${number} --minutes 0.1`;
    expect(await watch.faultOf(target, mutated(target, seeds, number)), replay).toBeUndefined();
  }
});

test.for(TARGETS.filter(({ name }) => FORMATS.some(({ id }) => id === name)))(
  'every seed of $name holds samples',
  async (target) => {
    for (const [i, files] of target.seeds().entries()) {
      const [{ format, channels, documents }] = (await scanFiles(files)).recordings();
      expect(format, `seed ${i}`).toBe(target.name);
      const isLog = format === 'miniseed' && channels.length === 0 && documents.length > 0;
      expect(isLog || channels.some(({ stats }) => stats.samples > 0), `seed ${i}`).toBe(true);
    }
  },
);

test.for(['zip', 'listing', 'link'])('no seed of %s is refused', async (name) => {
  const target = TARGETS.find((one) => one.name === name);
  for (const [i, input] of (await target.seeds()).entries()) {
    const sentences = await target.use(input);
    expect(sentences.join('\n'), `seed ${i}`).not.toMatch(/not used|cannot be opened|could not be read/);
    // A refusal is one sentence. A link that is read gives none, and a recording its name and times.
    expect(sentences.length, `seed ${i}`).not.toBe(1);
  }
});

test('a number always stands for the same input', async () => {
  for (const target of TARGETS)
    expect(mutated(target, await target.seeds(), 7)).toEqual(mutated(target, await target.seeds(), 7));
});

test.each([
  [
    'a slip that is caught',
    async () => (
      await Promise.resolve(null)
        .then((none) => none.x)
        .catch(() => 0),
      []
    ),
    /TypeError/,
  ],
  ['a large block', () => Promise.resolve([`${new Float64Array(2 ** 27).length}`]), /1073741824 bytes/],
  ['a raw value in a message', () => Promise.resolve([`It lasts ${Number('x')} s.`]), /holds "NaN"/],
  ['an error that escapes', () => Promise.reject(new Error('lost')), /lost/],
])('the watch sees %s', async (_, use, fault) => {
  expect(await watch.faultOf({ use }, [])).toMatch(fault);
});
