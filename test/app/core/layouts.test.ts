import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { hasStalled } from '../../../src/app/core/follow/stall';
import { parseLayoutText } from '../../../src/app/core/layout/layout';
import { layoutText } from '../../../src/model/layout';
import { savedLayouts, saveLayout } from '../../../src/app/core/layout/saved';

const VERSION_1 = readFileSync(new URL('../../fixtures/stored/layout-1.json', import.meta.url), 'utf8');
const VERSION_2 = readFileSync(new URL('../../fixtures/stored/layout-2.json', import.meta.url), 'utf8');
const VERSION_3 = readFileSync(new URL('../../fixtures/stored/layout-3.json', import.meta.url), 'utf8');

function stubStorage(items) {
  const methods = { getItem: (key) => storage[key] ?? null, setItem: (key, value) => (storage[key] = value) };
  const storage = Object.assign(Object.create(methods), items);
  vi.stubGlobal('localStorage', storage);
  return storage;
}

afterEach(() => vi.unstubAllGlobals());

test.each([VERSION_1, VERSION_2, VERSION_3])('a layout of each version opens whole', (text) => {
  expect(JSON.parse(layoutText(parseLayoutText(text)))).toEqual(JSON.parse(text));
});

test('a kept layout gains and loses its filters, and its version with them', () => {
  const storage = stubStorage({});
  for (const text of [VERSION_1, VERSION_2, VERSION_3, VERSION_1]) {
    const layout = { ...parseLayoutText(text), name: 'x' };
    expect([saveLayout(layout), savedLayouts()]).toEqual([undefined, [{ name: 'x', layout }]]);
    expect(JSON.parse(storage['tracedrop.layout.x']).version).toBe(JSON.parse(text).version);
  }
});

test.each([
  [VERSION_1.slice(0, 200), 'it is not valid JSON'],
  ['{"name":"x"}', 'it is not a Tracedrop layout'],
  [VERSION_1.replace('"version": 1', '"version": 5'), 'it is of version 5, and this Tracedrop reads up to version 4'],
  [VERSION_3.replace('"stations": [0, 1]', '"stations": [0, 2]'), "a channel's station should be a place in stations"],
  [VERSION_3.replace('"stations": [0, 1]', '"stations": [0]'), "a channel's station should be a place in stations"],
  [VERSION_2.replace('"order": 2', '"order": 99'), 'in a filter, the order must be a whole number from 1 to 20'],
  [VERSION_1.replace('"height": 2', '"height": "tall"'), 'height should be a number above 0'],
])('a layout that cannot be read whole is refused, with the cause', (text, cause) => {
  expect(() => parseLayoutText(text)).toThrow(cause);
});

test('layouts are kept by name, and a newer or damaged one is listed but never overwritten', () => {
  const items = {
    'tracedrop.layout.newer': '{"version":5}',
    'tracedrop.layout.torn': '{"vers',
    'tracedrop.layout.odd': '{"version":1,"name":"odd","lanes":5}',
  };
  const storage = stubStorage(items);
  const layout = parseLayoutText(VERSION_1);
  expect(saveLayout(layout)).toBeUndefined();
  for (const name of ['newer', 'odd', 'torn'])
    expect(saveLayout({ ...layout, name })).toMatch(/damaged or from a newer/);
  expect(storage).toMatchObject(items);
  expect(savedLayouts()).toEqual([
    { name: 'newer' },
    { name: 'Night watch', layout },
    { name: 'odd' },
    { name: 'torn' },
  ]);
});

test('without storage, keeping a layout says so', () => {
  vi.stubGlobal('localStorage', undefined);
  expect([saveLayout(parseLayoutText(VERSION_1)), savedLayouts()]).toEqual([
    "the browser's storage is full or forbidden",
    [],
  ]);
});

test('data has stalled after ten seconds, or four of its usual intervals if those are long', () => {
  expect([11_900, 12_100].map((now) => hasStalled([0, 1000, 2000], now))).toEqual([false, true]);
  expect([359_000, 361_000].map((now) => hasStalled([0, 60_000, 120_000], now))).toEqual([false, true]);
});
