import { expect, test } from 'vitest';
import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { countingReads, scanOne } from '../support/engine';
import { faultyHost } from '../support/hosts';
import { liveFolder } from '../support/liveFolder';
import { openHosted, running } from '../support/sharing';
import { kumFile, simulate, START_US } from '../support/station';

const CARD = kumFile(simulate({ hours: 2 }));

test('a verdict is provisional until its analyses have run, and they run once for each window', async () => {
  const { counts, openSource } = countingReads();
  const { engine, recording } = await scanOne([CARD], { openSource });
  const gradeBy = async (options) =>
    judge(recording, await examine(engine, recording.id, options), DEFAULT_THRESHOLDS).verdict.grade;
  const scanned = counts.reads;
  expect([await gradeBy({ atOnce: true }), counts.reads]).toEqual(['pending', scanned]);
  expect(await gradeBy()).toBe('good');
  const analysed = counts.reads;
  expect(analysed).toBeGreaterThan(scanned);
  expect([await gradeBy(), await gradeBy({ atOnce: true }), counts.reads]).toEqual(['good', 'good', analysed]);
  expect(await gradeBy({ atOnce: true, typed: { start: START_US + 60e6, end: Infinity } })).toBe('pending');
});

test('nothing is fetched from a web host for a verdict until the user agrees', async () => {
  const host = await running(faultyHost(liveFolder([CARD]).root));
  const { engine } = await openHosted(host.url + CARD.path);
  const [{ id }] = engine.recordings();
  const requests = host.requests.length;
  expect(await examine(engine, id)).toMatchObject({ awaitsConsent: true });
  expect(host.requests).toHaveLength(requests);

  engine.hosted.scan();
  await engine.settled();
  expect((await examine(engine, id)).analysed.sensorChecks).toBeDefined();
});
