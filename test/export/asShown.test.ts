import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import { requestOf } from '../../src/app/features/export/request';
import { choose, openExport, useExport } from '../../src/app/features/export/store';
import { useLibrary } from '../../src/app/core/library/store';
import { fittedFor } from '../../src/app/core/view/cursorSpans';
import { currentFrame } from '../../src/app/core/view/frame';
import { useView, WHOLE } from '../../src/app/core/view/store';
import { filteredTrace } from '../../src/analysis/filter/filteredTrace';
import { measure } from '../../src/analysis/measure/measure';
import { soundOf } from '../../src/analysis/sound/sound';
import { isFilter } from '../../src/model/filter';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { i16, open } from '../parsers/dirfile/support';
import { misfit, specs, testSignal } from '../analysis/filter/support';
import { codes, ID, series, START_US } from '../parsers/miniseed/fixtures';
import { scanOne, TINY } from '../support/engine';
import { holds } from '../support/property';
import { setBareViews } from '../support/views';
import { exported } from './support';

vi.mock('../../src/app/core/engine/client', () => ({}));
// The page's settings ask the browser for its theme as they load.
vi.mock('../../src/app/core/base/settings', () => ({}));

setBareViews();

const STEP_US = 10_000;
const at = (sample) => START_US + sample * STEP_US;
/** The offset and the drift dwarf the signal, so a wrong start or fit cannot hide. */
const sampleAt = (n) => 200_000 + 40 * n + testSignal(n) + Math.round(n ** 2 / 50);
const SIZE = 200_000;

const stretch = (first, length, more) =>
  series({ startUs: at(first), values: Int32Array.from({ length }, (_, i) => sampleAt(first + i)), ...more });
const card = (stretches, options) => scanOne([{ path: 'a.mseed', bytes: writeFile(...stretches) }], options);

/** Sets the page as a user would, and opens the Export dialog. Gives the source of the first lane. */
function show({ engine, recording }, { channels = [ID], view, axis = 'time', ...state }) {
  useLibrary.setState({ recordings: [recording] });
  const lanes = channels.map((channel, key) => ({ key, height: 1, channels: [{ recording: recording.id, channel }] }));
  const window = view ? { kind: 'fixed', axis, ...view } : WHOLE;
  useView.setState({ lanes, window, filter: undefined, cursors: undefined, ...state });
  openExport();
  choose({ filtered: { csv: true, wav: true, mseed: true }, layout: 'one' });
  return engine.source(lanes[0].channels[0], 'utc');
}

function download(scanned, kind) {
  const { options, ...request } = requestOf(useExport.getState(), kind, scanned.recording);
  return exported(scanned, options, request);
}

const csvValues = ({ all }) => Array.from(all.toString().matchAll(/\n[^,]+,(.+)/g), ([, value]) => Number(value));

function wavValues({ all, remarks }, count) {
  const [zero, full] = /= (\S+) \+ (\S+) \* sample/.exec(remarks[0]).slice(1).map(Number);
  return Array.from({ length: count }, (_, i) => zero + full * all.readFloatLE(all.length - 4 * (count - i)));
}

async function mseedValues({ all }) {
  const { recording, rows } = await scanOne([{ path: 'b.mseed', bytes: all }]);
  return (await rows(recording.channels[0].id)).values;
}

/** The samples that a lane draws within a span. */
async function drawn(source, filter, { start, end }) {
  const { first, min } = await filteredTrace(source, { window: currentFrame().window, columns: 5000, filter });
  return Array.from(min).filter((_, i) => first[i] >= start && first[i] <= end);
}

const scenes = fc.record({
  filter: fc
    .tuple(specs, fc.constantFrom(undefined, 'mean', 'linear'))
    .map(([spec, detrend]) => ({ ...spec, detrend }))
    .filter(isFilter),
  lengths: fc.array(fc.integer({ min: 400, max: 900 }), { minLength: 1, maxLength: 3 }),
  /** The first sample and the length; the whole recording without. */
  view: fc.option(fc.tuple(fc.oneof(fc.constant(0), fc.nat(300)), fc.integer({ min: 60, max: 2500 })), { freq: 3 }),
  /** From the start of the view: the share that is skipped, and the share of the rest. */
  cursors: fc.option(fc.tuple(fc.nat(3), fc.integer({ min: 20, max: 100 })), { freq: 2 }),
  tuning: fc.constantFrom(TINY, {}),
  workers: fc.integer({ min: 1, max: 3 }),
});

