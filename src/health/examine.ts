import type { Engine } from '../engine/engine';
import { type Deployment, isTrimmed, overlapOf, ownSpan } from '../model/deployment';
import type { Analysed, Examination } from '../model/profile';
import type { Recording } from '../model/recording';
import type { Span } from '../model/time';
import { foundDeployment, probeEdges } from './deployment/found';
import { lengthOf } from './subject';

/** The analyses of a recording that grows, or is still being scanned, serve until its window has moved by this share. */
const MAX_DRIFT = 0.05;

export interface ExamineOptions {
  /** The deployed window in UTC, where the user has set it. */
  typed?: Span;
  /** Reads nothing. If the analyses are still to be run, the examination is `pending`. */
  atOnce?: boolean;
  /** The user has agreed to fetch the samples of hosted data that the analyses need. */
  download?: boolean;
  signal?: AbortSignal;
}

/** Runs the analyses that the rules need. `window` is on the recording's own clock. */
async function analyse(
  _engine: Engine,
  _recording: Recording,
  _window: Span,
  _signal?: AbortSignal,
): Promise<Analysed> {
  return {};
}

interface Kept {
  analysed: Analysed;
  deployed: Deployment;
  isExact: boolean;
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
  if (!atOnce && mayRead && !typed) await probeEdges(engine, id, signal);

  const recording = engine.recording(id);
  const deployed = deploymentOf(engine, recording, typed);
  const inside = isTrimmed(deployed) ? examiner.within(id, deployed.span) : undefined;
  const examination = { ...examiner.examine(id), deployed, inside };
  if (!deployed || !recording.vitals?.sensors.length) return examination;

  const key = examiner.keyOf(id);
  const last = kept.get(key);
  const isExact = recording.state === 'exact';
  if (last && last.isExact === isExact && serves(last.deployed, deployed))
    return { ...examination, analysed: last.analysed };
  if (!mayRead) return { ...examination, awaitsConsent: true };
  // Until then the faults that were seen stay in sight.
  if (atOnce) return { ...examination, analysed: last?.analysed, pending: true };
  const analysed = await analyse(engine, recording, deployed.span, signal);
  kept.set(key, { analysed, deployed, isExact });
  return { ...examination, analysed };
}

function serves(before: Deployment, now: Deployment): boolean {
  const moved = Math.abs(now.span.start - before.span.start) + Math.abs(now.span.end - before.span.end);
  const mayDrift = before.source !== 'typed' && now.source !== 'typed';
  return moved <= (mayDrift ? MAX_DRIFT * lengthOf(before.span) : 0);
}

/**
 * The deployed window, without any read: the one that was `typed` in UTC, as far as the recording reaches into it, or else
 * the one that is found. A recording without samples or without times has none.
 */
export function deploymentOf(engine: Engine, recording: Recording, typed?: Span): Deployment | undefined {
  const found = foundDeployment(engine, recording);
  const span = found && typed && overlapOf(ownSpan(recording, typed), found.whole);
  return span ? { span, whole: found.whole, source: 'typed', signs: [] } : found;
}
