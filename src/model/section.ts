import { type Geodesic, geodesic } from './distance';
import { earthText } from './earthModel';
import { DEFAULT_DEPTH_KM, type SeismicEvent } from './event';
import { isRecorded, rankEvents } from './eventRanking';
import { median } from './profile';
import { positionAt, type Recording, stationOf } from './recording';
import type { Span } from './time';
import type { Trace } from './trace';
import { type TravelTime, travelTimes, waterEchoSeconds } from './travelTimes';
import type { Position } from './vitals';
import { compareNames } from './wording';

/** `first` is the horizontal called N, 1 or X, and `second` is E, 2 or Y. */
export const SECTION_COMPONENTS = ['vertical', 'first', 'second', 'pressure'] as const;
export type SectionComponent = (typeof SECTION_COMPONENTS)[number];

export interface SectionStation {
  recording: string;
  name: string;
  position?: Position;
  /** Metres, negative on the seafloor. */
  elevation?: number;
}

/** Corners in Hz. */
export interface Band {
  low: number;
  high: number;
}

/** The way from an event to a station, and when the model expects its waves, in seconds after the origin. */
export interface Path extends Geodesic {
  p: TravelTime;
  s?: TravelTime;
  /** P's echo from the sea's surface. */
  echoSeconds?: number;
}

export interface PlacedStation extends SectionStation {
  /** Absent without a position. */
  path?: Path;
}

/** Nothing, km/s, or `P`, which puts each station's expected first arrival at 0. */
export type Reduction = number | 'P' | undefined;

export interface SectionTrace extends PlacedStation {
  channel?: string;
  /** What the reduction takes off this station's times, in seconds. */
  shift: number;
  /** Times are UTC, and values are in `unit`. Up, or rising pressure, is positive as far as the metadata tell. */
  trace?: Trace;
  /** `m/s` or `Pa` where a response is known, and otherwise that of the stored values. */
  unit?: string;
  /** The largest size in the window. */
  peak?: number;
  /** Why there is no trace: `no vertical channel`, `no data at this time`. */
  problem?: string;
}

export interface Section {
  event: SeismicEvent;
  component: SectionComponent;
  band: Band;
  reduction: Reduction;
  /** Seconds after the origin, less each trace's `shift`. */
  window: Span;
  /** The travel-time model, in a sentence. */
  model: string;
  /** By distance, and then by name. */
  traces: SectionTrace[];
}

/** The ids of a recording's channels by component. Of several sensors, it takes the best for earthquakes. */
export function sectionChannels({ vitals, channels }: Recording): Partial<Record<SectionComponent, string>> {
  const rank = ['broadband', 'seismometer', 'lowGain', 'hydrophone', 'unknown'];
  const sensors = (vitals?.sensors ?? []).flatMap(({ channel: id, sensing }) => {
    const rate = channels.find((one) => one.id === id)?.rate;
    return sensing && rate ? { id, rate, ...sensing } : [];
  });
  const slowness = (rate: number) => -Math.min(rate, FAST_ENOUGH_HZ);
  sensors.sort((a, b) => slowness(a.rate) - slowness(b.rate) || rank.indexOf(a.type) - rank.indexOf(b.type));
  const moving = sensors.filter(({ type }) => type !== 'hydrophone' && type !== 'unknown');
  const ending = (letters: RegExp) => moving.find(({ id, vertical }) => !vertical && letters.test(id))?.id;
  return {
    vertical: moving.find(({ vertical }) => vertical)?.id,
    first: ending(/[N1XR](@.*)?$/i),
    second: ending(/[E2YT](@.*)?$/i),
    pressure: sensors.find(({ type }) => type === 'hydrophone')?.id,
  };
}

const FAST_ENOUGH_HZ = 40;

/** The recordings that have a seismometer or a hydrophone, and know the time. */
export function sectionStations(recordings: readonly Recording[]): SectionStation[] {
  return recordings
    .filter((one) => !one.vitals?.timeless && Object.values(sectionChannels(one)).some(Boolean))
    .map(({ id, name, site }) => ({
      recording: id,
      name: stationOf({ site, name }),
      position: positionAt(site),
      elevation: site.elevation,
    }));
}

/** No ground lies higher or deeper, so what does is a slip. */
const MAX_ELEVATION_M = 11_000;

function elevationOf({ elevation }: SectionStation): number | undefined {
  return elevation !== undefined && Math.abs(elevation) <= MAX_ELEVATION_M ? elevation : undefined;
}

/** One earth serves all stations, at their median elevation. `times` gives its curves, to draw between them. */
export function placeStations(event: SeismicEvent, stations: readonly SectionStation[]) {
  const elevation = median(stations.flatMap((station) => elevationOf(station) ?? [])) || 0;
  const times = travelTimes(event.depthKm ?? DEFAULT_DEPTH_KM, elevation);
  const placed = stations.map((station): PlacedStation => {
    if (!station.position) return station;
    const way = geodesic(event, station.position);
    const own = elevationOf(station);
    const p = times('P', way.km, own)!;
    const echoSeconds = own !== undefined && own < 0 ? p.seconds + waterEchoSeconds(p, own) : undefined;
    return { ...station, path: { ...way, p, s: times('S', way.km, own), echoSeconds } };
  });
  const km = ({ path }: PlacedStation) => path?.km ?? Number.MAX_VALUE;
  placed.sort((a, b) => km(a) - km(b) || compareNames(a.name, b.name));
  return { stations: placed, times, elevation, model: earthText(elevation) };
}

