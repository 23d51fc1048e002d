import { type KeyboardEvent, useState } from 'react';
import type { CampaignRow } from '../../../model/campaign';
import type { StationField } from '../../../model/station';
import { cellProblem, cellState, cellText, typedInto } from './sheet';
import { type Entry, remark } from './store';

const MAX_CHARACTERS = 260;

/** For an input that holds one field of the sheet. Every key stroke is kept, and Escape takes them all back. */
export function useSheetCell(entry: Entry, field: StationField) {
  const { row } = entry;
  const [editing, setEditing] = useState<{ text: string; before: CampaignRow }>();
  const end = () => setEditing(undefined);
  const problem = editing ? undefined : cellProblem(row, field);
  const input = {
    value: editing?.text ?? cellText(row, field),
    maxLength: MAX_CHARACTERS,
    'aria-invalid': problem !== undefined,
    onChange(text: string) {
      const before = editing?.before ?? row;
      setEditing({ text, before });
      remark(entry, typedInto(row, field, text, before));
    },
    onBlur: end,
    onKeyDown(event: KeyboardEvent) {
      if (event.key === 'Enter') end();
      if (event.key !== 'Escape' || !editing) return;
      event.preventDefault();
      event.stopPropagation();
      remark(entry, cellState(editing.before, field, row));
      end();
    },
  };
  return { input, problem, end };
}
