import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { keepMarkers, putMarkers, removeMarkers, useMarkers } from '../../../src/app/features/markers/store';

const marker = (note) => ({ start: 1, end: 2, note });
const text = (note, version = 1) => JSON.stringify({ version, ...marker(note) });
const notes = () => Object.fromEntries([...useMarkers.getState().all].map(([key, one]) => [key, one?.note]));

let storage, methods, page;

/** As when another tab has written `key`, or with null has cleared the storage. */
function tell(...keys) {
  for (const key of keys) page.dispatchEvent(Object.assign(new Event('storage'), { key }));
  vi.runAllTimers();
}

beforeEach(() => {
  methods = {
    getItem: (key) => storage[key] ?? null,
    setItem: (key, value) => (storage[key] = value),
    removeItem: (key) => Reflect.deleteProperty(storage, key),
  };
  storage = Object.create(methods);
  page = new EventTarget();
  vi.useFakeTimers();
  vi.stubGlobal('localStorage', storage);
  vi.stubGlobal('addEventListener', page.addEventListener.bind(page));
  useMarkers.setState({ all: new Map() });
  keepMarkers();
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

test("another tab's markers join this one's, all at once, and go when it deletes them", () => {
  storage['tracedrop.marker.a'] = text('theirs');
  storage['tracedrop.marker.b'] = text('theirs too');
  putMarkers([['marker.c', marker('mine')]]);
  const changed = vi.fn();
  const unsubscribe = useMarkers.subscribe(changed);
  tell('tracedrop.marker.a', 'tracedrop.marker.b');
  unsubscribe();
  expect(changed).toHaveBeenCalledOnce();
  expect(notes()).toEqual({ 'marker.a': 'theirs', 'marker.b': 'theirs too', 'marker.c': 'mine' });
  methods.removeItem('tracedrop.marker.a');
  tell(null);
  expect(Object.keys(notes())).toEqual(['marker.c', 'marker.b']);
});

test.each([text('newer', 2), '{"version":1,"start":"soon"}', '{"vers'])(
  '%s is neither overwritten nor deleted',
  (stored) => {
    putMarkers([['marker.a', marker('mine')]]);
    storage['tracedrop.marker.a'] = stored;
    expect(putMarkers([['marker.a', marker('edited')]])).toContain('damaged or from a newer');
    removeMarkers(['marker.a']);
    expect(storage['tracedrop.marker.a']).toBe(stored);
    expect(notes()).toStrictEqual({ 'marker.a': undefined });
  },
);

test('a marker that found no room outlasts a fresh reading of the storage', () => {
  methods.setItem = () => {
    throw new Error('full');
  };
  expect(putMarkers([['marker.full', marker('mine')]])).toContain('Export them');
  tell(null);
  expect(notes()).toEqual({ 'marker.full': 'mine' });
});
