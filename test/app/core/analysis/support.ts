import { vi } from 'vitest';

/** A coordinator whose runs end only when the test says so. */
export const runs = [];

const underWay = (key) => runs.findLast((run) => run.key === key && !run.ended);

const coordinator = {
  analyse(key, id, each) {
    coordinator.stop(key);
    return new Promise((resolve, reject) => {
      const run = { key, id, each, report: { share: 0, outcomes: each.map(() => ({ finished: false })) } };
      run.end = () => {
        run.ended = true;
        resolve(run.report);
      };
      run.fail = reject;
      run.reach = (share, ...outcomes) =>
        (run.report = { share, outcomes: outcomes.map((outcome) => ({ finished: false, ...outcome })) });
      run.finish = (result, more) => {
        run.reach(1, ...each.map(() => ({ result, finished: true, ...more })));
        run.end();
        return pass(0);
      };
      runs.push(run);
    });
  },
  peek: (key) => underWay(key)?.report,
  stop(key) {
    const run = underWay(key);
    if (run) Object.assign(run, { stopped: true }).end();
  },
};

export const client = { ask: async (call) => call(coordinator), tell: (call) => void call(coordinator) };

/** On the fake clock. */
export const pass = (ms) => vi.advanceTimersByTimeAsync(ms);
