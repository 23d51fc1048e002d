import fc from 'fast-check';
import { expect, test } from 'vitest';
import { groupsOf } from '../../../src/app/features/tree/groups';
import { open, range, u8 } from '../../parsers/dirfile/support';
import { holds } from '../../support/property';

const field = (label, more?) => ({ id: label, label, role: 'signal', rate: 1, sampling: 'continuous', ...more });
const outline = (members, channels) =>
  members.map((one) => (typeof one === 'number' ? channels[one].label : `${one.title} ${one.places.length}`));

test('many fields are grouped by how their names begin, in either letter case and in natural order', () => {
  const channels = [
    ...range(360, (i) => `det_r${11 - Math.floor(i / 30)}_c${i % 30}`),
    ...'t_box T_BOX t_air az az_cmd azErr azimuth el el_cmd'.split(' '),
  ].map((name) => field(name));
  const members = groupsOf(channels, 'frames');
  expect(outline(members, channels)).toEqual(['az* 3', 'azimuth', 'det_r* 360', 'el', 'el_cmd', 't_* 3']);
  expect(outline(members[2].members, channels)).toEqual(range(12, (row) => `det_r${row}_c* 30`));
});

test('names that differ only by a number come in hundreds', () => {
  const channels = range(250, (i) => field(`bolo${i + 1}`));
  expect(outline(groupsOf(channels, 'frames'), channels)).toEqual([
    'bolo1 to bolo100 100',
    'bolo101 to bolo200 100',
    'bolo201 to bolo250 50',
  ]);
});

test('the fields of an included file are one group', async () => {
  const lines = (prefix, count) => range(count, (i) => `${prefix}${i} LINCOM x ${i} 0\n`).join('');
  const { recording } = await open({
    format: `x RAW UINT8 1\n/INCLUDE cryo/format\n/INCLUDE tiny\n${lines('v_', 30)}`,
    'cryo/format': lines('t_', 25),
    tiny: lines('w', 1),
    x: u8(1, 2),
  });
  const { channels } = recording;
  expect(outline(groupsOf(channels, 'frames'), channels)).toEqual([
    'cryo/format 25',
    'v_* 30',
    'w0',
    'x',
    'Housekeeping 1',
  ]);
});

test('a few channels are grouped by rate', () => {
  const channels = [field('a', { rate: 20 }), field('b'), field('c', { hidden: true }), field('d', { rate: 20 })];
  expect(outline(groupsOf(channels, 'frames'), channels)).toEqual(['1/frame 1', '20/frame 2', 'Hidden 1']);
});

test('whatever the names, each channel is in the tree once', async () => {
  const name = fc.string({ unit: fc.constantFrom('a', 'B', '_', '1', '0', '.', 'İ', '雪'), maxLength: 7 });
  const channel = fc.record({ name, definedIn: fc.constantFrom(undefined, 'one', 'two'), hidden: fc.boolean() });
  const leaves = (members) => members.flatMap((one) => (typeof one === 'number' ? one : leaves(one.members)));
  await holds(fc.array(channel, { maxLength: 600, size: 'max' }), (all) => {
    const members = groupsOf(
      all.map(({ name: label, ...more }) => field(label, more)),
      'frames',
    );
    expect(leaves(members).sort((a, b) => a - b)).toEqual(range(all.length));
  });
});
