import type { ComponentProps } from 'react';
import { LaneButtons, LaneView } from '../traces/LaneView';
import { resizeLane } from '../view/lanes';
import { drag } from '../widgets/drag';
import { SpectrogramLane } from './SpectrogramLane';

/** A lane as a trace or as a spectrogram. One whose channel is absent says so as a trace does. */
export function AnyLaneView(props: ComponentProps<typeof LaneView>) {
  const { model, frame, window, index, count, width, height, weightFor } = props;
  const { key, spectrogram } = model.lane;
  const [plotted] = model.plotted;
  if (!spectrogram || !plotted) return <LaneView {...props} />;
  return (
    <>
      <SpectrogramLane laneKey={key} settings={spectrogram} {...{ plotted, frame, window, width, height }}>
        <LaneButtons model={model} index={index} count={count} />
      </SpectrogramLane>
      <div
        className="lane-resizer"
        onPointerDown={(event) => drag(event, ({ dy }) => resizeLane(key, weightFor(height + dy)))}
      />
    </>
  );
}
