import { memo } from 'react';
import { laneFeeds } from './feeds';
import { LaneButtons, type LaneProps, LaneView } from './LaneView';
import { useLaneSlots } from './slots';

/** The lanes render whenever one has news. A filtered lane also shows how far its filter has come. */
function hasNoNews(before: LaneProps, now: LaneProps): boolean {
  if (now.model.plotted.some(({ ref }) => laneFeeds.filteredFeedOf(ref))) return false;
  const isSame = (name: keyof LaneProps) => {
    if (name === 'traces') return now.traces.every((trace, i) => trace === before.traces[i]);
    if (name === 'range') return now.range?.min === before.range?.min && now.range?.max === before.range?.max;
    return now[name] === before[name];
  };
  return (Object.keys(now) as (keyof LaneProps)[]).every(isSame);
}

/** A lane as a trace or as a spectrogram. One whose channel is absent says so as a trace does. */
export const AnyLaneView = memo(function AnyLaneView(props: LaneProps) {
  const { model, frame, window, width, height } = props;
  const { key, spectrogram } = model.lane;
  const { Spectrogram } = useLaneSlots();
  const [plotted] = model.plotted;
  if (!spectrogram || !plotted) return <LaneView {...props} />;
  return (
    <Spectrogram laneKey={key} settings={spectrogram} {...{ plotted, frame, window, width, height }}>
      <LaneButtons model={model} />
    </Spectrogram>
  );
}, hasNoNews);
