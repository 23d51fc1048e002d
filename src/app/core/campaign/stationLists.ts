import * as v from 'valibot';
import { create } from 'zustand';
import { listHash, type Taken, takeRows, withFreshRows, withListRow } from '../../../health/campaignLists';
import { sortedKeys } from '../../../health/campaignSensors';
import { type StationReading, StationReadingSchema } from '../../../io/typed/stationColumns';
import type { CampaignRow, Remarks } from '../../../model/campaign';
import { remarksFor, TYPED_FIELD_OF } from '../../../model/campaignSheet';
import { groupBy } from '../../../model/collections';
import { jsonObject, texts, tryParse } from '../../../model/schema';
import {
  isSameStation,
  type ListRow,
  ListRowSchema,
  listRowsText,
  matchRows,
  MAX_LIST_ROWS,
} from '../../../model/stationList';
import { counted, listed } from '../../../model/wording';
import { notify, offerUndo } from '../base/notices';
import { announce, type Outcome } from '../base/outcomes';
import { isStored, readStored, UNREADABLE, watchStored, writeStored } from '../base/storage';
import { ask } from '../engine/client';
import { useSamples } from '../library/samples';
import { onStationXml } from '../opening/opening';
import { type Entry, preset, remarkAll, useCampaign } from './store';

/** The rows of the station lists that were loaded. They are kept for the cards that come later. */

const KEY = 'stations';
const VERSION = 1;
const MAX_REMEMBERED = 50;

const KeptSchema = jsonObject({
  rows: v.array(ListRowSchema),
  /** How the user said that a list is to be read, by its name and headings. */
  readings: v.array(jsonObject({ of: v.string(), reading: StationReadingSchema })),
  /** A hash of each list that was loaded. */
  loaded: texts,
});

type Kept = v.InferOutput<typeof KeptSchema>;

export const useStationLists = create<Kept>(() => ({ rows: [], readings: [], loaded: [] }));

/** The rows without a list's values that were offered the waiting rows. One that was provisional is offered them again. */
let offered = new Set<string>();

/** By a list's name, what undoes it, for the cards that came after it too. */
const takeBacks = new Map<string, (() => void)[]>();

const isAlike = (a: unknown, b: unknown) => JSON.stringify(a, sortedKeys) === JSON.stringify(b, sortedKeys);
const stored = () => tryParse(KeptSchema, readStored(KEY, VERSION));

function keep(changes: Partial<Kept>): void {
  useStationLists.setState({ ...changes, ...(changes.rows && { rows: changes.rows.slice(-MAX_LIST_ROWS) }) });
  const problem = isStored(KEY) && !stored() ? UNREADABLE : writeStored(KEY, VERSION, useStationLists.getState());
  if (problem) notify(`The rows that wait for their cards last only until the page is closed: ${problem}.`);
}

export function keepReading(of: string, reading: StationReading): void {
  const others = useStationLists.getState().readings.filter((one) => one.of !== of);
  keep({ readings: [...others, { of, reading }].slice(-MAX_REMEMBERED) });
}

function hasCodesOf({ facts }: ListRow, entries: readonly Entry[]): boolean {
  return entries.some(({ row }) => row.network === facts.network && row.station === facts.station);
}

/** The rows that no recording has taken. */
export function waitingRows(rows = useStationLists.getState().rows, { entries } = useCampaign.getState()): ListRow[] {
  return rows.filter((row) => !row.takenBy && !(row.fromXml && hasCodesOf(row, entries)));
}

function campaignRows(): Map<string, CampaignRow> {
  return new Map(useCampaign.getState().entries.map(({ key, row }) => [key, row]));
}

/** Applies the changes, and gives a function that takes back those that were not edited since. */
function commit(changes: Taken['changes'], rows: ListRow[]): () => void {
  const [before, listsBefore] = [campaignRows(), useStationLists.getState().rows];
  keep({ rows });
  remarkAll(changes);
  return () => {
    const now = campaignRows();
    const restored = [...changes].flatMap(([key, made]): [string, Partial<Remarks>][] => {
      const [old, row] = [before.get(key)!, now.get(key)];
      const fields = [...Object.values(TYPED_FIELD_OF), 'listed', 'rivals'] as const;
      const untouched = fields.filter((field) => field in made && isAlike(row?.[field], made[field]));
      return row ? [[key, Object.fromEntries(untouched.map((field) => [field, old[field]]))]] : [];
    });
    const wasThere = isSameStation(rows);
    keep({ rows: [...listsBefore, ...useStationLists.getState().rows.filter((row) => !wasThere(row))] });
    remarkAll(restored);
  };
}

/**
 * Takes in the rows of a list. `how` says how it was read. One that was loaded before serves only the cards that have no
 * row yet, unless the user `insists`, since a newer list may have followed it.
 */
