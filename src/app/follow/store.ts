import { create } from 'zustand';
import type { ListingChange } from '../../engine/follower';
import { causeOf } from '../../model/wording';
import { ask, tell } from '../engine/client';
import { type DropSource, dropSources } from '../library/opening';
import { useLibrary } from '../library/store';
import { channelsInUse } from '../view/focus';
import { currentFrame } from '../view/frame';
import { setWindow } from '../view/navigation';
import { useView, type ViewWindow, WHOLE } from '../view/store';
import { lookIntervalMs } from './pace';

const LIST_INTERVAL_MS = 1500;
/** Looking and listing may each take this share of the time, however large the folder. */
const BUSY_SHARE = 0.1;
const REMEMBERED_WRITES = 8;

interface Follow {
  state: 'off' | 'following' | 'paused';
  /** The window that the End key returns to. */
  atEnd: ViewWindow;
  /** When the files in use were written, in milliseconds since 1970, the newest last. */
  writes: number[];
  problem?: string;
}

export const useFollow = create<Follow>(() => ({ state: 'off', atEnd: WHOLE, writes: [] }));

const followed = new Map<number, { listAt: number }>();
let looping = false;

/** The drops that the plotted recordings came from. */
export function plottedDrops(): [number, DropSource][] {
  const { lanes, board, mainOf } = useView.getState();
  const ids = new Set([
    mainOf,
    ...[...lanes.flatMap(({ channels }) => channels), ...board].map(({ recording }) => recording),
  ]);
  return [...dropSources].filter(([, { recordings }]) => recordings.some((id) => ids.has(id)));
}

async function listAgain(source: DropSource): Promise<ListingChange> {
  const { files, skipped } = await source.list();
  const paths = new Set(files.map(({ path }) => path));
  // A folder that fails to list once has not lost its files.
  const removed = skipped.length > 0 ? [] : [...source.paths].filter((path) => !paths.has(path));
  const added = files.filter(({ path }) => !source.paths.has(path));
  for (const path of removed) source.paths.delete(path);
  for (const { path } of added) source.paths.add(path);
  return { added, removed };
}

async function lookAt(drop: number, source: DropSource): Promise<number | undefined> {
  const timing = followed.get(drop) ?? { listAt: 0 };
  followed.set(drop, timing);
  const began = performance.now();
  const change = began >= timing.listAt ? await listAgain(source) : undefined;
  if (change) timing.listAt = began + Math.max(LIST_INTERVAL_MS, (performance.now() - began) / BUSY_SHARE);
  const newest = await ask(({ engine }) => engine.follow(drop, change));
  source.recordings = [...new Set([...source.recordings, ...(await ask(({ engine }) => engine.recordingsOf(drop)))])];
  return newest;
}

async function loop(): Promise<void> {
  looping = true;
  while (useFollow.getState().state === 'following') {
    try {
      const live = plottedDrops().filter(([, source]) => source.live);
      const newest = Math.max(
        0,
        ...(await Promise.all(live.map(async ([drop, source]) => (await lookAt(drop, source)) ?? 0))),
      );
      useFollow.setState(({ writes }) => ({
        problem: undefined,
        writes: newest > 0 && newest !== writes.at(-1) ? [...writes, newest].slice(-REMEMBERED_WRITES) : writes,
      }));
    } catch (error) {
      useFollow.setState({ problem: causeOf(error) });
    }
    if (useLibrary.getState().recordings.length === 0 && dropSources.size === 0) useFollow.setState({ state: 'off' });
    await new Promise((resolve) => setTimeout(resolve, lookIntervalMs(channelsInUse().length)));
  }
  looping = false;
  if (useFollow.getState().state === 'off') release();
}

function release(): void {
  for (const drop of followed.keys()) tell(({ engine }) => engine.stopFollowing(drop));
  followed.clear();
  useFollow.setState({ writes: [], problem: undefined });
}

export function setFollowing(state: Follow['state']): void {
  useFollow.setState({ state });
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
