import { expect, test } from 'vitest';
import { check, edi, moreHours, open, sounding } from '../../src/api';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { liveFolder } from '../support/liveFolder';
import { HALF_SPACE, miniseedStation, START_US } from '../support/magnetotellurics';

test('a sounding, the hours that it lacks, and its EDI', async () => {
  const station = (name, seed) => miniseedStation({ name, seed, seconds: 4096, earth: HALF_SPACE });
  const card = await open(liveFolder([...station('MT01', 1), ...station('FAR', 2)]).root);
  const result = await sounding(card, { recording: 'MT01', remote: 'FAR', end: START_US + 3.6e9 });
  expect(result.xy.rho[0] / 100).toBeCloseTo(1, 1);
  expect(result.span.end).toBe(START_US + 3.6e9);
  expect([moreHours(result, 10), moreHours(result, 5000) > 10]).toEqual([0, true]);
  expect(edi(result)).toMatch(/DATAID="MT01"/);
  expect((await sounding(card, { recording: 'FAR' })).hours).toBeCloseTo(4096 / 3600);
  await expect(sounding(card, { recording: 'MT01', corrections: { reverse: ['north'] } })).rejects.toThrow(/reverse/);
  expect(() => edi({})).toThrow(/no sounding/);
});

test('check names the faulty leads by a neighbour', async () => {
  const random = seededRandom(3);
  const edits = {
    FAR: () => {},
    FLIP: (fields) => (fields.hy = fields.hy.map((value) => -value)),
    OPEN: (fields) => ['ex', 'ey'].forEach((lead) => (fields[lead] = fields[lead].map(() => gaussian(random)))),
  };
  const files = Object.entries(edits).flatMap(([name, edit], i) => miniseedStation({ name, edit, seed: i + 1 }));
  const verdicts = await check(await open(liveFolder(files).root));
  const texts = verdicts.flatMap(({ reasons }) => reasons.map(({ text }) => text)).join('\n');
  expect(texts).toMatch(/^\S*LFE \(Hy\) is reversed, as the coils of FAR show/m);
  expect(texts).toMatch(/\(Ey\) give only noise, since the coils agree with those of FAR/);
});
