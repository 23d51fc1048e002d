import type { LimitsResult } from '../../../analysis/limits/analysis';
import { type Channel, scaleOf } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { BREACHES, type Episode } from '../../../model/limits';
import { endOf, type Recording } from '../../../model/recording';
import type { Span } from '../../../model/time';
import type { Report } from '../../../workers/protocol';
import { ask } from '../engine/client';
import { useFollow } from '../follow/store';
import { findChannel, findRecording, refKey, useLibrary } from '../library/store';
import { setInUse } from '../view/focus';
import { type BoardEntry, shownBoard, useView } from '../view/store';
import type { Alarm } from './alarm';
import { forgetWatch, useAlarms, withFault, withoutOver } from './store';

/** A channel that was not in use is behind, and has caught up after so many runs. Its past raises no alarm. */
const CATCHING_UP_RUNS = 3;
/** A file that is being written can fail to be read for a moment. */
const MIN_FAILURES = 3;

/** How far one channel has been held against its limits. */
interface Watch {
  limits: BoardEntry['limits'];
  /** On the recording's own clock. */
  since: number;
  until: number;
  runs: number;
  /** Tells the samples of the last run. */
  extent?: string;
  seen: Span[];
  /** The last of each kind. */
  earlier: Episode[];
  failure?: { cause: string; count: number };
}

interface Due {
  entry: BoardEntry;
  recording: Recording;
  channel: Channel;
  watch: Watch;
}

const watches = new Map<string, Watch>();
let [isRunning, isAsked] = [false, false];

function extentOf({ stats }: Channel): string {
  return `${stats.samples} ${stats.span?.end} ${stats.min} ${stats.max}`;
}

function watchOf(entry: BoardEntry, recording: Recording, isResumed: boolean): Watch {
  const known = watches.get(refKey(entry));
  if (known && known.limits.min === entry.limits.min && known.limits.max === entry.limits.max) return known;
  const left = isResumed ? useAlarms.getState().watched[recording.id]?.until : undefined;
  const since = Math.min(known?.until ?? left ?? Infinity, endOf(recording) ?? -Infinity);
  const watch = { limits: entry.limits, since, until: since, runs: 0, seen: [], earlier: [] };
  watches.set(refKey(entry), watch);
  return watch;
}

function dueWatches(): Due[] {
  const { board } = useView.getState();
  const keys = new Set(board.map(refKey));
  for (const key of watches.keys()) if (!keys.has(key)) watches.delete(key);
  const isResumed = watches.size === 0;
  return board.flatMap((entry) => {
    const recording = findRecording(entry.recording);
    // Before its end is known, all of its past would pass for new.
    if (recording?.state !== 'exact') return [];
    const [channel, watch] = [findChannel(recording, entry.channel), watchOf(entry, recording, isResumed)];
    return channel && watch.extent !== extentOf(channel) ? { entry, recording, channel, watch } : [];
  });
}

function withEpisodes(
  before: Alarm[],
  { recording, channel, watch }: Due,
  { episodes, samples }: LimitsResult,
): Alarm[] {
  let alarms = before;
  const isOwn = (alarm: Alarm) => alarm.recording === recording.id && alarm.channels.includes(channel.id);
  const end = (kind: Alarm['kind']) =>
    (alarms = withoutOver(alarms, (alarm, id) => alarm.kind === kind && id === channel.id && isOwn(alarm)));
  for (const [i, { breach: kind, start, end: last, worst, crossings, state }] of episodes.entries()) {
    const hasChanged = episodes[i]!.samples !== watch.earlier[i]?.samples;
    // After a reload, the last few samples are judged again.
    const isListed = () =>
      state === 'over' &&
      alarms.some((one) => one.kind === kind && isOwn(one) && one.span.start <= start && last <= one.span.end);
    const unit = scaleOf(channel, 'physical').unit;
    const excess = kind === 'no number' ? undefined : { worst, limits: watch.limits, unit };
    if (hasChanged && !isListed())
      alarms = withFault(
        alarms,
        recording,
        channel.id,
        { kind, span: { start, end: last }, excess, crossings },
        Date.now(),
      );
    if (state === 'over') end(kind);
  }
  // A reload or other limits leave alarms that no episode stands behind.
  if (samples > 0) for (const kind of BREACHES) if (!episodes.some(({ breach }) => breach === kind)) end(kind);
  return alarms;
}

