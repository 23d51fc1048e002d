import {
  type ColumnDef,
  columnFilteringFeature,
  createFilteredRowModel,
  createSortedRowModel,
  globalFilteringFeature,
  rowSortingFeature,
  tableFeatures,
  useTable,
} from '@tanstack/react-table';
import { type KeyboardEvent, type ReactNode, useDeferredValue, useId, useMemo, useState } from 'react';
import { csvCell } from '../../../export/csv';
import { spread } from '../../../model/collections';
import type { Row, Table } from '../../../model/document';
import { compareNames, counted, plainCount } from '../../../model/wording';
import { SearchBox } from '../../widgets/inputs';
import { copyText } from './clipboard';
import { SeverityMark } from '../../widgets/SeverityMark';
import { rowAfterKey, useRows } from '../../widgets/useRows';
import { Button } from '../../widgets/Button';
import './table.css';

const ROW_PX = 23;
const CELL_PADDING_PX = 18;
const WIDEST_COLUMN_PX = 520;

const features = tableFeatures({
  columnFilteringFeature,
  globalFilteringFeature,
  rowSortingFeature,
  filteredRowModel: createFilteredRowModel(),
  sortedRowModel: createSortedRowModel(),
});

interface Props {
  label: string;
  table: Table;
  /** Prints the cells of `time` columns. */
  timeText?: (time: number) => string;
  onPick?: (row: Row, index: number) => void;
  tools?: ReactNode;
}

let ruler: CanvasRenderingContext2D | undefined;

/** Digits count as zeros, the widest of them, since only some rows are measured. */
function textWidthPx(text: string): number {
  ruler ??= Object.assign(document.createElement('canvas').getContext('2d')!, {
    font: `12px ${getComputedStyle(document.body).fontFamily}`,
  });
  return ruler.measureText(text.slice(0, 200).replace(/\d/g, '0')).width;
}

function useColumns({ columns, rows }: Table, timeText: (time: number) => string) {
  return useMemo(() => {
    const textOf = ({ cells }: Row, i: number) => {
      const cell = cells[i] ?? '';
      return typeof cell === 'number' && columns[i]!.type === 'time' ? timeText(cell) : String(cell);
    };
    const definitions = columns.map(
      (_, i): ColumnDef<typeof features, Row> => ({
        id: String(i),
        accessorFn: ({ cells }) => cells[i] ?? undefined,
        sortUndefined: 'last',
        sortDescFirst: false,
        sortFn: ({ original: a }, { original: b }) => {
          const [x, y] = [a.cells[i], b.cells[i]];
          return typeof x === 'number' && typeof y === 'number' ? x - y : compareNames(String(x), String(y));
        },
      }),
    );
    const sample = spread(rows, 100);
    const widths = columns.map(({ title }, i) => {
      const texts = [`${title} ↑`, ...sample.map((row) => textOf(row, i))];
      return Math.min(WIDEST_COLUMN_PX, Math.ceil(Math.max(...texts.map(textWidthPx))) + CELL_PADDING_PX);
    });
    const lines = new WeakMap<Row, string>();
    const lineOf = (row: Row) => {
      if (!lines.has(row))
        lines.set(row, [...columns.map((_, i) => textOf(row, i)), row.severity].join('\t').toLowerCase());
      return lines.get(row)!;
    };
    return { definitions, widths, textOf, lineOf };
  }, [columns, rows, timeText]);
}

