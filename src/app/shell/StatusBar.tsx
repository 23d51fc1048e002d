import { type ReactNode, useSyncExternalStore } from 'react';
import { isoTime, plainDuration, plainLength, SECOND_US } from '../../model/time';
import { counted, plainBytes } from '../../model/wording';
import { useCurrentView } from '../core/routing/currentView';
import { tell } from '../core/engine/client';
import { AlarmStatus } from '../features/alarms/AlarmList';
import { RetryButton, SourceNotes, WaitingControls } from '../features/hosted/StatusParts';
import { isPartlyUnread, useLibrary } from '../core/library/store';
import { OfflineStatus } from '../features/offline/OfflineStatus';
import { laneFeeds } from '../plot/lanes/feeds';
import { laneModel } from '../plot/lanes/laneModel';
import { readoutAt } from '../plot/lanes/readout';
import { clockName, useFrame } from '../core/view/frame';
import { Station } from '../core/view/Station';
import { useCursor, useView } from '../core/view/store';
import { Button } from '../widgets/Button';

export function StatusBar() {
  return (
    <footer className="status-bar row">
      <ScanStatus />
      <SourceNotes />
      <AlarmStatus />
      <span className="spacer" />
      <CursorStatus />
      <OfflineStatus />
    </footer>
  );
}

function ScanStatus() {
  const { progress, unrecognised } = useLibrary((library) => library.status);
  const opening = useLibrary((library) => library.opening);
  const recordings = useLibrary((library) => library.recordings);
  const cancel = <Button onClick={() => tell(({ scan }) => scan.cancel())}>Cancel</Button>;
  const resume = <Button onClick={() => tell(({ scan }) => scan.resume())}>Resume</Button>;
  const show = (text: string, controls?: ReactNode) => (
    <span className="scan-status row" role="group" aria-label="Scan">
      <span>{text}</span>
      {controls}
    </span>
  );

  if (unrecognised > 0) return show(`Looking at ${counted(unrecognised, 'more file')}…`, cancel);
  if (opening) return show(opening);
  if (recordings.length === 0) return null;
  if (progress.waitingBytes !== undefined && progress.state === 'idle')
    return show('Preview: only what is in view is fetched', <WaitingControls />);
  if (recordings.every(({ state }) => state === 'exact') && progress.state !== 'paused')
    return recordings.some(isPartlyUnread)
      ? show('Scan over, but some files could not be read', <RetryButton />)
      : show('Exact: every sample has been read');
  if (progress.state === 'idle') return show('Scan cancelled: only part has been read', resume);

  const { state, doneBytes, totalBytes, secondsLeft } = progress;
  const percent = Math.floor((100 * doneBytes) / (totalBytes || 1));
  const left = secondsLeft === undefined ? '' : `, ${plainDuration(Math.ceil(secondsLeft) * SECOND_US)} left`;
  return show(
    `${state === 'paused' ? 'Paused at' : 'Preview: scanned'} ${percent} % of ${plainBytes(totalBytes)}${left}`,
    <>
      <progress aria-label="Share scanned" value={percent} max={100} />
      {state === 'paused' ? resume : <Button onClick={() => tell(({ scan }) => scan.pause())}>Pause</Button>}
      {cancel}
    </>,
  );
}

function CursorStatus() {
  const frame = useFrame();
  const cursor = useCursor();
  const units = useView((view) => view.units);
  const lane = useView(({ lanes }) => lanes.find(({ key }) => key === cursor.lane) ?? lanes[0]);
  useSyncExternalStore(laneFeeds.subscribe, laneFeeds.version);
  const { Aside } = useCurrentView();
  const { window, axis } = frame;
  if (!window || Aside) return null;
  const [plotted] = lane ? laneModel(lane, frame, units, frame.recordings).plotted : [];
  const readout =
    plotted && cursor.time !== undefined
      ? readoutAt(plotted, laneFeeds.traceOf(plotted.ref), cursor.time, window, units)
      : undefined;
  const time = readout?.time ?? cursor.time;
  return (
    <>
      <output aria-label="Cursor" aria-live="off">
        {time !== undefined && (
          <span>
            {axis === 'time'
              ? `${isoTime(time).replace('T', ' ').slice(0, -1)} ${clockName(frame)}`
              : `frame ${Number(time.toFixed(6))}`}
          </span>
        )}{' '}
        {readout && (
          <strong>
            <Station of={plotted!.ref.recording} />
            {plotted!.channel.label} {readout.text}
          </strong>
        )}
      </output>
      <output aria-label="Window" aria-live="off" className="muted">
        {plainLength(window.end - window.start, axis)} in view
      </output>
    </>
  );
}
