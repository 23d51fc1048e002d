import { useMemo, useState } from 'react';
import type { Pairs } from '../../../analysis/pairs/pairs';
import { applyScale, unitText } from '../../../model/channel';
import type { Curve } from '../../../model/document';
import { axisOn, everyChannel } from '../../../model/recording';
import type { Span } from '../../../model/time';
import { counted } from '../../../model/wording';
import { useAnalysis } from '../../core/analysis/useAnalysis';
import { filterInForce } from '../../core/view/filterInForce';
import { Unfiltered } from '../../core/view/Unfiltered';
import { refKey, sameRef } from '../../core/library/store';
import { laneModel, type Plotted } from '../../plot/lanes/laneModel';
import { type Frame, useFrame } from '../../core/view/frame';
import { Station, stationLabel, withStation } from '../../core/view/Station';
import { useView } from '../../core/view/store';
import { useInUse } from '../../core/view/useInUse';
import { Chart } from '../../plot/charts/Chart';
import { useConsent } from '../../plot/lanes/useConsent';
import { Loading } from '../../widgets/Loading';
import './xy.css';

export function PairsTab() {
  const frame = useFrame();
  const lanes = useView((view) => view.lanes);
  const units = useView((view) => view.units);
  const [keys, setKeys] = useState<{ x?: string; y?: string }>({});
  const refs = useMemo(
    () =>
      frame.recordings
        .filter((recording) => axisOn(recording, frame.clock) === frame.axis)
        .flatMap((recording) =>
          everyChannel(recording)
            .filter(({ labelsOnly }) => !labelsOnly)
            .map(({ id }) => ({ recording: recording.id, channel: id })),
        ),
    [frame.recordings, frame.clock, frame.axis],
  );
  const likely = [...lanes.flatMap(({ channels }) => channels), ...refs.slice(0, 2)].filter((ref) =>
    refs.some((one) => sameRef(one, ref)),
  );
  const picked = (axis: 'x' | 'y') => refs.find((ref) => refKey(ref) === keys[axis]);
  const xRef = picked('x') ?? likely[0];
  const yRef = picked('y') ?? likely.find((ref) => xRef && !sameRef(ref, xRef));
  const channels = xRef && yRef ? [xRef, yRef] : [];
  const [x, y] = laneModel({ key: 0, channels, height: 1 }, frame, units, frame.recordings).plotted;
  const isFiltered = useView((view) => channels.some((ref) => filterInForce(ref, view)));
  useInUse('x-y plot', channels);
  if (!x || !y || !frame.window)
    return <p className="placeholder">Plot a recording with two channels, and see one against the other here.</p>;

  return (
    <>
      <div className="tools">
        {(['x', 'y'] as const).map((axis) => (
          <label key={axis} className="field">
            {axis.toUpperCase()}
            <select
              value={refs.findIndex((ref) => sameRef(ref, { x, y }[axis].ref))}
              onChange={({ target }) => setKeys({ ...keys, [axis]: refKey(refs[Number(target.value)]!) })}
            >
              {refs.map((ref, i) => (
                <option key={refKey(ref)} value={i}>
                  {withStation(stationLabel(ref.recording), ref.channel)}
                </option>
              ))}
            </select>
          </label>
        ))}
        {isFiltered && <Unfiltered />}
      </div>
      <GuardedPairs x={x} y={y} frame={frame} window={frame.window} />
    </>
  );
}

interface Props {
  x: Plotted;
  y: Plotted;
  frame: Frame;
  window: Span;
}

function GuardedPairs(props: Props) {
  const { x, y, frame, window } = props;
  return useConsent([x, y], frame.clock, window) ?? <PairsPlot {...props} />;
}

function PairsPlot({ x, y, frame, window }: Props) {
  const { answers } = useAnalysis('pairs', [{ x: x.ref, y: y.ref, window, clock: frame.clock }], { inView: true });
  // The points of another window stay until the new ones are there, but not those of other channels.
  const answer = answers.find(({ settings }) => sameRef(settings.x, x.ref) && sameRef(settings.y, y.ref));
  const loaded = { value: answer?.result, error: answer?.problem, loading: !answer };
  return <Loading of={loaded}>{(pairs) => <Cloud pairs={pairs} x={x} y={y} />}</Loading>;
}

function Cloud({ pairs, x, y }: { pairs: Pairs; x: Plotted; y: Plotted }) {
  const [xLabel = '', yLabel = ''] = [x, y].map(({ ref, channel, scale }) =>
    withStation(stationLabel(ref.recording), scale.unit ? `${channel.label} (${unitText(scale)})` : channel.label),
  );
  const curve = useMemo((): Curve => {
    const series = {
      label: '',
      x: Array.from(pairs.x, (value) => applyScale(x.scale, value)),
      y: Array.from(pairs.y, (value) => applyScale(y.scale, value)),
    };
    return { title: 'X-Y plot', xLabel, yLabel, series: [series] };
  }, [pairs, x.scale, y.scale, xLabel, yLabel]);
  const partial = [x, y].some(({ recording }) => recording.state !== 'exact');
  if (pairs.count === 0)
    return <p className="placeholder">These channels have no finite values at the same time in this window.</p>;
  return (
    <>
      <div className="pairs-plot">
        <Chart curve={curve} dots />
      </div>
      <p className="table-note" role="status">
        {stationLabel(x.ref.recording) && (
          <>
            <Station of={y.ref.recording} />
            {y.channel.label} against <Station of={x.ref.recording} />
            {x.channel.label}:{' '}
          </>
        )}
        {counted(pairs.count, 'pair')} in the window{partial && ', of what has been read so far'}.
        {x.channel.rate !== y.channel.rate && ' The slower channel holds its value between its samples.'}
      </p>
    </>
  );
}
