import type { Scan } from '../scan/scan';
import { DEFAULT_TUNING, type Tuning } from '../pool/tuning';
import type { HostedScans } from './hostedScans';
import { publishedKey, type Summaries } from './summaries';

const MIB = 1024 * 1024;
const WIDEST_BIN_SAMPLES = 2048;
/** A bin takes one sample per this many bytes of data. Wider bins would be too coarse for a small card's plot. */
const BYTES_PER_BIN_SAMPLE = 150_000;

/**
 * The sizes for a scan that is to be published. Pieces have one length, so that they are the same in whatever order a
 * viewer asks for channels. Bins are wide, since each is fetched by every viewer.
 */
export function publishingTuning(totalBytes: number): Pick<Tuning, 'partBytes' | 'binSamples'> {
  const powerOfTwo = (least: number) => 2 ** Math.ceil(Math.log2(least));
  const partBytes = powerOfTwo(Math.min(32 * MIB, Math.max(MIB, totalBytes / 2048)));
  return {
    partBytes: () => partBytes,
    binSamples: (openBytes) =>
      Math.max(
        DEFAULT_TUNING.binSamples(openBytes),
        powerOfTwo(Math.min(WIDEST_BIN_SAMPLES, openBytes / BYTES_PER_BIN_SAMPLE)),
      ),
  };
}

/** Collects a scan's results, also those that a later plan drops, since a viewer's plans ask for them too. */
export function collectSummaries(engine: { hosted: HostedScans; subscribe(listener: () => void): void }): Summaries {
  const summaries: Summaries = new Map();
  const revisions = new WeakMap<Scan, number>();
  const taken = new WeakSet<object>();
  engine.subscribe(() => {
    for (const scan of engine.hosted.batches.flatMap(({ scans }) => scans)) {
      if (scan.hasWork || revisions.get(scan) === scan.revision) continue;
      revisions.set(scan, scan.revision);
      for (const piece of scan.pieces) {
        const result = scan.results.of(piece);
        if (!result || result.failure || taken.has(result)) continue;
        taken.add(result);
        summaries.set(publishedKey(piece), result);
      }
    }
  });
  return summaries;
}
