import { runAnalysis } from '../analysis/run';
import type { Engine } from '../engine/engine';
import { responseText } from '../model/calibration';
import { type Deployment, isTrimmed, overlapOf, ownSpan, utcSpan } from '../model/deployment';
import { hasFailedRead } from '../model/finding';
import type { Analysed, Examination } from '../model/profile';
import type { Recording } from '../model/recording';
import { lengthOf, type Span } from '../model/time';
import { causeOf } from '../model/wording';
import { foundDeployment, probeEdges, wholeOf } from './deployment/found';
import { examineTelemetry } from './telemetry/examineTelemetry';

/** The analyses of a recording that grows, or is still being scanned, serve until its window has moved by this share. */
const MAX_DRIFT = 0.05;

export interface ExamineOptions {
  /** The deployed window in UTC, where the user has set it. */
  typed?: Span;
  /** Reads nothing. If the analyses are still to be run, the examination is `pending` or `outdated`. */
  atOnce?: boolean;
  /** The user has agreed to fetch the samples of hosted data that the analyses need. */
  download?: boolean;
  signal?: AbortSignal;
}

/** Runs the analyses that the rules need. `window` is on the recording's own clock. */
async function analyse(engine: Engine, recording: Recording, window: Span, signal?: AbortSignal): Promise<Analysed> {
  const settings = { recording: recording.id, span: utcSpan(recording, window) };
  try {
    const sensorChecks = await runAnalysis(engine, 'sensors', settings, { signal });
    if (!recording.vitals?.fields?.length) return { sensorChecks };
    return { sensorChecks, wiring: await runAnalysis(engine, 'wiring', settings, { signal }) };
  } catch (error) {
    signal?.throwIfAborted();
    return { problem: causeOf(error) };
  }
}

interface Kept {
  analysed: Analysed;
  basis: string;
  window: Span;
}

const kept = new WeakMap<object, Kept>();

/**
 * All that a verdict needs besides thresholds: what the scan knows, the deployed window, and the results of analyses
 * within it. Those are kept, so asking again costs no read.
 */
export async function examine(engine: Engine, id: string, options: ExamineOptions = {}): Promise<Examination> {
  const { examiner } = engine;
  const { typed, atOnce, download, signal } = options;
  const mayRead = download || !examiner.awaitsConsent(id);
  if (!atOnce && mayRead && !typed) await probeEdges(engine, engine.recording(id), signal);

  const recording = engine.recording(id);
  const deployed = deploymentOf(engine, recording, typed);
  const inside = isTrimmed(deployed) ? examiner.within(id, deployed.span) : undefined;
  const scanned = examiner.examine(id);
  const fields = scanned.profiles ? examiner.fields(id, isTrimmed(deployed) ? deployed.span : undefined) : [];
  const key = examiner.keyOf(id);
  const ofFields = fields.length > 0 && mayRead ? await examineTelemetry(key, fields, options) : undefined;
  if (ofFields?.telemetry)
    examiner.noteCounters(
      id,
      ofFields.telemetry.counters.map(({ channel }) => channel),
    );
  const examination = { ...scanned, deployed, inside, ...ofFields };
  if (!deployed || !(recording.vitals?.sensors.length || recording.vitals?.fields?.length)) return examination;

  const last = kept.get(key);
  // Results on part of the data, or on another typed window, are never final.
  const basis = [
    recording.state === 'exact',
    hasFailedRead(recording.findings),
    typed?.start,
    typed?.end,
    declaredOf(recording),
  ].join();
  const isOutdated = last?.basis === basis && hasMoved(last.window, deployed.span);
  if (last?.basis === basis && !isOutdated) return { ...examination, analysed: last.analysed };
  if (!mayRead) return { ...examination, awaitsConsent: true };
  // Until then the faults that were seen stay in sight.
  if (atOnce)
    return {
      ...examination,
      analysed: last?.analysed,
      pending: ofFields?.pending ?? !isOutdated,
      outdated: isOutdated,
    };
  const analysed = await analyse(engine, recording, deployed.span, signal);
  kept.set(key, { analysed, basis, window: deployed.span });
  return { ...examination, analysed };
}

/** A response file that is dropped later may declare a dipole or coil otherwise. */
function declaredOf({ vitals, channels }: Recording): string {
  const fields = channels.filter(({ id }) => vitals?.fields?.some(({ channel }) => channel === id));
  return fields.map((one) => [one.orientation?.azimuth, one.calibration?.origin && responseText(one)]).join();
}

function hasMoved(before: Span, now: Span): boolean {
  return Math.abs(now.start - before.start) + Math.abs(now.end - before.end) > MAX_DRIFT * lengthOf(before);
}

/**
 * The deployed window, without any read: the one that was `typed` in UTC, as far as the recording reaches into it, or else
 * the one that is found. A recording without samples or without times has none.
 */
export function deploymentOf(engine: Engine, recording: Recording, typed?: Span): Deployment | undefined {
  const whole = wholeOf(recording);
  if (!whole) return undefined;
  const span = typed && overlapOf(ownSpan(recording, typed), whole);
  return span ? { span, whole, source: 'typed', signs: [] } : foundDeployment(engine, recording, whole);
}
