import { type CampaignRow, positionOf, stationOf } from '../../model/campaign';
import { roundStep } from '../../model/steps';
import { GRADES } from '../../model/verdict';
import type { Position } from '../../model/vitals';
import type { Coast } from './coast';
import { graticule } from './graticule';
import { labelLength, placeLabels } from './labels';
import { type MapView, pathOf, Projection } from './projection';

/** Where things go on a map, for the page and the report alike: in pixels from its middle. */

/** The coast is right to a few kilometres, so on a narrower map it would put stations in the sea. */
const NARROWEST_COAST_M = 40_000;
const MIN_BAR_PX = 45;
const BAR_ROOM_PX = 125;

export interface MapFrame extends MapView {
  width: number;
  height: number;
}

export function positionsOf(rows: readonly CampaignRow[]): Position[] {
  return rows.flatMap((row) => [positionOf(row) ?? [], row.track].flat());
}

export function backdropOf(frame: MapFrame, coast: Coast | undefined) {
  const { width, height, metresPerPx } = frame;
  const projection = new Projection(frame);
  const lines = graticule(projection, width, height);
  const scaleBar = [6, 18].map((up) => ({ x: width / 2 - BAR_ROOM_PX, y: height / 2 - up, length: BAR_ROOM_PX }));
  const labels = placeLabels(
    lines,
    ({ label, at: [x, y], kind }) => {
      const length = labelLength(label);
      const left = Math.max(4 - width / 2, Math.min(width / 2 - length, kind === 'meridian' ? x - length / 2 : x));
      return [{ x: left, y: y + (kind === 'meridian' ? 4 : -3), length }];
    },
    scaleBar,
  );
  return {
    land: coast && metresPerPx * width >= NARROWEST_COAST_M ? projection.landPath(coast, width, height) : undefined,
    grid: lines.map(({ path }) => path).join(''),
    degrees: Array.from(labels, ([{ label }, { x, y }]) => ({ label, x, y })),
  };
}

/** In the order of drawing: the chosen and then the worst lie on top, and get their labels first. */
export function stationsOf<Entry extends { row: CampaignRow }>(
  entries: readonly Entry[],
  view: MapView,
  chosen?: Entry,
) {
  const projection = new Projection(view);
  const rank = (entry: Entry) => (entry === chosen ? -1 : GRADES.indexOf(entry.row.grade));
  const stations = entries
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((entry) => {
      const position = positionOf(entry.row);
      const track = pathOf(entry.row.track.map((fix) => projection.point(fix)));
      return position ? { entry, track, point: projection.point(position) } : [];
    });
  const labels = placeLabels(
    stations,
    ({ point: [x, y], entry }) => {
      const length = labelLength(stationOf(entry.row));
      return [
        { x: x + 11, y: y + 4, length },
        { x: x - 11 - length, y: y + 4, length },
        { x: x - length / 2, y: y - 10, length },
        { x: x - length / 2, y: y + 18, length },
      ];
    },
    stations.map(({ point: [x, y] }) => ({ x: x - 5, y: y + 4, length: 10 })),
  );
  return stations.map((station) => ({ ...station, label: labels.get(station) })).reverse();
}

/** Its path and text end at the origin, which `transform` takes to the lower right corner. */
export function scaleBarOf({ metresPerPx, width, height }: MapFrame) {
  const metres = roundStep(MIN_BAR_PX * metresPerPx);
  return {
    transform: `translate(${width / 2 - 12} ${height / 2 - 10})`,
    path: `M0 -5V0H${(-metres / metresPerPx).toFixed(1)}V-5`,
    text: metres >= 1000 ? `${metres / 1000} km` : `${metres} m`,
  };
}
