import { factsOf, responseFacts, rowClock } from '../export/infoJson';
import { deploymentOf, examine } from '../health/examine';
import { judge, type Judged, judgedTogether } from '../health/judge';
import { parseThresholds } from '../health/thresholds';
import { type Watched, watchOnce, withWatch } from '../health/watch/watch';
import { type Listing, pathInDrop } from '../io/inputFile';
import { listPath } from '../io/nodeListing';
import { plainNodeCause } from '../io/nodeSource';
import { asWritten, applyScale, scaleOf } from '../model/channel';
import { mapConcurrently } from '../model/collections';
import type { Recording, Skipped } from '../model/recording';
import { isBig } from '../model/samples';
import { causeOf, inert } from '../model/wording';
import { startNodeEngine } from '../workers/nodeEngine';
import { giveResponse, sensorSource } from '../workers/nodeSensors';
import { listsAmong, StationSheet } from '../workers/nodeStations';
import { deployedOf, typedWindows } from './deployed';
import { behind, chosen, offeredChannels, openedCards, pickRecording, placesOf, select } from './opened';
import { withTerms } from './terms';
// The declarations keep these paths, and Node's rules for modules want the ending.
import type * as Api from './types.js';

export { arrivals } from './arrivals.js';
export { deliver, previewDelivery } from './delivery.js';
export { coherence, noise, spectrogram, spectrum } from './spectra.js';
export { define } from './equations.js';
export { edi, moreHours, sounding } from './sounding.js';
export type * from './types.js';

/** From the built file. The command line serves jobs when it runs as a thread. */
const THREAD_SCRIPT = '../cli/tracedrop.js';
const MAX_COLUMNS = 100_000;
const MAX_REASONS = 10;

function listingOf(path: string): Listing {
  if (typeof path !== 'string' || path === '') throw new TypeError('open needs the path of a folder or a file.');
  try {
    return listPath(path);
  } catch (error) {
    throw new Error(`${path} cannot be opened: ${plainNodeCause(error)}.`, { cause: error });
  }
}

async function sheetAt(path: unknown): Promise<StationSheet | undefined> {
  if (path === undefined) return undefined;
  if (typeof path !== 'string' || path === '') throw new TypeError("stations must be a file's path.");
  return StationSheet.read(path).catch((error: unknown) => {
    throw new Error(inert(causeOf(error)), { cause: error });
  });
}

/** Scans a folder, a file, a zip or a disk, on all cores. It rejects if there is no recording; damage becomes findings. */
export async function open(path: string, options: Api.OpenOptions = {}): Promise<Api.Card> {
  const units = chosen('units', options.units, ['physical', 'stored', 'field']);
  const clock = chosen('clock', options.clock, ['utc', 'instrument']);
  const listing = listingOf(path);
  const sheet = await sheetAt(options.stations);
  const { engine, stopThreads } = startNodeEngine(
    // The page would rather draw coarsely than wait, but here an envelope is always exact.
    { scope: 'all', tuning: { refineBytes: Infinity } },
    new URL(THREAD_SCRIPT, import.meta.url),
  );
  let unused: Skipped[];
  try {
    await engine.open(listing);
    await engine.settled();
    unused = engine.skipped();
    if (sheet) {
      const { without } = listsAmong(unused, listing);
      await sheet.applyTo(engine);
      unused = without(sheet.paths);
    }
  } finally {
    engine.cancel();
    stopThreads();
  }
  const recordings = engine.recordings();
  const skipped = unused.map((file) => ({ path: pathInDrop(file.path), reason: file.reason }));
  if (recordings.length === 0) {
    const reasons = skipped.slice(0, MAX_REASONS).map((file) => `\n  ${inert(`${file.path}: ${file.reason}`)}`);
    throw new Error(`${path} holds no recording.${reasons.join('')}`);
  }
  const card = { path, skipped, ...(sheet && { stationSheet: sheet.outcome() }) };
  openedCards.set(card, { engine, recordings, units, clock });
  return card;
}

/** The card's recordings, with their channels and findings. */
export function list(card: Api.Card): Api.Recording[] {
  const { recordings, units, clock } = behind(card);
  return recordings.map((recording) => ({
    id: recording.id,
    name: recording.name,
    format: recording.format,
    axis: recording.axis,
    ...recording.extent[rowClock(recording, clock)],
    ...recording.site,
    ...structuredClone(factsOf(recording)),
    channels: offeredChannels(recording).map((channel) => {
      const { id, role, rate, stats } = channel;
      return {
        id,
        role,
        ...(channel.computed && { equation: channel.quantity }),
        unit: asWritten(scaleOf(channel, units)).unit,
        rate,
        samples: stats.samples,
        ...responseFacts(channel, Number),
      };
    }),
    findings: recording.findings.map(({ kind, severity, message, channels, count, places }) => {
      return { kind, severity, message, channels: [...channels], count, places: placesOf(recording, clock, places) };
    }),
  }));
}

/** Gives a channel a response, for `calibrate` and for `field` units, in place of any that the card's files give it. */
export async function setResponse(card: Api.Card, choice: Api.ResponseChoice): Promise<void> {
  const opened = behind(card);
  const { ref } = select(opened, choice);
  const { response } = choice;
  if (response !== null && typeof response !== 'string')
    throw new TypeError("response must be a file's path, a built-in sensor's name, or null.");
  try {
    await giveResponse(
      opened.engine,
      ref.recording,
      [ref.channel],
      response === null ? undefined : sensorSource(response),
    );
  } catch (error) {
    throw new Error(inert(causeOf(error)), { cause: error });
  }
  opened.recordings = opened.engine.recordings();
}

