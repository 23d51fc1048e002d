import { create } from 'zustand';
import type { ChannelRef } from '../../../model/channel';

export type Tab =
  | 'summary'
  | 'findings'
  | 'channels'
  | 'files'
  | 'header'
  | 'metadata'
  | 'logs'
  | 'values'
  | 'xy'
  | 'measure'
  | 'markers';

interface Panel {
  /** The recording that the panel is about. */
  recording?: string;
  /** Absent while the panel is folded away. */
  tab?: Tab;
  bytes?: { path: string; offset: number; length?: number };
  document?: { id: string; line?: number };
  channel?: string;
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
