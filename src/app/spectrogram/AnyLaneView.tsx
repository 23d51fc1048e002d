import type { ComponentProps } from 'react';
import { LaneMenu } from '../traces/LaneMenu';
import { laneName, LaneView } from '../traces/LaneView';
import { removeLane, resizeLane } from '../view/lanes';
import { drag } from '../widgets/drag';
import { Icon } from '../widgets/Icon';
import { SpectrogramLane } from './SpectrogramLane';

/** A lane as a trace or as a spectrogram. One whose channel is absent says so as a trace does. */
export function AnyLaneView(props: ComponentProps<typeof LaneView>) {
  const { model, frame, window, index, count, width, height, weightFor } = props;
  const { key, spectrogram } = model.lane;
  const [plotted] = model.plotted;
  if (!spectrogram || !plotted) return <LaneView {...props} />;
  const name = laneName(model);
  return (
    <>
      <SpectrogramLane laneKey={key} settings={spectrogram} {...{ plotted, frame, window, width, height }}>
        <LaneMenu model={model} name={name} index={index} count={count} />
        <button
          type="button"
          className="icon-button"
          tabIndex={-1}
          aria-label={`Remove lane ${name}`}
          onClick={() => removeLane(key)}
        >
          <Icon name="close" />
        </button>
      </SpectrogramLane>
      <div
        className="lane-resizer"
        onPointerDown={(event) => drag(event, ({ dy }) => resizeLane(key, weightFor(height + dy)))}
      />
    </>
  );
}
