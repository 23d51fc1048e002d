import type { ComponentType } from 'react';
import type { Recording } from '../../model/recording';
import type { Tab } from '../core/routing/panel';
import { plottedKeys } from '../core/view/lanes';
import type { Lane } from '../core/view/store';
import { ChannelsTab } from '../features/details/ChannelsTab';
import { documentsOf, DocumentsTab } from '../features/details/DocumentsTab';
import { FilesTab } from '../features/details/FilesTab';
import { HeaderTab } from '../features/details/HeaderTab';
import { ValuesTab } from '../features/follow/ValuesTab';
import { FindingsTab } from '../features/health/FindingsTab';
import { SummaryTab } from '../features/health/SummaryTab';
import { MarkersTab } from '../features/markers/MarkersTab';
import { MeasureTab } from '../features/measure/MeasureTab';
import { PairsTab } from '../features/xy/PairsTab';
import type { IconName } from '../widgets/Icon';

/** What decides which tabs are on offer. */
export interface Situation {
  /** The one that the panel is about. */
  recording: Recording;
  lanes: readonly Lane[];
  /** Whether files are followed, or the board of values holds any. */
  isWatching: boolean;
}

export interface PanelTab {
  id: Tab;
  title: string;
  key: string;
  size: 'narrow' | 'medium' | 'wide';
  Content: ComponentType<{ recording: Recording }>;
  /** A tab that does not suit is left out, until its key, a link or a button opens it. */
  suits?: (situation: Situation) => boolean;
}

export interface PanelGroup {
  title: string;
  icon: IconName;
  badge?: (recording: Recording) => number;
  tabs: PanelTab[];
}

const documents = (tab: 'logs' | 'metadata'): Pick<PanelTab, 'Content' | 'suits'> => ({
  Content: ({ recording }) => <DocumentsTab recording={recording} tab={tab} />,
  suits: ({ recording }) => documentsOf(recording, tab).length > 0,
});

/** The entries of the side rail. One that can be absent comes last, so that the others never move. */
export const PANELS: PanelGroup[] = [
  {
    title: 'Summary',
    icon: 'summary',
    tabs: [{ id: 'summary', title: 'Summary', key: '1', size: 'narrow', Content: SummaryTab }],
  },
  {
    title: 'Findings',
    icon: 'findings',
    badge: ({ findings }) => findings.length,
    tabs: [{ id: 'findings', title: 'Findings', key: '2', size: 'wide', Content: FindingsTab }],
  },
  {
    title: 'Contents',
    icon: 'files',
    tabs: [
      { id: 'channels', title: 'Channels', key: '3', size: 'wide', Content: ChannelsTab },
      { id: 'files', title: 'Files', key: '4', size: 'wide', Content: FilesTab },
      { id: 'header', title: 'Header', key: '5', size: 'wide', Content: HeaderTab },
      { id: 'metadata', title: 'Metadata', key: '6', size: 'wide', ...documents('metadata') },
      { id: 'logs', title: 'Logs', key: '7', size: 'wide', ...documents('logs') },
    ],
  },
  {
    title: 'Signal',
    icon: 'plot',
    tabs: [
      { id: 'measure', title: 'Measure', key: 'D', size: 'narrow', Content: MeasureTab },
      { id: 'markers', title: 'Markers', key: 'Y', size: 'narrow', Content: MarkersTab },
      {
        id: 'xy',
        title: 'X-Y',
        key: '9',
        size: 'medium',
        Content: PairsTab,
        suits: ({ lanes }) => plottedKeys(lanes).size > 1,
      },
    ],
  },
  {
    title: 'Values',
    icon: 'values',
    tabs: [
      {
        id: 'values',
        title: 'Values',
        key: '8',
        size: 'narrow',
        Content: ValuesTab,
        // Recordings in frames are telemetry, whose latest values matter also when nothing grows.
        suits: ({ recording, isWatching }) => isWatching || recording.axis === 'frames',
      },
    ],
  },
];

export const PANEL_TABS = PANELS.flatMap(({ tabs }) => tabs);
