import { beforeEach, expect, test, vi } from 'vitest';
import { analyse, Runner } from '../../../../src/app/core/analysis/runner';
import { pass, runs } from './support';

vi.mock('../../../../src/app/core/engine/client', async () => (await import('./support')).client);

const [SETTLED, PEEKED, PEEKED_EAGERLY] = [60, 300, 150];
let tests = 0;

beforeEach(() => {
  vi.useFakeTimers();
  runs.length = 0;
  tests += 1;
  return () => vi.useRealTimers();
});

function start(options) {
  const runner = new Runner(options);
  // Slow answers are kept for all runners, so each test has settings of its own.
  const want = (intent, revision = '1', more = {}) =>
    runner.want({ id: 'power', each: [{ intent, tests }], intent, revision, ...more });
  const shown = () => [runner.current().state, ...runner.current().answers.map(({ result }) => result)];
  return { runner, want, shown };
}

const asked = () => runs.map(({ each, stopped }) => each[0].intent + (stopped ? ' stopped' : ''));

test('of the steps of a zoom only the last is run, and a new choice stops the run under way', async () => {
  const { want, shown } = start();
  for (const step of ['a', 'b', 'c']) {
    want(step);
    await pass(SETTLED / 2);
  }
  await pass(SETTLED);
  runs[0].reach(0.5, { result: 'half of c' });
  want('d');
  await pass(SETTLED);
  expect([asked(), shown()]).toEqual([['c stopped', 'd'], ['working']]);
  await runs[1].finish('all of d');
  expect(shown()).toEqual(['done', 'all of d']);
});

test('growth waits for the run under way, and then makes one more, behind the full answer', async () => {
  const { runner, want, shown } = start();
  want('a');
  for (const revision of ['2', '3', '4']) {
    await pass(100);
    want('a', revision);
  }
  expect(asked()).toEqual(['a']);
  await runs[0].finish('old');
  await pass(SETTLED);
  runs[1].reach(0.25, { result: 'a quarter' });
  await pass(PEEKED);
  expect([shown(), runner.current()]).toMatchObject([['working', 'old'], { share: 0.25, refreshing: true }]);
  await runs[1].finish('new');
  await pass(1000);
  expect([asked(), shown()]).toEqual([
    ['a', 'a'],
    ['done', 'new'],
  ]);
});

test('earlier answers stay until the new ones have something to show, and then each shows as it comes', async () => {
  const { runner, want, shown } = start();
  want('a');
  await pass(SETTLED);
  await runs[0].finish('of a');
  want('b', '1', { each: [{ intent: 'b' }, { intent: 'b too' }] });
  await pass(SETTLED + PEEKED);
  expect([shown(), runner.current().intent]).toEqual([['working', 'of a'], 'a']);
  runs[1].reach(0.2, { result: 'part' }, {});
  await pass(PEEKED);
  expect([shown(), runner.current().intent]).toEqual([['working', 'part', undefined], 'b']);
});

test('a step of the scan repeats only what it had not read all of, whose place the exact parts then take', async () => {
  const { want, shown } = start();
  want('a', '1', { scanStep: '1' });
  await pass(SETTLED);
  await runs[0].finish('preview', { unscanned: true });
  want('a', '1', { scanStep: '2' });
  await pass(SETTLED);
  runs[1].reach(0.1, { result: 'exact part' });
  await pass(PEEKED);
  expect(shown()).toEqual(['working', 'exact part']);
  await runs[1].finish('exact');
  want('a', '1', { scanStep: '3' });
  await pass(1000);
  expect([runs.length, shown()]).toEqual([2, ['done', 'exact']]);
});

test('cancelling keeps what was done, and holds against growth until the user starts again', async () => {
  const { runner, want, shown } = start();
  want('a');
  await pass(SETTLED);
  runs[0].reach(0.4, { result: 'part' });
  runner.cancel();
  want('a', '2');
  await pass(1000);
  expect([asked(), shown(), runner.current().share]).toEqual([['a stopped'], ['cancelled', 'part'], 0.4]);
  runner.restart();
  await pass(SETTLED);
  await runs[1].finish('all');
  expect(shown()).toEqual(['done', 'all']);
});

test("cancelling before a run has begun leaves no other question's answer", async () => {
  const { runner, want, shown } = start();
  want('a');
  await pass(SETTLED);
  await runs[0].finish('of a');
  want('b');
  runner.cancel();
  await pass(1000);
  expect([asked(), shown()]).toEqual([['a'], ['cancelled']]);
});

test.each([
  ['a slow answer is kept', 1000, new Float64Array(10), {}, 1],
  ['a quick one is not', 10, new Float64Array(10), {}, 2],
  ['nor a huge one', 1000, { density: new Float64Array(3e6) }, {}, 2],
  ['nor a preview', 1000, new Float64Array(10), { unscanned: true }, 2],
])('%s', async (_, ms, result, more, expected) => {
  start().want('a');
  await pass(SETTLED + ms);
  await runs[0].finish(result, more);
  start().want('a');
  await pass(SETTLED);
  expect(runs.length).toBe(expected);
});

test('an eager runner lets a quick run finish during a drag, but not a slow one', async () => {
  const { want, shown } = start({ eager: true });
  for (const step of ['a', 'b', 'c']) want(step);
  await runs[0].finish('of a');
  expect([asked(), shown()]).toEqual([
    ['a', 'c'],
    ['working', 'of a'],
  ]);
  want('d');
  await pass(2 * PEEKED_EAGERLY);
  want('e');
  expect(asked()).toEqual(['a', 'c stopped', 'd stopped', 'e']);
});

test('a coordinator that fails gives each answer its problem', async () => {
  const { runner, want } = start({ eager: true });
  want('a');
  runs[0].fail(new Error('out of memory'));
  await pass(0);
  expect(runner.current()).toMatchObject({ state: 'done', answers: [{ problem: 'out of memory', finished: true }] });
});

test('a single run resolves with its result, and rejects with its problem or when it is ended', async () => {
  const [shares, ending] = [[], new AbortController()];
  const settled = Promise.allSettled([
    analyse('sound', {}, { onShare: (share) => shares.push(share) }),
    analyse('sound', {}),
    analyse('sound', {}, { signal: ending.signal }),
  ]);
  runs[0].reach(0.5, {});
  await pass(PEEKED_EAGERLY);
  await runs[0].finish('a sound');
  await runs[1].finish(undefined, { problem: 'It is silent.' });
  ending.abort();
  expect(await settled).toMatchObject([
    { value: 'a sound' },
    { reason: { message: 'It is silent.' } },
    { reason: { name: 'AbortError' } },
  ]);
  expect([shares, runs[2].stopped, vi.getTimerCount()]).toEqual([[0, 0.5], true, 0]);
});
