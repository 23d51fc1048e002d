import type { Units } from '../../../model/channel';
import { isJsonObject } from '../../../model/json';
import { DETRENDS, type FilterSpec, specProblem } from '../../../model/filter';
import { isSegmentLength, type SpectrogramSettings, TAPERS } from '../../../model/spectrum';
import type { Axis, Clock } from '../../../model/time';
import { checkViewState, type ViewState } from '../routing/viewState';
import type { Limits, Scaling } from '../view/store';

/** Version 2 adds filters and spectrograms, and version 3 stations and the view. */
export const LAYOUT_VERSIONS = [1, 2, 3];
const KIND = 'tracedrop-layout';

export interface LayoutStation {
  name: string;
  /** When its recording began, which tells two visits apart. */
  start?: number;
}

export interface LayoutChannel {
  channel: string;
  /** A place in the layout's `stations`. */
  station?: number;
}

/**
 * A named way of looking at a recording. It names channels and no recording, so it serves the next one too. One without
 * a view is of the traces.
 */
export interface Layout extends Partial<ViewState<LayoutChannel>> {
  name: string;
  /** Set for a layout across several recordings. */
  stations?: LayoutStation[];
  lanes: {
    channels: string[];
    /** Whose each channel is, as places in the layout's `stations`. */
    stations?: number[];
    spectrogram?: SpectrogramSettings;
    height: number;
    limits?: Limits & { units: Units };
    filter?: FilterSpec;
  }[];
  board: (LayoutChannel & { limits: Limits })[];
  units: Units;
  clock: Clock;
  scaling: Scaling;
  /** For all lanes. */
  filter?: FilterSpec;
  /** The channel that tells the time. */
  timeChannel?: string;
  /** How much of the end is kept in view while following. */
  tail?: { axis: Axis; length: number };
}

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
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error('it is not valid JSON');
  }
  const { kind, version } = record(value, 'its content');
  if (kind !== KIND) throw new Error('it is not a Tracedrop layout');
  if (version === undefined) throw new Error('it has no "version"');
  if (!LAYOUT_VERSIONS.some((known) => known === version))
    throw new Error(
      `it is of version ${JSON.stringify(version)}, and this Tracedrop reads up to version ${LAYOUT_VERSIONS.at(-1)}`,
    );
  return parseLayout(value);
}

export function parseLayout(value: unknown): Layout {
  const content = record(value, 'its content');
  const { name, lanes, board, units, clock, scaling, filter, timeChannel, tail } = content;
  const stations = content.stations === undefined ? undefined : list(content.stations, 'stations').map(stationOf);
  const placeOf = (given: unknown) =>
    typeof given === 'number' && stations?.[given] ? given : wrong("a channel's station", 'a place in stations');
  const channelOf = (given: unknown, what: string): LayoutChannel => {
    const { channel, station } = record(given, what);
    return { channel: text(channel, 'a channel'), station: stations && placeOf(station) };
  };
  const unitsOf = (given: unknown) => oneOf(given, 'units', ['stored', 'physical', 'field']);
  return {
    name: text(name, 'name'),
    stations,
    lanes: list(lanes, 'lanes').map((lane) => {
      const { channels, stations: places, spectrogram, height, limits, filter: own } = record(lane, 'a lane');
      const ids = list(channels, 'channels').map((channel) => text(channel, 'a channel'));
      return {
        channels: ids,
        stations: stations && ids.map((_, i) => placeOf(list(places, "a lane's stations")[i])),
        spectrogram: spectrogram === undefined ? undefined : spectrogramOf(spectrogram),
        height: positive(height, 'height'),
        limits:
          limits === undefined ? undefined : { ...limitsOf(limits), units: unitsOf(record(limits, 'limits').units) },
        filter: parseFilter(own),
      };
    }),
    board: list(board, 'board').map((entry) => ({
      ...channelOf(entry, 'an entry of the board'),
      limits: limitsOf(record(entry, 'an entry of the board').limits),
    })),
    units: unitsOf(units),
    clock: oneOf(clock, 'clock', ['utc', 'instrument']),
    scaling: oneOf(scaling, 'scaling', ['own', 'limits', 'gain']),
    filter: parseFilter(filter),
    timeChannel: timeChannel === undefined ? undefined : text(timeChannel, 'timeChannel'),
    tail:
      tail === undefined
        ? undefined
        : {
            axis: oneOf(record(tail, 'tail').axis, 'axis', ['time', 'frames']),
            length: positive(record(tail, 'tail').length, 'length'),
          },
    ...(content.view !== undefined && viewOf(content, (given) => channelOf(given, 'a channel of the view'))),
  };
}

