import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { request } from '../../../src/io/http/request';
import { listPath } from '../../../src/io/nodeListing';
import { verdictsOf } from '../../health/support';
import { viewOf } from '../scale/cards';
import { liveFolder } from '../../support/liveFolder';
import { faultyHost, SPOIL } from '../../support/hosts';
import { cardFolder, openHosted, running, STORED, zipOf } from '../../support/sharing';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
});

let hosts = 0;

/** Stands in for the network and the clock. `answer` gets the second of each request, and gives a refusal or nothing. */
function mockHost(answer) {
  vi.useFakeTimers({ now: Date.UTC(2024, 0, 1) });
  const [began, seconds, url] = [Date.now(), [], `http://127.0.0.1:${++hosts}/card`];
  vi.stubGlobal('fetch', async () => {
    seconds.push((Date.now() - began) / 1000);
    return new Response(null, answer(seconds.at(-1)));
  });
  const ask = async (count = 1) => {
    const asked = Array.from({ length: count }, () =>
      request(url, {}, async () => 'read').catch(({ message }) => message),
    );
    await vi.runAllTimersAsync();
    return Promise.all(asked);
  };
  return { seconds, ask };
}

test.for([
  [429, '42'],
  [503, '42'],
  [429, 'Mon, 01 Jan 2024 00:00:42 GMT'],
])('after %i with Retry-After: %s, no request is made until then', async ([status, after]) => {
  const { seconds, ask } = mockHost((second) => (second < 42 ? { status, headers: { 'retry-after': after } } : {}));
  expect(await ask(20)).toEqual(Array(20).fill('read'));
  expect(new Set(seconds)).toEqual(new Set([0, 42]));
  expect(seconds.filter((second) => second === 0).length).toBeLessThanOrEqual(6);
});

test('without Retry-After, the pauses grow until they outlast a minute', async () => {
  const { seconds, ask } = mockHost((second) => (second < 60 ? { status: 429 } : {}));
  expect(await ask()).toEqual(['read']);
  expect(seconds).toEqual([0, 1, 3, 7, 15, 31, 63]);
});

test('a long pause is told and kept, and not sat through', async () => {
  const { seconds, ask } = mockHost((second) =>
    second < 3600 ? { status: 429, headers: { 'retry-after': '3600' } } : {},
  );
  expect(await ask()).toEqual([expect.stringMatching(/\(429\). Try again in 1 h/)]);
  expect(await ask(50)).toEqual(Array(50).fill(expect.stringContaining('429')));
  expect(seconds).toEqual([0]);
  vi.advanceTimersByTime(3600_000);
  expect(await ask()).toEqual(['read']);
});

test('a host that comes back from an outage busy is waited for', async () => {
  const { ask } = mockHost((second) =>
    second < 10 ? { status: 500 } : second < 16 ? { status: 429, headers: { 'retry-after': '6' } } : {},
  );
  expect(await ask()).toEqual([expect.stringContaining('500')]);
  vi.advanceTimersByTime(10_000);
  expect(await ask()).toEqual(['read']);
});

function filesOf(kind, bytes) {
  return listPath(cardFolder(kind, { bytes })).files.map(({ path, ref }) => ({ path, bytes: readFileSync(ref.path) }));
}

test.for(['6d6', 'steim2', 'bds'])('a hosted file of %s is previewed in under 100 requests', async (kind) => {
  const [{ bytes }] = filesOf(kind, kind === '6d6' ? 60e6 : 150e6).sort((a, b) => b.bytes.length - a.bytes.length);
  const host = await running(faultyHost(liveFolder([{ path: 'card', bytes }]).root));
  const { engine } = await openHosted(`${host.url}card`);
  const { recording, lanes, trace, windowOf, clock } = viewOf(engine);
  engine.focus(
    lanes.map((channel) => ({ recording: recording.id, channel })),
    windowOf(0, 1),
    clock,
  );
  await engine.hosted.looked();
  for (const lane of lanes) expect((await trace(lane)).first.length).toBeGreaterThan(15);
  expect(host.requests.length).toBeLessThan(90);
});

test('a host that fails during the scan leaves a provisional verdict, and no word of the logger', async () => {
  const bytes = zipOf(filesOf('steim2', 3e6), STORED);
  const host = await running(faultyHost(liveFolder([{ path: 'card.zip', bytes }]).root));
  const { engine } = await openHosted(`${host.url}card.zip`);
  host.spoil = (reply, _, { from }) => (from > 1.2e6 && from < 1.6e6 ? SPOIL.status(500)() : reply);
  engine.hosted.scan();
  await engine.settled();
  const [{ provisional, examined, faults }] = verdictsOf(engine);
  expect([provisional, faults.map(({ check }) => check)]).toEqual([true, ['unreadable']]);
  expect(examined).toBeCloseTo(0.85, 0.8);
});
