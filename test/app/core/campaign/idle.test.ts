import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { useComputing } from '../../../../src/app/core/analysis/computing';
import { urgent, whenIdle } from '../../../../src/app/core/campaign/idle';
import { useLibrary } from '../../../../src/app/core/library/store';

vi.mock('../../../../src/app/core/engine/client', () => ({}));
beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

const setSettled = (settled) => useLibrary.setState(({ status }) => ({ status: { ...status, settled } }));
/** Each makes the page busy, and gives a function that ends that. */
const BUSY = {
  'a scan'() {
    setSettled(false);
    return () => setSettled(true);
  },
  'a plot'() {
    useComputing.setState({ awaited: new Map([['plot', 0]]) });
    return () => useComputing.setState({ awaited: new Map() });
  },
  'a verdict or report'() {
    let end;
    void urgent(new Promise((resolve) => (end = resolve)));
    return end;
  },
};

test.each(Object.keys(BUSY))('idle work waits for %s, gives way to the next, and is then finished', async (name) => {
  const runs = [];
  let end = BUSY[name]();
  const result = whenIdle(
    (signal) =>
      new Promise((resolve, reject) => {
        runs.push({ signal, resolve });
        signal.addEventListener('abort', () => reject(signal.reason));
      }),
  );
  const aborted = async () => {
    await vi.runAllTimersAsync();
    return runs.map(({ signal }) => signal.aborted);
  };
  expect(await aborted()).toEqual([]);
  end();
  expect(await aborted()).toEqual([false]);
  end = BUSY[name]();
  expect(await aborted()).toEqual([true]);
  end();
  expect(await aborted()).toEqual([true, false]);
  runs[1].resolve('done');
  expect(await result).toBe('done');
});
