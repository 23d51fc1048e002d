import { useDeferredValue, useEffect, useMemo, useState } from 'react';
import type { TextLine } from '../../../model/document';
import { counted, plainCount } from '../../../model/wording';
import { Checkbox, SearchBox } from '../../widgets/inputs';
import { SeverityMark } from '../../widgets/SeverityMark';
import { rowAfterKey, useRows } from '../../widgets/useRows';

const ROW_PX = 21;
const MAX_LINE_LENGTH = 2000;

interface Props {
  label: string;
  lines: TextLine[];
  /** The line to go to, from 1. */
  line?: number;
  onPickTime: (time: number) => void;
}

/** A log or a text file, searchable, with its faulty lines marked. A click on a line with a time goes there. */
export function TextView({ label, lines, line, onPickTime }: Props) {
  const [filter, setFilter] = useState('');
  const [onlyMarked, setOnlyMarked] = useState(false);
  const [chosen, setChosen] = useState<{ line?: number; index: number }>();
  const wanted = useDeferredValue(filter);
  const shown = useMemo(() => {
    const words = wanted.toLowerCase().split(/\s+/);
    const matches = ({ text, severity }: TextLine) =>
      (!onlyMarked || severity) && words.every((word) => text.toLowerCase().includes(word));
    return [...lines.keys()].filter((index) => matches(lines[index]!));
  }, [lines, wanted, onlyMarked]);
  const markedCount = useMemo(() => lines.filter(({ severity }) => severity).length, [lines]);
  const active = chosen && chosen.line === line ? chosen.index : (line ?? 0) - 1;
  const { scroller, rows } = useRows(shown.length, () => ROW_PX);
  useEffect(() => {
    if (line) rows.scrollToIndex(line - 1, { align: 'center' });
  }, [rows, line]);
  const pick = (index: number) => {
    setChosen({ line, index });
    const time = lines[index]?.time;
    if (time !== undefined) onPickTime(time);
  };

  return (
    <>
      <div className="tools">
        <SearchBox label={`Search ${label}`} hint="Search" value={filter} onChange={setFilter} />
        <span className="muted" role="status">
          {shown.length < lines.length && `${plainCount(shown.length)} of `}
          {counted(lines.length, 'line')}
        </span>
        {markedCount > 0 && (
          <Checkbox checked={onlyMarked} onChange={(on) => setOnlyMarked(on)}>
            {' '}
            Only the {markedCount} marked
          </Checkbox>
        )}
      </div>
      <div
        ref={scroller}
        className="scroller text-view"
        role="listbox"
        aria-label={label}
        tabIndex={0}
        onKeyDown={(event) => {
          const next = rowAfterKey(event, shown.indexOf(active), shown.length);
          if (next !== undefined) {
            setChosen({ line, index: shown[next]! });
            rows.scrollToIndex(next);
          } else if (event.key === 'Enter') pick(active);
          else return event.key.startsWith('Arrow') && event.stopPropagation();
          event.preventDefault();
        }}
      >
        <div role="none" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index: row, start }) => {
            const index = shown[row]!;
            const { text, severity, note, time } = lines[index]!;
            return (
              <div
                key={index}
                role="option"
                aria-selected={index === active}
                className={time === undefined ? 'line' : 'line pickable'}
                style={{ top: start }}
                onClick={() => pick(index)}
              >
                <span className="line-number muted">{index + 1}</span>
                <span className="fold">{severity && <SeverityMark severity={severity} />}</span>
                {text.slice(0, MAX_LINE_LENGTH)}
                {text.length > MAX_LINE_LENGTH && '…'}
                {note && <span className="line-note">{note}</span>}
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
