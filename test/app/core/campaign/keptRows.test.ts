import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { KeptRows } from '../../../../src/app/core/campaign/keptRows';
import { parseCampaignFile } from '../../../../src/health/campaignFile';
import { browser } from '../../../support/browserStorage';

const fixture = (name) => readFileSync(new URL(`../../../fixtures/stored/${name}`, import.meta.url), 'utf8');
const [{ portrait: snapshot, ...row }] = parseCampaignFile(fixture('campaign-2.json'));
const KEY = 'tracedrop.campaign.a';

function tab() {
  const kept = new KeptRows();
  kept.loadAll();
  return kept;
}

function change(kept, changes, key = 'a') {
  kept.set(key, { ...(kept.rows.get(key) ?? row), ...changes });
  return kept.store();
}

afterEach(() => vi.unstubAllGlobals());

test('a row and a snapshot that the browser holds in version 1 open whole', () => {
  const contents = Object.entries(JSON.parse(fixture('campaign-storage-1.json')));
  browser(Object.fromEntries(contents.map(([key, value]) => [key, JSON.stringify(value)])));
  const kept = tab();
  expect([...kept.rows].map(([key, one]) => [one, kept.snapshots.get(key)])).toEqual([[row, snapshot]]);
});

test("a tab that has not heard of another's changes loses none of them", () => {
  browser();
  change(tab(), { note: 'Old' });
  const [first, second, third] = [tab(), tab(), tab()];
  const typedPosition = { latitude: 1, longitude: 2 };
  change(first, { note: 'Flag lost' });
  change(second, { grade: 'bad', judgedAt: row.judgedAt + 1, typedPosition });
  expect(tab().rows.get('a')).toMatchObject({ note: 'Flag lost', grade: 'bad', typedPosition });
  change(third, { note: 'Wet' });
  expect(tab().rows.get('a')).toMatchObject({ note: 'Wet | Flag lost', grade: 'bad', typedPosition });
  change(third, { note: '', typedPosition: undefined });
  expect(tab().rows.get('a')).toMatchObject({ note: '', typedPosition: undefined });
});

test.each([
  ['newer', JSON.stringify({ ...row, version: 99 })],
  ['cut short', JSON.stringify({ ...row, version: 1 }).slice(0, -9)],
  ['wrong in one field', JSON.stringify({ ...row, version: 1, grade: 'fine' })],
  ['empty', ''],
])('a stored row that is %s is neither loaded, replaced nor removed', (_, text) => {
  const storage = browser();
  const early = tab();
  storage[KEY] = storage['tracedrop.portrait.a'] = text;
  expect(change(early, { note: 'New' })).toContain('damaged or from a newer Tracedrop');
  early.snapshots.set('a', snapshot);
  early.remove('a');
  expect(Object.values(storage)).toEqual([text, text]);
  const late = tab();
  expect([late.rows.size, late.unreadable.size]).toEqual([0, 1]);
  expect(late.keyFor({ ...row, recordingId: 'a' })).toBe('a 2');
});

test('three hundred recordings keep their snapshots', () => {
  browser();
  const kept = tab();
  for (let i = 0; i < 300; i++) {
    change(kept, {}, `r${i}`);
    kept.snapshots.set(`r${i}`, snapshot);
  }
  const again = tab();
  expect([...again.rows.keys()].filter((key) => again.snapshots.get(key))).toHaveLength(300);
});

test('where room runs out, the oldest snapshots give way to notes', () => {
  browser({}, 3.5 * JSON.stringify(snapshot).length);
  const kept = tab();
  for (const key of 'abc') kept.snapshots.set(key, snapshot);
  expect(change(kept, { note: 'x'.repeat(JSON.stringify(snapshot).length * 0.6) })).toBeUndefined();
  expect(['a', 'b', 'c'].map((key) => !!tab().snapshots.get(key))).toEqual([false, true, true]);
  expect(kept.snapshots.get('a')).toEqual(snapshot);
  expect(change(kept, { note: 'x'.repeat(100_000) })).toContain('full');
});
