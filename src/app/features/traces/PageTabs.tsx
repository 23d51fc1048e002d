import { type PointerEvent, useEffect, useRef } from 'react';
import { isPlain } from '../../../model/layout';
import { addPage, movePage, showPage } from '../../core/view/pages';
import { Button } from '../../widgets/Button';
import { drag } from '../../widgets/drag';
import { IconButton } from '../../widgets/Icon';
import { PAGE_MENU } from './PageMenu';
import { usePages } from '../../core/view/usePages';
import './pages.css';

function dragTab(event: PointerEvent, index: number): void {
  if (event.pointerType === 'touch' || event.button !== 0) return;
  showPage(index);
  let marked: HTMLElement | null | undefined;
  const hover = ({ x, y }: { x: number; y: number }) => {
    marked?.removeAttribute('data-drop');
    marked = document.elementFromPoint(x, y)?.closest<HTMLElement>(`[data-page-slot]:not([data-page-slot="${index}"])`);
    if (marked) marked.dataset.drop = Number(marked.dataset.pageSlot) < index ? 'before' : 'after';
  };
  drag(event, hover, (finished) => {
    marked?.removeAttribute('data-drop');
    if (finished && marked) movePage(Number(marked.dataset.pageSlot));
  });
}

/** It shows once there is more than plain lanes. */
export function PageTabs() {
  const { pages, shown } = usePages();
  const current = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    current.current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [shown]);
  if (isPlain(pages)) return null;
  return (
    <nav className="page-tabs row" aria-label="Pages">
      {pages.map(({ key, name }, i) => (
        <Button
          key={key}
          ref={i === shown ? current : undefined}
          aria-current={i === shown ? 'page' : undefined}
          title={`${name}. Double-click to rename, drag to move (Page Up, Page Down)`}
          data-page-slot={i}
          onPointerDown={(event) => dragTab(event, i)}
          onClick={() => showPage(i)}
          onDoubleClick={() => document.getElementById(PAGE_MENU)?.click()}
        >
          <span className="ellipsis">{name}</span>
        </Button>
      ))}
      <IconButton icon="plus" label="New page" onClick={() => addPage()} />
    </nav>
  );
}
