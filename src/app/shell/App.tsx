import { CampaignView } from '../features/overview/CampaignView';
import { useMainView } from '../core/routing/mainView';
import { MergeDialog } from '../features/overview/MergeDialog';
import { useFollow } from '../core/follow/store';
import { ThresholdsDialog } from '../features/health/ThresholdsDialog';
import { HostedDialog } from '../features/hosted/HostedDialog';
import { DropTarget } from '../features/opening/DropTarget';
import { EmptyPage } from '../features/opening/EmptyPage';
import { SkippedDialog } from '../features/opening/Skipped';
import { useLibrary } from '../core/library/store';
import { LinkBanner } from '../features/link/LinkBanner';
import { ScanCacheDialog } from '../features/scanCache/ScanCacheDialog';
import { ImportDialog } from '../features/markers/ImportDialog';
import { RecentList } from '../features/recent/Recents';
import { USER_FILES } from './userFiles';
import { SidePanel } from './SidePanel';
import { KeySheet } from './KeySheet';
import { NoticeBox } from './NoticeBox';
import { useNotices } from '../core/base/notices';
import { StatusBar } from './StatusBar';
import { Toolbar } from './Toolbar';
import { SpectraView } from '../features/spectra/SpectraView';
import { Traces } from '../features/traces/Traces';
import { Sidebar } from '../features/tree/Sidebar';
import { Boundary } from '../widgets/Boundary';

export function App() {
  const dialog = useNotices((notices) => notices.dialog);
  return (
    <>
      <Toolbar />
      <LinkBanner />
      <Workspace />
      <StatusBar />
      <DropTarget userFiles={USER_FILES} />
      <ImportDialog />
      <NoticeBox />
      {dialog === 'keys' && <KeySheet />}
      {dialog === 'skipped' && <SkippedDialog />}
      {dialog === 'scanCache' && <ScanCacheDialog />}
      <MergeDialog />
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
  const view = useMainView((main) => main.view);
  if (fatal)
    return (
      <main className="placeholder" role="alert">
        <p>Tracedrop has stopped: {fatal}. Your files are untouched.</p>
        <button type="button" onClick={() => location.reload()}>
          Start again
        </button>
      </main>
    );
  if (view === 'overview') return <CampaignView />;
  if (!isOpen && !following)
    return (
      <EmptyPage>
        <RecentList />
      </EmptyPage>
    );
  return (
    <div className="workspace">
      <Boundary what="The list">
        <Sidebar />
      </Boundary>
      <Boundary key={view} what={`The ${view}`}>
        {view === 'spectra' ? <SpectraView /> : <Traces />}
      </Boundary>
      <SidePanel />
    </div>
  );
}
