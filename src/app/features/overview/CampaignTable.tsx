import { type KeyboardEvent, memo, useEffect, useRef } from 'react';
import {
  type CampaignRow,
  type Measure,
  MEASURE_TITLES,
  measuresOf,
  type Outliers,
  stationOf,
  worstReason,
} from '../../../model/campaign';
import { cellText, minuteText } from '../../../model/campaignText';
import { GRADE_NAMES, verdictText } from '../../../model/verdict';
import { GradeMark } from '../../core/campaign/GradeMark';
import { showTracesOf } from '../../core/places/places';
import { rowAfterKey } from '../../widgets/useRows';
import { Button, LinkButton } from '../../widgets/Button';
import { NoteField } from '../../core/campaign/NoteField';
import { type ColumnTitle, type Order } from './sorting';
import type { Entry } from '../../core/campaign/store';

interface Props {
  entries: readonly Entry[];
  outliers: ReadonlyMap<CampaignRow, Outliers>;
  order: Order;
  chosen: Entry;
  onOrder: (order: Order) => void;
  onChoose: (key: string) => void;
}

export function CampaignTable({ entries, outliers, order, chosen, onOrder, onChoose }: Props) {
  const measures = measuresOf(entries.map(({ row }) => row));
  const numbers: ColumnTitle[] = measures.map((measure) => MEASURE_TITLES[measure]);
  const titles: ColumnTitle[] = ['Verdict', 'Station', 'Serial', 'Start (UTC)', ...numbers, 'Worst finding', 'Note'];
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    const next = rowAfterKey(event, entries.indexOf(chosen), entries.length);
    if (next !== undefined) onChoose(entries[next]!.key);
    else if (event.key === 'Enter' && chosen.openId) showTracesOf(chosen.openId);
    else return;
    event.preventDefault();
  };
  return (
    <div
      className="scroller campaign-table"
      role="group"
      aria-label="Recordings; arrows choose one"
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <table aria-label="Recordings">
        <thead>
          <tr>
            {titles.map((title) => {
              const direction = order.by === title ? order.direction : undefined;
              return (
                <th
                  key={title}
                  className={numbers.includes(title) ? 'number' : undefined}
                  data-column={title}
                  aria-sort={direction && (direction > 0 ? 'ascending' : 'descending')}
                >
                  <Button onClick={() => onOrder({ by: title, direction: direction === 1 ? -1 : 1 })}>
                    {title}
                    {direction && <span aria-hidden="true">{direction > 0 ? '↑' : '↓'}</span>}
                  </Button>
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {entries.map((entry) => (
            <TableRow
              key={entry.key}
              entry={entry}
              measures={measures.join()}
              isChosen={entry === chosen}
              onChoose={onChoose}
              {...outliers.get(entry.row)}
            />
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Scrolls the chosen row into view. */
export function useInSight<Target extends Element>(isChosen: boolean) {
  const element = useRef<Target>(null);
  useEffect(() => {
    if (isChosen) element.current?.scrollIntoView({ block: 'nearest' });
  }, [isChosen]);
  return element;
}

/** `measures` is one text, so that a row is not drawn again for a new list of the same. */
type RowProps = { entry: Entry; measures: string; isChosen: boolean; onChoose: (key: string) => void } & Outliers;

const TableRow = memo(function TableRow({ entry, measures, isChosen, onChoose, ...usual }: RowProps) {
  const { key, row, openId } = entry;
  const element = useInSight<HTMLTableRowElement>(isChosen);
  const choose = () => onChoose(key);
  return (
    <tr ref={element} aria-current={isChosen} onClick={choose} onFocus={choose}>
      <td title={verdictText(row)}>
        <span aria-hidden="true">
          <GradeMark of={row} />
        </span>{' '}
        <span className={`grade-name ${row.grade}`}>{row.grade === 'pending' ? '' : GRADE_NAMES[row.grade]}</span>
        {row.provisional && <span className="muted">{row.grade === 'pending' ? 'No fault yet' : ' so far'}</span>}
      </td>
      <th scope="row" title={`${row.name}, ${row.formatTitle}${openId ? '' : '. Its card is out.'}`}>
        {openId ? <LinkButton onClick={() => showTracesOf(openId)}>{stationOf(row)}</LinkButton> : stationOf(row)}
      </th>
      <td title={row.serial}>{row.serial}</td>
      <td>{minuteText(row.span?.start)}</td>
      {(measures.split(',').filter(Boolean) as Measure[]).map((measure) => (
        <td key={measure} className="number">
          {usual[measure] ? (
            <mark title={`Stands out: like instruments have about ${usual[measure]}`}>≠ {cellText(row, measure)}</mark>
          ) : (
            cellText(row, measure)
          )}
        </td>
      ))}
      <td title={worstReason(row)}>{worstReason(row)}</td>
      <td>
        <NoteField entry={entry} placeholder={isChosen ? 'Add a note' : ''} />
      </td>
    </tr>
  );
});
