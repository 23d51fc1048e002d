import { create } from 'zustand';
import { CAMPAIGN_VERSION, isSameRecording, mergeRows, parseRow } from '../../health/campaignFile';
import { rowOf } from '../../health/campaignRow';
import type { Judged } from '../../health/judge';
import type { CampaignRow } from '../../model/campaign';
import { useVerdicts } from '../health/store';
import { useThresholds } from '../health/thresholdsStore';
import { notify } from '../shell/notices';
import { readStored, removeStored, storedKeys, writeStored } from '../storage';

/** Each row has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'campaign.';
/** A row that keeps changing, as in a scan, is stored this often. */
const STORE_INTERVAL_MS = 1000;

export interface Entry {
  key: string;
  row: CampaignRow;
  /** The recording's id, while its card is open. */
  openId?: string;
}

type Remarks = Pick<CampaignRow, 'note' | 'typedPosition'>;

/** `unreadable` counts stored rows that are damaged or from a newer Tracedrop. They are left as they are. */
export const useCampaign = create<{ entries: Entry[]; unreadable: number }>(() => ({ entries: [], unreadable: 0 }));

/** What outlasts the card, by key. */
const kept = new Map<string, CampaignRow>();
const unreadable = new Set<string>();
const unstored = new Set<string>();
/** By the id of an open recording. */
let open = new Map<string, { key: string; judged: Judged; entry: Entry }>();
let timer: ReturnType<typeof setTimeout> | undefined;
let complained = false;

function load(key: string): void {
  kept.delete(key);
  unreadable.delete(key);
  try {
    kept.set(key, parseRow(readStored(key, CAMPAIGN_VERSION)));
  } catch {
    if (storedKeys(key).includes(key)) unreadable.add(key);
  }
}

function store(): void {
  clearTimeout(timer);
  timer = undefined;
  for (const key of unstored) {
    const problem = writeStored(key, CAMPAIGN_VERSION, kept.get(key)!);
    if (!problem) unstored.delete(key);
    else if (!complained) notify(`The campaign could not be kept: ${problem}. Save it to a file from the overview.`);
    complained ||= problem !== undefined;
  }
}

function keep(key: string, row: CampaignRow): void {
  kept.set(key, row);
  unstored.add(key);
  timer ??= setTimeout(store, STORE_INTERVAL_MS);
}

function keyFor(row: CampaignRow, taken: ReadonlySet<string> = new Set()): string {
  for (const [key, other] of kept) if (!taken.has(key) && isSameRecording(row, other)) return key;
  let key = GROUP + row.recordingId;
  for (let copy = 2; kept.has(key) || unreadable.has(key); copy++) key = `${GROUP}${row.recordingId} ${copy}`;
  return key;
}

const entriesOfKept = new WeakMap<CampaignRow, Entry>();

/** Entries that have not changed stay the same objects, so that their table rows are not drawn again. */
function publish(): void {
  const live = new Map<string, Entry>();
  for (const one of open.values()) {
    const { note = '', typedPosition } = kept.get(one.key) ?? {};
    const { row } = one.entry;
    if (note !== row.note || typedPosition !== row.typedPosition)
      one.entry = { ...one.entry, row: { ...row, note, typedPosition } };
    live.set(one.key, one.entry);
  }
  const absent = [...kept].flatMap(([key, row]) => {
    if (!entriesOfKept.has(row)) entriesOfKept.set(row, { key, row });
    return live.has(key) ? [] : entriesOfKept.get(row)!;
  });
  useCampaign.setState({ entries: [...live.values(), ...absent], unreadable: unreadable.size });
}

/** A first look may match the stored row of another visit to the station, which the recording's true times reveal. */
function belongsToAnother({ key, row: before }: Entry, row: CampaignRow): boolean {
  const stored = kept.get(key);
  return before.provisional && stored?.provisional === false && !isSameRecording(row, stored);
}

function takeVerdicts(all: ReadonlyMap<string, Judged>): void {
  const before = open;
  open = new Map();
  const taken = new Set([...before].flatMap(([id, { key }]) => (all.has(id) ? key : [])));
  for (const [id, judged] of all) {
    const known = before.get(id);
    if (known?.judged === judged) {
      open.set(id, known);
      continue;
    }
    const row = rowOf(judged, useThresholds.getState().thresholds, Date.now());
    const key = known && !belongsToAnother(known.entry, row) ? known.key : keyFor(row, taken);
    const old = kept.get(key);
    taken.add(key);
    open.set(id, { key, judged, entry: { key, row, openId: id } });
    // A card that returns, and is pulled before it is read, keeps its final verdict.
    if (!old || old.provisional || !row.provisional)
      keep(key, { ...row, note: old?.note ?? '', typedPosition: old?.typedPosition });
  }
  publish();
}

export function remark({ key, row }: Entry, remarks: Partial<Remarks>): void {
  keep(key, { ...(kept.get(key) ?? row), ...remarks });
  store();
  publish();
}

/** Gives how many were new. */
export function mergeIn(rows: readonly CampaignRow[]): number {
  const before = kept.size;
  const taken = new Set<string>();
  for (const row of rows) {
    const key = keyFor(row, taken);
    const mine = kept.get(key);
    taken.add(key);
    keep(key, mine ? mergeRows(mine, row) : row);
  }
  store();
  publish();
  return kept.size - before;
}

export function forget(entries: readonly Entry[]): void {
  for (const { key } of entries) {
    kept.delete(key);
    unstored.delete(key);
    removeStored(key);
  }
  publish();
}

/** Another tab's change. Where a newer verdict waits to be stored here, it takes on that tab's remarks. */
function reload(key: string): void {
  const waiting = unstored.has(key) ? kept.get(key) : undefined;
  load(key);
  const { note = '', typedPosition } = kept.get(key) ?? waiting ?? {};
  if (waiting && !unreadable.has(key)) kept.set(key, { ...waiting, note, typedPosition });
  else unstored.delete(key);
  publish();
}

export function keepCampaign(): void {
  for (const key of storedKeys(GROUP)) load(key);
  publish();
  useVerdicts.subscribe(({ judged }) => takeVerdicts(judged));
  addEventListener('pagehide', store);
  addEventListener('storage', ({ key }) => {
    if (key?.includes(GROUP)) reload(key.slice(key.indexOf(GROUP)));
  });
}
