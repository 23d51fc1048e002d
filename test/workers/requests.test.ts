import { expect, test, vi } from 'vitest';
import { ANALYSES } from '../../src/analysis/table';
import { Requests } from '../../src/workers/requests';
import { TASKS } from '../../src/workers/tasks';
import { recordsOf, sine, toyEstimator } from '../analysis/spectra/support';
import { TINY } from '../support/engine';

const POWER = { channel: { recording: 'toy-0', channel: 'x' }, clock: 'utc', segment: 64, batchSamples: 500 };

async function toyRequests() {
  return new Requests((await toyEstimator([recordsOf(sine(5000, 0.1))], { tuning: TINY })).engine);
}

test('the latest request of a key wins, whatever its kind, and other keys go on', async () => {
  const requests = await toyRequests();
  const ended = requests.latest('a', (signal) => new Promise((done) => signal.addEventListener('abort', done)));
  const reports = await Promise.all(['a', 'b', 'a'].map((key) => requests.analyse(key, 'power', [POWER])));
  await ended;
  expect(reports.map(({ outcomes }) => outcomes[0].finished)).toEqual([false, true, true]);
  expect([requests.peek('a'), requests.peek('b')]).toEqual([undefined, undefined]);
});

test('wrong settings and a closed recording cost only their own outcome', async () => {
  const each = [{ ...POWER, clock: 'gps' }, { ...POWER, channel: { recording: 'gone', channel: 'x' } }, POWER];
  expect(await (await toyRequests()).analyse('plot', 'power', each)).toMatchObject({
    share: 1,
    outcomes: [
      { problem: 'clock should be one of utc, instrument.' },
      { problem: expect.stringContaining('There is no recording "gone"') },
      { result: { kind: 'power' }, unscanned: false },
    ],
  });
});

test('a partial result is made only when someone looks', async ({ onTestFinished }) => {
  const soFar = vi.fn(() => 'part');
  const run = vi.spyOn(ANALYSES.power, 'run').mockImplementation((_, __, { signal, onPartial }) => {
    for (let step = 1; step <= 50; step++) onPartial(step / 100, soFar);
    return new Promise((resolve) => signal.addEventListener('abort', () => resolve('all')));
  });
  onTestFinished(() => run.mockRestore());
  const requests = await toyRequests();
  const running = requests.analyse('plot', 'power', [POWER]);
  expect(requests.peek('plot')).toMatchObject({ share: 0.5, outcomes: [{ result: 'part', finished: false }] });
  requests.stop('plot');
  await running;
  expect(soFar).toHaveBeenCalledTimes(1);
});

test('no two pool tasks have one name', () => {
  expect(new Set(TASKS.map(({ name }) => name)).size).toBe(new Set(TASKS).size);
});
