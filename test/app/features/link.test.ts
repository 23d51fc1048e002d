import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { settingsOf } from '../../../src/app/core/routing/viewState';
import { linkText, parseLink } from '../../../src/app/features/link/link';
import { parseSettings, settingsText } from '../../../src/app/features/link/settings';
import { timeTicks } from '../../../src/export/drawing/timeTicks';
import { holds } from '../../support/property';
import { setBareViews } from '../../support/views';

setBareViews();

const VERSION_1 = readFileSync('test/fixtures/stored/link-1.txt', 'utf8').trim();
const SEVERAL =
  '#v=1&recording=a&name=Flight%207&time=t%2Fs&sample=dirfile&recording=b&lane=x,2/y;filter.lowpass:0.1&lane=2/z;filter:' +
  '&window=axis:frames;length:600&show=clock:instrument;filter.highpass:1;filter.zeroPhase:true&view=spectra' +
  '&spectra=shows:coherence;segment:256;mains:50;band.low:1;band.high:20&pair=x,2/z&tab=none';

test('a link of version 1 is read, and written again unchanged', () => {
  const ref = (channel) => ({ recording: 'phoenix-10421-663E0C52', channel });
  expect(parseLink(VERSION_1)).toEqual({
    recordings: [{ id: 'phoenix-10421-663E0C52', name: '10421_2024-05-10-120018' }],
    lanes: [
      { channels: [ref('H1@150')], height: 2, limits: { min: -0.02, max: 0.02, units: 'physical' }, filter: {} },
      { channels: [ref('E1@150'), ref('battery')], height: 1 },
      { channels: [ref('E1@150')], height: 1, spectrogram: { frequency: 'log', taper: 'hann' } },
    ],
    window: {
      kind: 'fixed',
      axis: 'time',
      start: Date.UTC(2024, 4, 10, 12, 5) * 1000,
      end: Date.UTC(2024, 4, 10, 12, 10) * 1000,
    },
    show: { units: 'field', clock: 'utc', scaling: 'gain', filter: { highpass: 1, zeroPhase: true } },
    view: 'traces',
    tab: 'findings',
  });
  expect(linkText(parseLink(VERSION_1))).toBe(VERSION_1);
});

test('a link needs only a recording and a tab, and may hold what a later release adds', () => {
  expect(parseLink('#v=1&recording=a&later=x&lane=b;later:1&tab=none')).toEqual({
    recordings: [{ id: 'a', name: 'a' }],
    lanes: [{ channels: [{ recording: 'a', channel: 'b' }], height: 1 }],
    window: { kind: 'whole' },
    show: { units: 'physical', clock: 'utc', scaling: 'own' },
    view: 'traces',
  });
  expect(['', '#', '#top'].map(parseLink)).toEqual([undefined, undefined, undefined]);
});

test('a link to spectra holds their settings and the pair', () => {
  const spectra = settingsOf(parseLink(SEVERAL));
  expect(spectra).toMatchObject({ shows: 'coherence', segment: 256, taper: 'hann', band: { low: 1, high: 20 } });
  expect(spectra.pair).toEqual({
    channel: { recording: 'a', channel: 'x' },
    reference: { recording: 'b', channel: 'z' },
  });
  expect(parseLink(linkText(parseLink(SEVERAL)))).toEqual(parseLink(SEVERAL));
  expect(() => parseLink(SEVERAL.replace('256', '1e12'))).toThrow('segment should be a power of two');
  expect(() => parseLink(SEVERAL.replace('high:20', 'high:1'))).toThrow('band.high should be above band.low');
});

test('settings keep numbers, flags, words and empty groups', () => {
  const settings = { a: -1e-21, b: 1e21, on: true, off: false, word: 'flat-top', none: {}, group: { x: 1 } };
  expect(parseSettings(settingsText(settings))).toEqual(settings);
  parseSettings('constructor.polluted:1');
  expect(Object.polluted).toBeUndefined();
});

