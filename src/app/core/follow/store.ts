import { create } from 'zustand';
import type { Activity } from '../../../model/status';
import type { ListingChange } from '../../../workers/protocol';
import { isEmptyFolder } from '../../../io/emptyFolder';
import { groupBy } from '../../../model/collections';
import { causeOf } from '../../../model/wording';
import { ask, tell } from '../engine/client';
import { type DropSource, dropSources } from '../library/drops';
import { findRecording, useLibrary } from '../library/store';
import { channelsInUse } from '../view/focus';
import { currentFrame } from '../view/frame';
import { setWindow } from '../view/navigation';
import { allLanes, shownChannels, useView, type ViewWindow, WHOLE } from '../view/store';
import { type Liveness, livenessOf } from './liveness';
import { lookIntervalMs } from './pace';
import type { Seen } from './trouble';

const LIST_INTERVAL_MS = 1500;
/** Looking and listing may each take this share of the time, however large the folder. */
const BUSY_SHARE = 0.1;
const CLOCK_INTERVAL_MS = 500;
/** Between two rounds through the channels that are not in use. */
const PATROL_INTERVAL_MS = 10_000;

interface Follow extends Seen {
  state: 'off' | 'following' | 'paused';
  /** The window that the End key returns to. */
  atEnd: ViewWindow;
  problem?: string;
}

export const useFollow = create<Follow>(() => ({ state: 'off', atEnd: WHOLE, nowMs: Date.now() }));

const followed = new Map<number, { listAt: number; patrolAt: number }>();
let looping = false;
let clock: ReturnType<typeof setInterval> | undefined;

/** The drops that the plotted and the watched recordings came from. */
export function plottedDrops(): [number, DropSource][] {
  const view = useView.getState();
  // An empty page must not interrupt following.
  const lanes = view.lanes.length > 0 ? view.lanes : allLanes();
  const ids = new Set([
    view.mainOf,
    ...[...shownChannels({ ...view, lanes }), ...view.board].map(({ recording }) => recording),
  ]);
  return [...dropSources].filter(([, { recordings }]) => recordings.some((id) => ids.has(id)));
}

async function listAgain(source: DropSource): Promise<ListingChange> {
  const { files, skipped } = await source.list();
  const paths = new Set(files.map(({ path }) => path));
  // A folder that fails to list once has not lost its files.
  const removed = skipped.every(isEmptyFolder) ? [...source.paths].filter((path) => !paths.has(path)) : [];
  const added = files.filter(({ path }) => !source.paths.has(path));
  for (const path of removed) source.paths.delete(path);
  for (const { path } of added) source.paths.add(path);
  return { added, removed };
}

async function lookAt(drop: number, source: DropSource): Promise<Activity[]> {
  const timing = followed.get(drop) ?? { listAt: 0, patrolAt: performance.now() + PATROL_INTERVAL_MS };
  followed.set(drop, timing);
  const began = performance.now();
  const change = began >= timing.listAt ? await listAgain(source) : undefined;
  if (change) timing.listAt = began + Math.max(LIST_INTERVAL_MS, (performance.now() - began) / BUSY_SHARE);
  await ask(({ following }) => following.follow(drop, change));
  const activity = await ask(({ following }) => following.activity(drop));
  if (began >= timing.patrolAt && (await ask(({ following }) => following.patrol(drop))))
    timing.patrolAt = performance.now() + PATROL_INTERVAL_MS;
  source.recordings = [...new Set([...source.recordings, ...activity.map(({ recording }) => recording)])];
  return activity;
}

function noteLook(activities: readonly Activity[]): void {
  const before = useFollow.getState().liveness;
  const inUse = groupBy(channelsInUse(), ({ recording }) => recording);
  const nowMs = Date.now();
  const liveness = new Map<string, Liveness>();
  for (const activity of activities) {
    const { recording: id } = activity;
    const recording = findRecording(id);
    const channels = new Set(inUse.get(id)?.map(({ channel }) => channel));
    if (recording) liveness.set(id, livenessOf(recording, activity, channels, before?.get(id), nowMs));
  }
  // A recording whose files have all left its folder is no longer open.
  for (const [id, known] of before ?? [])
    if (!liveness.has(id) && plottedDrops().some(([, source]) => source.recordings.includes(id)))
      liveness.set(id, { ...known, failure: { cause: 'its files are gone', looks: Infinity } });
  useFollow.setState({ liveness, nowMs, problem: undefined });
}

/** A hidden tab's timers may fire only once a minute. A worker's are not held back. */
function wait(ms: number): Promise<void> {
  return new Promise((resolve) => {
    setTimeout(resolve, ms);
    if (document.hidden) tell((coordinator) => coordinator.wait(ms).then(resolve));
  });
}

async function loop(): Promise<void> {
  looping = true;
  while (useFollow.getState().state === 'following') {
    try {
      const live = plottedDrops().filter(([, source]) => source.live);
      noteLook((await Promise.all(live.map(([drop, source]) => lookAt(drop, source)))).flat());
    } catch (error) {
      useFollow.setState({ problem: causeOf(error) });
    }
    if (useLibrary.getState().recordings.length === 0 && dropSources.size === 0) useFollow.setState({ state: 'off' });
    await wait(lookIntervalMs(channelsInUse().length));
  }
  looping = false;
  if (useFollow.getState().state === 'off') release();
}

function release(): void {
  for (const drop of followed.keys()) tell(({ following }) => following.stopFollowing(drop));
  followed.clear();
  clearInterval(clock);
  useFollow.setState({ liveness: undefined, problem: undefined });
}

export function setFollowing(state: Follow['state']): void {
  // What was seen before a pause says nothing of what is live after it.
  useFollow.setState(state === 'following' ? { state, liveness: undefined } : { state });
  // Data ages also in a pause, and while a look hangs, as on a network share that has gone.
  clearInterval(clock);
  clock = setInterval(() => useFollow.setState({ nowMs: Date.now() }), CLOCK_INTERVAL_MS);
  if (looping) return;
  if (state === 'following') void loop();
  if (state === 'off') release();
}

export function toggleFollowing(): void {
  if (useFollow.getState().state === 'following') return setFollowing('paused');
  if (useFollow.getState().state === 'off') setWindow(useFollow.getState().atEnd);
  setFollowing('following');
}

/** Keeps the last `length` in view, or without one all from the start. */
export function followLast(length: number | undefined): void {
  const atEnd: ViewWindow = length ? { kind: 'tail', axis: currentFrame().axis, length } : WHOLE;
  useFollow.setState({ atEnd });
  setWindow(atEnd);
}

/** Returns to the newest data: to the chosen last stretch while following, and otherwise at the present zoom. */
export function goToEnd(): void {
  const { state, atEnd } = useFollow.getState();
  const { window, axis } = currentFrame();
  if (state !== 'off' && (atEnd.kind === 'whole' || atEnd.axis === axis)) setWindow(atEnd);
  else if (window && useView.getState().window.kind !== 'whole')
    setWindow({ kind: 'tail', axis, length: window.end - window.start });
}

// Changing the clock converts the window, and the End key must return to the converted one.
useView.subscribe(({ window }) => window.kind === 'tail' && useFollow.setState({ atEnd: window }));
