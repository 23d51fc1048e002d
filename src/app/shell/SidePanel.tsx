import { type ReactNode, useState } from 'react';
import type { Recording } from '../../model/recording';
import { counted } from '../../model/wording';
import { ValuesTab } from '../features/follow/ValuesTab';
import { RecordingMark } from '../core/campaign/GradeMark';
import { closeRecording } from '../core/opening/opening';
import { findRecording, useLibrary } from '../core/library/store';
import { MarkersTab } from '../features/markers/MarkersTab';
import { MeasureTab } from '../features/measure/MeasureTab';
import { StationText, useStationLabel } from '../core/view/Station';
import { Boundary } from '../widgets/Boundary';
import { Icon, type IconName } from '../widgets/Icon';
import { Splitter } from '../widgets/Splitter';
import { ChannelsTab } from '../features/details/ChannelsTab';
import { documentsOf, DocumentsTab } from '../features/details/DocumentsTab';
import { FilesTab } from '../features/details/FilesTab';
import { FindingsTab } from '../features/health/FindingsTab';
import { HeaderTab } from '../features/details/HeaderTab';
import { NotPlotted } from './NotPlotted';
import { PairsTab } from '../features/xy/PairsTab';
import { type Tab, toggleTab, usePanel } from '../core/routing/panel';
import { SummaryTab } from '../features/health/SummaryTab';
import '../features/details/panel.css';

type Size = 'narrow' | 'medium' | 'wide';

interface TabInfo {
  title: string;
  icon: IconName;
  size: Size;
  /** Its key, where that is not its number. */
  key?: string;
  render(recording: Recording): ReactNode;
}

const TABS: Record<Tab, TabInfo> = {
  summary: {
    title: 'Summary',
    icon: 'summary',
    size: 'narrow',
    render: (recording) => <SummaryTab recording={recording} />,
  },
  findings: {
    title: 'Findings',
    icon: 'findings',
    size: 'wide',
    render: (recording) => <FindingsTab recording={recording} />,
  },
  channels: {
    title: 'Channels',
    icon: 'plot',
    size: 'wide',
    render: (recording) => <ChannelsTab recording={recording} />,
  },
  files: { title: 'Files', icon: 'files', size: 'wide', render: (recording) => <FilesTab recording={recording} /> },
  header: { title: 'Header', icon: 'header', size: 'wide', render: (recording) => <HeaderTab recording={recording} /> },
  metadata: {
    title: 'Metadata',
    icon: 'metadata',
    size: 'medium',
    render: (recording) => <DocumentsTab recording={recording} tab="metadata" />,
  },
  logs: {
    title: 'Logs',
    icon: 'logs',
    size: 'wide',
    render: (recording) => <DocumentsTab recording={recording} tab="logs" />,
  },
  values: { title: 'Values', icon: 'values', size: 'narrow', render: () => <ValuesTab /> },
  xy: { title: 'X-Y', icon: 'xy', size: 'medium', render: () => <PairsTab /> },
  measure: { title: 'Measure', icon: 'measure', size: 'narrow', key: 'D', render: () => <MeasureTab /> },
  markers: { title: 'Markers', icon: 'marker', size: 'narrow', key: 'Y', render: () => <MarkersTab /> },
};

export const TAB_ORDER = Object.keys(TABS) as Tab[];

function usualWidth(size: Size): number {
  const [share, least, most] = { narrow: [0.2, 290, 400], medium: [0.35, 350, 640], wide: [0.47, 480, 900] }[size] as [
    number,
    number,
    number,
  ];
  return Math.round(Math.max(least, Math.min(most, innerWidth * share)));
}

export function SidePanel() {
  const tab = usePanel((panel) => panel.tab);
  const id = usePanel((panel) => panel.recording);
  const recording = useLibrary(({ recordings }) => findRecording(id, recordings) ?? recordings[0]);
  const [widths, setWidths] = useState<Partial<Record<Size, number>>>({});
  const station = useStationLabel(recording?.id ?? '');
  if (!recording) return null;
  const info = tab && TABS[tab];
  const width = info ? (widths[info.size] ?? usualWidth(info.size)) : 0;
  const isEmpty = (one: Tab) => (one === 'logs' || one === 'metadata') && documentsOf(recording, one).length === 0;

  return (
    <aside className="side-panel" aria-label="Details">
      {info && (
        <section className="panel" aria-label={info.title} style={{ width }}>
          <Splitter
            label="Width of the panel"
            width={width}
            grows={-1}
            onResize={(to) => setWidths({ ...widths, [info.size]: to })}
          />
          <header className="panel-title">
            <h2 title={recording.name}>
              <RecordingMark recording={recording} /> {recording.name}
            </h2>
            <span className="muted">
              {station !== recording.name && <StationText name={station} />}
              {recording.formatTitle} · {counted(recording.fileCount, 'file')} ·{' '}
              <button
                type="button"
                className="link"
                aria-label={`Close ${recording.name}`}
                onClick={() => closeRecording(recording.id)}
              >
                close
              </button>
            </span>
          </header>
          <NotPlotted id={recording.id} />
          <Boundary key={`${tab} ${recording.id}`} what={info.title}>
            {info.render(recording)}
          </Boundary>
        </section>
      )}
      <div className="rail" role="toolbar" aria-label="Panels" aria-orientation="vertical">
        {TAB_ORDER.map((one, i) => (
          <button
            key={one}
            type="button"
            aria-pressed={one === tab}
            aria-label={TABS[one].title}
            title={`${TABS[one].title} (${TABS[one].key ?? i + 1})`}
            data-empty={isEmpty(one)}
            onClick={() => toggleTab(one)}
          >
            <Icon name={TABS[one].icon} />
            {TABS[one].title}
            {one === 'findings' && recording.findings.length > 0 && (
              <span className="badge">{Math.min(999, recording.findings.length)}</span>
            )}
          </button>
        ))}
      </div>
    </aside>
  );
}