test('any view survives an address bar, whatever its names hold', async () => {
  const name = fc.oneof(fc.string({ unit: 'binary', minLength: 1 }), fc.stringMatching(/^[12/,;&=#%+*:. ]{1,6}$/));
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const units = fc.constantFrom('stored', 'physical', 'field');
  const axis = fc.constantFrom('time', 'frames');
  const length = fc.double({ min: 10, max: 1e15, noNaN: true });
  const recording = fc.record({ id: name, name, time: name, sample: name }, { requiredKeys: ['id', 'name'] });
  const link = fc
    .uniqueArray(recording, { minLength: 1, maxLength: 3, selector: ({ id }) => id })
    .chain((recordings) => {
      const ref = fc.record({ recording: fc.constantFrom(...recordings.map(({ id }) => id)), channel: name });
      return fc.record({
        recordings: fc.constant(recordings),
        lanes: fc.array(
          fc.record({
            channels: fc.uniqueArray(ref, { minLength: 1, selector: (one) => JSON.stringify(one) }),
            height: fc.constantFrom(0.25, 1, 1.37),
            limits: fc.option(fc.record({ min: number, max: number, units }, { requiredKeys: ['units'] }), {
              nil: undefined,
            }),
          }),
        ),
        show: fc.record({
          units,
          clock: fc.constantFrom('utc', 'instrument'),
          scaling: fc.constantFrom('own', 'gain'),
        }),
        window: fc.oneof(
          fc.constant({ kind: 'whole' }),
          fc.record({ kind: fc.constant('tail'), axis, length }),
          fc
            .tuple(axis, fc.double({ min: 1, max: 2e15, noNaN: true }), length)
            .map(([on, start, span]) => ({ kind: 'fixed', axis: on, start, end: start + span })),
        ),
        view: fc.constantFrom('traces', 'overview'),
        tab: fc.constantFrom('summary', 'xy', undefined),
      });
    });
  await holds(
    link,
    (view) => {
      expect(linkText(view)).toMatch(/^#[\w%@&=,;:/.+-]*[a-z]$/);
      expect(parseLink(new URL(`https://example.org/?data=a${linkText(view)}`).hash)).toEqual(view);
    },
    200,
  );
  expect(linkText({ ...parseLink(VERSION_1), recordings: [{ id: 'a', name: '\ud800' }], lanes: [] })).toContain(
    'name=%EF%BF%BD',
  );
});

test.each(
  [
    ['v=1', 'v=2', 'it is from a newer Tracedrop'],
    ['v=1', 'v=x', 'no known version'],
    ['recording=', 'other=', 'it names no recording'],
    ['&name', '&recording=phoenix-10421-663E0C52&name', 'a recording twice'],
    ['E1@150', '2/E1@150', '“2/E1@150” is no channel'],
    ['E1@150', 'E1%F', 'broken % escape'],
    ['height:2', 'height:1e300', 'height should be from'],
    ['height:2', 'height', '“height” is no setting'],
    ['min:-0.02', 'min:Infinity', 'a limit should be a number'],
    ['highpass:1', 'highpass:1;filter.order:1e9', 'the order must be'],
    ['units:field', 'units:volts', 'units should be one of'],
    ['end:1715343000000000', 'end:1715342700000000.25', 'empty or out of range'],
    ['end:1715343000000000', 'end:1e300', 'empty or out of range'],
    ['&tab', `&${'x'.repeat(2e6)}&tab`, 'over 2 million characters'],
  ].map(([from, to, cause]) => ({ cause, text: VERSION_1.replace(from, to) })),
)('a link is refused whole: $cause', ({ cause, text }) => {
  expect(() => parseLink(text)).toThrow(cause);
});

test('a link that is cut short is never half shown', () => {
  for (let length = '#v=1'.length; length <= VERSION_1.lastIndexOf('=') + 1; length++)
    expect(() => parseLink(VERSION_1.slice(0, length))).toThrow('its end is missing');
});

test('a mutated link is refused in plain words, or gives a view that can be drawn and passed on', async () => {
  const pieces = [
    ...Array.from('&=;:,./%#-e09'),
    '1e308',
    '1e-320',
    'NaN',
    '%00',
    'true',
    '&lane=',
    '&recording=',
    '__proto__',
    '',
  ];
  const edit = fc.record({
    at: fc.nat(420),
    removed: fc.nat(6),
    added: fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 4 }, fc.string({ unit: 'binary', maxLength: 3 })),
  });
  const outcomes = { read: 0, refused: 0 };
  await holds(
    fc.tuple(fc.constantFrom(VERSION_1, SEVERAL), fc.array(edit, { minLength: 1, maxLength: 4 })),
    ([sound, edits]) => {
      const text = edits.reduce(
        (old, { at, removed, added }) => old.slice(0, at) + added + old.slice(at + removed),
        sound,
      );
      let link;
      try {
        link = parseLink(Object.assign(new URL('https://example.org/'), { hash: text }).hash);
      } catch (error) {
        outcomes.refused++;
        return expect([error.name, error.message.length < 120]).toEqual(['Error', true]);
      }
      if (!link) return;
      outcomes.read++;
      const again = parseLink(linkText(link));
      expect(linkText(again)).toBe(linkText(link));
      if (link.window.kind === 'fixed') expect(timeTicks(link.window, 1000, link.window.axis).length).toBeLessThan(50);
    },
    3000,
  );
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(0);
});
