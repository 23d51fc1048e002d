import { type KeyboardEvent, type PointerEvent, useMemo, useRef, useState } from 'react';
import { positionOf, stationOf } from '../../model/campaign';
import { GRADES, verdictText } from '../../model/verdict';
import { useLoaded } from '../engine/useLoaded';
import { GradeMark } from '../health/GradeMark';
import { roundStep } from '../traces/valueTicks';
import { drag } from '../widgets/drag';
import { IconButton } from '../widgets/Icon';
import { useSize } from '../widgets/useSize';
import { landPath, loadCoast } from './coast';
import { graticule } from './graticule';
import { labelLength, placeLabels } from './labels';
import { EARTH_RADIUS_M, fitView, type MapView, pathOf, type Point, Projection } from './projection';
import type { Entry } from './store';

/** The coast is right to a few kilometres, so on a narrower map it would put stations in the sea. */
const NARROWEST_COAST_M = 40_000;
const FINEST_M_PER_PX = 0.1;
const LEAST_BAR_PX = 45;
const BAR_ROOM_PX = 125;
const PAN_PX = 50;

interface Props {
  entries: readonly Entry[];
  chosen: Entry;
  onChoose: (key: string) => void;
}

export function MapPane(props: Props) {
  const frame = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(frame);
  const [moved, setMoved] = useState<MapView>();
  const rows = props.entries.map(({ row }) => row);
  const positions = rows.flatMap((row) => [positionOf(row) ?? [], row.track].flat());
  const unplaced = rows.filter((row) => !positionOf(row)).length;
  const view = positions.length > 0 && width * height > 0 ? (moved ?? fitView(positions, width, height)) : undefined;

  const zoom = (factor: number) => {
    const coarsest = (2 * Math.PI * EARTH_RADIUS_M) / height;
    if (view)
      setMoved({ ...view, metresPerPx: Math.max(FINEST_M_PER_PX, Math.min(coarsest, view.metresPerPx * factor)) });
  };
  const pan = (to: Point) => view && setMoved({ ...view, centre: new Projection(view).position(to) });
  const keys: Record<string, () => void> = {
    '+': () => zoom(0.5),
    '=': () => zoom(0.5),
    '-': () => zoom(2),
    '0': () => setMoved(undefined),
    ArrowLeft: () => pan([-PAN_PX, 0]),
    ArrowRight: () => pan([PAN_PX, 0]),
    ArrowUp: () => pan([0, -PAN_PX]),
    ArrowDown: () => pan([0, PAN_PX]),
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (!keys[event.key] || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]!();
  };
  return (
    <section className="map" aria-label="Map">
      <header className="tools">
        <h2>Map</h2>
        <span className="muted">{unplaced > 0 && view && `${unplaced} without a position`}</span>
        <span className="spacer" />
        <span className="tool-group">
          <IconButton icon="zoomOut" label="Zoom the map out" disabled={!view} onClick={() => zoom(2)} />
          <IconButton icon="zoomIn" label="Zoom the map in" disabled={!view} onClick={() => zoom(0.5)} />
          <IconButton icon="whole" label="Show all stations" disabled={!moved} onClick={() => setMoved(undefined)} />
        </span>
      </header>
      <div
        ref={frame}
        className="map-frame"
        role="group"
        aria-label="Stations; arrows pan, plus and minus zoom"
        tabIndex={0}
        onKeyDown={onKeyDown}
        onWheel={({ deltaY }) => zoom(2 ** Math.max(-1, Math.min(1, deltaY / 300)))}
        onPointerDown={(press: PointerEvent) => drag(press, ({ dx, dy }) => pan([-dx, -dy]))}
      >
        {view ? (
          <svg viewBox={`${-width / 2} ${-height / 2} ${width} ${height}`}>
            <Backdrop {...view.centre} metresPerPx={view.metresPerPx} width={width} height={height} />
            <Stations {...props} projection={new Projection(view)} />
            <ScaleBar metresPerPx={view.metresPerPx} corner={[width / 2, height / 2]} />
          </svg>
        ) : (
          <p className="placeholder">No file gives a position. Choose a recording, and type where it stood.</p>
        )}
      </div>
    </section>
  );
}

/** Its props are plain numbers, so that the coast is projected only when the view truly changes. */
function Backdrop({
  latitude,
  longitude,
  metresPerPx,
  width,
  height,
}: Record<'latitude' | 'longitude' | 'metresPerPx' | 'width' | 'height', number>) {
  const coast = useLoaded('coast', 0, loadCoast).value;
  const { land, lines } = useMemo(() => {
    const projection = new Projection({ centre: { latitude, longitude }, metresPerPx });
    const showsLand = coast && metresPerPx * width >= NARROWEST_COAST_M;
    return {
      land: showsLand && landPath(coast, projection, width, height),
      lines: graticule(projection, width, height),
    };
  }, [coast, latitude, longitude, metresPerPx, width, height]);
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
  return (
    <g aria-hidden="true">
      {land && <path className="land" d={land} />}
      <path className="graticule" d={lines.map(({ path }) => path).join('')} />
      {Array.from(labels, ([item, { x, y }]) => (
        <text key={item.kind + item.label} className="degrees" x={x} y={y}>
          {item.label}
        </text>
      ))}
    </g>
  );
}

function Stations({ entries, chosen, onChoose, projection }: Props & { projection: Projection }) {
  // The chosen and then the worst get their labels first, and lie on top.
  const rank = (entry: Entry) => (entry === chosen ? -1 : GRADES.indexOf(entry.row.grade));
  const stations = entries
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((entry) => {
      const position = positionOf(entry.row);
      return position ? { ...entry, point: projection.point(position) } : [];
    });
  const marks = stations.map(({ point: [x, y] }) => ({ x: x - 5, y: y + 4, length: 10 }));
  const placesFor = ({ point: [x, y], row }: (typeof stations)[number]) => {
    const length = labelLength(stationOf(row));
    return [
      { x: x + 11, y: y + 4, length },
      { x: x - 11 - length, y: y + 4, length },
      { x: x - length / 2, y: y - 10, length },
    ];
  };
  const labels = placeLabels(stations, placesFor, marks);
  return (
    <>
      {stations.map(({ key, row }) => (
        <path key={key} className="track" d={pathOf(row.track.map((fix) => projection.point(fix)))} />
      ))}
      {stations.toReversed().map((station) => {
        const { key, row, point } = station;
        const label = labels.get(station);
        return (
          <g key={key} className="station" transform={`translate(${point.join(' ')})`} onClick={() => onChoose(key)}>
            <title>{`${stationOf(row)}: ${verdictText(row)}`}</title>
            <circle r={8.5} className={key === chosen.key ? 'chosen' : undefined} />
            <foreignObject x={-5.5} y={-5.5} width={11} height={11}>
              <GradeMark of={row} />
            </foreignObject>
            {label && (
              <text x={label.x - point[0]} y={label.y - point[1]}>
                {stationOf(row)}
              </text>
            )}
          </g>
        );
      })}
    </>
  );
}

function ScaleBar({ metresPerPx, corner: [right, bottom] }: { metresPerPx: number; corner: Point }) {
  const metres = roundStep(LEAST_BAR_PX * metresPerPx);
  return (
    <g className="scale-bar" transform={`translate(${right - 12} ${bottom - 10})`}>
      <path d={`M0 -5V0H${-metres / metresPerPx}V-5`} />
      <text x={-5} y={-5} textAnchor="end">
        {metres >= 1000 ? `${metres / 1000} km` : `${metres} m`}
      </text>
    </g>
  );
}
