import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';
import type { DocumentInfo } from '../../../model/document';

/** Links name them, so they never change. */
export const TAB_IDS = [
  'summary',
  'findings',
  'channels',
  'files',
  'header',
  'metadata',
  'logs',
  'values',
  'xy',
  'measure',
  'markers',
] as const;
export type Tab = (typeof TAB_IDS)[number];

interface Panel {
  /** The recording that the panel is about. */
  recording?: string;
  /** Absent while the panel is folded away. */
  tab?: Tab;
  bytes?: { path: string; offset: number; length?: number };
  document?: { id: string; line?: number };
  channel?: string;
  /** Whether the list of channels is folded away. */
  isListFolded?: boolean;
}

export const usePanel = create<Panel>(() => ({ tab: 'summary' }));

export function selectRecording(recording: string | undefined): void {
  if (recording !== usePanel.getState().recording)
    usePanel.setState({ recording, bytes: undefined, document: undefined, channel: undefined });
}

export function showChannel({ recording, channel }: ChannelRef): void {
  selectRecording(recording);
  usePanel.setState({ tab: 'channels', channel });
}

export function closeChannel(): void {
  usePanel.setState({ channel: undefined });
}

/** Without a tab, folds the panel away. */
export function showTab(tab: Tab | undefined): void {
  usePanel.setState({ tab });
}

export function toggleTab(tab: Tab): void {
  showTab(usePanel.getState().tab === tab ? undefined : tab);
}

/** The tab that was open when both sides were folded. */
let foldedTab: Tab | undefined;

export function foldList(isListFolded: boolean): void {
  usePanel.setState({ isListFolded });
}

/** Folds the list and the panel away, or brings both back. */
export function toggleSides(): void {
  const { isListFolded, tab } = usePanel.getState();
  if (!isListFolded) foldedTab = tab;
  usePanel.setState({ isListFolded: !isListFolded, tab: isListFolded ? (tab ?? foldedTab) : undefined });
}

export function showBytes(path: string, offset = 0, length?: number): void {
  usePanel.setState({ tab: 'header', bytes: { path, offset, length } });
}

export function showDocument({ id, kind }: DocumentInfo, line?: number): void {
  usePanel.setState({ tab: kind === 'log' ? 'logs' : 'metadata', document: { id, line } });
}
