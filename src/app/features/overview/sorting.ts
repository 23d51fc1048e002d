import { type CampaignRow, measureOf, stationOf, worstReason } from '../../../model/campaign';
import { GRADES } from '../../../model/verdict';
import { compareNames } from '../../../model/wording';
import type { Entry } from '../../core/campaign/store';

/** Each column's title, and what it sorts by. */
export const COLUMNS = {
  Verdict: (row) => GRADES.indexOf(row.grade),
  Station: stationOf,
  Serial: (row) => row.serial,
  'Start (UTC)': (row) => row.span?.start,
  Length: (row) => measureOf(row, 'length'),
  Complete: (row) => row.completeness,
  Drift: (row) => row.driftPpm,
  'Good to': (row) => row.goodTo,
  Contact: (row) => row.contactOhms,
  Battery: (row) => row.batteryVolts,
  'Worst finding': (row) => worstReason(row) || undefined,
  Note: (row) => row.note || undefined,
} satisfies Record<string, (row: CampaignRow) => string | number | undefined>;

export type ColumnTitle = keyof typeof COLUMNS;

export interface Order {
  by: ColumnTitle;
  direction: 1 | -1;
}

/** Blanks come last either way. `notes` stand in for the rows' own, by key. */
export function sorted(
  entries: readonly Entry[],
  { by, direction }: Order,
  notes?: ReadonlyMap<string, string>,
): Entry[] {
  const valueOf = ({ key, row }: Entry) => (by === 'Note' && notes ? notes.get(key) || undefined : COLUMNS[by](row));
  const startOf = ({ row }: Entry) => row.span?.start ?? 0;
  const compare = (a: Entry, b: Entry) => {
    const [x, y] = [valueOf(a), valueOf(b)];
    if (x === undefined || y === undefined) return Number(x === undefined) - Number(y === undefined);
    return direction * (typeof x === 'number' && typeof y === 'number' ? x - y : compareNames(String(x), String(y)));
  };
  return entries.toSorted(
    (a, b) =>
      compare(a, b) ||
      compareNames(stationOf(a.row), stationOf(b.row)) ||
      startOf(a) - startOf(b) ||
      compareNames(a.key, b.key),
  );
}
