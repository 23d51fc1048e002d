import { join } from 'node:path';
import { expect, test } from 'vitest';
import { arrivals, open } from '../../src/api/index';
import { plannedCruise, simulateCruise } from '../support/cruise';
import { liveFolder } from '../support/liveFolder';

test('arrivals takes a list or events, and picks by hand', async () => {
  const plan = plannedCruise({ stations: 6, faults: { 1: { late: -1 } } });
  const folder = join(liveFolder(simulateCruise(plan)).root, 'cruise');
  const card = await open(folder, { stations: join(folder, 'stations.csv') });
  const listed = await arrivals(card, { events: join(folder, 'events.csv') });
  expect(listed.findings).toMatchObject([{ station: 'OBS02', kind: 'early' }]);
  const picks = listed.events.map(({ id }) => ({ event: id, recording: 'OBS02', time: null }));
  expect(await arrivals(card, { events: plan.events, picks })).toMatchObject({
    findings: [],
    notes: [expect.stringMatching(/OBS02/)],
  });
  await expect(arrivals(card, { events: [{ time: 0 }] })).rejects.toThrow(/events\[0\] needs/);
  await expect(arrivals(card, { events: [], picks })).rejects.toThrow(/No measured event/);
});
