import * as v from 'valibot';
import { EquationsSchema } from './equation/equation';
import { tryJson } from './json';
import { columnCount, FilterSchema, LANE_LOOK, type LaneLook, LIMITS, MAX_PAGES, unitsSchema } from './lane';
import {
  anyObject,
  count,
  jsonObject,
  type ObjectOf,
  parseAs,
  pathText,
  positiveNumber,
  type Problem,
  problemText,
} from './schema';
import { mapViewChannels, type ViewState } from './viewState';

/** Version 2 adds filters and spectrograms, version 3 stations and the view, and version 4 pages, tiles and equations. */
export const LAYOUT_VERSIONS = [1, 2, 3, 4];
const KIND = 'tracedrop-layout';

/** What lanes are on until the user makes pages or a grid. */
export const FIRST_PAGE = { name: 'Page 1', columns: 1 };

const name = v.pipe(v.string(), v.nonEmpty('text'));

const StationSchema = jsonObject({
  name,
  /** When its recording began, which tells two visits apart. */
  start: v.optional(v.number()),
});

const CHANNEL = {
  channel: name,
  /** An index into the layout's `stations`. */
  station: v.optional(v.number()),
};

const LaneSchema = jsonObject({
  channels: v.array(name),
  /** Whose each channel is, as indices into the layout's `stations`. */
  stations: v.optional(v.array(v.number())),
  ...LANE_LOOK,
});

const LanesSchema = jsonObject({ lanes: v.array(LaneSchema) });

const PagesSchema = jsonObject({
  pages: v.pipe(
    v.array(jsonObject({ name, columns: v.optional(columnCount, 1), lanes: v.array(LaneSchema) })),
    v.check(({ length }) => length >= 1 && length <= MAX_PAGES, `a list of 1 to ${MAX_PAGES} pages`),
  ),
  page: v.optional(count),
});

const LayoutSchema = jsonObject({
  name,
  /** Set for a layout across several recordings. */
  stations: v.optional(v.array(StationSchema)),
  board: v.array(jsonObject({ ...CHANNEL, limits: jsonObject(LIMITS) })),
  /** Those that its channels need. */
  equations: v.optional(EquationsSchema),
  units: unitsSchema,
  clock: v.picklist(['utc', 'instrument']),
  scaling: v.picklist(['own', 'limits', 'gain']),
  /** For all lanes. */
  filter: v.optional(FilterSchema),
  /** The channel that tells the time. */
  timeChannel: v.optional(name),
  /** How much of the end is kept in view while following. */
  tail: v.optional(jsonObject({ axis: v.picklist(['time', 'frames']), length: positiveNumber })),
});

const ViewSchema = jsonObject({
  view: name,
  viewSettings: v.optional(anyObject),
  viewChannels: v.optional(v.pipe(anyObject, v.record(v.string(), v.array(jsonObject(CHANNEL))))),
});

export type LayoutStation = v.InferOutput<typeof StationSchema>;
export type LayoutChannel = ObjectOf<typeof CHANNEL>;

export interface LayoutLane extends LaneLook {
  channels: string[];
  stations?: number[];
}

export interface LayoutPage {
  name: string;
  columns: number;
  lanes: LayoutLane[];
}

/**
 * A named way of looking at a recording. It names channels and no recording, so it serves the next one too. One without
 * a view is of the traces.
 */
export interface Layout extends v.InferOutput<typeof LayoutSchema>, Partial<ViewState<LayoutChannel>> {
  /** At least one. */
  pages: LayoutPage[];
  /** The index of the page that shows; 0 if absent. */
  page?: number;
}

/** Of all its pages. */
export function lanesOf<Lane>({ pages }: { pages: readonly { lanes: Lane[] }[] }): Lane[] {
  return pages.flatMap(({ lanes }) => lanes);
}

/** Whether these are just lanes, one below the other, on a page that was never named. */
export function isPlain(pages: readonly { name: string; columns: number }[]): boolean {
  return pages.length === 1 && pages[0]!.name === FIRST_PAGE.name && pages[0]!.columns === 1;
}

/** The oldest that can hold it, so that earlier releases go on reading what they can read whole. */
export function versionFor(layout: Layout): number {
  const { stations, view, filter, pages } = layout;
  const lanes = lanesOf(layout);
  if (!isPlain(pages) || layout.equations || lanes.some((lane) => lane.tile ?? lane.width)) return 4;
  if (stations ?? view) return 3;
  return filter || lanes.some((lane) => lane.filter ?? lane.spectrogram) ? 2 : 1;
}

/** As it is stored. Before version 4, the lanes of the one page stand alone. */
export function layoutJson(layout: Layout): object {
  const version = versionFor(layout);
  const { name: own, stations, pages, page, ...rest } = layout;
  const lanes = version < 4 ? { lanes: lanesOf(layout) } : { pages, page };
  return { version, name: own, stations, ...lanes, ...rest };
}

export function layoutText(layout: Layout): string {
  return `${JSON.stringify({ kind: KIND, ...layoutJson(layout) }, null, 2)}\n`;
}

/** Reads a layout whole or not at all. It throws an Error that says what is wrong. */
export function readLayoutText(text: string): Layout {
  const value = tryJson(text);
  if (value === undefined) throw new Error('it is not valid JSON');
  const { kind, version } = parseAs(anyObject, value);
  if (kind !== KIND) throw new Error('it is not a Tracedrop layout');
  if (version === undefined) throw new Error('it has no "version"');
  if (!LAYOUT_VERSIONS.some((known) => known === version))
    throw new Error(
      `it is of version ${JSON.stringify(version)}, and this Tracedrop reads up to version ${LAYOUT_VERSIONS.at(-1)}`,
    );
  return readLayout(value);
}

const NOUNS = new Map<unknown, string>(
  Object.entries({ min: 'a limit', max: 'a limit', spectrogram: 'a spectrogram' }),
);

function describe(problem: Problem): string {
  const { path, expected } = problem;
  const noun = NOUNS.get(path.at(-1));
  return noun ? `in ${pathText(path.slice(0, -1))}, ${noun} should be ${expected}` : problemText(problem);
}

/** A view's settings are not checked here. */
export function readLayout(value: unknown): Layout {
  const layout = parseAs(LayoutSchema, value, describe);
  const { stations, board } = layout;
  const given = parseAs(anyObject, value);
  const { pages, page } =
    given.pages === undefined
      ? { pages: [{ ...FIRST_PAGE, ...parseAs(LanesSchema, value, describe) }], page: undefined }
      : parseAs(PagesSchema, value, describe);
  if (!pages[page ?? 0]) throw new Error('page should be a place in pages');
  const checked = (index = -1) => {
    if (stations?.[index]) return index;
    throw new Error("a channel's station should be a place in stations");
  };
  const placed = <One extends LayoutChannel>(one: One) => ({ ...one, station: stations && checked(one.station) });
  const placedLane = (lane: LayoutLane) => {
    if (lane.tile && lane.spectrogram) throw new Error('a lane should be a tile or a spectrogram, and not both');
    return { ...lane, stations: stations && lane.channels.map((_, i) => checked(lane.stations?.[i])) };
  };
  return {
    ...layout,
    pages: pages.map((one) => ({ ...one, lanes: one.lanes.map(placedLane) })),
    page,
    board: board.map(placed),
    ...(given.view !== undefined && mapViewChannels(parseAs(ViewSchema, value), placed)),
  };
}
