import { useMemo } from 'react';
import { cloudPlot } from '../../../export/plots/cloud';
import { messagePlot } from '../../../export/plots/plot';
import { useTileAnalysis } from '../../core/analysis/useTileAnalysis';
import { sameRef } from '../../core/library/store';
import type { TileProps } from '../../plot/lanes/slots';
import { TilePlot } from '../../plot/lanes/TilePlot';
import { useConsent } from '../../plot/lanes/useConsent';

const NEEDS_Y = messagePlot('Drag a second channel here, or add it in the menu.');

export function PairsTile(props: TileProps) {
  const { model, frame, window } = props;
  const [x, y] = model.plotted.map(({ ref }) => ref);
  const question = useConsent(model.plotted, frame.clock, window);
  const work = useTileAnalysis('pairs', x && y && !question ? [{ x, y, window, clock: frame.clock }] : []);
  const answer = work.answers.find(({ settings }) => x && y && sameRef(settings.x, x) && sameRef(settings.y, y));
  const plot = useMemo(() => {
    if (model.lane.channels.length < 2) return NEEDS_Y;
    return answer?.result ? cloudPlot(model, answer.result) : answer?.problem ? messagePlot(answer.problem) : undefined;
  }, [model, answer]);
  return <TilePlot {...props} plot={plot} work={work} instead={question} />;
}
