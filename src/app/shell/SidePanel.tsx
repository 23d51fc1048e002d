import { useState } from 'react';
import type { Recording } from '../../model/recording';
import { counted } from '../../model/wording';
import { RecordingMark } from '../core/campaign/GradeMark';
import { useFollow } from '../core/follow/store';
import { findRecording, useLibrary } from '../core/library/store';
import { closeRecording } from '../core/opening/opening';
import { showTab, type Tab, usePanel } from '../core/routing/panel';
import { StationText, useStationLabel } from '../core/view/Station';
import { shownBoard, useView } from '../core/view/store';
import { Boundary } from '../widgets/Boundary';
import { Splitter } from '../widgets/Splitter';
import { Switch } from '../widgets/Switch';
import { Button, LinkButton } from '../widgets/Button';
import { NotPlotted } from './NotPlotted';
import { type PanelGroup, PANELS, type PanelTab } from './panels';
import './sidePanel.css';

/** As a share of the window, within limits in pixels. */
const WIDTHS = {
  narrow: { share: 0.2, min: 290, max: 400 },
  medium: { share: 0.35, min: 350, max: 640 },
  wide: { share: 0.47, min: 480, max: 900 },
};

function usualWidth(size: PanelTab['size']): number {
  const { share, min, max } = WIDTHS[size];
  return Math.round(Math.max(min, Math.min(max, innerWidth * share)));
}

export function SidePanel() {
  const tab = usePanel((panel) => panel.tab);
  const id = usePanel((panel) => panel.recording);
  const recording = useLibrary(({ recordings }) => findRecording(id, recordings) ?? recordings[0]);
  const lanes = useView((view) => view.lanes);
  const hasBoard = useView((view) => shownBoard(view).length > 0);
  const isFollowing = useFollow(({ state }) => state !== 'off');
  const [widths, setWidths] = useState<Partial<Record<PanelTab['size'], number>>>({});
  if (!recording) return null;
  const situation = { recording, lanes, isWatching: hasBoard || isFollowing };
  const groups = PANELS.map((group) => ({
    ...group,
    tabs: group.tabs.filter((one) => one.id === tab || (one.suits?.(situation) ?? true)),
  })).filter(({ tabs }) => tabs.length > 0);
  const group = groups.find(({ tabs }) => tabs.some((one) => one.id === tab));
  const open = group?.tabs.find((one) => one.id === tab);
  const width = open ? (widths[open.size] ?? usualWidth(open.size)) : 0;

  return (
    <aside className="side-panel" aria-label="Details">
      {group && open && (
        <section className="panel column" aria-label={open.title} style={{ width }}>
          <Splitter
            label="Width of the panel"
            width={width}
            grows={-1}
            onResize={(to) => setWidths({ ...widths, [open.size]: to })}
          />
          <PanelTitle recording={recording} />
          {group.tabs.length > 1 && (
            <Switch
              label={group.title}
              choices={group.tabs.map((one) => ({ value: one.id, label: one.title, title: withKey(one) }))}
              value={open.id}
              onChange={showTab}
            />
          )}
          <NotPlotted id={recording.id} />
          <Boundary key={`${tab} ${recording.id}`} what={open.title}>
            <open.Content recording={recording} />
          </Boundary>
        </section>
      )}
      <div className="rail column" role="toolbar" aria-label="Panels" aria-orientation="vertical">
        {groups.map((one) => (
          <RailButton key={one.title} group={one} open={one === group ? tab : undefined} recording={recording} />
        ))}
      </div>
    </aside>
  );
}

const withKey = ({ title, key }: PanelTab) => `${title} (${key})`;

function PanelTitle({ recording }: { recording: Recording }) {
  const station = useStationLabel(recording.id);
  return (
    <header className="panel-title">
      <h2 title={recording.name}>
        <RecordingMark recording={recording} /> {recording.name}
      </h2>
      <span className="muted">
        {station !== recording.name && <StationText name={station} />}
        {recording.formatTitle} · {counted(recording.fileCount, 'file')} ·{' '}
        <LinkButton aria-label={`Close ${recording.name}`} onClick={() => closeRecording(recording.id)}>
          close
        </LinkButton>
      </span>
    </header>
  );
}

/** Opens its group at the tab that was last used there, or folds the panel away. */
function RailButton({ group, open, recording }: { group: PanelGroup; open?: Tab; recording: Recording }) {
  const { title, icon, tabs, badge } = group;
  const [last, setLast] = useState(open);
  if (open && open !== last) setLast(open);
  const count = badge?.(recording) ?? 0;
  return (
    <Button
      icon={icon}
      aria-pressed={open !== undefined}
      aria-label={title}
      title={tabs.map(withKey).join(', ')}
      onClick={() => showTab(open ? undefined : (tabs.find(({ id }) => id === last) ?? tabs[0]!).id)}
    >
      {title}
      {count > 0 && <span className="badge">{Math.min(999, count)}</span>}
    </Button>
  );
}
