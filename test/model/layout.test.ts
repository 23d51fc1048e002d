import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeLanes } from '../../src/model/lane';
import { layoutText, readLayoutText, versionFor } from '../../src/model/layout';
import { holds } from '../support/property';

const stored = (version) => readFileSync(`test/fixtures/stored/layout-${version}.json`, 'utf8');

test('a layout of version 4 opens whole', () => {
  expect(JSON.parse(layoutText(readLayoutText(stored(4))))).toEqual(JSON.parse(stored(4)));
});

test.each([1, 2, 3])('a layout of version %i opens as one page, and needs version 4 only for more', (version) => {
  const layout = readLayoutText(stored(version));
  expect(layout.pages).toMatchObject([{ columns: 1, lanes: JSON.parse(stored(version)).lanes }]);
  const [page] = layout.pages;
  const histogram = { channels: ['x'], height: 1, tile: { kind: 'histogram' } };
  const changed = [
    [page, page],
    [{ ...page, name: 'A' }],
    [{ ...page, columns: 2 }],
    [{ ...page, lanes: [histogram] }],
  ];
  expect([[page], ...changed].map((pages) => versionFor({ ...layout, pages }))).toEqual([version, 4, 4, 4, 4]);
});

test.each([
  ['"columns": 3', '"columns": 99', 'pages[0].columns should be a whole number from 1 to 8'],
  ['"kind": "xy"', '"kind": "pie"', 'pages[0].lanes[1].tile.kind should be one of spectrum, xy'],
  ['"bins": 40', '"bins": 1e9', 'bins should be a whole number from 1 to 1000'],
  ['"page": 1', '"page": 2', 'page should be a place in pages'],
  ['"pages": [', '"pages": [], "other": [', 'pages should be a list of 1 to 50 pages'],
])('a layout with %s as %s is refused', (right, wrong, cause) => {
  expect(() => readLayoutText(stored(4).replace(right, wrong))).toThrow(cause);
});

test('low lanes stack beside a tall one', () => {
  const cells = placeLanes([{ height: 2, width: 2 }, { height: 1 }, { height: 1 }, { height: 1, width: 5 }], 3);
  expect(cells.map(({ left, top, width }) => `${left},${top} ${width}`)).toEqual(['0,0 2', '2,0 1', '2,1 1', '0,2 3']);
});

test('lanes keep their order, stay on the page and never overlap', async () => {
  const lane = fc.record({ width: fc.integer({ min: 1, max: 8 }), height: fc.constantFrom(0.3, 0.5, 1, 1.5, 3) });
  await holds(fc.tuple(fc.array(lane, { maxLength: 30 }), fc.integer({ min: 1, max: 8 })), ([lanes, columns]) => {
    const cells = placeLanes(lanes, columns);
    const faults = cells.filter(
      (cell, i) =>
        cell.left + cell.width > columns ||
        cells.slice(0, i).some((before) => {
          const isBeside = cell.left >= before.left + before.width || before.left >= cell.left + cell.width;
          return cell.top + 1e-8 < before.top + (isBeside ? 0 : before.height);
        }),
    );
    expect(faults).toEqual([]);
  });
});
