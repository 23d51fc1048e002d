import { distanceKm } from './distance';
import { type SeismicEvent, visibility } from './event';
import { MINUTE_US, SECOND_US, type Span } from './time';
import type { Position } from './vitals';

/** Which events of a list some stations may have recorded, and which of those they are likeliest to show. */

export interface RankedEvent {
  event: SeismicEvent;
  /** See `visibility`. */
  visibility: number;
  /** The nearest station's position. */
  nearest?: Position;
}

/** A recording may have been cut around the arrivals, and so begin after the origin. */
const SLOWEST_KM_PER_S = 5;
const MAX_TRAVEL_US = 25 * MINUTE_US;
const UNPLACED_TRAVEL_US = 2 * MINUTE_US;

function directionOf({ latitude, longitude }: Position): [number, number, number] {
  const [north, east] = [(latitude * Math.PI) / 180, (longitude * Math.PI) / 180];
  return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)];
}

/** Finds the nearest on a sphere, since a true distance to each would take seconds for a long list. */
function nearestFinder(positions: readonly Position[]): (to: Position) => Position | undefined {
  const directions = positions.map(directionOf);
  return (to) => {
    const [x, y, z] = directionOf(to);
    const closeness = directions.map((one) => one[0] * x + one[1] * y + one[2] * z);
    return positions[closeness.indexOf(Math.max(...closeness))];
  };
}

/** The likeliest first. Stations that have a position give it in `positions`. */
export function rankEvents(events: readonly SeismicEvent[], positions: readonly Position[]): RankedEvent[] {
  const nearestTo = nearestFinder(positions);
  return events
    .map((event) => {
      const nearest = nearestTo(event);
      return { event, nearest, visibility: visibility(event, nearest ? [nearest] : []) };
    })
    .sort((a, b) => b.visibility - a.visibility || a.event.time - b.event.time);
}

/** Whether an event's first waves may lie in one of these spans of UTC. */
export function isRecorded({ event, nearest }: RankedEvent, spans: readonly Span[]): boolean {
  const travelUs = () =>
    nearest ? (distanceKm(event, nearest) / SLOWEST_KM_PER_S + 5) * SECOND_US : UNPLACED_TRAVEL_US;
  return spans.some(({ start, end }) => {
    const lead = start - event.time;
    return event.time <= end && (lead <= 0 || (lead <= MAX_TRAVEL_US && lead <= travelUs()));
  });
}
