import type { SavedRow } from '../../../health/campaignFile';
import { rowOf } from '../../../health/campaignRow';
import type { Judged } from '../../../health/judge';
import { smallSnapshot } from '../../../health/reportSnapshot';
import { goodToOf } from '../../../health/soundingSummary';
import { responseText } from '../../../model/calibration';
import { type Remarks, stationOf } from '../../../model/campaign';
import { mainNoiseChannels } from '../../../model/noise';
import type { ReportSnapshot } from '../../../model/reportSnapshot';
import { counted } from '../../../model/wording';
import { noiseWhenIdle, sharpenedAfterScans } from './sharpening';
import { summaryOf, useSoundings } from './soundings';
import { useVerdicts } from './verdicts';
import { useThresholds } from './thresholds';
import { requestPersistence } from '../base/persistence';
import { notify, offerUndo } from '../base/notices';
import { watchStored } from '../base/storage';
import { type Entry, publishEntries } from './entries';
import { ROWS } from './keptRows';
import { CampaignRecord, type MergeOutcome } from './record';
import { useSamples } from '../library/samples';

export { type Entry, useCampaign } from './entries';

/** A new verdict is stored soon. A row that merely grows, as in a scan or while it is followed, can wait. */
const STORE_WITHIN_MS = { news: 1000, growth: 60_000 };

const record = new CampaignRecord({
  isSample: (id) => useSamples.getState().ids.has(id),
  onJoin: (row) =>
    notify(`Earlier rows of ${stationOf(row)} were parts of one recording. They are joined, with their notes.`),
});
const { kept } = record;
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
  for (const [key, judged] of record.pendingSnapshots) keepSnapshot(key, judged);
  record.pendingSnapshots.clear();
  if (problem) complain(`The campaign could not be kept: ${problem}. Save it to a file from the overview.`);
  else if (kept.snapshots.unstored.size > 0)
    complain('The browser has no room for the envelopes of all rows. Save the campaign to a file to keep them.');
  publish();
}

function storeWithin(delayMs: number): void {
  if (!timers.has(delayMs)) timers.set(delayMs, setTimeout(store, delayMs));
}

/** While a station's remote is closed, its row keeps the curve that was made with it. */
function hasNewSounding(id: string, key: string): boolean {
  const { sounding, absentRemote } = useSoundings.getState().byId.get(id) ?? {};
  return sounding !== undefined && !(absentRemote && kept.snapshots.get(key)?.sounding);
}

function keepSnapshot(key: string, judged: Judged): void {
  const { id } = judged.recording;
  const sounding = hasNewSounding(id, key) ? summaryOf(id) : undefined;
  // The noise takes a while to compute, and the card may be closed before that. The last one serves until then.
  const stored = () => kept.snapshots.get(key);
  const keep = (one: Judged, fresh?: typeof sounding) => {
    const last = stored();
    const later = { noise: last?.noise, noiseBasis: last?.noiseBasis, sounding: fresh ?? last?.sounding };
    kept.snapshots.set(key, { ...smallSnapshot(one), ...later });
  };
  keep(judged, sounding);
  void sharpenedAfterScans(judged).then((sharp) => {
    if (sharp !== judged && kept.rows.has(key)) keep(sharp);
  });
  void noiseWhenIdle(judged, stored).then((noise) => {
    const snapshot = noise && stored();
    if (snapshot) kept.snapshots.set(key, { ...snapshot, ...noise });
  });
}

/** What the report shows of a recording that is no longer open. */
export function snapshotOf({ key }: Entry): ReportSnapshot | undefined {
  return record.snapshotOf(key);
}

const publish = () => publishEntries(record);

/** What the user chose that changes a snapshot's noise, which must be computed again while the card is still open. */
function choicesIn({ recording, examination: { deployed } }: Judged): string {
  return JSON.stringify([
    mainNoiseChannels(recording).map(responseText),
    deployed?.source === 'typed' && deployed.span,
  ]);
}