export function addList(
  fresh: readonly ListRow[],
  how: readonly string[] = [],
  insists = false,
): Outcome & { served: number } {
  const [{ rows, loaded }, campaign] = [useStationLists.getState(), campaignRows()];
  const [name, hash] = [fresh[0]!.list, listHash(fresh)];
  const isRepeat = loaded.includes(hash) && !insists;
  const isKnown = isSameStation(rows);
  const all = isRepeat ? [...rows, ...fresh.filter((row) => !isKnown(row))] : withFreshRows(rows, fresh);
  const { changes, kept, served, displaced, doubts } = takeRows(
    campaign,
    all,
    isRepeat ? all : fresh,
    (key) => !(isRepeat && campaign.get(key)!.listed),
  );
  if (!isRepeat) keep({ loaded: [...loaded, hash].slice(-MAX_REMEMBERED) });
  const steps = [commit(changes, kept)];
  if (isRepeat)
    return { text: `${name} was loaded before. What has changed in the station sheet since then stays.`, served };
  takeBacks.set(name, steps);
  const waiting = waitingRows(kept.slice(-fresh.length));
  const sentences = [
    served > 0 ? `${name} is in the station sheet, for ${counted(served, 'recording')}.` : `${name}:`,
    waiting.length > 0 &&
      `${counted(waiting.length, 'row matches', 'rows match')} no recording yet, and will wait: ${listRowsText(waiting)}.`,
    displaced > 0 && `It replaces ${counted(displaced, 'value')} that you typed, which the sheet still offers.`,
    ...doubts.slice(0, 3),
    ...how,
  ];
  const undo = () => {
    for (const takeBack of steps.splice(0).reverse()) takeBack();
    keep({ loaded: useStationLists.getState().loaded.filter((one) => one !== hash) });
    return `${name} was taken out of the station sheet.`;
  };
  return { text: sentences.filter(Boolean).join(' '), undo, served };
}

/** A sample's own list. Its cruise is left out, since the user's rows would take that name. */
export function addSampleList(rows: readonly ListRow[]): void {
  const { ids } = useSamples.getState();
  const samples = [...useCampaign.getState().open].flatMap(([id, { row }]) => (ids.has(id) ? { ...row, id } : []));
  preset(
    Array.from(matchRows(rows, samples).rows, ([{ id }, { facts }]) => [
      id,
      remarksFor({ ...facts, cruise: undefined }),
    ]),
  );
}

/** From a campaign file. Rows that are known already stay as they are. */
export function mergeWaiting(theirs: readonly ListRow[]): void {
  const { rows } = useStationLists.getState();
  const isKnown = isSameStation(rows);
  const fresh = theirs.filter((row) => !isKnown(row));
  if (fresh.length === 0) return;
  keep({ rows: [...rows, ...fresh] });
  offered.clear();
}

/** For a row that the user matched by hand. */
export function giveListRow({ key, row }: Entry, given: ListRow): void {
  const rows = useStationLists
    .getState()
    .rows.map((one) => (one === given ? { ...one, takenBy: row.recordingId } : one));
  const takeBack = commit(new Map([[key, withListRow(row, given.facts).changes]]), rows);
  offerUndo(`${row.name} has the row of ${listRowsText([given])}.`, () => {
    takeBack();
    return 'The row waits again.';
  });
}

export function forgetWaiting(): void {
  const gone = waitingRows();
  keep({ rows: useStationLists.getState().rows.filter((row) => !gone.includes(row)) });
  offerUndo(`${counted(gone.length, 'waiting row')} removed.`, () => {
    mergeWaiting(gone);
    return `${counted(gone.length, 'row is', 'rows are')} waiting again.`;
  });
}

/** Gives cards that are new to the campaign the rows that waited for them. */
function serveNewCards(due: ReadonlySet<string>): void {
  const { rows } = useStationLists.getState();
  const { changes, kept, served, doubts } = takeRows(campaignRows(), rows, rows, (key) => due.has(key));
  const { entries } = useCampaign.getState();
  if (entries.some(({ key, openId }) => openId && due.has(key))) for (const doubt of doubts.slice(0, 2)) notify(doubt);
  if (served === 0) return;
  const takeBack = commit(changes, kept);
  takeBacks.get(kept.find((row, i) => row !== rows[i])?.list ?? '')?.push(takeBack);
  const names = entries.flatMap(({ key, row }) => (changes.has(key) ? row.name : []));
  notify(`${listed(names, 4)} got ${served > 1 ? 'their rows' : 'its row'} of the station sheet.`);
}

/** A file that serves recordings by their own codes is a response file and no more. Gives whether any other served. */
async function takeStationXml(drop: number): Promise<boolean> {
  const all = await ask(({ stations }) => stations.listedIn(drop));
  const { entries } = useCampaign.getState();
  const outcomes = Array.from(groupBy(all, ({ list }) => list).values())
    .filter((rows) => !rows.some((row) => hasCodesOf(row, entries)))
    .map((rows) => addList(rows));
  const served = outcomes.filter((one) => one.served > 0);
  announce(served);
  return served.length > 0;
}

export function keepStationLists(): void {
  const load = () => useStationLists.setState(stored() ?? {});
  load();
  watchStored(KEY, load);
  onStationXml(takeStationXml);
  const offer = () => {
    const { ids } = useSamples.getState();
    const bare = useCampaign.getState().entries.filter(({ row, openId = '' }) => !row.listed && !ids.has(openId));
    const stateOf = ({ key, row }: Entry) => `${key} ${row.provisional}`;
    const due = bare.filter((entry) => !offered.has(stateOf(entry)));
    offered = new Set(bare.map(stateOf));
    if (due.length > 0 && useStationLists.getState().rows.length > 0) serveNewCards(new Set(due.map(({ key }) => key)));
  };
  useCampaign.subscribe(() => queueMicrotask(offer));
}
