import { act, createElement, StrictMode, useEffect } from 'react';
import { createRoot } from 'react-dom/client';
import { beforeEach, expect, test, vi } from 'vitest';
import { useComputing, usePictureWaitsFor } from '../../../../src/app/core/analysis/computing';
import { useAnalysis } from '../../../../src/app/core/analysis/useAnalysis';
import { useLibrary } from '../../../../src/app/core/library/store';
import { useView } from '../../../../src/app/core/view/store';
import { pass, runs } from './support';

vi.mock('../../../../src/app/core/engine/client', async () => (await import('./support')).client);

const X = { recording: 'r', channel: 'x' };
const stops = () => runs.map(({ stopped = false }) => stopped);
let root;

async function settle(change) {
  await act(async () => change());
  await act(() => pass(60));
}

function holdSamples(samples) {
  const channels = Object.entries(samples).map(([id, count]) => ({ id, stats: { samples: count } }));
  const status = { recordings: [{ id: 'r', dataRevision: JSON.stringify(samples) }] };
  useLibrary.setState({ status, recordings: [{ id: 'r', channels, correction: [] }] });
}

beforeEach(() => {
  vi.useFakeTimers();
  // A component that draws nothing needs no more of a page than this.
  vi.stubGlobal('window', { HTMLIFrameElement: class {} });
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  const document = { addEventListener() {} };
  root = createRoot({ nodeType: 1, tagName: 'DIV', ownerDocument: document, ...document });
  runs.length = 0;
  holdSamples({ x: 10, y: 10 });
  return async () => {
    await act(async () => root.unmount());
    vi.useRealTimers();
    vi.unstubAllGlobals();
  };
});

let running;

function Plot({ settings, options }) {
  const now = useAnalysis('power', [settings], options);
  usePictureWaitsFor(now);
  useEffect(() => {
    running = now;
  });
  return null;
}

const show = (settings, options) =>
  settle(() => root.render(createElement(StrictMode, null, createElement(Plot, { settings, options }))));

test('equal settings run once, new ones make the answer stale, and leaving stops the run', async () => {
  await show({ channel: X, segment: 64 });
  await show({ channel: { ...X }, segment: 64 });
  await settle(() => runs[0].finish('of 64'));
  expect(running).toMatchObject({ state: 'done', stale: false, answers: [{ result: 'of 64' }] });
  await show({ channel: X, segment: 128 });
  expect(running).toMatchObject({ state: 'working', stale: true, answers: [{ settings: { segment: 64 } }] });
  await settle(() => root.render(null));
  expect(stops()).toEqual([false, true]);
});

test.each([
  ['a channel', { channel: X }, 1],
  ['channels in a list', { stations: [{ channels: [X] }] }, 1],
  ['a whole recording', { recording: 'r' }, 2],
])('settings that name %s run again when that grows, and for nothing else', async (_, settings, afterOther) => {
  await show(settings);
  await settle(() => runs[0].finish('first'));
  await settle(() => holdSamples({ x: 10, y: 20 }));
  expect(runs.length).toBe(afterOther);
  await settle(() => runs.at(-1).finish('second'));
  await settle(() => holdSamples({ x: 20, y: 20 }));
  expect([runs.length, running.stale]).toEqual([afterOther + 1, false]);
});

test('a window that moves with the data waits for the run, and one that the user moves does not', async () => {
  const showUpTo = (end) => show({ channel: X, window: { start: 0, end } }, { inView: true });
  await showUpTo(10);
  await showUpTo(20);
  expect(stops()).toEqual([false]);
  await settle(() => runs[0].finish('up to 10'));
  expect([runs[1].each[0].window.end, running.stale]).toEqual([20, false]);
  await settle(() => useView.setState({ window: { start: 0, end: 5 } }));
  expect([stops(), running.stale]).toEqual([[false, true, false], true]);
});

test("a picture waits for the user's question, but not for a refresh or a plot that has gone", async () => {
  const awaited = () => useComputing.getState().awaited.size;
  await show({ channel: X });
  expect(awaited()).toBe(1);
  await settle(() => runs[0].finish('first'));
  await settle(() => holdSamples({ x: 20 }));
  expect([running.state, awaited()]).toEqual(['working', 0]);
  await show({ channel: X, taper: 'none' });
  expect(awaited()).toBe(1);
  await settle(() => root.render(null));
  expect(awaited()).toBe(0);
});
