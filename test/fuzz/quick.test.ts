import { afterAll, expect, test } from 'vitest';
import { mutated } from '../../fuzz/mutate';
import { TARGETS } from '../../fuzz/targets';
import { useCard } from '../../fuzz/useCard';
import { Watch } from '../../fuzz/watch';
import { scanFiles } from '../support/engine';

const INPUTS = 40;

const watch = new Watch();
afterAll(() => watch.close());

test.for(TARGETS)('$name survives damage', async (target) => {
  const seeds = target.seeds();
  for (let number = 0; number < INPUTS; number++) {
    const replay = `npm run fuzz -- --formats ${target.name} --seed ${number} --minutes 0.1`;
    expect(await watch.faultOf(target, mutated(target, seeds, number)), replay).toBeUndefined();
  }
});

test.for(TARGETS.filter((target) => target.use === useCard))('every seed of $name holds samples', async (target) => {
  for (const [i, files] of target.seeds().entries()) {
    const [{ format, channels, documents }] = (await scanFiles(files)).recordings();
    expect(format, `seed ${i}`).toBe(target.name);
    const isLog = format === 'miniseed' && channels.length === 0 && documents.length > 0;
    expect(isLog || channels.some(({ stats }) => stats.samples > 0), `seed ${i}`).toBe(true);
  }
});

test('a number always stands for the same input', () => {
  for (const target of TARGETS) expect(mutated(target, target.seeds(), 7)).toEqual(mutated(target, target.seeds(), 7));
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
