import type { Snapshot } from '../io/browserSource';

type Asked = Parameters<Snapshot>[];

/** A snapshot of each file, or why there is none. */
export type Snapshots = (asked: Asked) => Promise<(Blob | string)[]>;

/** Asks for all that are wanted at one moment in one message, which costs hardly more than a message for one. */
export function batched(snapshots: Snapshots): Snapshot {
  let batch: { asked: Asked; answer: ReturnType<Snapshots> } | undefined;
  const send = (asked: Asked) => {
    batch = undefined;
    return snapshots(asked);
  };
  return async (...one) => {
    const asked = batch?.asked ?? [];
    const { answer } = (batch ??= { asked, answer: Promise.resolve(asked).then(send) });
    const place = asked.push(one) - 1;
    const found = (await answer)[place]!;
    if (typeof found === 'string') throw new Error(found);
    return found;
  };
}
