import { useId, useState } from 'react';
import { parsePosition } from '../../../io/typed/position';
import { positionText } from '../../../model/campaignText';
import type { Position } from '../../../model/vitals';
import { FieldProblem } from '../../core/controls/NumberField';
import { type Entry, remark } from '../../core/campaign/store';

const MAX_CHARACTERS = 120;

/** Every key stroke is kept: as the position if the text is one, and otherwise as a draft beside the earlier position. */
export function PositionField({ entry }: { entry: Entry }) {
  const { position, typedPosition, listedPosition, drafts, rivals } = entry.row;
  const [editing, setEditing] = useState<{ text: string; before?: Position }>();
  const problemId = useId();
  if (position)
    return (
      <p className="muted">
        {typedPosition?.overrides && positionText(typedPosition) !== positionText(position)
          ? `At ${positionText(typedPosition)}, by the station sheet. The instrument gives ${positionText(position)}.`
          : `At ${positionText(position)}`}
      </p>
    );

  const draft = drafts?.typedPosition;
  const problem = draft && !editing ? parsePosition(draft).problem : undefined;
  const type = (text: string) => {
    const before = editing ? editing.before : typedPosition;
    const { value } = parsePosition(text);
    const isRefused = !value && text.trim() !== '';
    setEditing({ text, before });
    remark(entry, {
      typedPosition: isRefused ? before : value,
      drafts: { ...drafts, typedPosition: isRefused ? text : undefined },
    });
  };
  const settle = (rival: Position, chosen: Position | undefined) =>
    remark(entry, {
      typedPosition: chosen,
      drafts: { ...drafts, typedPosition: undefined },
      rivals: { ...rivals, typedPosition: rivals?.typedPosition?.filter((other) => other !== rival) },
    });
  return (
    <>
      <label className="field">
        Position
        <input
          placeholder={listedPosition ? positionText(listedPosition) : 'latitude, longitude'}
          maxLength={MAX_CHARACTERS}
          aria-invalid={problem !== undefined}
          aria-describedby={problem && problemId}
          value={editing?.text ?? draft ?? (typedPosition ? positionText(typedPosition) : '')}
          onChange={({ target }) => type(target.value)}
          onBlur={() => setEditing(undefined)}
          onKeyDown={({ key }) => key === 'Enter' && setEditing(undefined)}
        />
      </label>
      {listedPosition && (
        <p className="muted">
          {typedPosition
            ? `This replaces the station file's ${positionText(listedPosition)}.`
            : 'From the station file.'}
        </p>
      )}
      {problem && (
        <p>
          <FieldProblem
            id={problemId}
            problem={typedPosition ? `${problem} Until then it stays at ${positionText(typedPosition)}.` : problem}
          />
        </p>
      )}
      {rivals?.typedPosition?.map((rival, i) => (
        <p key={i} className="rival">
          Also given: {positionText(rival)}
          <button type="button" onClick={() => settle(rival, rival)}>
            Use it
          </button>
          <button type="button" onClick={() => settle(rival, typedPosition)}>
            Discard it
          </button>
        </p>
      ))}
    </>
  );
}
