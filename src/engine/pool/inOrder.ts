import type { Executor } from './jobs';
import type { Task } from './task';

const queues = new WeakMap<Executor, { free: number; waiting: { rank: number; start: () => void }[] }>();

/**
 * However many lanes ask, each worker holds two parts: one to work on while the other waits for its file. The lowest
 * rank goes first, so that lanes fill in together and find each other's bytes in the system's cache.
 */
async function inTurn<Result>(executor: Executor, rank: number, work: () => Promise<Result>): Promise<Result> {
  const queue = queues.get(executor) ?? { free: 2 * executor.size, waiting: [] };
  queues.set(executor, queue);
  if (queue.free > 0) queue.free -= 1;
  else await new Promise<void>((start) => queue.waiting.push({ rank, start }));
  try {
    return await work();
  } finally {
    const next = queue.waiting.sort((a, b) => a.rank - b.rank).shift();
    if (next) next.start();
    else queue.free += 1;
  }
}

/** Keeps work on up to `atOnce` parts under way, and gives each part with its result in their order. */
export async function* mapInOrder<Part, Result>(
  parts: Iterable<Part> | AsyncIterable<Part>,
  work: (part: Part) => Promise<Result>,
  atOnce: number,
): AsyncGenerator<[Part, Result]> {
  const ahead: Promise<[Part, Result]>[] = [];
  for await (const part of parts) {
    const done = work(part).then((result): [Part, Result] => [part, result]);
    // The error is thrown later, when this result is awaited in order.
    done.catch(() => undefined);
    if (ahead.push(done) >= atOnce) yield await ahead.shift()!;
  }
  while (ahead.length > 0) yield await ahead.shift()!;
}

/** Has the workers perform a task on each part. */
export function performInOrder<Part, Input, Output>(
  executor: Executor,
  task: Task<Input, Output>,
  parts: Iterable<Part> | AsyncIterable<Part>,
  inputOf: (part: Part) => Input,
  signal?: AbortSignal,
): AsyncGenerator<[Part, Output]> {
  let rank = 0;
  const perform = async (part: Part) => {
    signal?.throwIfAborted();
    const output = await executor.perform(task, inputOf(part), signal);
    // A worker may finish a part although it was cancelled.
    signal?.throwIfAborted();
    return output;
  };
  return mapInOrder(parts, (part) => inTurn(executor, rank++, () => perform(part)), 2 * executor.size);
}
