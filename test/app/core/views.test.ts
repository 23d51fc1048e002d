import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import * as v from 'valibot';
import { beforeEach, expect, test, vi } from 'vitest';
import { create } from 'zustand';
import { applyLayout, currentLayout } from '../../../src/app/core/layout/apply';
import { parseLayoutText } from '../../../src/app/core/layout/layout';
import { layoutText } from '../../../src/model/layout';
import { useLibrary } from '../../../src/app/core/library/store';
import { currentView, showView, showViewState, toggleView } from '../../../src/app/core/routing/currentView';
import { findView, LINK_PARTS } from '../../../src/app/core/routing/views';
import { newLane, replaceLanes } from '../../../src/app/core/view/lanes';
import { linkText, parseLink } from '../../../src/app/features/link/link';
import { currentLink, showLink } from '../../../src/app/features/link/view';
import { holds } from '../../support/property';
import { setBareViews } from '../../support/views';

vi.mock('../../../src/app/core/engine/client', () => ({}));
// The page's settings ask the browser for its theme as they load.
vi.mock('../../../src/app/core/base/settings', () => ({}));

const schema = v.object({
  speed: v.optional(v.number(), 6),
  event: v.optional(v.string()),
  range: v.optional(v.object({ near: v.number(), far: v.number() })),
});
const useToy = create(() => v.parse(schema, {}));
setBareViews({
  id: 'toy',
  suits: (open) => open.length > 1,
  settings: { schema, store: useToy, channels: { remote: ['x', 'y'] } },
});

const recording = (id, name) => ({
  id,
  name,
  site: {},
  axis: 'time',
  correction: [],
  extent: {},
  channels: ['x', 'y'].map((channel) => ({ id: channel, role: 'signal' })),
});
const [site, remote] = [recording('a', 'site'), recording('b', 'remote')];
const channelsOf = (id) => ({ x: { recording: id, channel: 'x' }, y: { recording: id, channel: 'y' } });
const CHOSEN = { speed: 8, event: 'M 7.4 – Hualien; 2024', range: { near: 0, far: 30 }, remote: channelsOf('b') };

function openAfresh(...recordings) {
  useLibrary.setState({ recordings });
  replaceLanes([newLane([channelsOf(recordings[0].id).x])]);
  useToy.setState(useToy.getInitialState(), true);
  showView('traces');
}

beforeEach(() => {
  openAfresh(site, remote);
  useToy.setState(CHOSEN);
  showView('toy');
});

test('a link brings back a view, its settings and its channels of a recording that has no lane', () => {
  const text = linkText(currentLink());
  expect(text).toContain('&view=toy&toy=speed:8;event:@M%207.4%20%E2%80%93%20Hualien%3B%202024;range.near:0');
  expect(text).toContain('&remote=2/x,2/y&');
  openAfresh(remote, site);
  showLink(parseLink(text));
  expect([currentView().id, useToy.getState()]).toEqual(['toy', CHOSEN]);
});

test("a view may not take a name that a link's own parts have", () => {
  const names = Array.from(linkText(currentLink()).matchAll(/[#&](\w+)=/g), ([, name]) => name);
  expect(names.filter((name) => !LINK_PARTS.includes(name))).toEqual(['toy', 'remote']);
  expect(() => setBareViews({ id: 'show' })).toThrow('cannot use the name “show”');
  for (const name of ['lane', 'other'])
    expect(() => setBareViews({ id: 'other', settings: { channels: { [name]: ['x'] } } })).toThrow(`name “${name}”`);
});

test('a text among the settings stays that text', async () => {
  const texts = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constantFrom('', '12', 'true', '@', 'word', 'Infinity'));
  await holds(
    texts,
    (event) => {
      useToy.setState({ event });
      const { hash } = new URL(`https://example.org/${linkText(currentLink())}`);
      expect(parseLink(hash).viewSettings.event).toBe(event);
    },
    200,
  );
});

test('settings that a link leaves out return to their defaults', () => {
  showLink(parseLink('#v=1&recording=a&view=toy&tab=none'));
  expect(useToy.getState()).toEqual({ speed: 6 });
});

test("a layout brings back a view and its settings, with the channels of the stations' next visit", () => {
  const text = layoutText(currentLayout('x'));
  const next = recording('c', 'site');
  openAfresh(next, recording('d', 'remote'));
  showViewState(applyLayout(parseLayoutText(text), next));
  expect([currentView().id, useToy.getState()]).toEqual(['toy', { ...CHOSEN, remote: channelsOf('d') }]);
});

test('a layout of the traces names no view, so that the first release reads it, and leads back to them', () => {
  showView('traces');
  const text = layoutText(currentLayout('x'));
  expect([JSON.parse(text).version, JSON.parse(text).view]).toEqual([1, undefined]);
  showView('toy');
  showViewState(applyLayout(parseLayoutText(text), site));
  expect(currentView().id).toBe('traces');
});

test('a stored layout with a view opens whole, also where only a later release has that view', () => {
  const text = readFileSync('test/fixtures/stored/layout-3-view.json', 'utf8');
  const later = text.replace('"spectra"', '"later"').replace('"hamming"', '[1, 2]');
  for (const one of [text, later]) expect(JSON.parse(layoutText(parseLayoutText(one)))).toEqual(JSON.parse(one));
  showViewState(applyLayout(parseLayoutText(later), site));
  expect(currentView().id).toBe('traces');
});

test("links and layouts are refused by the view's schema, with the cause", () => {
  const [link, layout] = [linkText(currentLink()), layoutText(currentLayout('x'))];
  expect(() => parseLink(link.replace('far:30', 'far:away'))).toThrow('range.far should be a number');
  expect(() => parseLink(link.replace(',2/y', ''))).toThrow('remote should be two channels');
  expect(() => parseLayoutText(layout.replace('"speed": 8', '"speed": "8"'))).toThrow('speed should be a number');
});

test('a view gives way to the traces while it does not suit what is open, and its key does not choose it', () => {
  useLibrary.setState({ recordings: [site] });
  expect(linkText(currentLink())).not.toContain('toy');
  useLibrary.setState({ recordings: [site, remote] });
  expect(currentView().id).toBe('toy');

  openAfresh(site);
  toggleView(findView('toy'));
  useLibrary.setState({ recordings: [site, remote] });
  expect(currentView().id).toBe('traces');
});

test('channels of a recording that was closed are left out', () => {
  useLibrary.setState({ recordings: [site, recording('c', 'third')] });
  expect(linkText(currentLink())).not.toContain('remote');
  expect(currentLayout('x').stations).toBeUndefined();
});
