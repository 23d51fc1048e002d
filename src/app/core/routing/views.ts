import type { ComponentType } from 'react';
import type * as v from 'valibot';
import type { Recording } from '../../../model/recording';

/** Sizes a canvas and draws a view on it, at once. Gives false if the view shows nothing. */
export type Drawing = (canvas: HTMLCanvasElement) => boolean;

/** What links and layouts keep of a view. Both last for ever, so a setting's name and meaning may never change. */
export interface ViewSettings {
  /** Numbers, flags, texts, and groups of those. Each is optional or has a default. */
  schema: v.ObjectSchema<v.ObjectEntries, undefined>;
  /** Settings outside the schema that are groups of channels: `{ pair: ['channel', 'reference'] }`. */
  channels?: Record<string, readonly string[]>;
  /** A zustand store that holds all these settings, and nothing else. */
  store: {
    getState(): object;
    setState(settings: never, replace: true): void;
    subscribe(listener: () => void): unknown;
  };
  /** For a view that remembers more than it shows: the settings that count now. */
  inUse?: () => object;
  /** The settings that a gesture changes, which make no step in the browser's history. */
  zoom?: string | string[];
  /** The settings that are about particular recordings, which a link keeps and a layout does not. */
  linkOnly?: string | string[];
}

export interface Shortcut {
  /** As the sheet shows it. */
  shown: string;
  does: string;
  /** By `KeyboardEvent.key`. Absent for gestures, and for keys that a lane or the list handles. */
  keys?: Record<string, (event: KeyboardEvent) => void>;
}

/** A line of the table of views, which is in `shell/views.ts`. */
export interface View {
  /** Its name in links and layouts. */
  id: string;
  title: string;
  /** The tooltip of its button. */
  about: string;
  /** The lower-case letter that goes there from the traces, and back. */
  key?: string;
  Component: ComponentType;
  /** For a view that goes by neither the window in view nor the lanes' units: its own controls, in place of theirs. */
  Tools?: ComponentType;
  /** For a view of all stations at once: its own list, in place of the channels and the panel of one recording. */
  Aside?: ComponentType;
  /** Keys that have another meaning while it is shown. */
  keys?: readonly Shortcut[];
  /** It goes by the window in view, but not by the lanes' units. */
  ownUnits?: boolean;
  /** Whether it has a use for recordings that were just opened, so that they need not take its place. */
  takes?: (opened: readonly Recording[]) => boolean;
  /** It is offered only while this holds for what is open. */
  suits: (open: readonly Recording[]) => boolean;
  /** It has no channel list, panel or window in time, and needs no open recording. */
  fillsPage?: boolean;
  settings?: ViewSettings;
  picture: {
    /** The file is called `subject-name.png`. */
    name: string;
    /** Without it, the first plotted recording. */
    subject?: string;
    /** It may fetch what it needs first. */
    prepare: () => Drawing | Promise<Drawing>;
  };
}

/** The view that suits every recording, and stands in for one that does not. */
export const TRACES = 'traces';

/** The names that a link uses for itself. Beside them stand the id of its view, and those of that view's channel groups. */
export const LINK_PARTS = [
  'v',
  'recording',
  'name',
  'time',
  'sample',
  'visit',
  'page',
  'lane',
  'window',
  'show',
  'view',
  'list',
  'tab',
];

let table: readonly View[] = [];

/** The shell hands its table in, since nothing below it may import a feature. */
export function setViews(views: readonly View[]): void {
  for (const { id, settings } of views) {
    const names = [...LINK_PARTS, id, ...Object.keys(settings?.channels ?? {})];
    const taken = names.find((name, i) => names.indexOf(name) < i);
    if (taken) throw new Error(`The view “${id}” cannot use the name “${taken}”, which its links already have.`);
  }
  table = views;
}

export function allViews(): readonly View[] {
  return table;
}

export function findView(id: string): View | undefined {
  return table.find((view) => view.id === id);
}
