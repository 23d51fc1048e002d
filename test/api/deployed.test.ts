import { expect, test } from 'vitest';
import { check, deployed, open, spectrum } from '../../src/api';
import { liveFolder } from '../support/liveFolder';
import { kumFile, simulate, START_US } from '../support/station';

const minute = (count) => START_US + count * 60e6;
const CARD = kumFile(simulate({ hours: 4, handling: { deck: 10, descent: 20, wait: 10, ascent: 20, after: 10 } }));
const FOUND = { start: minute(41), end: minute(209), source: 'found' };

test('a verdict goes by the window that is found, or by the one that is given', async () => {
  const card = await open(liveFolder([CARD]).root);
  expect(deployed(card)).toEqual(FOUND);
  expect(await check(card)).toMatchObject([{ verdict: 'good', deployed: FOUND }]);
  const [early] = await check(card, { deployed: { OBS: { start: minute(15) } } });
  expect(early.deployed).toEqual({ ...FOUND, start: minute(15), source: 'typed' });
  expect(early.verdict).not.toBe('good');
  await expect(check(card, { deployed: { OBS: { start: minute(300) } } })).rejects.toThrow('holds nothing of OBS');
  await expect(check(card, { deployed: { other: {} } })).rejects.toThrow('no recording "other"');
});

test('a spectrum without times is of the window', async () => {
  const card = await open(liveFolder([CARD]).root);
  const densityOf = async (times) => (await spectrum(card, { channel: 'Z', segment: 256, ...times })).density;
  expect(await densityOf({})).toEqual(await densityOf({ start: FOUND.start, end: FOUND.end }));
  expect(await densityOf({ start: -Infinity })).toEqual(await densityOf({ start: minute(0), end: minute(241) }));
});
