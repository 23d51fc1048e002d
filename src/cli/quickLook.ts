import type { Engine } from '../engine/engine';
import { DEFAULT_TUNING } from '../engine/tuning';

/** Reads spots in place of the scan. As on the page, data that takes no longer to scan than to sample is read whole. */
export async function quickLook(engine: Engine): Promise<void> {
  if (engine.progress().totalBytes > DEFAULT_TUNING.previewAboveBytes) {
    engine.cancel();
    await engine.examiner.skim(engine.status().recordings.map(({ id }) => id));
    return;
  }
  // A plan may grow once its first pieces are read.
  const grown = new Promise<boolean>((resolve) => {
    const unsubscribe = engine.subscribe(() => {
      if (engine.progress().totalBytes <= DEFAULT_TUNING.previewAboveBytes) return;
      unsubscribe();
      resolve(true);
    });
  });
  if (await Promise.race([grown, engine.settled()])) await quickLook(engine);
}
