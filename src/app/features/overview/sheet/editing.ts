import { parsePosition } from '../../../../io/typed/position';
import { isStationList } from '../../../../io/typed/stationColumns';
import { parseCoordinates } from '../../../../io/typed/stationList';
import { attempt } from '../../../../model/attempt';
import type { CampaignRow, Remarks } from '../../../../model/campaign';
import { cruiseOf, remarksFor, sheetText, TYPED_FIELD_OF } from '../../../../model/campaignSheet';
import type { StationField, StationValues } from '../../../../model/station';
import { counted } from '../../../../model/wording';
import { loadFile } from '../../../core/base/files';
import { offerUndo } from '../../../core/base/notices';
import { announce } from '../../../core/base/outcomes';
import { cellState, takesValue, typedInto } from '../../../core/campaign/sheet';
import { type Entry, remarkAll, useCampaign } from '../../../core/campaign/store';
import { loadStationText } from './importing';

/** Changes to many cells at once. */

type Cells = [field: StationField, text: string][];

/** Types into the cells of many rows, with one Undo. `say` words the number of rows. */
function fill(rows: readonly (readonly [Entry, Cells])[], say: (count: number) => string): void {
  const changes = new Map<string, Partial<Remarks>>();
  for (const [{ key, row }, cells] of rows)
    for (const [field, text] of cells)
      if (takesValue(row, field))
        changes.set(key, { ...changes.get(key), ...typedInto({ ...row, ...changes.get(key) }, field, text) });
  remarkAll(changes);
  offerUndo(say(changes.size), () => {
    const now = new Map(useCampaign.getState().entries.map(({ key, row }) => [key, row]));
    const restored = (old: CampaignRow, cells: Cells, row: CampaignRow) =>
      cells.reduce<Partial<Remarks>>((so, [field]) => ({ ...so, ...cellState(old, field, { ...row, ...so }) }), {});
    remarkAll(
      rows.flatMap(([{ key, row }, cells]) =>
        now.has(key) ? [[key, restored(row, cells, now.get(key)!)] as const] : [],
      ),
    );
    return 'The cells are as they were.';
  });
}

export function fillColumn(entries: readonly Entry[], field: StationField, text: string): void {
  fill(
    entries.map((entry) => [entry, [[field, text]]]),
    (count) => `${text.trim() ? `${text.trim()} was put in` : 'That cell was emptied in'} ${counted(count, 'row')}.`,
  );
}

/** A spreadsheet has latitude and longitude in two columns, where the sheet has one. */
function cellsFor(fields: readonly StationField[], texts: string[]): Cells {
  const cells: Cells = [];
  for (const field of fields) {
    const text = texts.shift();
    if (text === undefined) break;
    const isHalf = field === 'position' && texts.length > 0 && !parsePosition(text).value;
    const other = isHalf ? texts.shift()! : '';
    const { value } = isHalf ? parseCoordinates(text, other) : {};
    cells.push([field, value ? `${value.latitude}, ${value.longitude}` : [text, other].filter(Boolean).join(' ')]);
  }
  return cells;
}

/**
 * Pastes cells from a spreadsheet, down the `entries` and across the `fields`. With their headings they are a station
 * list, whose rows find their own recordings. Gives false for one cell, which the input takes itself.
 */
export function paste(text: string, entries: readonly Entry[], fields: readonly StationField[]): boolean {
  const lines = text.replace(/(\r?\n)+$/, '').split(/\r?\n/);
  if (lines.length === 1 && !text.includes('\t')) return false;
  if (attempt(() => isStationList(text))) {
    void loadFile(new File([text], 'The pasted list'), loadStationText).then((outcome) => announce([outcome]));
    return true;
  }
  const rows = entries.slice(0, lines.length).map(
    (entry, i) =>
      [
        entry,
        cellsFor(
          fields,
          lines[i]!.split('\t').map((cell) => cell.trim()),
        ),
      ] as const,
  );
  const over = lines.length - rows.length;
  fill(
    rows,
    (count) =>
      `Pasted into ${counted(count, 'row')}.${over > 0 ? ` No row was left for ${counted(over, 'line')}.` : ''}`,
  );
  return true;
}

/** The rows that share a row's cruise. */
export function sameCruise({ row }: Entry, entries: readonly Entry[]): Entry[] {
  const rows = entries.map((entry) => entry.row).filter(({ cruise }) => cruise !== undefined);
  const name = cruiseOf(row, rows);
  return entries.filter((entry) => cruiseOf(entry.row, rows) === name);
}

/** Uses a value that a merge or a list set aside, or discards it. */
export function settleRival<Field extends StationField>(
  entries: readonly Entry[],
  field: Field,
  rival: StationValues[Field],
  use: boolean,
): void {
  const name = TYPED_FIELD_OF[field];
  const isOther = (one: unknown) => sheetText(field, one as StationValues[Field]) !== sheetText(field, rival);
  remarkAll(
    entries.map(({ key, row }) => {
      const others = row.rivals?.[name]?.filter(isOther);
      const rivals = { ...row.rivals, [name]: others?.length ? others : undefined };
      return [key, { ...(use && remarksFor({ [field]: rival })), rivals }] as const;
    }),
  );
}
