import { type KeyboardEvent, type PointerEvent, useMemo, useRef, useState } from 'react';
import { loadCoast } from '../../../export/map/coast';
import { eventsNear } from '../../../export/map/events';
import { backdropOf, type MapFrame, positionsOf, scaleBarOf, stationsOf } from '../../../export/map/layout';
import { EARTH_RADIUS_M, fitView, type MapView, type Point, Projection } from '../../../export/map/projection';
import { positionOf, stationOf } from '../../../model/campaign';
import { verdictText } from '../../../model/verdict';
import { useLoaded } from '../../widgets/useLoaded';
import { GradeMark } from '../../core/campaign/GradeMark';
import { drag } from '../../widgets/drag';
import { IconButton } from '../../widgets/Icon';
import { useSize } from '../../widgets/useSize';
import type { Entry } from '../../core/campaign/store';
import { MapEvents, useCampaignEvents } from './MapEvents';

const FINEST_M_PER_PX = 0.1;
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
  const positions = positionsOf(rows);
  const unplaced = rows.filter((row) => !positionOf(row)).length;
  const events = useCampaignEvents(rows);
  const whole = () => fitView([...positions, ...eventsNear(events, positions)], width, height);
  const view = positions.length > 0 && width * height > 0 ? (moved ?? whole()) : undefined;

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
            <MapEvents {...view} width={width} height={height} events={events} entries={props.entries} />
            <Stations {...props} view={view} />
            <ScaleBar {...view} width={width} height={height} />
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
  const { land, grid, degrees } = useMemo(
    () => backdropOf({ centre: { latitude, longitude }, metresPerPx, width, height }, coast),
    [coast, latitude, longitude, metresPerPx, width, height],
  );
  return (
    <g aria-hidden="true">
      {land !== undefined && <path className="land" d={land} />}
      <path className="graticule" d={grid} />
      {degrees.map(({ label, x, y }, i) => (
        <text key={i} className="degrees" x={x} y={y}>
          {label}
        </text>
      ))}
    </g>
  );
}

function Stations({ entries, chosen, onChoose, view }: Props & { view: MapView }) {
  const stations = stationsOf(entries, view, chosen);
  return (
    <>
      {stations.map(({ entry, track }) => (
        <path key={entry.key} className="track" d={track} />
      ))}
      {stations.map(({ entry: { key, row }, point, label }) => (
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
      ))}
    </>
  );
}

function ScaleBar(frame: MapFrame) {
  const { transform, path, text } = scaleBarOf(frame);
  return (
    <g className="scale-bar" transform={transform}>
      <path d={path} />
      <text x={-5} y={-5} textAnchor="end">
        {text}
      </text>
    </g>
  );
}
