import { type ComponentType, createContext, type ReactNode, use } from 'react';
import type { TileKind } from '../../../model/lane';
import type { SpectrogramSettings } from '../../../model/spectrum';
import type { Span } from '../../../model/time';
import type { Frame } from '../../core/view/frame';
import type { LaneModel, Plotted } from './laneModel';

export interface SpectrogramProps {
  laneKey: number;
  settings: SpectrogramSettings;
  plotted: Plotted;
  frame: Frame;
  window: Span;
  width: number;
  height: number;
  /** The buttons that every lane has. */
  children: ReactNode;
}

export interface TileProps {
  model: LaneModel;
  frame: Frame;
  window: Span;
  /** Of the room below the header. */
  width: number;
  height: number;
}

/** A line of the table of tiles, which is in `shell/tiles.ts`. */
export interface TileView {
  /** It draws the header too, with `TilePlot` or `TileHeader`. */
  Body: ComponentType<TileProps>;
  /** Its settings, at the top of its menu. */
  Options?: ComponentType<{ model: LaneModel }>;
}

export interface OverlayProps {
  frame: Frame;
  window: Span;
  widthPx: number;
}

/** What features add to the lanes, which may not import them. The shell fills these. */
export interface LaneSlots {
  /** Lies over all lanes. */
  Overlays: ComponentType<OverlayProps>;
  /** Stands in a lane's menu, above the items that arrange it. */
  MenuItems: ComponentType<{ model: LaneModel }>;
  /** The form in a lane's menu that sets its channels' limits. */
  AlarmLimits: ComponentType<{ model: LaneModel }>;
  Spectrogram: ComponentType<SpectrogramProps>;
  tiles: Partial<Record<TileKind, TileView>>;
  /** Without a lane's key, for all lanes. */
  openFilterMenu: (lane?: number) => void;
}

export const LaneSlotsContext = createContext<LaneSlots | undefined>(undefined);

export function useLaneSlots(): LaneSlots {
  return use(LaneSlotsContext)!;
}
