import { hasSpectrum, type SpectrogramSettings } from '../../../model/spectrum';
import { notify } from '../../core/base/notices';
import { SegmentFields } from '../../plot/charts/SegmentFields';
import type { LaneModel } from '../../plot/lanes/laneModel';
import { changeLane, laneIndex, MAX_LANES, newLane, setLanes } from '../../core/view/lanes';
import { type Lane, useView } from '../../core/view/store';
import { MenuFields, MenuItem } from '../../widgets/Menu';
import { choicesOf, Switch } from '../../widgets/Switch';

const MAX_SEGMENT = 2 ** 18;
const USUAL: SpectrogramSettings = { frequency: 'linear', taper: 'hann' };
/** A spectrogram needs more height than a trace. */
const LANE_HEIGHT = 2;

/** Adds a spectrogram of a lane's channels below it. */
function addSpectrograms({ key, channels }: Pick<Lane, 'key' | 'channels'>): void {
  const { lanes } = useView.getState();
  if (lanes.length + channels.length > MAX_LANES) return notify(`At most ${MAX_LANES} lanes can be open.`);
  const added = channels.map((ref) => ({ ...newLane([ref]), height: LANE_HEIGHT, spectrogram: USUAL }));
  setLanes(lanes.toSpliced(laneIndex(key) + 1, 0, ...added));
}

/** The top of a lane's menu: a spectrogram's settings, or for a trace the way to get one. */
export function SpectrogramOptions({ model: { lane, plotted } }: { model: LaneModel }) {
  const { key, spectrogram } = lane;
  const channels = plotted.filter(({ channel }) => hasSpectrum(channel)).map(({ ref }) => ref);
  if (!spectrogram)
    return (
      <MenuItem onClick={() => addSpectrograms({ key, channels })} disabled={channels.length === 0}>
        Add a spectrogram
      </MenuItem>
    );
  const change = (settings: Partial<SpectrogramSettings>) =>
    changeLane(key, () => ({ spectrogram: { ...spectrogram, ...settings } }));
  return (
    <>
      <MenuFields>
        <span className="field">
          Frequency
          <Switch
            label="Frequency axis"
            choices={choicesOf({ linear: 'Linear', log: 'Log' })}
            value={spectrogram.frequency}
            onChange={(frequency) => change({ frequency })}
          />
        </span>
        <SegmentFields value={spectrogram} longest={MAX_SEGMENT} onChange={change} />
      </MenuFields>
      <hr />
    </>
  );
}
