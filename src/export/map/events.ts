import { type CampaignRow, positionOf } from '../../model/campaign';
import { distanceKm } from '../../model/distance';
import type { SeismicEvent } from '../../model/event';
import { isRecorded, type RankedEvent, rankEvents } from '../../model/eventRanking';
import type { Position } from '../../model/vitals';
import { distanceText, magnitudeText } from '../section/wording';
import { labelLength, placeLabels } from './labels';
import { type MapFrame, stationsOf } from './layout';
import { pathOf, type Point, Projection } from './projection';

/** Epicentres on the map: stars, and at its edge arrows towards the likeliest that lie beyond it. */

const MAX_SHOWN = { stars: 60, arrows: 5, labels: 8, fitted: 10 };
/** Each step of a drag projects them anew. */
const MAX_TRIED = 3000;
const EDGE_PX = 11;
/** The scale bar and the meridians' labels stand along the bottom. */
const BOTTOM_PX = 32;
const MIN_APART_PX = 12;

/** The events in the time of these rows, the likeliest first. */
export function campaignEvents(events: readonly SeismicEvent[], rows: readonly CampaignRow[]): RankedEvent[] {
  const spans = rows.flatMap(({ span }) => span ?? []);
  const positions = rows.flatMap((row) => positionOf(row) ?? []);
  return rankEvents(events, positions).filter((one) => isRecorded(one, spans));
}

/** The likely events that lie no farther off than the network is wide. A map can take them in and still part the stations. */
export function eventsNear(events: readonly RankedEvent[], stations: readonly Position[]): Position[] {
  const likeliest = events.slice(0, MAX_SHOWN.fitted).filter(({ visibility }) => visibility >= 0);
  const widthKm =
    likeliest.length > 0 ? stations.reduce((most, one) => Math.max(most, distanceKm(stations[0]!, one)), 0) : 0;
  return likeliest.flatMap(({ event, nearest }) => (nearest && distanceKm(event, nearest) <= widthKm ? event : []));
}

function outline([x, y]: Point, radii: readonly number[], turn: number): string {
  const corners = radii.map((radius, i): Point => {
    const angle = turn + (2 * Math.PI * i) / radii.length;
    return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
  });
  return `${pathOf(corners)}z`;
}

function star(point: Point, { visibility }: RankedEvent): string {
  const radius = Math.max(4, Math.min(9, 6 + 1.5 * visibility));
  const radii = Array.from({ length: 10 }, (_, i) => (i % 2 ? 0.45 * radius : radius));
  return outline(point, radii, -Math.PI / 2);
}

/** The likeliest get their places and labels first, and come last, so that they lie on top. */
export function eventsOnMap(events: readonly RankedEvent[], frame: MapFrame, rows: readonly { row: CampaignRow }[]) {
  const projection = new Projection(frame);
  const [side, top, bottom] = [frame.width / 2 - EDGE_PX, frame.height / 2 - EDGE_PX, frame.height / 2 - BOTTOM_PX];
  const marks: (RankedEvent & { point: Point; isBeyond: boolean; path: string; text: string })[] = [];
  const counts = { stars: 0, arrows: 0 };
  for (const one of events.slice(0, MAX_TRIED)) {
    if (counts.stars === MAX_SHOWN.stars) break;
    const [x, y] = projection.point(one.event);
    const isBeyond = !(Math.abs(x) <= frame.width / 2 && Math.abs(y) <= frame.height / 2);
    if (isBeyond && (one.visibility < 0 || counts.arrows === MAX_SHOWN.arrows)) continue;
    const share = isBeyond ? Math.min(side / Math.abs(x), (y > 0 ? bottom : top) / Math.abs(y)) : 1;
    const point: Point = [x * share, y * share];
    if (marks.some((other) => Math.hypot(other.point[0] - point[0], other.point[1] - point[1]) < MIN_APART_PX))
      continue;
    counts[isBeyond ? 'arrows' : 'stars'] += 1;
    const away = isBeyond && one.nearest && distanceText(distanceKm(one.event, one.nearest));
    const path = isBeyond ? outline(point, [8, 4, 6.5, 2, 6.5, 4], Math.atan2(y, x)) : star(point, one);
    marks.push({ ...one, point, isBeyond, path, text: [magnitudeText(one.event), away].filter(Boolean).join(', ') });
  }
  const stations = stationsOf(rows, frame);
  const labels = placeLabels(
    marks.filter(({ visibility, text }) => visibility >= 0 && text).slice(0, MAX_SHOWN.labels),
    ({ point: [x, y], text }) => {
      const length = 0.85 * labelLength(text);
      return [x + 10, x - 10 - length]
        .filter((left) => left > -frame.width / 2 && left + length < frame.width / 2)
        .map((left) => ({ x: left, y: y + 4, length }));
    },
    [
      ...[...stations, ...marks].map(({ point: [x, y] }) => ({ x: x - 5, y: y + 4, length: 10 })),
      ...stations.flatMap(({ label }) => label ?? []),
    ],
  );
  return marks.map((mark) => ({ ...mark, label: labels.get(mark) })).reverse();
}
