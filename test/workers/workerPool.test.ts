import { afterEach, expect, test, vi } from 'vitest';
import { Engine } from '../../src/engine/engine';
import { openNodeSource } from '../../src/io/nodeSource';
import { FORMATS } from '../../src/parsers/formats';
import { createJobService } from '../../src/workers/jobService';
import { TASKS } from '../../src/workers/tasks';
import { WorkerPool } from '../../src/workers/workerPool';
import { continuousFile, randomVolts } from '../parsers/phoenix/fixtures';
import { listingOf } from '../support/engine';

const never = () => new Promise(() => {});

/** A pool of one, whose worker number n meets the fate `fateOf(n)`. */
function poolWith(fateOf) {
  const log = { spawned: 0, terminated: 0 };
  const spawn = async () => {
    const fate = fateOf(++log.spawned);
    if (fate === 'stillborn') throw new Error('no');
    let crash;
    const crashed = new Promise((resolve) => (crash = resolve));
    const sound = { ...createJobService(openNodeSource, async () => TASKS), ping: async () => {} };
    const service = {
      sound,
      silent: { summarise: never, ping: never },
      crashes: { ...sound, summarise: () => never(crash()) },
    }[fate];
    return { service, crashed, terminate: () => (log.terminated += 1) };
  };
  return { log, pool: new WorkerPool({ size: 1, spawn }) };
}

async function scanWith(executor) {
  const engine = new Engine({ formats: FORMATS, executor, openSource: openNodeSource });
  await engine.open(listingOf([continuousFile({}, randomVolts(450))]));
  await engine.settled();
  return engine.recordings()[0];
}

afterEach(() => vi.useRealTimers());

test.each(['crashes', 'stillborn'])('a job whose worker fails (%s) runs again on a new one', async (fate) => {
  const { pool, log } = poolWith((n) => (n <= 2 ? fate : 'sound'));
  const recording = await scanWith(pool);
  expect([recording.findings, recording.channels[0].stats.samples, log.spawned]).toEqual([[], 450, 3]);
});

test('a job that crashes every worker is reported, with its file', async () => {
  const { findings, state } = await scanWith(poolWith(() => 'crashes').pool);
  expect(state).toBe('exact');
  expect(findings.map(({ message }) => message)).toContain(
    '10421_663E0C52_0_00000001.td_150 could not be read: the worker that was reading it crashed 3 times.',
  );
});

test('a worker that falls silent is replaced', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] });
  const { pool, log } = poolWith((n) => (n === 1 ? 'silent' : 'sound'));
  const job = pool.summarise({ format: 'phoenix-mtu', ranges: [] });
  await vi.advanceTimersByTimeAsync(29_000);
  expect(log).toEqual({ spawned: 1, terminated: 0 });
  await vi.advanceTimersByTimeAsync(5000);
  expect([await job, log]).toEqual([[], { spawned: 2, terminated: 1 }]);
});
