import { expect, test } from 'vitest';
import { edi, moreHours, open, sounding } from '../../src/api';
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
