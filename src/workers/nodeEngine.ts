import { Engine, type EngineOptions } from '../engine/engine';
import { type Executor, InlineExecutor } from '../engine/pool/jobs';
import { openNodeSource } from '../io/nodeSource';
import { FORMATS } from '../parsers/formats';
import { createThreadPool } from './threadPool';
import { THREADS_ABOVE_BYTES } from './threads';

/** An engine under Node, with threads that run `script`. Once they are stopped, it works on in this thread alone. */
export function startNodeEngine(
  options: Pick<EngineOptions, 'scope' | 'wanted' | 'tuning'> & { scansOnly?: boolean; threadsAboveBytes?: number },
  script: URL,
): { engine: Engine; stopThreads: () => void } {
  const inline = new InlineExecutor(FORMATS, openNodeSource);
  const pool = createThreadPool(script, options);
  let [large, stopped] = [false, false];
  const current = () => (large && !stopped ? pool : inline);
  const executor: Executor = {
    size: pool.size,
    summarise(job, signal) {
      large ||= (engine.progress().workBytes ?? 0) > (options.threadsAboveBytes ?? THREADS_ABOVE_BYTES);
      return current().summarise(job, signal);
    },
    collect: (job) => current().collect(job),
    perform: (task, input, signal) => current().perform(task, input, signal),
  };
  const tuning = { ...options.tuning, firstLookFiles: Infinity };
  const engine = new Engine({ ...options, formats: FORMATS, executor, openSource: openNodeSource, tuning });
  const stopThreads = () => {
    stopped = true;
    pool.close();
  };
  return { engine, stopThreads };
}
