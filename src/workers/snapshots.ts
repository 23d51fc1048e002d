import { browserOpener, type ReadBlob, readBlob, type Snapshot } from '../io/browserSource';
import type { OpenSource } from '../io/inputFile';

type Asked = Parameters<Snapshot>[];

/** What a worker needs of the page to read dropped files. */
export interface DroppedFiles {
  /** A snapshot of each file, or why there is none. */
  snapshots(asked: Asked): Promise<(Blob | string)[]>;
  readBlob: ReadBlob;
}

/** How a worker opens files. From file://, WebKit lets it read no blob, not even its own, so there the page reads for it. */
export function workerOpener(page: DroppedFiles): OpenSource {
  const reading = new Blob(['?']).arrayBuffer().then(
    (): ReadBlob => readBlob,
    (): ReadBlob => (blob, from, to) => page.readBlob(blob, from, to),
  );
  return browserOpener(batched(page), async (blob, from, to) => (await reading)(blob, from, to));
}

/** Asks for all that are wanted at one moment in one message, which costs hardly more than a message for one. */
function batched(page: DroppedFiles): Snapshot {
  let batch: { asked: Asked; answer: Promise<(Blob | string)[]> } | undefined;
  const send = (asked: Asked) => {
    batch = undefined;
    return page.snapshots(asked);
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
