import { useDeferredValue, useMemo, useState } from 'react';
import type { Json } from '../../../model/json';
import { counted } from '../../../model/wording';
import { Icon } from '../../widgets/Icon';
import { SearchBox } from '../../widgets/inputs';
import { rowAfterKey, useRows } from '../../widgets/useRows';

const ROW_PX = 21;
const MAX_DEPTH = 64;
/** Branches up to this size start unfolded. */
const MAX_UNFOLDED = 40;

interface Node {
  path: string;
  name: string;
  depth: number;
  text: string;
  /** Absent for a leaf. */
  open?: boolean;
}

/** The nodes that show. With a filter, those that match and the branches that lead to them. */
function visibleNodes(value: Json, folds: Record<string, boolean>, filter: string, path = '', depth = 0): Node[] {
  if (typeof value !== 'object' || value === null || depth > MAX_DEPTH) return [];
  return Object.entries(value).flatMap(([name, child]): Node[] => {
    const own = `${path}\n${name}`;
    const named = name.toLowerCase().includes(filter);
    if (typeof child !== 'object' || child === null) {
      const text = child === '' ? '""' : String(child);
      return named || text.toLowerCase().includes(filter) ? [{ path: own, name, depth, text }] : [];
    }
    const size = Object.keys(child).length;
    const open = !named || (folds[own] ?? (size <= MAX_UNFOLDED && (depth < 1 || filter !== '')));
    const children = open ? visibleNodes(child, folds, named ? '' : filter, own, depth + 1) : [];
    const hint = Array.isArray(child) ? undefined : [child.tag, child.name].find((one) => typeof one === 'string');
    const text = open ? '' : [hint, counted(size, 'item')].filter(Boolean).join(', ');
    return named || children.length > 0 ? [{ path: own, name, depth, text, open }, ...children] : [];
  });
}

export function JsonTree({ value, label }: { value: Json; label: string }) {
  const [folds, setFolds] = useState<Record<string, boolean>>({});
  const [filter, setFilter] = useState('');
  const [active, setActive] = useState(0);
  const wanted = useDeferredValue(filter).trim().toLowerCase();
  const nodes = useMemo(
    () => visibleNodes(typeof value === 'object' ? value : [value], folds, wanted),
    [value, folds, wanted],
  );
  const { scroller, rows } = useRows(nodes.length, () => ROW_PX);
  const fold = (node: Node | undefined, open = !node?.open) =>
    node?.open !== undefined && setFolds({ ...folds, [node.path]: open });
  return (
    <>
      <div className="tools">
        <SearchBox label={`Search ${label}`} hint="Search names and values" value={filter} onChange={setFilter} />
      </div>
      <div
        ref={scroller}
        className="scroller json-tree"
        role="tree"
        aria-label={label}
        tabIndex={0}
        onKeyDown={(event) => {
          const next = rowAfterKey(event, active, nodes.length);
          if (next !== undefined) {
            setActive(next);
            rows.scrollToIndex(next);
          } else if (event.key === 'ArrowLeft' || event.key === 'ArrowRight')
            fold(nodes[active], event.key === 'ArrowRight');
          else if (event.key === 'Enter' || event.key === ' ') fold(nodes[active]);
          else return;
          event.preventDefault();
        }}
      >
        <div role="none" style={{ height: rows.getTotalSize() }}>
          {rows.getVirtualItems().map(({ index, start }) => {
            const node = nodes[index]!;
            return (
              <div
                key={node.path}
                role="treeitem"
                className="line"
                aria-level={node.depth + 1}
                aria-expanded={node.open}
                aria-selected={index === active}
                style={{ top: start, paddingLeft: 6 + 14 * node.depth }}
                onClick={() => {
                  setActive(index);
                  fold(node);
                }}
              >
                <span className="fold">{node.open !== undefined && <Icon name={node.open ? 'down' : 'right'} />}</span>
                <span className="json-name">{node.name}</span>{' '}
                <span className={node.open === undefined ? undefined : 'muted'}>{node.text}</span>
              </div>
            );
          })}
        </div>
      </div>
    </>
  );
}
