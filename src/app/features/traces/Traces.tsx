import { useEffect } from 'react';
import { useFollow } from '../../core/follow/store';
import { useLibrary, useRecording } from '../../core/library/store';
import { usePanel } from '../../core/routing/panel';
import { type Frame, useFrame } from '../../core/view/frame';
import { showMainChannels } from '../../core/view/lanes';
import { useView } from '../../core/view/store';
import { laneFeeds } from '../../plot/lanes/feeds';
import { Lanes } from '../../plot/lanes/Lanes';
import { markDrawn } from '../../plot/lanes/marks';
import { Overview } from '../../plot/lanes/Overview';
import { Button } from '../../widgets/Button';
import { PageTabs } from './PageTabs';
import 'uplot/dist/uPlot.min.css';
import '../../plot/lanes/traces.css';

export function Traces() {
  const frame = useFrame();
  const { extent, window } = frame;
  const page = useView((view) => view.page.key);
  return (
    <>
      <PageTabs />
      {extent && window ? (
        <>
          <Overview frame={frame} extent={extent} window={window} />
          <Lanes key={page} frame={frame} window={window} />
        </>
      ) : (
        <NothingToPlot frame={frame} />
      )}
    </>
  );
}

function NothingToPlot({ frame }: { frame: Frame }) {
  const selected = useRecording(usePanel((panel) => panel.recording));
  const hasLanes = useView(({ lanes }) => lanes.length > 0);
  const following = useFollow(({ state }) => state !== 'off');
  const status = useLibrary((library) => library.status);
  useEffect(() => {
    laneFeeds.want([], frame, undefined, 0);
    markDrawn(true);
  }, [frame, status]);

  if (!hasLanes && selected?.channels.some(({ main }) => main))
    return (
      <div className="placeholder" data-page>
        <p>No channel is plotted. Tick some in the list, or drag them here.</p>
        <Button onClick={() => showMainChannels(selected.id)}>Plot the main channels of {selected.name}</Button>
      </div>
    );
  if (following && status.recordings.length === 0)
    return (
      <div className="placeholder" role="alert">
        The folder holds no readable recording at present. It will be shown as soon as it is back.
      </div>
    );
  const text =
    selected?.state === 'exact'
      ? 'This recording holds no samples. Its findings say what is known.'
      : 'No samples have been read yet.';
  return <div className="placeholder">{text}</div>;
}
