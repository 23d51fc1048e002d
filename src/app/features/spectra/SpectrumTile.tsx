import { useMemo } from 'react';
import { spectrumPlot } from '../../../export/plots/spectra/plot';
import { TILE_SPECTRUM_SAMPLES } from '../../../model/lane';
import { useTileAnalysis } from '../../core/analysis/useTileAnalysis';
import { useView } from '../../core/view/store';
import { changeTile } from '../../core/view/tiles';
import { SegmentField } from '../../plot/charts/SegmentFields';
import type { LaneModel } from '../../plot/lanes/laneModel';
import type { TileProps } from '../../plot/lanes/slots';
import { TilePlot } from '../../plot/lanes/TilePlot';

const MAX_SEGMENT = 2 ** 18;

export function SpectrumTile(props: TileProps) {
  const { model, frame, window } = props;
  const { axis, clock } = frame;
  const units = useView((view) => view.units);
  const how = { clock, window, segment: model.lane.tile?.segment, shorten: true, mostSamples: TILE_SPECTRUM_SAMPLES };
  const work = useTileAnalysis(
    'power',
    model.plotted.map(({ ref }) => ({ channel: ref, ...how })),
  );
  const { answers } = work;
  const plot = useMemo(
    () => (answers.length > 0 ? spectrumPlot(model, answers, { axis, units, window }) : undefined),
    [model, answers, axis, units, window],
  );
  return <TilePlot {...props} plot={plot} work={work} />;
}

export function SpectrumOptions({ model: { lane } }: { model: LaneModel }) {
  return (
    <SegmentField
      value={lane.tile?.segment}
      longest={MAX_SEGMENT}
      onChange={(segment) => changeTile(lane.key, { segment })}
    />
  );
}
