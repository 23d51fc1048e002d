import { CampaignView } from './campaign/CampaignView';
import { useMainView } from './campaign/mainView';
import { MergeDialog } from './campaign/MergeDialog';
import { useFollow } from './follow/store';
import { ThresholdsDialog } from './health/ThresholdsDialog';
import { HostedDialog } from './hosted/HostedDialog';
import { DropTarget } from './library/DropTarget';
import { EmptyPage } from './library/EmptyPage';
import { SkippedDialog } from './library/Skipped';
import { useLibrary } from './library/store';
import { LinkBanner } from './link/LinkBanner';
import { MemoryDialog } from './memory/MemoryDialog';
import { SidePanel } from './panel/SidePanel';
import { KeySheet } from './shell/KeySheet';
import { NoticeBox } from './shell/NoticeBox';
import { useNotices } from './shell/notices';
import { StatusBar } from './shell/StatusBar';
import { Toolbar } from './shell/Toolbar';
import { SpectraView } from './spectra/SpectraView';
import { Traces } from './traces/Traces';
import { Sidebar } from './tree/Sidebar';
import { Boundary } from './widgets/Boundary';

export function App() {
  const dialog = useNotices((notices) => notices.dialog);
  return (
    <>
      <Toolbar />
      <LinkBanner />
      <Workspace />
      <StatusBar />
      <DropTarget />
      <NoticeBox />
      {dialog === 'keys' && <KeySheet />}
      {dialog === 'skipped' && <SkippedDialog />}
      {dialog === 'memory' && <MemoryDialog />}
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
  if (!isOpen && !following) return <EmptyPage />;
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
