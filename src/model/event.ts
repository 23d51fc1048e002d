import * as v from 'valibot';
import { distanceKm } from './distance';
import { interpolate } from './interpolate';
import { finiteNumber, numberFrom } from './schema';
import type { Position } from './vitals';

/** An earthquake or a shot. */
export interface SeismicEvent extends Position {
  /** Tells it from the others of a campaign. */
  id: string;
  /** The origin, in UTC. */
  time: number;
  /** Below sea level. Without one, `DEFAULT_DEPTH_KM` is taken. */
  depthKm?: number;
  magnitude?: number;
  place?: string;
}

export const DEFAULT_DEPTH_KM = 10;

export const seismicEvent = v.object({
  id: v.string(),
  time: finiteNumber,
  latitude: numberFrom(-90, 90),
  longitude: numberFrom(-180, 360),
  depthKm: v.optional(numberFrom(-10, 1000)),
  magnitude: v.optional(finiteNumber),
  place: v.optional(v.string()),
}) satisfies v.GenericSchema<SeismicEvent>;

/** What a list of events held, and a sentence on each thing that was guessed or left out. */
export interface ListedEvents {
  events: SeismicEvent[];
  notes: string[];
}

/** No earthquake is deeper. */
export const MAX_DEPTH_KM = 800;
const MAX_PLACE_LENGTH = 120;

/**
 * An event as a file, a link or the user states it, or undefined without a time and a place on the earth. A depth or
 * magnitude that no earthquake has is left out. The id comes from time and place, so that two lists agree on it.
 */
export function checkedEvent(given: Partial<SeismicEvent>): SeismicEvent | undefined {
  const { time = NaN, latitude = NaN, longitude: east = NaN, depthKm = NaN, magnitude = NaN, place } = given;
  if (!Number.isSafeInteger(time) || !(Math.abs(latitude) <= 90 && Math.abs(east) <= 360)) return undefined;
  const longitude = Math.abs(east) > 180 ? Number((east - 360 * Math.sign(east)).toFixed(8)) : east;
  return {
    id: `${Math.round(time / 1000)}_${latitude.toFixed(3)}_${longitude.toFixed(3)}`,
    time,
    latitude,
    longitude,
    ...(depthKm >= -10 && depthKm <= MAX_DEPTH_KM && { depthKm: Number(depthKm.toFixed(3)) }),
    ...(Math.abs(magnitude) <= 10 && { magnitude }),
    ...(place?.trim() && { place: place.replace(/\s+/g, ' ').trim().slice(0, MAX_PLACE_LENGTH) }),
  };
}

/**
 * By distance in km, the magnitude whose P wave just shows on a temporary station: a rule of thumb. The core's shadow
 * begins at 100°, and its focus lies at 145°.
 */
const JUST_SEEN = [
  [5, 0],
  [30, 1],
  [100, 2.2],
  [300, 3.2],
  [1000, 4.3],
  [3000, 5.2],
  [10_000, 5.7],
  [12_000, 6.7],
  [15_500, 6.4],
  [16_200, 5.7],
  [20_000, 6.2],
].map(([km, magnitude]) => [Math.log(km!), magnitude!] as const);

/**
 * By how many magnitudes an event exceeds what is just seen at the nearest of some places. Above 0 it is likely to be
 * seen, and above 1 clearly. Without a magnitude it is 0, and without places it goes by magnitude alone.
 */
export function visibility(event: SeismicEvent, places: readonly Position[]): number {
  if (event.magnitude === undefined) return 0;
  const km = places.length > 0 ? Math.min(...places.map((place) => distanceKm(event, place))) : 1000;
  return event.magnitude - interpolate(JUST_SEEN, Math.log(Math.hypot(km, event.depthKm ?? DEFAULT_DEPTH_KM)));
}
