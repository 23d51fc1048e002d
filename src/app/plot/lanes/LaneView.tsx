import { useMemo } from 'react';
import type { Span } from '../../../model/time';
import type { Trace } from '../../../model/trace';
import { FilterProgress, LaneFilter, PendingBand } from './LaneFilter';
import { useClipTimes } from '../../core/campaign/clipTimes';
import { TroubleTag } from '../../core/follow/TroubleTag';
import { isPartlyUnread } from '../../core/library/store';
import { themeOf, useSettings } from '../../core/base/settings';
import type { Frame } from '../../core/view/frame';
import { removeLane } from '../../core/view/lanes';
import { useView } from '../../core/view/store';
import { rateText } from '../../core/view/values';
import { Icon } from '../../widgets/Icon';
import { SeverityMark } from '../../widgets/SeverityMark';
import { curveText } from '../../../export/plots/lanes/curveNames';
import { timedPlaces } from '../../core/view/timedPlaces';
import { LaneCanvas } from './LaneCanvas';
import { dragLane } from './laneDrag';
import { LaneLegend, LaneReadout } from './LaneLegend';
import { laneName } from './laneName';
import { LaneMenu } from './LaneMenu';
import type { LaneModel, Range } from './laneModel';
import { HEADER_PX, PADDING_PX } from '../../../export/plots/plot';
import type { Picture } from './lanePlot';
import { valueTicks } from '../../../export/drawing/valueTicks';

const NO_RANGE: Range = { min: 0, max: 1 };

export interface LaneProps {
  model: LaneModel;
  /** One for each plotted channel. */
  traces: (Trace | undefined)[];
  frame: Frame;
  window: Span;
  range: Range | undefined;
  timeTicks: number[];
  width: number;
  height: number;
}

export function LaneView(props: LaneProps) {
  const { model, traces, frame, window, range, timeTicks, width, height } = props;
  const { lane, plotted, states, unit, hasMixedUnits } = model;
  const theme = useSettings(themeOf);
  const units = useView((view) => view.units);
  const plotHeight = height - HEADER_PX - 1;
  const withClipTimes = useClipTimes();
  const flags = useMemo(
    () =>
      plotted
        .flatMap(({ recording, channel }) => timedPlaces(withClipTimes(recording), frame.clock, window, channel.id))
        .map(({ span, finding }) => ({ span, severity: finding.severity })),
    [plotted, frame.clock, window, withClipTimes],
  );
  const ticks =
    range && !states
      ? valueTicks(range.min, range.max, plotHeight - PADDING_PX.top - PADDING_PX.bottom)
      : { values: [], labels: [] };
  const picture: Picture = { model, traces, window, range: range ?? NO_RANGE, valueTicks: ticks, timeTicks, flags };
  const [only] = plotted.length === 1 ? plotted : [];
  const about = [only?.channel.quantity, only && rateText(only.channel, only.recording.axis)];

  return (
    <>
      <header className="lane-header" onPointerDown={(event) => dragLane(event, lane.key)}>
        <span className="lane-names">
          <LaneLegend model={model} />
          {hasMixedUnits && (
            <span className="tag warning" title={`One scale serves them all: ${unit}`}>
              mixed units
            </span>
          )}
          {!states && !hasMixedUnits && unit && <span className="lane-unit">{unit}</span>}
          {ticks.offset && <span>axis {ticks.offset}</span>}
          <span className="muted lane-about">{about.filter(Boolean).join(' · ')}</span>
          {lane.limits?.units === units && <span className="tag">fixed scale</span>}
          <TroubleTag curves={plotted.map(({ ref }, i) => ({ ref, name: curveText(model.names[i]!) }))} />
          <LaneFilter model={model} axis={frame.axis} />
          <Quality
            isUnread={plotted.some(({ recording }) => isPartlyUnread(recording))}
            traces={traces.filter((trace) => trace?.pendingFrom === undefined)}
          />
        </span>
        <LaneReadout model={model} traces={traces} window={window} />
        <FilterProgress model={model} />
        <LaneButtons model={model} />
      </header>
      {plotted.length > 0 && <LaneCanvas key={theme} picture={picture} width={width} height={plotHeight} />}
      <PendingBand model={model} window={window} />
    </>
  );
}

export function LaneButtons({ model }: Pick<LaneProps, 'model'>) {
  const name = laneName(model);
  return (
    <>
      <LaneMenu model={model} name={name} />
      <button
        type="button"
        className="icon-button"
        tabIndex={-1}
        aria-label={`Remove lane ${name}`}
        onClick={() => removeLane(model.lane.key)}
      >
        <Icon name="close" />
      </button>
    </>
  );
}

function Quality({ traces, isUnread }: { traces: (Trace | undefined)[]; isUnread: boolean }) {
  const problem = traces.find((trace) => trace?.problem)?.problem;
  if (problem)
    return (
      <span className="lane-problem" title={problem}>
        <SeverityMark severity="error" /> {problem}
      </span>
    );
  if (traces.some((trace) => trace?.quality === 'preview' || trace?.quality === 'partial'))
    return <span className="tag warning">preview</span>;
  if (isUnread)
    return (
      <span className="tag warning" title="Some of its recording could not be read, so a break need not be a gap">
        partly unread
      </span>
    );
  if (traces.length > 0 && traces.every((trace) => trace?.first.length === 0))
    return <span className="tag">no values in view</span>;
  return traces.some((trace) => trace?.quality === 'coarse') ? <span className="tag late">coarse</span> : null;
}