test('the lane, Measure, CSV, WAV and miniSEED hold the same samples', () =>
  holds(
    scenes,
    async ({ filter, lengths, view, cursors, ...options }) => {
      const scanned = await card(
        lengths.map((length, i) => stretch(1000 * i, length)),
        options,
      );
      const seen = view ? { start: at(view[0]), end: at(view[0] + view[1]) } : scanned.recording.extent.utc;
      const a = cursors && seen.start + 8 * STEP_US * cursors[0];
      const span = cursors ? { start: a, end: Math.round(a + ((seen.end - a) * cursors[1]) / 100) } : seen;
      const placed = cursors && { axis: 'time', a: span.start, b: span.end };
      const source = show(scanned, { filter, view: view && seen, cursors: placed });
      choose({ gaps: 'skip' });

      const screen = await drawn(source, filter, span);
      expect(screen.length).toBeGreaterThan(0);
      const peak = Math.max(...screen.map(Math.abs));
      const { count, statistics } = await measure(source, { span, filter, fitted: fittedFor(span, seen) });
      const rms = Math.hypot(...screen) / Math.sqrt(screen.length);
      expect(count).toBe(screen.length);
      expect(misfit([statistics.min, statistics.rms], [Math.min(...screen), rms], SIZE)).toBeLessThan(1e-10);
      expect(misfit(csvValues(await download(scanned, 'csv')), screen, SIZE)).toBeLessThan(1e-10);
      expect(misfit(await mseedValues(await download(scanned, 'mseed')), screen, SIZE)).toBeLessThan(1e-10);
      expect(misfit(wavValues(await download(scanned, 'wav'), count), screen, peak)).toBeLessThan(1e-6);
    },
    60,
  ));

test('what is heard is what the lane shows: a level or a trend that it hides makes no click', () =>
  holds(
    scenes,
    async ({ filter, lengths, view, tuning, workers }) => {
      const window = { start: at(view?.[0] ?? 0), end: at(lengths[0] + 1000) };
      const heard = async (slope) => {
        const valuesFrom = (first) =>
          Int32Array.from({ length: lengths[0] }, (_, i) => testSignal(i) + slope * (first + i + 500));
        const parts = [0, 1000].map((first) => series({ startUs: at(first), values: valuesFrom(first) }));
        const source = show(await card(parts, { tuning, workers }), {});
        return [
          ...(await soundOf(source, {
            window,
            seconds: 0.2,
            filter: { ...filter, highpass: undefined, detrend: 'linear' },
          })),
        ];
      };
      // A causal filter lags behind a slope, so the lane itself bends a little where it starts.
      expect(misfit(await heard(1000), await heard(0))).toBeLessThan(0.01);
    },
    15,
  ));

test('cursors that lie mostly out of view have a fit of their own, in Measure and in the file', async () => {
  const scanned = await card([stretch(0, 2000)]);
  const [view, span] = [
    { start: at(0), end: at(100) },
    { start: at(50), end: at(1500) },
  ];
  const filter = { detrend: 'linear' };
  const source = show(scanned, { filter, view, cursors: { axis: 'time', a: span.start, b: span.end } });
  expect(useExport.getState().window).toBe('view');
  choose({ window: 'cursors' });
  const values = csvValues(await download(scanned, 'csv'));
  const { statistics } = await measure(source, { span, filter, fitted: fittedFor(span, view) });
  expect(statistics.mean).toBeCloseTo(0, 6);
  expect(Math.hypot(...values) / Math.sqrt(values.length)).toBeCloseTo(statistics.rms, 6);
});

test('right after a change of rate, the file starts afresh as the lane does', async () => {
  const scanned = await card([stretch(0, 1000), stretch(1000, 400, { rateHz: 40, encoding: Encoding.int32 })]);
  const span = { start: at(1000), end: at(1500) };
  const filter = { lowpass: 1, detrend: 'linear' };
  const view = { start: at(500), end: at(1900) };
  const source = show(scanned, { filter, view, cursors: { axis: 'time', a: span.start, b: span.end } });
  expect(misfit(csvValues(await download(scanned, 'csv')), await drawn(source, filter, span))).toBeLessThan(1e-9);
});

test('a sample whose frame reads the same as a cursor is exported, as it is measured', async () => {
  const scanned = await open({ format: 'x RAW INT16 3\n', x: i16(0, 1, 2, 3, 4, 5) });
  show(scanned, { channels: ['x'], axis: 'frames', cursors: { axis: 'frames', a: 0.666667, b: 1.333333 } });
  expect(csvValues(await download(scanned, 'csv'))).toEqual([2, 3, 4]);
});

test('a channel that has only a spectrogram is written unfiltered, as it is seen', async () => {
  const scanned = await card([stretch(0, 3)]);
  show(scanned, { filter: { highpass: 1 } });
  useView.setState(({ lanes }) => ({ lanes: [{ ...lanes[0], spectrogram: {} }] }));
  expect(csvValues(await download(scanned, 'csv'))).toEqual([0, 1, 2].map(sampleAt));
});

test('filtered records get a location code that no raw channel has, and unfiltered ones keep theirs', async () => {
  const locations = ['00', '10', 'F0'];
  const scanned = await card(locations.map((location) => stretch(0, 50, { codes: codes({ location }) })));
  show(scanned, { channels: locations.map((location) => `XX.STA.${location}.HHZ`), filter: { highpass: 1 } });
  useView.setState(({ lanes }) => ({ lanes: lanes.with(2, { ...lanes[2], filter: {} }) }));
  const { job, names } = await download(scanned, 'mseed');
  expect([names, job.codes.map(({ location }) => location)]).toEqual([['STA-filtered.mseed'], ['F1', 'F2', 'F0']]);
});

test('Measure has a value at the end of the window for a component that is stamped 2 µs early', async () => {
  const scanned = await card([
    stretch(0, 50),
    stretch(0, 50, { codes: codes({ channel: 'HHN' }), startUs: at(0) + 2 }),
  ]);
  const { atEnd } = await measure(show(scanned, {}), { span: currentFrame().window });
  expect(atEnd).toBe(sampleAt(49));
});
