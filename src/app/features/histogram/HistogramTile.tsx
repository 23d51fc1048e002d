import { useMemo } from 'react';
import { histogramPlot } from '../../../export/plots/histogram';
import { messagePlot } from '../../../export/plots/plot';
import { USUAL_BINS } from '../../../model/lane';
import { useTileAnalysis } from '../../core/analysis/useTileAnalysis';
import { useView } from '../../core/view/store';
import { changeTile } from '../../core/view/tiles';
import type { LaneModel } from '../../plot/lanes/laneModel';
import type { TileProps } from '../../plot/lanes/slots';
import { TilePlot } from '../../plot/lanes/TilePlot';
import { useConsent } from '../../plot/lanes/useConsent';
import { Checkbox, Select } from '../../widgets/inputs';

const BIN_CHOICES = [20, 40, USUAL_BINS, 200, 500];

export function HistogramTile(props: TileProps) {
  const { model, frame, window } = props;
  const units = useView((view) => view.units);
  const question = useConsent(model.plotted, frame.clock, window);
  const channels = model.plotted.map(({ ref }) => ref);
  const settings = { channels, clock: frame.clock, window, units, bins: model.lane.tile?.bins };
  const work = useTileAnalysis('histogram', question || channels.length === 0 ? [] : [settings]);
  // The counts of another window stay until the new ones are there, but not those of other channels or units.
  const answer = work.answers.find(
    ({ settings: old }) => old.units === units && JSON.stringify(old.channels) === JSON.stringify(channels),
  );
  const plot = useMemo(
    () =>
      answer?.result ? histogramPlot(model, answer.result) : answer?.problem ? messagePlot(answer.problem) : undefined,
    [model, answer],
  );
  return <TilePlot {...props} plot={plot} work={work} instead={question} />;
}

export function HistogramOptions({ model: { lane } }: { model: LaneModel }) {
  const { bins = USUAL_BINS, log = false } = lane.tile!;
  const counts = [...new Set([...BIN_CHOICES, bins])].sort((a, b) => a - b);
  return (
    <>
      <label className="field">
        Bins, at most
        <Select
          choices={counts.map((value) => ({ value, label: String(value) }))}
          value={bins}
          onChange={(count) => changeTile(lane.key, { bins: count })}
        />
      </label>
      <Checkbox checked={log} onChange={(on) => changeTile(lane.key, { log: on || undefined })}>
        {' '}
        Logarithmic counts
      </Checkbox>
    </>
  );
}
