import { useShallow } from 'zustand/react/shallow';
import { type Page, pagesOf, useView } from './store';

export function usePages(): { pages: Page[]; shown: number } {
  const view = useView(useShallow(({ lanes, page, hidden }) => ({ lanes, page, hidden })));
  return { pages: pagesOf(view), shown: view.hidden.before.length };
}
