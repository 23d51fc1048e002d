import { create } from 'zustand';
import type { KindOptions, MseedOptions, WavOptions } from '../../export/request';
import type { Units } from '../../model/channel';
import type { Recording } from '../../model/recording';
import type { Clock, Span } from '../../model/time';
import { useMainView } from '../campaign/mainView';
import { findRecording, useLibrary } from '../library/store';
import { cursorSpan } from '../measure/store';
import { usePanel } from '../panel/store';
import { currentFrame } from '../view/frame';
import { useView } from '../view/store';

export type FileLayout = 'days' | 'hours' | 'channels' | 'one' | 'sds';

/** The codes that the user has typed for one recording. */
export interface TypedCodes {
  network?: string;
  station?: string;
  location?: string;
  /** By channel id. */
  channels?: ReadonlyMap<string, string>;
}

/** What the dialog is set to. The format's own options last until the page is closed. */
export interface Choices {
  open: boolean;
  kind: KindOptions['kind'] | 'png';
  recording?: string;
  channels: string[];
  window: 'view' | 'cursors' | 'all';
  /** What was in view when the dialog opened, since following moves the view on. Absent for the whole recording. */
  inView?: Span;
  units: Units;
  clock: Clock;
  filtered: boolean;
  replace: boolean;
  codes: ReadonlyMap<string, TypedCodes>;
  layout: FileLayout;
  mseedEncoding: MseedOptions['encoding'];
  resample: boolean;
  wavEncoding: WavOptions['encoding'];
  speed: string;
  gaps: WavOptions['gaps'];
  colours: 'light' | 'seen';
}

export const useExport = create<Choices>(() => ({
  open: false,
  kind: 'mseed',
  channels: [],
  window: 'all',
  units: 'physical',
  clock: 'utc',
  filtered: true,
  replace: false,
  codes: new Map(),
  layout: 'days',
  mseedEncoding: 'steim2',
  resample: false,
  wavEncoding: 'float32',
  speed: '1',
  gaps: 'silence',
  colours: 'light',
}));

export const choose = (choices: Partial<Choices>): void => useExport.setState(choices);

/** Ticks its signals that are plotted, else any that are, else those that would be. */
export function chooseRecording(recording: Recording): void {
  const refs = useView.getState().lanes.flatMap((lane) => lane.channels);
  const plotted = new Set(refs.flatMap((ref) => (ref.recording === recording.id ? ref.channel : [])));
  const offered = recording.channels.filter(({ labelsOnly }) => !labelsOnly);
  const shown = offered.filter(({ id }) => plotted.has(id));
  const lists = [shown.filter(({ role }) => role === 'signal'), shown, offered.filter(({ main }) => main)];
  choose({ recording: recording.id, channels: lists.find(({ length }) => length > 0)?.map(({ id }) => id) ?? [] });
}

/** Opens the dialog on what is in view. */
export function openExport(): void {
  const { units, clock, window } = useView.getState();
  const recording =
    currentFrame().recordings[0] ?? findRecording(usePanel.getState().recording) ?? useLibrary.getState().recordings[0];
  if (recording) chooseRecording(recording);
  let { kind } = useExport.getState();
  if (!recording || useMainView.getState().view !== 'traces') kind = 'png';
  else if (kind === 'mseed' && recording.axis === 'frames') kind = 'csv';
  const shown = cursorSpan() ? 'cursors' : window.kind === 'whole' ? 'all' : 'view';
  const inView = window.kind === 'whole' ? undefined : currentFrame().window;
  choose({ open: true, kind, units, clock, window: shown, inView, filtered: true, replace: false });
}
