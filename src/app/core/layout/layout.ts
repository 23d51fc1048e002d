import * as v from 'valibot';
import { tryJson } from '../../../model/json';
import { DETRENDS, type FilterSpec, specProblem } from '../../../model/filter';
import {
  anyObject,
  jsonObject,
  numberWhere,
  type ObjectOf,
  parseAs,
  pathText,
  positiveNumber,
  type Problem,
  problemText,
} from '../../../model/schema';
import { isSegmentLength, TAPERS } from '../../../model/spectrum';
import { checkViewState, mapViewChannels, type ViewState } from '../routing/viewState';

/** Version 2 adds filters and spectrograms, and version 3 stations and the view. */
export const LAYOUT_VERSIONS = [1, 2, 3];
const KIND = 'tracedrop-layout';

const name = v.pipe(v.string(), v.nonEmpty('text'));
const units = v.picklist(['stored', 'physical', 'field']);
const LIMITS = { min: v.optional(v.number()), max: v.optional(v.number()) };

const FilterSchema = v.pipe(
  jsonObject({
    highpass: v.optional(positiveNumber),
    lowpass: v.optional(positiveNumber),
    notch: v.optional(positiveNumber),
    order: v.optional(positiveNumber),
    zeroPhase: v.optional(v.boolean()),
    detrend: v.optional(v.picklist(DETRENDS)),
  }),
  v.transform((filter): FilterSpec => {
    const problem = specProblem(filter);
    if (problem) throw new Error(`in a filter, ${problem[0]!.toLowerCase()}${problem.slice(1, -1)}`);
    return filter;
  }),
);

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
  spectrogram: v.optional(
    jsonObject({
      frequency: v.picklist(['linear', 'log']),
      segment: v.optional(numberWhere(isSegmentLength, 'a power of two')),
      taper: v.picklist(TAPERS),
    }),
  ),
  height: positiveNumber,
  limits: v.optional(jsonObject({ ...LIMITS, units })),
  filter: v.optional(FilterSchema),
});

const LayoutSchema = jsonObject({
  name,
  /** Set for a layout across several recordings. */
  stations: v.optional(v.array(StationSchema)),
  lanes: v.array(LaneSchema),
  board: v.array(jsonObject({ ...CHANNEL, limits: jsonObject(LIMITS) })),
  units,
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

/**
 * A named way of looking at a recording. It names channels and no recording, so it serves the next one too. One without
 * a view is of the traces.
 */
export type Layout = v.InferOutput<typeof LayoutSchema> & Partial<ViewState<LayoutChannel>>;

/** The oldest that can hold it, so that earlier releases go on reading what they can read whole. */
export function versionFor({ stations, view, filter, lanes }: Layout): number {
  if (stations ?? view) return 3;
  return filter || lanes.some((lane) => lane.filter ?? lane.spectrogram) ? 2 : 1;
}

export function layoutText(layout: Layout): string {
  return `${JSON.stringify({ kind: KIND, version: versionFor(layout), ...layout }, null, 2)}\n`;
}

/** Reads a layout whole or not at all. It throws an Error that says what is wrong. */
export function parseLayoutText(text: string): Layout {
  const value = tryJson(text);
  if (value === undefined) throw new Error('it is not valid JSON');
  const { kind, version } = parseAs(anyObject, value);
  if (kind !== KIND) throw new Error('it is not a Tracedrop layout');
  if (version === undefined) throw new Error('it has no "version"');
  if (!LAYOUT_VERSIONS.some((known) => known === version))
    throw new Error(
      `it is of version ${JSON.stringify(version)}, and this Tracedrop reads up to version ${LAYOUT_VERSIONS.at(-1)}`,
    );
  return parseLayout(value);
}

const NOUNS = new Map<unknown, string>(
  Object.entries({ min: 'a limit', max: 'a limit', spectrogram: 'a spectrogram' }),
);

function describe(problem: Problem): string {
  const { path, expected } = problem;
  const noun = NOUNS.get(path.at(-1));
  return noun ? `in ${pathText(path.slice(0, -1))}, ${noun} should be ${expected}` : problemText(problem);
}

export function parseLayout(value: unknown): Layout {
  const layout = parseAs(LayoutSchema, value, describe);
  const { stations, lanes, board } = layout;
  const checked = (index = -1) => {
    if (stations?.[index]) return index;
    throw new Error("a channel's station should be a place in stations");
  };
  const placed = <One extends LayoutChannel>(one: One) => ({ ...one, station: stations && checked(one.station) });
  const hasView = parseAs(anyObject, value).view !== undefined;
  return {
    ...layout,
    lanes: lanes.map((lane) => ({
      ...lane,
      stations: stations && lane.channels.map((_, i) => checked(lane.stations?.[i])),
    })),
    board: board.map(placed),
    ...(hasView && checkViewState(mapViewChannels(parseAs(ViewSchema, value), placed))),
  };
}
