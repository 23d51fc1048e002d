import * as v from 'valibot';
import { ROW_FIELDS } from '../model/campaign';
import { ReportSnapshotSchema } from '../model/reportSnapshot';
import { jsonObject, parseAs } from '../model/schema';
import { parseVersioned } from './savedFile';

/** Rows of version 1 have no report snapshots. */
const VERSION = 2;
const KIND = 'campaign';

/** In a file, a row's report snapshot is called `portrait`. */
const RowsSchema = v.array(jsonObject({ ...ROW_FIELDS, portrait: v.optional(ReportSnapshotSchema) }));

export type SavedRow = v.InferOutput<typeof RowsSchema>[number];

/** All rows, or an error that says which one is damaged. */
export function parseCampaignFile(text: string): SavedRow[] {
  return parseAs(RowsSchema, parseVersioned(text, KIND, VERSION).rows, ({ path: [row, field] }) => {
    if (row === undefined) return 'it has no "rows" list';
    return `row ${Number(row) + 1} ${field ? `has no valid "${field}"` : 'is no object'}`;
  });
}

export function campaignFile(rows: readonly SavedRow[]): string {
  const lines = rows.map((row) => JSON.stringify(row)).join(',\n');
  return `{"tracedrop":"${KIND}","version":${VERSION},"rows":[\n${lines}\n]}\n`;
}
