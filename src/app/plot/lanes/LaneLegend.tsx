import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { refKey } from '../../core/library/store';
import { Station, StationText } from '../../core/view/Station';
import { useCursor, useView } from '../../core/view/store';
import { Menu } from '../../widgets/Menu';
import { CurveLabel } from './CurveLabel';
import { curveText, MAX_NAMED_CURVES } from '../../../export/plots/lanes/curveNames';
import type { LaneModel } from './laneModel';
import { seriesVariable } from '../../widgets/palette';
import { readoutAt } from './readout';

function colourOf(index: number, { plotted }: LaneModel) {
  return plotted.length > 1 ? { color: `var(${seriesVariable(index)})` } : undefined;
}

/** Whose lane it is, and its channels. Those of a crowded one are listed whole in a menu. */
export function LaneLegend({ model }: { model: LaneModel }) {
  const { station, names, absent } = model;
  const items = names.map((name, i) => (
    <strong key={i} title={curveText(name)} style={colourOf(i, model)}>
      <CurveLabel of={name} />
    </strong>
  ));
  return (
    <>
      <StationText name={station} />
      {names.length <= MAX_NAMED_CURVES && items}
      {names[0]?.number && (
        <span className="lane-legend" onPointerDown={(event) => event.stopPropagation()}>
          <Menu label={`${names.length} curves`} face={`${names.length} curves`} className="link">
            <div className="lane-legend-list">{items}</div>
          </Menu>
        </span>
      )}
      {absent.map(({ ref, why }) => (
        <span key={refKey(ref)} className="muted">
          <Station of={ref.recording} />
          <strong>{ref.channel}</strong> {why}
        </span>
      ))}
    </>
  );
}

interface ReadoutProps {
  model: LaneModel;
  traces: (Trace | undefined)[];
  window: Span;
}

export function LaneReadout({ model, traces, window }: ReadoutProps) {
  const { plotted, names } = model;
  const time = useCursor((cursor) => cursor.time);
  const units = useView((view) => view.units);
  return (
    <output className={names[0]?.number ? 'lane-readout crowded' : 'lane-readout'} aria-live="off">
      {time !== undefined &&
        plotted.slice(0, MAX_NAMED_CURVES).map((one, i) => {
          const { number, station } = names[i]!;
          return (
            <span key={refKey(one.ref)} style={colourOf(i, model)}>
              {number && <strong>{number}: </strong>}
              <StationText name={station} />
              {plotted.length > 1 && <strong>{one.channel.label} </strong>}
              {readoutAt(one, traces[i], time, window, units).text}
            </span>
          );
        })}
    </output>
  );
}
