import type { Engine, EngineOptions } from '../engine/engine';
import { isEmptyFolder } from '../io/emptyFolder';
import { type Listing, pathInDrop } from '../io/inputFile';
import { listPath } from '../io/nodeListing';
import { plainNodeCause } from '../io/nodeSource';
import type { Recording, Skipped } from '../model/recording';
import { startNodeEngine } from '../workers/nodeEngine';
import { UsageError } from './arguments';
import { THREAD_SCRIPT } from './headStart';
import { inputPath, isPipe, withPipe } from './pipe/pipeInput';
import { quickLook } from './quickLook';
import type { StationFlags } from './stationFlags';
import { ProgressLine, scanProgressText } from './terminal';

const MAX_REASONS = 10;

/** Fine bins serve only pictures and verdicts, and slow a scan. */
export const WITHOUT_PICTURES = { binSamples: () => 16_384 };

export interface Session {
  engine: Engine;
  recordings: Recording[];
  skipped: Skipped[];
  /** The paths of the lists of earthquakes that lie among the files. They are looked for only with `stations`. */
  eventLists?: string[];
}

export const showPath = pathInDrop;

export interface ScanOptions extends Pick<EngineOptions, 'scope' | 'wanted' | 'tuning'> {
  /** If given, data of more bytes than this is not scanned: only its headers and some spots are read. */
  quickBytes?: number;
  /** Set if `work` reads one window, with the engine's `windowReader`. Large recordings are then not scanned. */
  windowOnly?: boolean;
  /** Set if no samples are worked on after the scan. */
  scansOnly?: boolean;
  /** For work that takes so much longer than the scan that threads pay for less data than usual. */
  threadsAboveBytes?: number;
  /** The path's listing, if it has been made already. */
  listing?: Listing;
  stations?: StationFlags;
  /** Is handed the engine before anything is opened. */
  watch?: (engine: Engine) => void;
}

/** Opens and scans a path, hands the result to `work`, and then stops the threads. */
export async function withScanned(
  path: string | readonly string[],
  options: ScanOptions,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  const [first = ''] = [path].flat();
  await options.stations?.prepare();
  if (!options.listing && isPipe(first))
    return withPipe(first, (pipe) => {
      if (options.quickBytes !== undefined && !pipe.source.ended)
        throw new UsageError('--quick reads spots all over a recording, which a pipe does not allow.');
      return pipe.withWhole((listing) => withScanned(path, { ...options, listing }, work));
    });
  const { engine, stopThreads } = startNodeEngine(options, THREAD_SCRIPT);
  const progress = new ProgressLine();
  const isScanned = options.quickBytes === undefined && !options.windowOnly;
  const unsubscribe = engine.subscribe(() => isScanned && progress.update(() => scanProgressText(engine)));
  if (!isScanned) engine.pause();
  options.watch?.(engine);
  try {
    const listings = options.listing ? [options.listing] : [path].flat().map(inputPath).map(list);
    const listing = {
      files: listings.flatMap(({ files }) => files),
      skipped: listings.flatMap(({ skipped }) => skipped),
    };
    await engine.open(listing);
    // A span of samples may lie in any file, and a quick look stops looking at files.
    if (!options.scansOnly) await engine.recognised();
    if (options.quickBytes !== undefined) await quickLook(engine, options.quickBytes);
    else await (options.windowOnly ? engine.windowReader.preview() : engine.settled());
    unsubscribe();
    progress.clear();
    const others = (await options.stations?.apply(engine, listing)) ?? { skipped: engine.skipped() };
    await work({ engine, recordings: engine.recordings(), ...others });
  } finally {
    engine.cancel();
    stopThreads();
  }
}

export function list(path: string): Listing {
  try {
    return listPath(path);
  } catch (error) {
    throw new UsageError(`${path} cannot be opened: ${plainNodeCause(error)}.`);
  }
}

export function requireRecordings(path: string, { recordings, skipped }: Session): void {
  if (recordings.length > 0) return;
  if (skipped.every(isEmptyFolder))
    throw new UsageError(
      `${path} holds no files.`,
      skipped.map(({ reason }) => `  ${reason}`),
    );
  const reasons = skipped.slice(0, MAX_REASONS).map((file) => `  ${showPath(file.path)}: ${file.reason}`);
  if (skipped.length > MAX_REASONS) reasons.push(`  and ${skipped.length - MAX_REASONS} more`);
  throw new UsageError(`${path} holds no recording.`, reasons);
}
