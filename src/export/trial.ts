import type { Rows } from '../engine/read/channelSource';
import { spread, sumOf } from '../model/collections';
import { type Chosen, scannedTimes } from './chosen';

const MAX_TRIED_CHANNELS = 8;
const PLACES = 5;
const TRIAL_SAMPLES = 8000;

/** Estimates the bytes that channels take, by what `bytesOf` says of a few short stretches of a few of them. */
export async function estimateByTrial<One extends Chosen>(
  all: readonly One[],
  bytesOf: (rows: Rows[], chosen: One) => number,
): Promise<number> {
  const filled = all.filter(({ samples }) => samples > 0);
  const tried = spread(filled, MAX_TRIED_CHANNELS);
  let bytes = 0;
  for (const chosen of tried) {
    const { source, window } = chosen;
    const trial = { bytes: 0, samples: 0 };
    for (const { start, step, count } of spread([...scannedTimes(source, window)], PLACES)) {
      const span = { start: start - step / 2, end: start + step * (Math.min(count, TRIAL_SAMPLES) - 0.5) };
      const rows: Rows[] = [];
      for await (const block of source.storedRows(span)) rows.push(block);
      if (rows.length === 0) continue;
      trial.bytes += bytesOf(rows, chosen);
      trial.samples += sumOf(rows, ({ times }) => times.length);
    }
    bytes += (chosen.samples * trial.bytes) / (trial.samples || 1);
  }
  const samplesOf = (some: readonly Chosen[]) => sumOf(some, ({ samples }) => samples);
  return (bytes * samplesOf(filled)) / (samplesOf(tried) || 1);
}