function takeIn(due: readonly Due[], { outcomes }: Report<LimitsResult>): void {
  let { alarms } = useAlarms.getState();
  for (const [i, one] of due.entries()) {
    const [{ result, problem, unscanned }, { entry, watch, channel }] = [outcomes[i]!, one];
    if (watches.get(refKey(entry)) !== watch) continue;
    watch.failure = problem === undefined ? undefined : { cause: problem, count: (watch.failure?.count ?? 0) + 1 };
    if (!result || unscanned) continue;
    alarms = withEpisodes(alarms, one, result);
    watch.earlier = BREACHES.flatMap((kind) => result.episodes.findLast(({ breach }) => breach === kind) ?? []);
    const until = channel.stats.span?.end ?? -Infinity;
    Object.assign(watch, { seen: result.seen, extent: extentOf(channel), until: Math.max(watch.since, until) });
    if (until >= watch.since || ++watch.runs >= CATCHING_UP_RUNS) watch.since = -Infinity;
  }
  const judged = due.filter(({ watch }) => Number.isFinite(watch.until));
  const reached = Array.from(
    groupBy(judged, ({ recording }) => recording.id),
    ([id, own]) => {
      return [id, { until: Math.min(...own.map(({ watch }) => watch.until)), at: Date.now() }] as const;
    },
  );
  useAlarms.setState(({ watched }) => ({ alarms, watched: { ...watched, ...Object.fromEntries(reached) } }));
}

function whyBlind(entry: BoardEntry): string | undefined {
  const recording = findRecording(entry.recording);
  const failure = watches.get(refKey(entry))?.failure;
  if (recording?.state === 'exact' && !findChannel(recording, entry.channel)) return 'not in this recording';
  if (recording && recording.state !== 'exact') return 'its recording is still being read';
  return failure && failure.count >= MIN_FAILURES ? failure.cause : undefined;
}

function noteUnwatched(): void {
  const { board } = useView.getState();
  const keys = new Set(board.map(refKey));
  const { alarms, blind } = useAlarms.getState();
  const now = board.flatMap((entry) => (whyBlind(entry) ? `${entry.channel}: ${whyBlind(entry)}` : []));
  const isGivenUp = ({ kind, recording }: Alarm, channel: string) =>
    BREACHES.some((one) => one === kind) &&
    findRecording(recording) !== undefined &&
    !keys.has(refKey({ recording, channel }));
  const left = withoutOver(alarms, isGivenUp);
  if (left !== alarms || now.join() !== blind.join()) useAlarms.setState({ alarms: left, blind: now });
}

async function run(): Promise<void> {
  isAsked = true;
  if (isRunning) return;
  isRunning = true;
  while (isAsked && useFollow.getState().state === 'following') {
    isAsked = false;
    const due = dueWatches();
    const each = due.map(({ entry: { recording, channel }, watch: { limits, since, seen, earlier } }) => {
      return { channel: { recording, channel }, limits, within: { start: since, end: Infinity }, seen, earlier };
    });
    // Only a coordinator that has died fails, and the page says so.
    const report = each.length > 0 && (await ask((one) => one.analyse('alarms', 'limits', each)).catch(() => false));
    if (report) takeIn(due, report as Report<LimitsResult>);
    noteUnwatched();
  }
  isRunning = false;
}

/** While files are followed, holds every new sample of the board's channels against their limits, whatever is on screen. */
export function watchLimits(): void {
  let hidden = '';
  const keepInUse = () => {
    const view = useView.getState();
    const shown = new Set(shownBoard(view));
    const others = useFollow.getState().state === 'off' ? [] : view.board.filter((entry) => !shown.has(entry));
    if (hidden !== (hidden = others.map(refKey).join())) setInUse('alarms', others);
  };
  useLibrary.subscribe(() => void run());
  useView.subscribe(({ board, lanes }, before) => {
    if (board !== before.board || lanes !== before.lanes) keepInUse();
    if (board !== before.board) void run();
  });
  useFollow.subscribe(({ state }, before) => {
    if (state === before.state) return;
    keepInUse();
    if (state === 'following') void run();
    if (state !== 'off') return;
    watches.clear();
    forgetWatch();
  });
}
