import { describe, expect, test } from 'vitest';
import { compareArrivals } from '../../../src/model/arrivals/compare';
import { picksOf, pointedOut } from './support';

const FIVE = ['local', 'distant', 'regional', 'local', 'distant'];
const SEEDS = [1, 2, 3, 4, 5, 6];
const changed = (event, name, change) => ({
  ...event,
  stations: event.stations.map((one) => (one.name === name ? { ...one, ...change(one) } : one)),
});
const delayed = (event, name, seconds) =>
  changed(event, name, ({ pick }) => ({ pick: { ...pick, time: pick.time + 1e6 * seconds } }));

describe('clocks', () => {
  test.each([
    ['a wrong crust', { speed: 5.2, events: ['local', 'local', 'regional'] }],
    ['five stations', { stations: 5, events: FIVE }],
    ['the end of a line', { line: true, events: FIVE }],
    ['events that are some km off', { stations: 12, mislocated: 4, events: FIVE }],
    ['half a second of sediment', { stations: 20, sediment: 0.5 }],
  ])('a second is found, and nothing in a sound cruise, despite %s', (_, options) => {
    for (const seed of SEEDS) {
      expect(pointedOut(picksOf({ ...options, seed })), `seed ${seed}`).toEqual([]);
      expect(pointedOut(picksOf({ ...options, seed, faults: { 0: { late: 1 } } })), `seed ${seed}`).toEqual([
        'OBS01 late',
      ]);
    }
  });

  test('two wrong clocks are both found, with their sizes, whatever the origin times', () => {
    const measured = picksOf({ stations: 10, sediment: 0.1, faults: { 2: { late: 1 }, 6: { late: -18 } } });
    const { findings } = compareArrivals(
      measured.map((one, i) => ({ ...one, event: { ...one.event, time: one.event.time + 2e6 * i } })),
    );
    expect(findings.map(({ name, kind }) => `${name} ${kind}`)).toEqual(['OBS03 late', 'OBS07 early']);
    expect(Math.abs(findings[0].seconds - 1)).toBeLessThan(0.15);
    expect(Math.abs(findings[1].seconds + 18)).toBeLessThan(0.15);
  });

  test('one event is never enough, even if it is listed twice', () => {
    const [only] = picksOf({ events: ['distant'], faults: { 3: { late: 3 } } });
    const again = { ...only, event: { ...only.event, id: 'again', time: only.event.time + 1.5e6 } };
    for (const measured of [[only], [only, again]]) {
      const { findings, unconfirmed, notes } = compareArrivals(measured);
      expect(findings).toEqual([]);
      expect(unconfirmed).toMatchObject([{ name: 'OBS04', kind: 'off', text: expect.stringMatching(/More events/) }]);
      expect(notes.join()).toMatch(/never enough/);
    }
  });

  test('picks that are off by different amounts blame no clock', () => {
    const measured = picksOf({ events: FIVE }).map((one, i) => delayed(one, 'OBS02', [1.2, 0, -2, 3, 0][i]));
    expect(compareArrivals(measured)).toMatchObject({ findings: [], unconfirmed: [] });
  });

  test('a drift and a jump are told from a steady error', () => {
    expect(pointedOut(picksOf({ events: FIVE, faults: { 1: { lateAnHour: 15 } } }))).toEqual(['OBS02 drift']);
    const { findings } = compareArrivals(
      picksOf({ events: FIVE }).map((one, i) => delayed(one, 'OBS05', i < 3 ? 0 : 2)),
    );
    expect(findings).toMatchObject([{ name: 'OBS05', kind: 'late', text: expect.stringMatching(/on time before/) }]);
  });

  test('two stations cannot say which is wrong, and one without a position is named', () => {
    const two = compareArrivals(picksOf({ stations: 2, faults: { 0: { late: 2 } } }));
    expect(two).toMatchObject({ findings: [], notes: [expect.stringMatching(/No clock was checked/)] });
    const unplaced = picksOf({ faults: { 0: { late: 2 } } }).map((one) =>
      changed(one, 'OBS01', () => ({ path: undefined })),
    );
    expect(compareArrivals(unplaced)).toMatchObject({
      findings: [],
      notes: [expect.stringMatching(/position.*OBS01/)],
    });
  });
});

describe('polarities', () => {
  test.each(['Z', 'H'])('the neighbours tell that %s is the reversed one of two', (reversed) => {
    expect(pointedOut(picksOf({ faults: { 2: { reversed } } }))).toEqual([`OBS03 reversed ${reversed}`]);
  });

  test('a station alone knows only that one of two is reversed', () => {
    expect(pointedOut(picksOf({ stations: 1, events: ['local'], faults: { 0: { reversed: 'Z' } } }))).toEqual([
      'OBS01 reversed',
    ]);
  });

  test('without a hydrophone, or with both reversed, distant events tell', () => {
    const faults = { 4: { reversed: 'HZ' } };
    expect(pointedOut(picksOf({ faults, events: ['distant'] }, { hydrophones: false }))).toEqual(['OBS05 reversed Z']);
    expect(pointedOut(picksOf({ faults, events: FIVE }))).toEqual(['OBS05 reversed Z H']);
  });

  test('the lobes of a fault reverse nobody, even when it slips again and again', () => {
    for (const cluster of [true, false])
      for (let seed = 1; seed <= 12; seed++)
        expect(pointedOut(picksOf({ seed, cluster, events: Array(4).fill('local') }, { hydrophones: false }))).toEqual(
          [],
        );
  });

  test('hydrophones that all fall as the ground rises are a note, and the odd one out is a finding', () => {
    const faults = Object.fromEntries([0, 1, 2, 3, 4, 5, 6].map((i) => [i, { reversed: 'H' }]));
    const measured = picksOf({ faults });
    expect(pointedOut(measured)).toEqual(['OBS08 reversed H']);
    expect(compareArrivals(measured).notes).toEqual([expect.stringMatching(/On 7 stations the hydrophone falls/)]);
  });
});

describe('picks by hand', () => {
  const onEach = (measured, name, change) =>
    measured.map(({ event, stations }) => ({
      event: event.id,
      recording: name,
      ...change(stations.find((one) => one.name === name).pick),
    }));

  test('a time takes the place of the measured one, and null takes it out', () => {
    const measured = picksOf({ faults: { 1: { late: 1 } } });
    const moved = onEach(measured, 'OBS02', ({ time }) => ({ time: time - 1e6 }));
    expect(pointedOut(measured)).toEqual(['OBS02 late']);
    expect(pointedOut(measured, moved)).toEqual([]);
    expect(
      pointedOut(
        measured,
        onEach(measured, 'OBS02', () => ({ time: null })),
      ),
    ).toEqual([]);
    expect(compareArrivals(measured, moved).events[0].stations.find(({ name }) => name === 'OBS02').pick.by).toBe(
      'hand',
    );
  });

  test('a polarity overrules the measured one, also against the hydrophone', () => {
    const measured = picksOf({ faults: { 1: { reversed: 'Z' } } });
    expect(
      pointedOut(
        measured,
        onEach(measured, 'OBS02', ({ polarity }) => ({ polarity: -polarity })),
      ),
    ).toEqual([]);
  });
});
