import type { CampaignRow, Remarks } from '../model/campaign';
import { factsInFiles, remarksFor, sheetOf, sheetText, TYPED_FIELD_OF } from '../model/campaignSheet';
import { groupBy } from '../model/collections';
import { SHEET_FIELDS, type StationFacts } from '../model/station';
import { isSameStation, type ListRow, matchRows } from '../model/stationList';
import { contentHash } from '../parsers/contentId';

/** Copies the rows of station lists into the campaign's typed fields. */

export interface Taken {
  /** By key, the campaign's rows that changed. */
  changes: Map<string, Partial<Remarks>>;
  /** All list rows, with those marked that a recording took. */
  kept: ListRow[];
  /** How many recordings have a row. */
  served: number;
  /** How many values that were typed by hand became rivals. */
  displaced: number;
  doubts: string[];
}

/**
 * Only what the list says anew counts, so that dropping it again undoes no edit. A value that was typed by hand gives
 * way, and stays as a rival.
 */
export function withListRow(row: CampaignRow, facts: StationFacts): { changes: Partial<Remarks>; displaced: number } {
  const [typed, inFiles, { listed = {} }] = [sheetOf(row), factsInFiles(row), row];
  const [fresh, rivals]: [StationFacts, Remarks['rivals']] = [{}, {}];
  for (const field of SHEET_FIELDS) {
    const [given, own, last] = [facts, typed, listed].map((one) => sheetText(field, one[field]));
    const isOwnCode = !own && (field === 'network' || field === 'station') && given === inFiles[field];
    if (!given || given === last || isOwnCode) continue;
    Object.assign(fresh, { [field]: facts[field] });
    const name = TYPED_FIELD_OF[field];
    if (own && own !== last && own !== given)
      Object.assign(rivals, { [name]: [row[name], ...(row.rivals?.[name] ?? [])] });
  }
  const displaced = Object.keys(rivals).length;
  const changes = {
    ...remarksFor(fresh),
    listed: { ...listed, ...fresh },
    rivals: displaced > 0 ? { ...row.rivals, ...rivals } : row.rivals,
  };
  return { changes, displaced };
}

/** Tells a list that comes again, as it does whenever its folder is opened. */
export function listHash(rows: readonly ListRow[]): string {
  return contentHash(JSON.stringify(rows));
}

/** The earlier rows, but for those of the same file that the `fresh` ones supersede. */
export function withFreshRows(kept: readonly ListRow[], fresh: readonly ListRow[]): ListRow[] {
  const supersedes = isSameStation(fresh);
  return [...kept.filter((row) => row.list !== fresh[0]?.list || !supersedes(row)), ...fresh];
}

/**
 * Gives the `first` list rows, list by list, to the campaign's rows that are `due`. Those then look again among all that
 * wait, since one list may have given a serial the station by which another knows it.
 */
export function takeRows(
  campaign: ReadonlyMap<string, CampaignRow>,
  kept: readonly ListRow[],
  first: readonly ListRow[],
  isDue: (key: string) => boolean,
): Taken {
  const rows = new Map(campaign);
  const taken: Taken = { changes: new Map(), kept: [], served: 0, displaced: 0, doubts: [] };
  const takers = new Map<ListRow, string>();
  const served = new Set<string>();
  const offer = (all: readonly ListRow[], takes: (key: string) => boolean) => {
    for (const list of groupBy(all, (row) => row.list).values()) {
      const matches = matchRows(
        list,
        Array.from(rows, ([key, row]) => ({ ...row, key })),
      );
      if (all === first)
        taken.doubts.push(...matches.doubts.flatMap(({ text, of }) => (of.some(({ key }) => takes(key)) ? text : [])));
      for (const [{ key, recordingId }, listRow] of matches.rows) {
        if (!takes(key)) continue;
        const { changes, displaced } = withListRow(rows.get(key)!, listRow.facts);
        rows.set(key, { ...rows.get(key)!, ...changes });
        taken.changes.set(key, { ...taken.changes.get(key), ...changes });
        taken.displaced += displaced;
        takers.set(listRow, recordingId);
        served.add(key);
      }
    }
  };
  offer(first, isDue);
  const offered = new Set(takers.keys());
  offer(
    kept.filter((row) => !row.takenBy && !offered.has(row)),
    (key) => served.has(key),
  );
  const marked = kept.map((row) => (takers.has(row) ? { ...row, takenBy: takers.get(row) } : row));
  return { ...taken, kept: marked, served: served.size };
}
