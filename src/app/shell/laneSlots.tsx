import { AlarmLimits } from '../features/alarms/AlarmLimits';
import { openFilterMenu } from '../features/filter/store';
import { DeployedEdges } from '../features/health/DeployedEdges';
import { Playhead } from '../features/listen/Listen';
import { listen } from '../features/listen/player';
import { MarkerLines } from '../features/markers/MarkerLines';
import { CursorLines } from '../features/measure/CursorLines';
import { EventMarks } from '../features/section/EventMarks';
import { SpectrogramOptions } from '../features/spectrogram/menu';
import { SpectrogramLane } from '../features/spectrogram/SpectrogramLane';
import type { LaneModel } from '../plot/lanes/laneModel';
import type { LaneSlots, OverlayProps } from '../plot/lanes/slots';
import { MenuItem } from '../widgets/Menu';
import { TILE_VIEWS } from './tiles';

function Overlays({ frame, window, widthPx }: OverlayProps) {
  return (
    <>
      <DeployedEdges frame={frame} window={window} widthPx={widthPx} />
      <EventMarks frame={frame} window={window} widthPx={widthPx} />
      <MarkerLines frame={frame} window={window} widthPx={widthPx} />
      <CursorLines window={window} axis={frame.axis} />
      <Playhead window={window} timeBase={`${frame.axis} ${frame.clock}`} />
    </>
  );
}

function MenuItems({ model }: { model: LaneModel }) {
  const { key } = model.lane;
  if (model.lane.tile) return null;
  return (
    <>
      <SpectrogramOptions model={model} />
      {!model.states && !model.lane.spectrogram && (
        <>
          <MenuItem onClick={() => openFilterMenu(key)} hint="R">
            Filter this lane…
          </MenuItem>
          <MenuItem onClick={() => void listen(key)} hint="L">
            Listen
          </MenuItem>
        </>
      )}
    </>
  );
}

export const LANE_SLOTS: LaneSlots = {
  Overlays,
  MenuItems,
  AlarmLimits,
  Spectrogram: SpectrogramLane,
  tiles: TILE_VIEWS,
  openFilterMenu,
};
