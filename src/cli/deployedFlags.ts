import type { Engine } from '../engine/engine';
import { deploymentOf } from '../health/examine';
import { deploymentText, isTrimmed, overlapOf, utcSpan, windowText } from '../model/deployment';
import type { Recording } from '../model/recording';
import type { Span } from '../model/time';
import { type Call, type Flag, UsageError } from './arguments';
import type { Selection } from './selection';
import { complain } from './terminal';
import { windowFlags } from './timeFlags';

export const WHOLE_FLAG: Record<string, Flag> = {
  whole: { help: 'take all that was recorded, not only the deployed window' },
};

export const DEPLOYED_FLAGS: Record<string, Flag> = {
  'deployed-start': { value: 'TIME', help: 'when the instrument was in place, if not as found: 2024-03-01T12:00:00Z' },
  'deployed-end': { value: 'TIME', help: 'when it left its place, if not as found' },
  ...WHOLE_FLAG,
};

function refuseWholeWith({ flags }: Call, others: readonly string[]): void {
  const other = flags.has('whole') && others.find((flag) => flags.has(flag));
  if (other) throw new UsageError(`--whole and --${other} exclude each other.`);
}

/**
 * Checks the flags at once. The function that it gives says which window they set for a recording, in UTC. An edge that
 * is not given stays as it is found.
 */
export function deployedFlags(call: Call): (engine: Engine, recording: Recording) => Span | undefined {
  refuseWholeWith(call, ['deployed-start', 'deployed-end']);
  const windowOn = windowFlags(call, ['deployed-start', 'deployed-end']);
  return (engine, recording) => {
    const given = windowOn(recording, 'utc');
    const found = (given || call.flags.has('whole')) && deploymentOf(engine, recording);
    if (!found) return undefined;
    const [span, whole] = [utcSpan(recording, found.span), utcSpan(recording, found.whole)];
    if (!given) return { start: -Infinity, end: Infinity };
    const typed = {
      start: Number.isFinite(given.start) ? given.start : span.start,
      end: Number.isFinite(given.end) ? given.end : span.end,
    };
    if (overlapOf(typed, whole)) return typed;
    throw new UsageError(
      `That leaves no deployed window in ${recording.name}, which was recorded from ${windowText(whole)}.`,
    );
  };
}

/**
 * What an analysis of "the whole" takes, on the selection's clock: the times that were given, or else the deployed
 * window, which it then names on standard error. Undefined is all that was recorded.
 */
export async function analysedWindow(call: Call, selection: Selection): Promise<Span | undefined> {
  const { engine, clock, window } = selection;
  refuseWholeWith(call, ['start-time', 'end-time']);
  if (window || call.flags.has('whole') || !isTrimmed(deploymentOf(engine, selection.recording))) return window;
  // Only the channels that were asked for are scanned so far, and all sensors have a say.
  const { id, vitals, channels } = selection.recording;
  const sensors = channels.filter((one) => one.main && vitals?.sensors.some(({ channel }) => channel === one.id));
  const inUse = [...selection.channels, ...sensors].map((channel) => ({ recording: id, channel: channel.id }));
  engine.focus(inUse, undefined, clock);
  await engine.settled();
  const recording = engine.recording(id);
  const deployment = deploymentOf(engine, recording);
  if (!isTrimmed(deployment)) return undefined;
  complain(`This is of the deployed window: ${deploymentText(recording, deployment)}. --whole takes everything.`);
  return clock === 'utc' ? utcSpan(recording, deployment.span) : deployment.span;
}