/** A table to sort, filter and copy. Only the rows on screen are drawn, so 50,000 stay smooth. */
export function DataTable({ label, table: data, timeText = String, onPick, tools }: Props) {
  const id = useId();
  const [filter, setFilter] = useState('');
  const deferredFilter = useDeferredValue(filter);
  const words = useMemo(() => deferredFilter.toLowerCase().split(/\s+/).filter(Boolean), [deferredFilter]);
  const [activeId, setActiveId] = useState<string>();
  const { definitions, widths, textOf, lineOf } = useColumns(data, timeText);
  const table = useTable({
    features,
    columns: definitions,
    data: data.rows,
    state: { globalFilter: words.length > 0 ? words : undefined },
    // The filter looks at a whole row, so asking once is enough.
    getColumnCanGlobalFilter: (column) => column.id === '0',
    globalFilterFn: ({ original }, _, all: string[]) => all.every((word) => lineOf(original).includes(word)),
  });
  const { rows } = table.getRowModel();
  const { scroller, rows: virtual } = useRows(rows.length, () => ROW_PX, ROW_PX);
  const active = useMemo(() => rows.findIndex((row) => row.id === activeId), [rows, activeId]);
  const marked = useMemo(() => data.rows.some(({ severity }) => severity), [data.rows]);

  const copy = (chosen: typeof rows) => {
    const lines = [
      data.columns.map(({ title }) => title),
      ...chosen.map(({ original }) => data.columns.map((_, i) => textOf(original, i))),
    ];
    void copyText(
      lines.map((cells) => cells.map((cell) => csvCell(cell, '\t')).join('\t')).join('\n'),
      counted(chosen.length, 'row'),
    );
  };
  const pick = (index: number) => {
    setActiveId(rows[index]!.id);
    onPick?.(rows[index]!.original, rows[index]!.index);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    const next = rowAfterKey(event, active, rows.length);
    if (next !== undefined) {
      setActiveId(rows[next]!.id);
      virtual.scrollToIndex(next);
    } else if (event.key === 'Enter' && active >= 0) pick(active);
    else if (event.key === 'c' && (event.ctrlKey || event.metaKey) && active >= 0 && !getSelection()?.toString())
      copy([rows[active]!]);
    else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') return event.stopPropagation();
    else return;
    event.preventDefault();
  };
  const columnClass = (i: number) => (data.columns[i]!.type === 'number' ? 'number' : undefined);
  const layout = { gridTemplateColumns: `${marked ? '22px ' : ''}${widths.map((width) => `${width}px`).join(' ')}` };

  return (
    <div className="data-table column">
      <div className="tools">
        <SearchBox label={`Filter ${label.toLowerCase()}`} hint="Filter" value={filter} onChange={setFilter} />
        <span className="muted" role="status">
          {words.length > 0 && `${plainCount(rows.length)} of `}
          {counted(data.rows.length, 'row')}
        </span>
        {tools}
        <Button title="Copy the rows, for a spreadsheet" onClick={() => copy(rows)}>
          Copy
        </Button>
      </div>
      {data.note && <p className="table-note">{data.note}</p>}
      <div
        ref={scroller}
        className="scroller"
        role="grid"
        aria-label={label}
        aria-rowcount={rows.length + 1}
        aria-activedescendant={
          virtual.getVirtualItems().some(({ index }) => index === active) ? `${id}-${active}` : undefined
        }
        tabIndex={0}
        onKeyDown={onKeyDown}
      >
        <div className="table-body" role="rowgroup" style={{ height: virtual.getTotalSize() }}>
          <div className="table-row table-head" role="row" aria-rowindex={1} style={layout}>
            {marked && (
              <span role="columnheader">
                <span className="unseen">Severity</span>
              </span>
            )}
            {table.getAllLeafColumns().map((column, i) => {
              const sorted = column.getIsSorted();
              return (
                <span
                  key={column.id}
                  role="columnheader"
                  className={columnClass(i)}
                  aria-sort={sorted ? `${sorted}ending` : undefined}
                >
                  <Button onClick={() => column.toggleSorting()}>
                    {data.columns[i]!.title}
                    {sorted && <span aria-hidden="true">{sorted === 'asc' ? ' ↑' : ' ↓'}</span>}
                  </Button>
                </span>
              );
            })}
          </div>
          {virtual.getVirtualItems().map(({ index, start }) => {
            const row = rows[index]!.original;
            return (
              <div
                key={index}
                id={`${id}-${index}`}
                className={onPick ? 'table-row pickable' : 'table-row'}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={index === active}
                style={{ ...layout, top: start }}
                onClick={() => pick(index)}
              >
                {marked && <span role="gridcell">{row.severity && <SeverityMark severity={row.severity} />}</span>}
                {data.columns.map((_, i) => (
                  <span key={i} role="gridcell" className={columnClass(i)} title={textOf(row, i)}>
                    {textOf(row, i)}
                  </span>
                ))}
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}
