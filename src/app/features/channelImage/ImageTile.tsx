import { type MouseEvent, useEffect, useMemo, useRef, useState } from 'react';
import { type ImagePlot, imagePlot, imageRows, imageSettings } from '../../../export/plots/image/plot';
import { betweenGutters, messagePlot } from '../../../export/plots/plot';
import { sameRef } from '../../../model/channel';
import type { ImageMode } from '../../../model/channelImage';
import { useTileAnalysis } from '../../core/analysis/useTileAnalysis';
import { addLanes, laneIndex } from '../../core/view/lanes';
import { changeTile } from '../../core/view/tiles';
import type { LaneModel } from '../../plot/lanes/laneModel';
import type { TileProps } from '../../plot/lanes/slots';
import { TilePlot } from '../../plot/lanes/TilePlot';
import { choicesOf, Switch } from '../../widgets/Switch';

/** A longer drag zooms, and is no click. */
const MAX_CLICK_PX = 4;

/** A second click within this time shows the whole recording, and must not add a lane. */
const DOUBLE_CLICK_MS = 300;

const MODE_NAMES: Record<ImageMode, string> = { activity: 'Activity', offset: 'Offset', value: 'Value' };

export function ImageTile(props: TileProps) {
  const { model, frame, window, width, height } = props;
  const { key, tile } = model.lane;
  const mode = tile?.shows ?? 'activity';
  const rows = useMemo(() => imageRows(model), [model]);
  const settings = { ...imageSettings(rows, mode, { window, clock: frame.clock }, width), keepAs: `lane ${key}` };
  const work = useTileAnalysis('channelImage', rows.length > 0 ? [settings] : []);
  // Columns know their times, so the old ones serve while the window moves, but not for other channels or another clock.
  const answer = work.answers.find(
    ({ settings: { clock, channels } }) =>
      clock === frame.clock &&
      channels.length === rows.length &&
      channels.every((ref, i) => sameRef(ref, rows[i]!.ref)),
  );
  const image = useMemo(
    () => answer?.result && imagePlot(rows, answer.result, mode, window),
    [rows, answer, mode, window],
  );
  const plot = image ?? (answer?.problem ? messagePlot(answer.problem) : undefined);

  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const pressedAt = useRef(0);
  const clickTimer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(clickTimer.current), []);
  const cellAt = ({ x, y }: { x: number; y: number }): ReturnType<ImagePlot['at']> => {
    const lane = { left: 0, top: 0, width, height };
    const { left, width: room } = betweenGutters(lane);
    // Beside the image, a row is what it is at its nearer end.
    const share = Math.max(0, Math.min(1 - 1 / room, (x - left) / room));
    return image?.at(lane, window.start + share * (window.end - window.start), y);
  };
  const placeOf = ({ nativeEvent }: MouseEvent) => ({ x: nativeEvent.offsetX, y: nativeEvent.offsetY });
  const plotChannel = (event: MouseEvent) => {
    const cell =
      Math.abs(event.clientX - pressedAt.current) < MAX_CLICK_PX && event.detail === 1 && cellAt(placeOf(event));
    clearTimeout(clickTimer.current);
    if (cell) clickTimer.current = setTimeout(() => addLanes([cell.curve.ref], laneIndex(key) + 1), DOUBLE_CLICK_MS);
  };
  const under = pointer && cellAt(pointer);
  return (
    <TilePlot
      {...props}
      plot={plot}
      work={work}
      canvas={{
        onPointerMove: (event) => setPointer(placeOf(event)),
        onPointerLeave: () => setPointer(undefined),
        onPointerDown: ({ clientX }) => (pressedAt.current = clientX),
        onClick: plotChannel,
      }}
    >
      {under && (
        <output className="lane-readout" aria-live="off">
          {under.text}
        </output>
      )}
    </TilePlot>
  );
}

export function ImageOptions({ model: { lane } }: { model: LaneModel }) {
  return (
    <span className="field">
      Shows
      <Switch
        label="What the image shows"
        choices={choicesOf(MODE_NAMES)}
        value={lane.tile?.shows ?? 'activity'}
        onChange={(shows) => changeTile(lane.key, { shows })}
      />
    </span>
  );
}
