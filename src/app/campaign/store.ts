import { create } from 'zustand';
import { isBetter, isSameRecording, mergeRows, type SavedRow } from '../../health/campaignFile';
import { rowOf } from '../../health/campaignRow';
import type { Judged } from '../../health/judge';
import { smallPortrait } from '../../health/portrait';
import type { CampaignRow } from '../../model/campaign';
import type { Portrait } from '../../model/portrait';
import { sharpenedWhenIdle } from '../health/sharpening';
import { useVerdicts } from '../health/store';
import { useThresholds } from '../health/thresholdsStore';
import { notify } from '../shell/notices';
import { watchStored } from '../storage';
import { KeptRows, ROWS } from './keptRows';
import { useSamples } from './samples';

/** A new row or verdict is stored soon. A row that merely grows, as in a scan or while it is followed, can wait. */
const STORE_WITHIN_MS = { news: 1000, growth: 60_000 };

export interface Entry {
  key: string;
  row: CampaignRow;
  /** The recording's id, while its card is open. */
  openId?: string;
}

type Remarks = Pick<CampaignRow, 'note' | 'typedPosition'>;

/** `unreadable` counts stored rows that are damaged or from a newer Tracedrop. They are left as they are. */
export const useCampaign = create<{ entries: Entry[]; unreadable: number }>(() => ({ entries: [], unreadable: 0 }));

const kept = new KeptRows();
/** By the id of an open recording. */
let open = new Map<string, { judged: Judged; entry: Entry }>();
/** Final verdicts whose portraits are yet to be made, by key. */
const unportrayed = new Map<string, Judged>();
const timers = new Map<number, ReturnType<typeof setTimeout>>();
const complaints = new Set<string>();

function complain(message: string): void {
  if (!complaints.has(message)) notify(message);
  complaints.add(message);
}

function store(): void {
  for (const timer of timers.values()) clearTimeout(timer);
  timers.clear();
  const problem = kept.store();
  for (const [key, judged] of unportrayed) portray(key, judged);
  unportrayed.clear();
  if (problem) complain(`The campaign could not be kept: ${problem}. Save it to a file from the overview.`);
  else if (kept.portraits.unstored.size > 0)
    complain('The browser has no room for the envelopes of all rows. Save the campaign to a file to keep them.');
  publish();
}

function portray(key: string, judged: Judged): void {
  kept.portraits.set(key, smallPortrait(judged));
  void sharpenedWhenIdle(judged).then((sharp) => {
    if (sharp !== judged && kept.rows.has(key)) kept.portraits.set(key, smallPortrait(sharp));
  });
}

/** What was kept of a recording for the time when its card is out. */
export function portraitOf({ key }: Entry): Portrait | undefined {
  const judged = unportrayed.get(key);
  return judged ? smallPortrait(judged) : kept.portraits.get(key);
}

const entriesOfKept = new WeakMap<CampaignRow, Entry>();

/** Entries that have not changed stay the same objects, so that their table rows are not drawn again. */
function publish(): void {
  const live = new Map<string, Entry>();
  for (const one of open.values()) {
    const { key, row } = one.entry;
    const { note, typedPosition } = kept.rows.get(key) ?? row;
    if (note !== row.note || typedPosition !== row.typedPosition)
      one.entry = { ...one.entry, row: { ...row, note, typedPosition } };
    live.set(key, one.entry);
  }
  const absent = [...kept.rows].flatMap(([key, row]) => {
    if (!entriesOfKept.has(row)) entriesOfKept.set(row, { key, row });
    return live.has(key) ? [] : entriesOfKept.get(row)!;
  });
  useCampaign.setState({ entries: [...live.values(), ...absent], unreadable: kept.unreadable.size });
}

/** A first look may match the stored row of another visit to the station, which the recording's true times reveal. */
function belongsToAnother({ key, row: before }: Entry, row: CampaignRow): boolean {
  const stored = kept.rows.get(key);
  return before.provisional && stored?.provisional === false && !isSameRecording(row, stored);
}

function drop(key: string): void {
  kept.remove(key);
  unportrayed.delete(key);
}

/** A built-in sample is kept only for the sake of what the user wrote on it. */
function keepOpen({ key, row }: Entry, judged: Judged): void {
  const old = kept.rows.get(key);
  const { note, typedPosition } = old ?? row;
  if (useSamples.getState().ids.has(row.recordingId) && !note && !typedPosition) return drop(key);
  // A card that returns, and is pulled before it is read, keeps its final verdict.
  if (old && !old.provisional && row.provisional) return;
  kept.set(key, { ...row, note, typedPosition });
  if (!row.provisional) unportrayed.set(key, judged);
  const grown =
    old?.grade === row.grade && old.provisional === row.provisional && old.judgedAt >= performance.timeOrigin;
  const delay = STORE_WITHIN_MS[grown ? 'growth' : 'news'];
  if (!timers.has(delay)) timers.set(delay, setTimeout(store, delay));
}

function takeVerdicts(all: ReadonlyMap<string, Judged>): void {
  const before = open;
  open = new Map();
  const taken = new Set([...before].flatMap(([id, { entry }]) => (all.has(id) ? entry.key : [])));
  for (const [id, judged] of all) {
    const known = before.get(id);
    if (known?.judged === judged) {
      open.set(id, known);
      continue;
    }
    const row = rowOf(judged, useThresholds.getState().thresholds, Date.now());
    const key = known && !belongsToAnother(known.entry, row) ? known.entry.key : kept.keyFor(row, taken);
    const entry = { key, row, openId: id };
    taken.add(key);
    open.set(id, { judged, entry });
    keepOpen(entry, judged);
  }
  if ([...before.keys()].some((id) => !all.has(id))) store();
  else publish();
}

export function remark({ key, row, openId = '' }: Entry, remarks: Partial<Remarks>): void {
  kept.set(key, { ...(kept.rows.get(key) ?? row), ...remarks });
  const judged = open.get(openId)?.judged;
  if (judged && !row.provisional && !kept.portraits.get(key)) unportrayed.set(key, judged);
  store();
}

/** Gives how many were new. */
export function mergeIn(rows: readonly SavedRow[]): number {
  store();
  const before = kept.rows.size;
  const taken = new Set<string>();
  for (const { portrait, ...row } of rows) {
    const key = kept.keyFor(row, taken);
    const mine = kept.rows.get(key);
    taken.add(key);
    kept.set(key, mine ? mergeRows(mine, row) : row);
    if (portrait && (!mine || isBetter(row, mine) || !kept.portraits.get(key))) kept.portraits.set(key, portrait);
  }
  store();
  return kept.rows.size - before;
}

export function forget(entries: readonly Entry[]): void {
  for (const { key } of entries) drop(key);
  publish();
}

/** Another tab cannot know which cards are open in this one, so their rows come back if it removes them. */
function takeChange(key: string | undefined): void {
  if (key === undefined) kept.loadAll();
  else kept.load(key.slice(ROWS.length));
  for (const { entry, judged } of open.values()) if (!kept.rows.has(entry.key)) keepOpen(entry, judged);
  publish();
}

export function keepCampaign(): void {
  takeChange(undefined);
  watchStored(ROWS, takeChange);
  useVerdicts.subscribe(({ judged }) => takeVerdicts(judged));
  useSamples.subscribe(({ ids }) => {
    for (const [id, { entry, judged }] of open) if (ids.has(id)) keepOpen(entry, judged);
  });
  addEventListener('pagehide', store);
  document.addEventListener('visibilitychange', () => document.hidden && store());
}
