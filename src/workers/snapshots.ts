import type { Snapshot } from '../io/browserSource';

/** A snapshot of each file, or why there is none. */
export type Snapshots = (keys: string[]) => Promise<(Blob | string)[]>;

/** Asks for all that are wanted at one moment in one message, which costs hardly more than a message for one. */
export function batched(snapshots: Snapshots): Snapshot {
  let batch: { keys: string[]; answer: ReturnType<Snapshots> } | undefined;
  const send = (keys: string[]) => {
    batch = undefined;
    return snapshots(keys);
  };
  return async (key) => {
    const keys = batch?.keys ?? [];
    const { answer } = (batch ??= { keys, answer: Promise.resolve(keys).then(send) });
    const place = keys.push(key) - 1;
    const found = (await answer)[place]!;
    if (typeof found === 'string') throw new Error(found);
    return found;
  };
}
