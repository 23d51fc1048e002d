import { create } from 'zustand';
import type { ChannelRef, Units } from '../../../model/channel';
import type { FilterSpec } from '../../../model/filter';
import type { SpectrogramSettings } from '../../../model/spectrum';
import type { Axis, Clock, Span } from '../../../model/time';

export interface Limits {
  min?: number;
  max?: number;
}

export interface Lane {
  key: number;
  /** More than one are overlaid. */
  channels: ChannelRef[];
  /** Set for a lane that shows its one channel as a spectrogram. */
  spectrogram?: SpectrogramSettings;
  /** A weight among the lanes; 1 is usual. */
  height: number;
  /** Typed by the user, in the units that were shown then. */
  limits?: Limits & { units: Units };
  /** Its own, in place of that of all lanes. An empty one leaves the lane unfiltered. */
  filter?: FilterSpec;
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
  lanes: Lane[];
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

export const useView = create<View>(() => ({
  lanes: [],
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
export function shownBoard({ lanes, board }: Pick<View, 'lanes' | 'board'>): BoardEntry[] {
  const plotted = recordingsIn(lanes);
  return board.filter(({ recording, pinned }) => pinned || plotted.has(recording));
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