function takeVerdicts(all: ReadonlyMap<string, Judged>): void {
  const closed = [...record.open.keys()].filter((id) => !all.has(id));
  for (const id of closed) record.open.delete(id);
  for (const [id, judged] of all) {
    const before = record.open.get(id);
    if (before?.judged === judged) continue;
    const { row, stands } = record.judge(judged, {
      ...rowOf(judged, useThresholds.getState().thresholds, Date.now()),
      goodTo: before?.row.goodTo,
    });
    const grown = before?.stands && before.row.grade === row.grade && before.row.provisional === row.provisional;
    const isAsBefore = grown && choicesIn(before.judged) === choicesIn(judged);
    if (stands) storeWithin(STORE_WITHIN_MS[isAsBefore ? 'growth' : 'news']);
  }
  if (closed.length > 0) store();
  else publish();
}

function takeSounding(id: string): void {
  const open = record.open.get(id);
  if (!open || !hasNewSounding(id, open.key)) return;
  record.judge(open.judged, { ...open.row, goodTo: goodToOf(useSoundings.getState().byId.get(id)!.sounding) });
  store();
}

/** Stores at once, so that a reload loses no key stroke. */
export function remark({ key }: Entry, changes: Partial<Remarks>): void {
  remarkAll([[key, changes]]);
}

/** For several rows at once, by key. */
export function remarkAll(all: Iterable<readonly [string, Partial<Remarks>]>): void {
  for (const [key, changes] of all) record.remark(key, changes);
  requestPersistence();
  store();
}

/** Gives open samples, by id, values that are shown and not stored. */
export function preset(all: Iterable<readonly [string, Partial<Remarks>]>): void {
  for (const [id, remarks] of all) {
    const open = record.open.get(id);
    if (open) record.presets.set(id, { ...open.row, ...remarks });
  }
  publish();
}

export function rowsToSave(entries: readonly Entry[]): SavedRow[] {
  const rows = entries.map(({ key, row }) => record.share(key, row));
  store();
  return rows;
}

export function mergeIn(rows: readonly SavedRow[]): MergeOutcome {
  store();
  record.load();
  const outcome = record.merge(rows);
  requestPersistence();
  store();
  return outcome;
}

/** Removes rows without a notice, and returns them. */
export function forget(entries: readonly Entry[]): SavedRow[] {
  const rows = entries.flatMap(({ key }) => record.remove(key) ?? []);
  publish();
  return rows;
}

/** For the user's own removals, which can be undone. */
export function removeRows(entries: readonly Entry[]): void {
  const rows = forget(entries);
  const what = rows.length === 1 ? `The row of ${stationOf(rows[0]!)}` : counted(rows.length, 'row');
  offerUndo(`${what} ${rows.length === 1 ? 'was' : 'were'} removed.`, () => {
    for (const row of rows) record.restore(row);
    store();
    return `${what} ${rows.length === 1 ? 'is' : 'are'} back.`;
  });
}

/** Gives a row the verdict on the open part of its recording, as when the time on deck was cut off on purpose. */
export function judgeByOpen({ openId = '', row }: Entry): void {
  const takeBack = record.overrule(openId);
  store();
  offerUndo(`The row of ${stationOf(row)} now has the verdict on what is open.`, () => {
    takeBack();
    store();
    return `The earlier verdict on ${stationOf(row)} is back.`;
  });
}

export function keepCampaign(): void {
  const load = (key?: string) => {
    record.load(key?.slice(ROWS.length));
    publish();
  };
  load();
  watchStored(ROWS, load);
  useVerdicts.subscribe(({ judged }) => takeVerdicts(judged));
  useSoundings.subscribe(({ byId }, before) => {
    for (const [id, known] of byId) if (known !== before.byId.get(id)) takeSounding(id);
  });
  useSamples.subscribe(({ ids }) => {
    for (const [id, { judged, row }] of record.open) if (ids.has(id)) record.judge(judged, row);
  });
  addEventListener('pagehide', store);
  document.addEventListener('visibilitychange', () => document.hidden && store());
}
