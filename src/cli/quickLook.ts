import type { Engine } from '../engine/engine';

/** Reads spots in place of a paused scan. Data of up to `wholeBytes` is read whole. */
export async function quickLook(engine: Engine, wholeBytes: number): Promise<void> {
  const isLarge = () => (engine.progress().workBytes ?? 0) > wholeBytes;
  if (isLarge()) {
    engine.cancel();
    await engine.examiner.previewForVerdict(engine.status().recordings.map(({ id }) => id));
    return;
  }
  // A plan may grow once its first pieces are read.
  const grown = new Promise<boolean>((resolve) => {
    const unsubscribe = engine.subscribe(() => {
      if (!isLarge()) return;
      unsubscribe();
      resolve(true);
    });
  });
  engine.resume();
  if (await Promise.race([grown, engine.settled()])) await quickLook(engine, wholeBytes);
}
