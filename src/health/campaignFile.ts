import * as v from 'valibot';
import { ROW_FIELDS } from '../model/campaign';
import { usesSheet } from '../model/campaignSheet';
import { type KeptEvents, KeptEventsSchema } from '../model/keptEvents';
import { ReportSnapshotSchema } from '../model/reportSnapshot';
import { jsonObject, parseAs, problemText } from '../model/schema';
import { type ListRow, ListRowSchema } from '../model/stationList';
import { parseVersioned } from './savedFile';

/** Rows of version 1 have no report snapshots. Version 3 is written only where version 2 would lose something. */
const VERSION = 3;
const KIND = 'campaign';

/** In a file, a row's report snapshot is called `portrait`. */
const RowsSchema = v.array(jsonObject({ ...ROW_FIELDS, portrait: v.optional(ReportSnapshotSchema) }));

const WaitingSchema = v.array(ListRowSchema);

export type SavedRow = v.InferOutput<typeof RowsSchema>[number];

/** All rows, or an error that says which one is damaged. */
export function parseCampaignFile(text: string): SavedRow[] {
  return parseAs(RowsSchema, parseVersioned(text, KIND, VERSION).rows, ({ path: [row, field] }) => {
    if (row === undefined) return 'it has no "rows" list';
    return `row ${Number(row) + 1} ${field ? `has no valid "${field}"` : 'is no object'}`;
  });
}

/** The rows of station lists that wait for their cards. */
export function parseWaitingRows(text: string): ListRow[] {
  const { stations = [] } = parseVersioned(text, KIND, VERSION);
  return parseAs(WaitingSchema, stations, () => 'its "stations" are damaged');
}

/** Lists of events, and picks by hand. */
export function parseCampaignEvents(text: string): KeptEvents {
  const { events = { lists: [], picks: [] } } = parseVersioned(text, KIND, VERSION);
  return parseAs(KeptEventsSchema, events, (problem) => `its "events" are damaged: ${problemText(problem)}`);
}

export function campaignFile(rows: readonly SavedRow[], waiting: readonly ListRow[] = [], kept?: KeptEvents): string {
  const version = kept || waiting.length > 0 || rows.some(usesSheet) ? VERSION : 2;
  const events = kept ? `,\n"events":${JSON.stringify(kept)}` : '';
  const stations = waiting.length > 0 ? `,"stations":${JSON.stringify(waiting)}` : '';
  const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
  return `{"tracedrop":"${KIND}","version":${version},"rows":[\n${lines}\n]${stations}${events}}\n`;
}
