import { create } from 'zustand';
import type { ChannelRef, Units } from '../../../model/channel';
import type { FilterSpec } from '../../../model/filter';
import type { LaneLook } from '../../../model/lane';
import { FIRST_PAGE } from '../../../model/layout';
import type { Limits } from '../../../model/limits';
import type { Axis, Clock, Span } from '../../../model/time';

/** Its `filter` takes the place of that of all lanes, and an empty one leaves it unfiltered. */
export interface Lane extends LaneLook {
  key: number;
  /** More than one are overlaid. */
  channels: ChannelRef[];
}

export interface Page {
  key: number;
  name: string;
  columns: number;
  lanes: Lane[];
}

/** The two measuring cursors, on the clock that is shown. They count in `axis`, and mean nothing on the other one. */
export interface Cursors {
  axis: Axis;
  a?: number;
  b?: number;
}

/** `whole` and `tail` move with the data. The others count in `axis`, and mean nothing on the other one. */
export type ViewWindow =
  { kind: 'whole' } | { kind: 'tail'; axis: Axis; length: number } | ({ kind: 'fixed'; axis: Axis } & Span);

/** Lanes of one unit share their `limits`, or only their `gain`, each around its own middle. */
export type Scaling = 'own' | 'limits' | 'gain';

export interface BoardEntry extends ChannelRef {
  /** In physical units. */
  limits: Limits;
  /** It shows also while nothing of its recording is plotted. */
  pinned?: boolean;
}

interface View {
  /** Those of the page that shows. */
  lanes: Lane[];
  page: Omit<Page, 'lanes'>;
  /** The other pages, which nothing reads or draws. */
  hidden: { before: Page[]; after: Page[] };
  /** Counts how often other pages took the place of all these, as a layout's do. */
  replaced: number;
  /** Until the user arranges lanes, they are the main channels of this recording, as the scan finds them. */
  mainOf?: string;
  window: ViewWindow;
  past: ViewWindow[];
  future: ViewWindow[];
  units: Units;
  clock: Clock;
  scaling: Scaling;
  /** For the signal channels of all lanes. */
  filter?: FilterSpec;
  cursors?: Cursors;
  board: BoardEntry[];
  /** What the last click on a finding or a row was about, on the clock that is shown. */
  highlight?: Span;
}

export const WHOLE: ViewWindow = { kind: 'whole' };

type Pages = Pick<View, 'lanes' | 'page' | 'hidden'>;

export function pagesOf({ lanes, page, hidden }: Pages = useView.getState()): Page[] {
  return [...hidden.before, { ...page, lanes }, ...hidden.after];
}

/** The state in which one of these pages shows. */
export function showing(pages: readonly Page[], index: number): Pages {
  const { lanes, ...page } = pages[index]!;
  return { lanes, page, hidden: { before: pages.slice(0, index), after: pages.slice(index + 1) } };
}

/** Of all pages. */
export function allLanes(view: Pages = useView.getState()): Lane[] {
  return pagesOf(view).flatMap(({ lanes }) => lanes);
}

export const useView = create<View>(() => ({
  ...showing([{ key: 0, ...FIRST_PAGE, lanes: [] }], 0),
  replaced: 0,
  window: WHOLE,
  past: [],
  future: [],
  units: 'physical',
  clock: 'utc',
  scaling: 'own',
  board: [],
}));

export function recordingsIn(lanes: readonly Lane[]): Set<string> {
  return new Set(lanes.flatMap(({ channels }) => channels.map(({ recording }) => recording)));
}

/** A recording's values leave the board with its lanes, and come back with them, limits and all. */
export function shownBoard(view: Pick<View, 'lanes' | 'board'>): BoardEntry[] {
  const { before, after } = useView.getState().hidden;
  const plotted = recordingsIn([...view.lanes, ...[...before, ...after].flatMap(({ lanes }) => lanes)]);
  return view.board.filter(({ recording, pinned }) => pinned || plotted.has(recording));
}

/** The channels of the lanes and the board. One that is in both comes twice. */
export function shownChannels(view: Pick<View, 'lanes' | 'board'>): ChannelRef[] {
  return [...view.lanes.flatMap(({ channels }) => channels), ...shownBoard(view)];
}

/** How all lanes are shown. The clock has `switchClock`, which converts what depends on it. */
export function changeDisplay(change: Partial<Pick<View, 'units' | 'scaling' | 'filter'>>): void {
  useView.setState(change);
}

/** For a layout, whose window and filters are already on its clock. */
export function restoreDisplay(kept: Pick<View, 'units' | 'clock' | 'scaling' | 'filter' | 'board'>): void {
  useView.setState(kept);
}

export function setHighlight(highlight: Span | undefined): void {
  useView.setState({ highlight });
}

/** Where the pointer or the keyboard's cursor stands, and over which lane. */
export const useCursor = create<{ time?: number; lane?: number }>(() => ({}));

export function pointAt(place: { time?: number; lane?: number }): void {
  useCursor.setState(place);
}
