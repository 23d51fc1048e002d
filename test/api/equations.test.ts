import { expect, test } from 'vitest';
import { define, envelope, list, open, read } from '../../src/api';
import { liveFolder } from '../support/liveFolder';
import { writeDirfile } from '../support/writers/dirfile';

const fields = [
  { name: 'az', type: 'FLOAT64', rate: 2, value: (n) => 10 * n },
  { name: 'az_cmd', type: 'FLOAT64', rate: 1, value: (n) => 20 * n - 1 },
];
const flight = () => open(liveFolder(writeDirfile({ folder: 'flight', fields, frames: 2 })).root);

async function valuesOf(card, channel) {
  const all = [];
  for await (const { values } of read(card, { channel })) all.push(...values);
  return all;
}

test('an equation is listed, read and drawn, and a new text reaches those that use it', async () => {
  const card = await flight();
  await define(card, 'twice=2*err', { name: 'err', text: 'az - az_cmd', unit: 'deg' });
  expect(list(card)[0].channels.at(-1)).toEqual({
    id: 'err',
    role: 'signal',
    equation: 'az - az_cmd',
    unit: 'deg',
    rate: 2,
    samples: 4,
  });
  expect(await envelope(card, { channel: 'err', columns: 1 })).toMatchObject([{ min: 1, max: 11 }]);
  await define(card, 'err=az');
  expect(await valuesOf(card, 'twice')).toEqual([0, 20, 40, 60]);
});

test('a mistake is shown at its place, and changes nothing', async () => {
  const card = await flight();
  await define(card, 'err=az-az_cmd');
  await expect(define(card, 'err=az-az_cdm')).rejects.toThrow('Did you mean az_cmd?\n  err=az-az_cdm\n         ^^^^^^');
  await expect(define(card, { name: 'x' })).rejects.toThrow(TypeError);
  expect(await valuesOf(card, 'err')).toEqual([1, 11, 1, 11]);
});
