import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onDemand } from '../../bench/cards/card';
import { KINDS } from '../../bench/cards/kinds';
import { SECOND_US } from '../../src/model/time';
import { gather } from '../analysis/filter/support';
import { countingReads, listingOf, makeEngine, scanFiles } from '../support/engine';
import { holds } from '../support/property';
import { writeDirfile } from '../support/writers/dirfile';

const START_S = Date.UTC(2025, 11, 21) / 1000;
const last = (length) => (_, extent) => ({ start: extent.end - length, end: extent.end });

/** Each sample of `fast` is its own number. */
function flight(frames, { secondsAt = (frame) => START_S + frame, ...layout } = {}) {
  const fields = [
    { name: 'time', type: 'FLOAT64', rate: 1, value: secondsAt },
    { name: 'fast', type: 'INT32', rate: 4, value: (sample) => sample },
    { name: 'other', type: 'INT32', rate: 4, value: () => 1 },
  ];
  return writeDirfile({ folder: 'flight', fields, frames, lines: ['twice LINCOM fast 2 0'], ...layout });
}

async function readWindow(listing, channels, windowOf, { clock = 'utc', equations, ...options } = {}) {
  const engine = makeEngine({ scope: 'wanted', ...options });
  engine.pause();
  await engine.open(listing);
  await engine.recognised();
  await engine.windowReader.preview();
  if (equations) engine.equations.define(equations);
  const [recording] = engine.recordings();
  const ids = channels ?? [recording.channels.find(({ main }) => main).id];
  const refs = ids.map((channel) => ({ recording: recording.id, channel }));
  const { window } = await engine.windowReader.read({ channels: refs, clock, windowOf, marginOf: () => 0 });
  const sources = refs.map((ref) => engine.source(ref, clock));
  expect(sources.map(({ whole }) => whole)).not.toContain(false);
  return { engine, refs, window, rows: await Promise.all(sources.map((source) => gather(source.rows(window)))) };
}

const numbers = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);

test("a dirfile's last ten minutes cost the same bytes when the flight is ten times as long", async () => {
  const bytesFor = async (frames) => {
    const { counts, openSource } = countingReads();
    const { window, rows } = await readWindow(listingOf(flight(frames)), ['fast'], last(600 * SECOND_US), {
      openSource,
    });
    expect(window).toEqual({ start: (START_S + frames - 600) * SECOND_US, end: (START_S + frames) * SECOND_US });
    expect([...rows[0].values]).toEqual(numbers(4 * (frames - 600), 4 * frames));
    return counts.bytes;
  };
  const [short, long] = [await bytesFor(5000), await bytesFor(50_000)];
  expect(long).toBeLessThan(1.05 * short);
  // The window holds 14,400 bytes of the field and the time, which are scanned and then read.
  expect(long).toBeLessThan(3 * 14_400);
});

test('any window of a flight with pauses has the samples that a whole scan gives it', () =>
  holds(
    fc.record({
      pauses: fc.array(fc.tuple(fc.integer({ min: 100, max: 5900 }), fc.integer({ min: 10, max: 20_000 })), {
        maxLength: 3,
      }),
      from: fc.double({ min: -0.1, max: 1, noNaN: true }),
      seconds: fc.integer({ min: 1, max: 3000 }),
      frameOffset: fc.constantFrom(0, 1234),
    }),
    async ({ pauses, from, seconds, frameOffset }) => {
      const secondsAt = (frame) =>
        pauses.reduce((sum, [at, length]) => sum + (frame >= at ? length : 0), START_S + frame);
      const files = flight(6000, { secondsAt, frameOffset });
      const start = (Math.round(START_S + from * (secondsAt(6000) - START_S)) + 0.1) * SECOND_US;
      const window = { start, end: start + seconds * SECOND_US };
      const { rows, refs } = await readWindow(listingOf(files), ['fast', 'twice'], () => window);
      const inWindow = (sample) => {
        const time = (secondsAt(Math.floor(sample / 4)) + (sample % 4) / 4) * SECOND_US;
        return time >= window.start && time < window.end;
      };
      const expected = numbers(0, 24_000).filter(inWindow);
      expect([...rows[0].values]).toEqual(expected);
      expect([...rows[1].values]).toEqual(expected.map((value) => 2 * value));
      const whole = await gather((await scanFiles(files)).source(refs[0], 'utc').rows(window));
      expect([...rows[0].times].map(Math.round)).toEqual([...whole.times].map(Math.round));
    },
    12,
  ));

test.each([
  ['a time field that has been zero for a while', { secondsAt: (frame) => (frame < 4000 ? START_S + frame : 0) }],
  ['a clock of whole seconds', { secondsAt: (frame) => START_S + Math.floor(frame) }],
  ['compressed files', { encoding: 'gzip' }],
])('the end is found with %s', async (_, options) => {
  const { rows } = await readWindow(listingOf(flight(5000, options)), ['fast'], last(100 * SECOND_US));
  expect([...rows[0].values]).toEqual(numbers(19_600, 20_000));
});

test('frames need no time field, and equations are computed for the window', async () => {
  const files = flight(5000, { secondsAt: (frame) => frame });
  const equations = [{ name: 'sum', text: 'fast + other' }];
  const { window, rows } = await readWindow(listingOf(files), ['sum'], last(50), { equations });
  expect(window).toEqual({ start: 4950, end: 5000 });
  expect([...rows[0].values]).toEqual(numbers(19_801, 20_001));
});

test('a field that goes on after the one that counts the frames is shown to its end', async () => {
  const files = flight(5000).map((file) =>
    file.path.endsWith('time') ? { ...file, bytes: file.bytes.subarray(0, 8 * 3000) } : file,
  );
  const { rows } = await readWindow(listingOf(files), ['fast'], last(100 * SECOND_US));
  expect([...rows[0].values]).toEqual(numbers(19_600, 20_000));
});

test.each(['6d6', 'steim2', 'bds', 'native', 'buoy'])(
  '%s: the last seconds are those of a scan, for a small part of its reads',
  async (kind) => {
    const card = KINDS[kind].make({ bytes: 30e6 });
    const { listing, openSource, work } = onDemand(card);
    const options = { openSource, tuning: { previewAboveBytes: 1e6 } };
    const { window, rows, refs } = await readWindow(listing, undefined, last(5 * SECOND_US), options);
    expect(work.bytes).toBeLessThan(10e6);

    const scanned = makeEngine({ openSource });
    await scanned.open(listing);
    await scanned.settled();
    expect(Math.abs(window.end - scanned.recordings()[0].extent.utc.end)).toBeLessThan(1);
    const expected = await gather(scanned.source(refs[0], 'utc').rows(window));
    expect(expected.values.length).toBeGreaterThan(100);
    expect(rows[0].values.join()).toBe(expected.values.join());
  },
);
