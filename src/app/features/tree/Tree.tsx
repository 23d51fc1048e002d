import { type KeyboardEvent, useEffect, useEffectEvent, useId, useLayoutEffect, useMemo, useState } from 'react';
import { pickRecording, showRecordingsMainChannels } from '../../core/layout/switching';
import { closeRecording } from '../../core/opening/opening';
import { refKey, useLibrary } from '../../core/library/store';
import { showChannel, usePanel } from '../../core/routing/panel';
import { setInUse } from '../../core/view/focus';
import { plottedKeys, toggleChannels } from '../../core/view/lanes';
import { useView } from '../../core/view/store';
import { dragChannels } from '../../plot/lanes/laneDrag';
import { rowAfterKey, useRows } from '../../widgets/useRows';
import { indentOf, refsOf, rowHeight, type TreeRow } from './rows';
import { showAsImage, type Ticked, TreeRowView } from './TreeRowView';

/** Rows that stay on screen this long get their latest value worked out. */
const DWELL_MS = 400;

function nameOf(row: TreeRow): string {
  return row.kind === 'channel' ? row.channel.id : row.kind === 'group' ? row.group.title : row.recording.name;
}

function activate(row: TreeRow, onFold: (key: string, open: boolean) => void): void {
  if (row.kind === 'channel') return toggleChannels(refsOf(row));
  if (row.kind === 'group') return onFold(row.key, !row.expanded);
  pickRecording(row.recording.id);
}

/** Derived channels are read only when in use, and being listed on screen is such a use. */
function useListedValues(visible: TreeRow[]): void {
  const listed = visible.flatMap((row) =>
    row.kind === 'channel' && row.recording.axis === 'frames' && row.recording.state === 'exact' ? refsOf(row) : [],
  );
  const text = JSON.stringify(listed);
  useEffect(() => {
    const timer = setTimeout(() => setInUse('tree', JSON.parse(text) as typeof listed), DWELL_MS);
    return () => clearTimeout(timer);
  }, [text]);
  useEffect(() => () => setInUse('tree', []), []);
}

interface TreeProps {
  rows: TreeRow[];
  /** The key of a row to scroll to. */
  revealed: string | undefined;
  onFold: (key: string, open: boolean) => void;
}

export function Tree({ rows, revealed, onFold }: TreeProps) {
  const id = useId();
  const selected = usePanel((panel) => panel.recording);
  const lanes = useView((view) => view.lanes);
  const plotted = useMemo(() => plottedKeys(lanes), [lanes]);
  const [activeKey, setActiveKey] = useState<string>();
  const isOpening = useLibrary(({ opening }) => opening !== undefined);
  // After a drop, the arrow keys start from the new recording.
  if (isOpening && activeKey !== undefined) setActiveKey(undefined);
  const active = Math.max(
    0,
    rows.findIndex(({ key }) => key === (activeKey ?? selected)),
  );
  const { scroller, rows: virtual } = useRows(rows.length, (index) => rowHeight(rows[index]!));
  useLayoutEffect(() => virtual.measure(), [virtual, rows]);
  const items = virtual.getVirtualItems().filter(({ index }) => index < rows.length);
  useListedValues(items.map(({ index }) => rows[index]!));

  const show = useEffectEvent((wanted: string | undefined, align: 'auto' | 'start') => {
    const index = rows.findIndex(({ key }) => key === wanted);
    if (index >= 0) virtual.scrollToIndex(index, { align });
  });
  // Choosing a recording folds the one before, which can move the rows by more than a screen. One that was
  // chosen by a channel's row leaves that row in view.
  useEffect(() => (usePanel.getState().channel ? undefined : show(selected, 'auto')), [selected]);
  // What was dropped goes to the top, so that its channels show too.
  useEffect(() => (isOpening ? undefined : show(usePanel.getState().recording, 'start')), [isOpening]);
  useEffect(() => show(revealed, 'auto'), [revealed]);

  const tickedOf = (row: TreeRow): Ticked => {
    const ticks = refsOf(row).map((ref) => plotted.has(refKey(ref)));
    return ticks.includes(true) && (ticks.includes(false) ? 'mixed' : true);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rows[active];
    if (!row || event.ctrlKey || event.metaKey || event.altKey) return;
    const open = row.kind !== 'channel' && row.expanded;
    const parent = rows.findLastIndex(({ level }, i) => i < active && level < row.level);
    const next = event.key === 'ArrowLeft' && !open && parent >= 0 ? parent : rowAfterKey(event, active, rows.length);
    if (next !== undefined) {
      setActiveKey(rows[next]!.key);
      virtual.scrollToIndex(next);
    } else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight') onFold(row.key, event.key === 'ArrowRight');
    else if (event.key === ' ' && row.kind !== 'recording') toggleChannels(refsOf(row));
    else if (event.key === 'Enter' && row.kind === 'recording') showRecordingsMainChannels(row.recording.id);
    else if (event.key === 'Enter' || event.key === ' ') activate(row, onFold);
    else if (event.key === 'Delete' && row.kind === 'recording') closeRecording(row.recording.id);
    else if (event.key === 'i' && row.kind === 'channel') showChannel(refsOf(row)[0]!);
    else if (event.key === 'i' && row.kind === 'group') showAsImage(row);
    else return;
    event.preventDefault();
  };

  return (
    <div
      ref={scroller}
      id="tree"
      className="scroller tree"
      role="tree"
      aria-label="Recordings and channels"
      aria-activedescendant={items.some(({ index }) => index === active) ? `${id}-${active}` : undefined}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="none" style={{ height: virtual.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const row = rows[index]!;
          const ticked = tickedOf(row);
          return (
            <div
              key={row.key}
              id={`${id}-${index}`}
              role="treeitem"
              className={`tree-row row ${row.kind}`}
              aria-label={nameOf(row)}
              aria-level={row.level}
              aria-expanded={row.kind === 'channel' ? undefined : row.expanded}
              aria-checked={row.kind === 'recording' ? undefined : ticked}
              aria-current={row.kind === 'recording' && row.recording.id === selected}
              data-active={index === active}
              style={{ top: start, height: rowHeight(row), paddingLeft: indentOf(row) }}
              onPointerDown={(event) => row.kind !== 'recording' && dragChannels(event, nameOf(row), refsOf(row))}
              onClick={() => {
                setActiveKey(row.key);
                activate(row, onFold);
              }}
            >
              <TreeRowView
                row={row}
                ticked={ticked}
                onFold={() => onFold(row.key, row.kind !== 'channel' && !row.expanded)}
                onTick={() => toggleChannels(refsOf(row))}
              />
            </div>
          );
        })}
      </div>
    </div>
  );
}
