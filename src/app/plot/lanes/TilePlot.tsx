import type { ComponentProps, ReactNode } from 'react';
import { curveText, MAX_NAMED_CURVES } from '../../../export/plots/lanes/curveNames';
import type { Plot } from '../../../export/plots/plot';
import { TILES } from '../../../model/lane';
import { counted, listed } from '../../../model/wording';
import { TroubleTag } from '../../core/follow/TroubleTag';
import { filterInForce } from '../../core/view/filterInForce';
import { StationText } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { Unfiltered } from '../../core/view/Unfiltered';
import { Progress, type Work } from '../../widgets/Progress';
import { PlotCanvas } from '../pictures/PlotCanvas';
import { dragLane } from './laneDrag';
import { LaneLegend } from './LaneLegend';
import type { LaneModel } from './laneModel';
import { LaneButtons } from './LaneView';
import type { TileProps } from './slots';

interface HeaderProps {
  model: LaneModel;
  plot?: Pick<Plot, 'title' | 'about' | 'key'>;
  work?: Work & { refreshing?: boolean; stale?: boolean };
  /** They stand before the buttons. */
  children?: ReactNode;
}

export function TileHeader({ model, plot, work, children }: HeaderProps) {
  const { lane, plotted, absent, names, hasMixedUnits } = model;
  const isFew = lane.channels.length <= MAX_NAMED_CURVES;
  const title = plot?.title ?? (isFew ? undefined : TILES[lane.tile!.kind].title);
  const missing = absent.map(({ ref, why }) => `${ref.channel} ${why}`);
  const about = plot?.about.filter(Boolean).join(' · ');
  // The latest value is never filtered, and nobody expects it to be.
  const besideFilter = useView(
    (view) => isFew && lane.tile?.kind !== 'values' && lane.channels.some((ref) => filterInForce(ref, view)),
  );
  return (
    <header className="lane-header" onPointerDown={(event) => dragLane(event, lane.key)}>
      <span className="lane-names">
        {title === undefined ? (
          <LaneLegend model={model} />
        ) : (
          <>
            <StationText name={model.station} />
            <strong title={title}>{title}</strong>
            {missing.length > 0 && (
              <span className="tag warning" title={listed(missing)}>
                {counted(missing.length, 'channel')} absent
              </span>
            )}
          </>
        )}
        {hasMixedUnits && title === undefined && <span className="tag warning">mixed units</span>}
        <span className="muted lane-about" title={about}>
          {about}
        </span>
        {isFew && <TroubleTag curves={plotted.map(({ ref }, i) => ({ ref, name: curveText(names[i]!) }))} />}
        {besideFilter && <Unfiltered />}
        {plotted.some(({ recording }) => recording.state !== 'exact') && <span className="tag warning">preview</span>}
      </span>
      {children}
      {work && !(work.refreshing && work.state === 'working') && <Progress label="Share read" of={work} />}
      {plot?.key && (
        <span className="colour-key" role="img" aria-label={`Colour scale from ${plot.key.low} to ${plot.key.high}`}>
          {plot.key.low}
          <span style={{ background: `linear-gradient(to right, ${plot.key.stops.join()})` }} />
          {plot.key.high}
        </span>
      )}
      <LaneButtons model={model} />
    </header>
  );
}

interface Props extends TileProps, HeaderProps {
  plot: Plot | undefined;
  /** Shown in place of the drawing. */
  instead?: ReactNode;
  canvas?: Omit<ComponentProps<'canvas'>, 'width' | 'height'>;
}

/** A tile that is one drawing, with its header. */
export function TilePlot({ model, plot, work, width, height, instead, canvas, children }: Props) {
  return (
    <div aria-busy={work?.state === 'working'} data-stale={work?.stale || undefined}>
      <TileHeader model={model} plot={plot} work={work}>
        {children}
      </TileHeader>
      {instead ?? <PlotCanvas laneKey={model.lane.key} plot={plot} width={width} height={height} {...canvas} />}
    </div>
  );
}
