import { expect, test } from 'vitest';
import { plannedCruise, simulateCruise } from '../support/cruise';
import { workplace } from './support';

const PLAN = plannedCruise({ stations: 6, faults: { 1: { late: 1 }, 4: { reversed: 'Z' } } });
const FILES = simulateCruise(PLAN);

test('it finds the lists beside the cards, and prints the events, the stations and what is pointed out', () => {
  const { stdout, status } = workplace(FILES).run(['section', 'cruise']);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^Event +Origin.*m of water.*Station +km +Azimuth.*OBS02 is [01]\.\d\d s late on 3 events.*OBS05: Z is reversed/s,
  );
});

test('--event chooses by time for --json and the picture, and all events still count', () => {
  const { run, read } = workplace(FILES);
  const time = new Date(PLAN.events[1].time / 1000).toISOString();
  const lists = ['--events', 'cruise/events.csv', '--stations', 'cruise/stations.csv'];
  const { events, findings } = JSON.parse(
    run(['section', 'cruise', ...lists, '--event', time, '--json', '--output', 'a.svg', '--reduce', 'p']).stdout,
  );
  expect(events).toHaveLength(1);
  expect(events[0].stations.find(({ station }) => station === 'OBS05')).toMatchObject({
    km: expect.toSatisfy((km) => km > 3000),
    expected: { phase: 'P' },
    pick: { by: 'correlation', polarity: 'down', pressurePolarity: 'up', agreesWithHydrophone: false },
  });
  expect(findings).toMatchObject([
    { station: 'OBS02', kind: 'late', events: { length: 3 } },
    { station: 'OBS05', kind: 'reversed', channels: ['Z'] },
  ]);
  expect(String(read('a.svg'))).toMatch(/Time after the expected P/);
});

test.each([
  [['cruise/OBS01.6d6'], /no list of earthquakes/],
  [['cruise', '--events', 'none.csv'], /none.csv cannot be opened/],
  [['cruise', '--events', 'cruise/stations.csv'], /stations.csv could not be loaded/],
  [['cruise', '--event', '9'], /no event 9/],
  [['cruise', '--event', '2020-01-01T00:00'], /nearest is at 2025/],
  [['cruise', '--output', 'a.svg', '--band', '9-2'], /lower first/],
])('%j is refused', (words, message) => {
  expect(workplace(FILES).run(['section', ...words])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
