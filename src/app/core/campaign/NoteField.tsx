import { stationOf } from '../../../model/campaign';
import { type Entry, remark } from './store';

const MAX_NOTE_LENGTH = 2000;

export function NoteField({ entry, placeholder }: { entry: Entry; placeholder: string }) {
  return (
    <input
      className="note-field"
      aria-label={`Note on ${stationOf(entry.row)}`}
      placeholder={placeholder}
      title={entry.row.note}
      maxLength={MAX_NOTE_LENGTH}
      value={entry.row.note}
      onChange={({ target }) => remark(entry, { note: target.value })}
    />
  );
}