function viewOf(
  { view, viewSettings, viewChannels }: Record<string, unknown>,
  channelOf: (given: unknown) => LayoutChannel,
): ViewState<LayoutChannel> {
  const groups = Object.entries(record(viewChannels ?? {}, 'viewChannels')).map(
    ([name, given]) => [name, list(given, name).map(channelOf)] as const,
  );
  return checkViewState({
    view: text(view, 'view'),
    viewSettings: viewSettings === undefined ? undefined : record(viewSettings, 'viewSettings'),
    viewChannels: groups.length > 0 ? Object.fromEntries(groups) : undefined,
  });
}

/** Reads a stored filter whole, or throws. */
function parseFilter(value: unknown): FilterSpec | undefined {
  if (value === undefined) return undefined;
  const given = record(value, 'a filter');
  const { zeroPhase, detrend } = given;
  const number = (key: string) => (given[key] === undefined ? undefined : positive(given[key], key));
  const filter: FilterSpec = {
    highpass: number('highpass'),
    lowpass: number('lowpass'),
    notch: number('notch'),
    order: number('order'),
    zeroPhase:
      zeroPhase === undefined || typeof zeroPhase === 'boolean' ? zeroPhase : wrong('zeroPhase', 'true or false'),
    detrend: detrend === undefined ? undefined : oneOf(detrend, 'detrend', DETRENDS),
  };
  const problem = specProblem(filter);
  if (problem) throw new Error(`in a filter, ${problem[0]!.toLowerCase()}${problem.slice(1, -1)}`);
  return filter;
}

function wrong(what: string, expected: string): never {
  throw new Error(`${what} should be ${expected}`);
}

function record(value: unknown, what: string): Record<string, unknown> {
  return isJsonObject(value) ? value : wrong(what, 'an object');
}

function list(value: unknown, what: string): unknown[] {
  return Array.isArray(value) ? value : wrong(what, 'a list');
}

function text(value: unknown, what: string): string {
  return typeof value === 'string' && value !== '' ? value : wrong(what, 'text');
}

function positive(value: unknown, what: string): number {
  return typeof value === 'number' && value > 0 && Number.isFinite(value) ? value : wrong(what, 'a number above 0');
}

function oneOf<const Choice extends string>(value: unknown, what: string, choices: readonly Choice[]): Choice {
  return choices.find((choice) => choice === value) ?? wrong(what, `one of ${choices.join(', ')}`);
}

function stationOf(value: unknown): LayoutStation {
  const { name, start } = record(value, 'a station');
  return {
    name: text(name, "a station's name"),
    start: start === undefined || typeof start === 'number' ? start : wrong("a station's start", 'a number'),
  };
}

function limitsOf(value: unknown): Limits {
  const side = (given: unknown) =>
    given === undefined || typeof given === 'number' ? given : wrong('a limit', 'a number');
  const { min, max } = record(value, 'limits');
  return { min: side(min), max: side(max) };
}

function spectrogramOf(value: unknown): SpectrogramSettings {
  const { frequency, segment, taper } = record(value, 'a spectrogram');
  const isSound = segment === undefined || (typeof segment === 'number' && isSegmentLength(segment));
  return {
    frequency: oneOf(frequency, 'frequency', ['linear', 'log']),
    segment: isSound ? segment : wrong('segment', 'a power of two'),
    taper: oneOf(taper, 'taper', TAPERS),
  };
}