export function pathsOf(stations: readonly PlacedStation[]): Path[] {
  return stations.flatMap(({ path }) => path ?? []);
}

/** A station without a position is shifted like the median one. */
export function shiftOf({ path }: PlacedStation, all: readonly PlacedStation[], reduction: Reduction): number {
  const shift = ({ km, p }: Path) => (reduction === 'P' ? p.seconds : reduction ? km / reduction : 0);
  return path ? shift(path) : median(pathsOf(all).map(shift)) || 0;
}

/** From here on, a network sees one shape of P, and a section leaves S out. */
export const DISTANT_KM = 1000;
export const MAX_SECTION_SECONDS = 4 * 3600;
/** With no distance known, it shows this long after the origin. */
export const UNPLACED_SECONDS = 120;

/** A window that holds the first arrivals, and nearby the S waves. */
export function defaultWindow(stations: readonly PlacedStation[], reduction: Reduction): Span {
  const spans = stations.flatMap((station) => {
    if (!station.path) return [];
    const { km, p, s } = station.path;
    const shift = shiftOf(station, stations, reduction);
    const end = s && km < DISTANT_KM ? 1.2 * s.seconds + 2 : p.seconds + 45;
    return { start: p.seconds - Math.min(15, 2 + 0.2 * p.seconds) - shift, end: end - shift };
  });
  if (spans.length === 0) return { start: -5, end: UNPLACED_SECONDS };
  return {
    start: Math.floor(Math.min(...spans.map(({ start }) => start))),
    end: Math.ceil(Math.max(...spans.map(({ end }) => end))),
  };
}

/** From these distances in km on, the earth has taken out the higher frequencies. All lie above the sea's microseism. */
const BANDS: readonly [km: number, Band][] = [
  [0, { low: 5, high: 20 }],
  [40, { low: 2, high: 15 }],
  [300, { low: 1.5, high: 8 }],
  [1000, { low: 1, high: 4 }],
  [2500, { low: 0.6, high: 2 }],
];
/** For slow channels: the quiet periods below the microseism. */
const LONG_PERIODS: Band = { low: 0.03, high: 0.1 };
/** Nearer to half the rate, a digitiser's own filter rings ahead of an onset. */
const HIGHEST_SHARE = 0.4;

function highestHz(rateHz: number): number {
  return Number((HIGHEST_SHARE * rateHz).toPrecision(2));
}

/** What a channel of this rate has of a band, if anything. */
export function bandOfChannel({ low, high }: Band, rateHz: number): Band | undefined {
  if (high < rateHz / 2) return { low, high };
  return highestHz(rateHz) > low ? { low, high: highestHz(rateHz) } : undefined;
}

/** The band moved down as far as it must be for a rate. */
function bandAtRate(band: Band, rateHz: number): Band {
  const { low, high } = highestHz(rateHz) < 1 ? LONG_PERIODS : band;
  const top = Math.min(high, highestHz(rateHz));
  return { low: Math.min(low, Number((top / 3).toPrecision(2))), high: top };
}

function medianKm(stations: readonly PlacedStation[]): number {
  return median(pathsOf(stations).map(({ km }) => km)) || 0;
}

/** The band in which P is usually clearest, for the median station. */
export function defaultBand(stations: readonly PlacedStation[], rateHz = Infinity): Band {
  return bandAtRate(BANDS.findLast(([from]) => medianKm(stations) >= from)![1], rateHz);
}

/** The default band, and others in which an unusual event or noise may leave P clearer. */
export function pickingBands(stations: readonly PlacedStation[], rateHz: number): Band[] {
  const km = medianKm(stations);
  const others = (km < DISTANT_KM ? [0, 1, 3] : [1, 3, 4]).map((i) => BANDS[i]!);
  const bands = [defaultBand(stations, rateHz), ...others.map(([, band]) => bandAtRate(band, rateHz))];
  return bands.filter((band, i) => i === bands.findIndex(({ low, high }) => low === band.low && high === band.high));
}

/** More would only take longer. */
const MAX_MEASURED_EVENTS = 30;
/** Lists give magnitudes of many kinds, so events a little below what is just seen are tried too. */
const MIN_VISIBILITY = -0.7;

/** The events worth measuring, the likeliest first: those that some station was recording for, and may have seen. */
export function eventsToMeasure(events: readonly SeismicEvent[], recordings: readonly Recording[]): SeismicEvent[] {
  const stations = sectionStations(recordings);
  const places = stations.flatMap(({ position }) => position ?? []);
  const spans = recordings.flatMap(
    ({ id, extent }) => (stations.some((one) => one.recording === id) && extent.utc) || [],
  );
  return rankEvents(events, places)
    .filter((ranked) => ranked.visibility >= MIN_VISIBILITY && isRecorded(ranked, spans))
    .slice(0, MAX_MEASURED_EVENTS)
    .map(({ event }) => event);
}
