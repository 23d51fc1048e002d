import { MAX_PAGES } from '../../../model/lane';
import { FIRST_PAGE, isPlain } from '../../../model/layout';
import { intersects } from '../../../model/time';
import { notify, offerUndo } from '../base/notices';
import { currentFrame } from './frame';
import { type Lane, type Page, pagesOf, showing, useView, WHOLE } from './store';

export const MAX_NAME_CHARACTERS = 60;

let lastKey = 0;

/** For a page or a lane. */
export const newKey = (): number => ++lastKey;

export function newPage(page: Omit<Page, 'key'>): Page {
  return { ...page, key: newKey() };
}

export function pageIndex(): number {
  return useView.getState().hidden.before.length;
}

/** Whether there is more than plain lanes: pages, a grid or a tile. Nothing then takes their place unasked. */
export function hasPages(view = useView.getState()): boolean {
  return !isPlain(pagesOf(view)) || view.lanes.some(({ tile }) => tile);
}

/** Puts other pages under the same window. */
export function setPages(pages: readonly Page[], shown = pageIndex()): void {
  useView.setState({ ...showing(pages, shown), mainOf: undefined });
}

/** Says that the pages are no longer those that the user was working on. */
export function noteReplaced(): void {
  useView.setState(({ replaced }) => ({ replaced: replaced + 1 }));
}

/** Starts afresh, across the whole recording. */
export function replacePages(pages: readonly Page[], shown: number, mainOf?: string): void {
  const fresh = { window: WHOLE, past: [], future: [], highlight: undefined, cursors: undefined };
  useView.setState(({ replaced }) => ({ ...showing(pages, shown), mainOf, ...fresh, replaced: replaced + 1 }));
}

/** Lanes that are left without channels go. */
export function changeAllLanes(change: (lane: Lane) => Lane): void {
  const pages = pagesOf().map((page) => ({
    ...page,
    lanes: page.lanes.map(change).filter(({ channels }) => channels.length > 0),
  }));
  useView.setState(showing(pages, pageIndex()));
}

export function showPage(index: number): void {
  const pages = pagesOf();
  if (!pages[index] || index === pageIndex()) return;
  useView.setState(showing(pages, index));
  // Another station's page may have nothing in the window.
  const { window, extent } = currentFrame();
  if (window && extent && !intersects(window, extent)) useView.setState({ window: WHOLE });
}

export function stepPage(step: 1 | -1): void {
  const { length } = pagesOf();
  showPage((pageIndex() + step + length) % length);
}

function freeName(wanted: string | undefined): string {
  const taken = new Set(pagesOf().map(({ name }) => name));
  const stem = wanted?.trim().slice(0, MAX_NAME_CHARACTERS);
  if (stem && !taken.has(stem)) return stem;
  for (let number = stem ? 2 : taken.size + 1; ; number++)
    if (!taken.has(`${stem || 'Page'} ${number}`)) return `${stem || 'Page'} ${number}`;
}

/** Adds a page, at the end unless a place is given, and shows it. */
export function addPage({ name, columns = 1, lanes = [] }: Partial<Page> = {}, at = pagesOf().length): void {
  const pages = pagesOf();
  if (pages.length >= MAX_PAGES) return notify(`A layout holds at most ${MAX_PAGES} pages.`);
  setPages(pages.toSpliced(at, 0, newPage({ name: freeName(name), columns, lanes })), at);
}

/** Puts lanes on the page that shows if that is empty, and otherwise on a new one. */
export function fillPage(name: string, lanes: Lane[], columns?: number): void {
  const view = useView.getState();
  if (view.lanes.length > 0) return addPage({ name, columns, lanes });
  const page = view.page.columns > 1 ? view.page : { ...view.page, columns: columns ?? 1 };
  useView.setState({ lanes, page, mainOf: undefined });
}

export function duplicatePage(): void {
  const { page, lanes } = useView.getState();
  addPage({ ...page, lanes: lanes.map((lane) => ({ ...lane, key: newKey() })) }, pageIndex() + 1);
}

export function renamePage(name: string): void {
  const { page } = useView.getState();
  if (name.trim() && name.trim() !== page.name)
    useView.setState({ page: { ...page, name: freeName(name) }, mainOf: undefined });
}

/** Heights in a grid go by halves, so that neighbours line up. */
export function gridHeight(height: number): number {
  return Math.max(1, Math.round(2 * height)) / 2;
}

export function setColumns(columns: number): void {
  useView.setState(({ page, lanes }) => ({
    page: { ...page, columns },
    lanes: page.columns > 1 ? lanes : lanes.map((lane) => ({ ...lane, height: gridHeight(lane.height) })),
    mainOf: undefined,
  }));
}

/** Moves the page that shows. */
export function movePage(to: number): void {
  const [pages, from] = [pagesOf(), pageIndex()];
  if (pages[to] && to !== from) setPages(pages.toSpliced(from, 1).toSpliced(to, 0, pages[from]!), to);
}

export function deletePage(): void {
  const [pages, index] = [pagesOf(), pageIndex()];
  const page = pages[index]!;
  const rest = pages.toSpliced(index, 1);
  if (rest.length > 0) setPages(rest, Math.min(index, rest.length - 1));
  else setPages([newPage({ ...FIRST_PAGE, lanes: [] })], 0);
  offerUndo(`Page "${page.name}" was deleted.`, () => {
    if (pagesOf().length >= MAX_PAGES) return `There is no room for page "${page.name}".`;
    if (hasPages() || useView.getState().lanes.length > 0 || rest.length > 0)
      addPage(page, Math.min(index, pagesOf().length));
    else setPages([page], 0);
    return `Page "${page.name}" is back.`;
  });
}