/** A channel's exact samples, a block at a time, in bounded memory. Gaps are never filled: the times show them. */
export async function* read(card: Api.Card, selection: Api.Selection): AsyncIterableIterator<Api.Samples> {
  const opened = behind(card);
  const { ref, clock, scale, window } = select(opened, selection);
  const isWhole = window.start === -Infinity && window.end === Infinity;
  for await (const { times, values } of opened.engine.read(ref, clock, isWhole ? undefined : window)) {
    const isScaled = scale.times !== scale.per;
    if (isBig(values) && !isScaled) {
      yield { times: times.slice(), values: values.slice() };
      continue;
    }
    const numbers = isBig(values) ? Float64Array.from<bigint>(values, Number) : new Float64Array(values);
    if (isScaled) for (let i = 0; i < numbers.length; i++) numbers[i] = applyScale(scale, numbers[i]!);
    yield { times: times.slice(), values: numbers };
  }
}

/**
 * A channel reduced for drawing, so that no spike is lost: one entry for each column that has samples, or for each
 * sample where there are few. Only a gap between columns shows, as `joined`.
 */
export async function envelope(card: Api.Card, selection: Api.EnvelopeSelection): Promise<Api.Extremes[]> {
  const opened = behind(card);
  const { ref, clock, scale, window: asked, covered } = select(opened, selection);
  const { columns = 1000 } = selection;
  if (!Number.isInteger(columns) || columns < 1 || columns > MAX_COLUMNS)
    throw new RangeError(`columns must be a whole number from 1 to ${MAX_COLUMNS}.`);
  if (!covered || asked.start === asked.end) return [];
  // The engine's window holds its end. An open end reaches a little further, since what is covered is rounded.
  const start = Number.isFinite(asked.start) ? asked.start : covered.start - 1;
  const end = Number.isFinite(asked.end) ? justBelow(asked.end) : covered.end + 1;
  if (end < start) return [];
  const trace = await opened.engine.trace({ ...ref, clock, window: { start, end }, columns, refine: true });
  if (trace.problem) throw new Error(inert(`${ref.channel} could not be read again: ${trace.problem}.`));
  const scaled = (value: number) => (scale.times === scale.per ? value : applyScale(scale, value));
  return Array.from(trace.first, (first, i) => {
    const [a, b] = [scaled(trace.min[i]!), scaled(trace.max[i]!)];
    return { first, last: trace.last[i]!, min: Math.min(a, b), max: Math.max(a, b), joined: !trace.breaks[i] };
  })
    .filter(({ first, last }) => last >= start && first <= end)
    .map((extremes, i) => (i === 0 ? { ...extremes, joined: false } : extremes));
}

function justBelow(value: number): number {
  return value - (Math.abs(value) * 2 ** -53 * (1 + Number.EPSILON) || Number.MIN_VALUE);
}

/** Says whether each recording is Good, Check or Bad, and why, as `tracedrop check` does. */
export async function check(card: Api.Card, options: Api.CheckOptions = {}): Promise<Api.Verdict[]> {
  const opened = behind(card);
  const { engine, recordings, clock } = opened;
  const thresholds = parseThresholds(options.thresholds ?? {});
  const typed = typedWindows(opened, options.deployed ?? {});
  const all = await withTerms(opened, options, (terms) => {
    const judgedAlone = async (recording: Recording) => {
      const examination = await examine(engine, recording.id, { typed: typed.get(recording) });
      const watched = terms && (await watchOnce(engine, recording, examination, terms));
      return { ...judge(watched?.recording ?? recording, examination, thresholds), watched };
    };
    return mapConcurrently(recordings, judgedAlone, 1);
  });
  const verdictOn = ({ recording, examination, verdict, watched }: Judged & { watched?: Watched }): Api.Verdict => {
    const { grade, reasons, checked, unchecked } = verdict;
    return {
      recording: recording.id,
      // Only a scan that has not ended is pending.
      verdict: grade === 'pending' ? 'check' : grade,
      ...(examination.deployed && { deployed: deployedOf(opened, recording, examination.deployed) }),
      checked,
      unchecked,
      ...(watched?.facts.ageSeconds !== undefined && { ageSeconds: watched.facts.ageSeconds }),
      reasons: reasons.map(({ check, level, text, advice, channels, places, corrections }) => {
        return {
          check,
          level,
          text,
          advice,
          channels: [...channels],
          places: placesOf(recording, clock, places),
          ...(corrections && { corrections }),
        };
      }),
    };
  };
  return judgedTogether(all, thresholds).map(withWatch).map(verdictOn);
}

/** When a recording's instrument stood at its site, as it is found. Pass its `start` and `end` to `read` to leave out the rest. */
export function deployed(card: Api.Card, selection: { recording?: string } = {}): Api.Deployed | undefined {
  const opened = behind(card);
  const recording = pickRecording(opened.recordings, selection.recording);
  const deployment = deploymentOf(opened.engine, recording);
  return deployment && deployedOf(opened, recording, deployment);
}
