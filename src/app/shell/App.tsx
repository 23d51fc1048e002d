import { useEffect } from 'react';
import { useCurrentView } from '../core/routing/currentView';
import { TRACES, type View } from '../core/routing/views';
import { useFrame } from '../core/view/frame';
import { EquationsDialog } from '../features/equations/EquationsDialog';
import { AlarmBar } from '../features/alarms/AlarmBar';
import { FollowBar } from '../features/follow/FollowBar';
import { MergeDialog } from '../features/overview/MergeDialog';
import { StationListDialog } from '../features/overview/sheet/ListDialog';
import { SkewDialog } from '../features/overview/sheet/SkewDialog';
import { useFollow } from '../core/follow/store';
import { ThresholdsDialog } from '../features/health/ThresholdsDialog';
import { HostedDialog } from '../features/hosted/HostedDialog';
import { DropTarget } from '../features/opening/DropTarget';
import { EmptyPage } from '../features/opening/EmptyPage';
import { SkippedDialog } from '../features/opening/Skipped';
import { useLibrary } from '../core/library/store';
import { LinkBanner } from '../features/link/LinkBanner';
import { ScanCacheDialog } from '../features/scanCache/ScanCacheDialog';
import { SensorDialog } from '../features/sensors/SensorDialog';
import { ImportDialog } from '../features/markers/ImportDialog';
import { RecentList } from '../features/recent/Recents';
import { markDrawn } from '../plot/lanes/marks';
import { LaneSlotsContext } from '../plot/lanes/slots';
import { LANE_SLOTS } from './laneSlots';
import { SidePanel } from './SidePanel';
import { KeySheet } from './KeySheet';
import { NoticeBox } from './NoticeBox';
import { useNotices } from '../core/base/notices';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';
import { Sidebar } from '../features/tree/Sidebar';
import { Boundary } from '../widgets/Boundary';

export function App() {
  const dialog = useNotices((notices) => notices.dialog);
  return (
    <>
      <Toolbar />
      <AlarmBar />
      <LinkBanner />
      <Workspace />
      <StatusBar />
      <DropTarget />
      <ImportDialog />
      <NoticeBox />
      {dialog === 'keys' && <KeySheet />}
      {dialog === 'skipped' && <SkippedDialog />}
      {dialog === 'scanCache' && <ScanCacheDialog />}
      <MergeDialog />
      <StationListDialog />
      <SkewDialog />
      <EquationsDialog />
      <SensorDialog />
      <ThresholdsDialog />
      <HostedDialog />
    </>
  );
}

function Workspace() {
  const fatal = useLibrary((library) => library.fatal);
  const isOpen = useLibrary(({ recordings }) => recordings.length > 0);
  // A followed recording can vanish for a moment, while its metadata is rewritten.
  const following = useFollow(({ state }) => state !== 'off');
  const view = useCurrentView();
  if (fatal)
    return (
      <main className="placeholder" role="alert">
        <p>Tracedrop has stopped: {fatal}. Your files are untouched.</p>
        <button type="button" onClick={() => location.reload()}>
          Start again
        </button>
      </main>
    );
  if (view.fillsPage) return <view.Component />;
  if (!isOpen && !following)
    return (
      <EmptyPage>
        <RecentList />
      </EmptyPage>
    );
  return (
    <div className="workspace">
      <Boundary what="The list">{view.Aside ? <view.Aside /> : <Sidebar />}</Boundary>
      <Boundary key={view.id} what={`The ${view.id}`}>
        <MainView view={view} />
      </Boundary>
      {!view.Aside && <SidePanel />}
    </div>
  );
}

function MainView({ view }: { view: View }) {
  const frame = useFrame();
  // The traces say themselves when they are drawn.
  const isDrawn = useLibrary(({ status, opening }) => view.id !== TRACES && status.settled && !opening);
  useEffect(() => markDrawn(isDrawn), [isDrawn]);
  return (
    <main className="traces" aria-label={view.title}>
      <FollowBar frame={frame} />
      <LaneSlotsContext value={LANE_SLOTS}>
        <view.Component />
      </LaneSlotsContext>
    </main>
  );
}
