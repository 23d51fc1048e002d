import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { WorkerPool } from '../../src/workers/workerPool';
import { cardOf, MSEED, withFs, workplace } from './support';

/** Large enough for threads. */
const LARGE = [{ path: 'obs.6d6', bytes: cardOf(900) }];
const KINDS = [
  ['miniSEED', [...MSEED, '--resample']],
  ['WAV', ['--to=wav', '--channel=H', '--highpass=1', '--output=h']],
  ['CSV', ['--to=csv', '--channel=H', '--output=h']],
] as const;

test('a closed pool fails its jobs, and starts no worker for them', async () => {
  let spawned = 0;
  const never = () => new Promise(() => {});
  const spawn = async () => ({ service: { collect: never }, crashed: never(), terminate() {}, number: ++spawned });
  const pool = new WorkerPool({ size: 1, spawn });
  const underWay = pool.collect({});
  pool.close();
  await expect(underWay).rejects.toThrow('stopped');
  await expect(pool.collect({})).rejects.toThrow('stopped');
  expect(spawned).toBe(1);
});

test.for(KINDS)('%s onto a full disk ends, and leaves nothing', ([, flags]) => {
  const { inShell, root } = workplace(LARGE);
  const { status, stderr } = inShell('ulimit -f 500; exec "$@"', ['export', 'obs.6d6', ...flags]);
  expect([status, readdirSync(root)]).toEqual([2, ['obs.6d6']]);
  expect(stderr).toMatch(/^tracedrop: .* larger than this disk allows\. No file was kept\.\n$/);
});

test.for([KINDS[0], KINDS[2]])('%s from a source that shrinks ends, and leaves nothing', ([, flags]) => {
  const { run, root } = workplace(LARGE);
  const shrinks = withFs(
    `fs.appendFileSync = (...all) => (real.truncateSync('obs.6d6', 1e6), real.appendFileSync(...all))`,
  );
  const { status, stderr } = run(['export', 'obs.6d6', ...flags], shrinks);
  expect([status, readdirSync(root)]).toEqual([2, ['obs.6d6']]);
  expect(stderr).toMatch(/obs\.6d6 could not be read.* No file was kept\.\n$/);
});

test('a program ends after the API has failed to read, or was left in the middle', () => {
  const { root } = workplace(LARGE);
  const program = `import { truncateSync } from 'node:fs';
    import { open, read } from '${pathToFileURL(resolve('dist/api/index.js')).href}';
    const card = await open(process.argv[1]);
    for await (const _ of read(card, { channel: 'H' })) break;
    truncateSync(process.argv[1], 1e6);
    try { for await (const _ of read(card, { channel: 'X' })); } catch (error) { console.log(error.message); }`;
  const args = ['--input-type=module', '-e', program, join(root, 'obs.6d6')];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 100_000 });
  expect([status, stdout]).toEqual([0, expect.stringContaining('could not be read')]);
});
