import { create } from 'zustand';
import type { KindOptions, MseedOptions, WavOptions } from '../../../export/request';
import type { ChannelRef, Units } from '../../../model/channel';
import { everyChannel, type Recording } from '../../../model/recording';
import { type Clock, intersects, type Span } from '../../../model/time';
import { findRecording, useLibrary } from '../../core/library/store';
import { currentView } from '../../core/routing/currentView';
import { TRACES } from '../../core/routing/views';
import { isInView } from '../../core/view/cursorSpans';
import { cursorSpan } from '../../core/view/cursors';
import { usePanel } from '../../core/routing/panel';
import { currentFrame } from '../../core/view/frame';
import { useView } from '../../core/view/store';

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
  /** Those whose channels are listed: one, or all that are plotted. */
  recordings: string[];
  channels: ChannelRef[];
  window: 'view' | 'cursors' | 'all';
  /** What was in view when the dialog opened, since following moves the view on. Absent for the whole recording. */
  inView?: Span;
  units: Units;
  clock: Clock;
  /** Whether the lanes' filters are applied. */
  filtered: Record<KindOptions['kind'], boolean>;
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

/** miniSEED goes to archives, and a filter may still be on from another card, so there it must be asked for. */
const FILTERED: Choices['filtered'] = { csv: true, wav: true, mseed: false, json: false };

export const useExport = create<Choices>(() => ({
  open: false,
  kind: 'mseed',
  recordings: [],
  channels: [],
  window: 'all',
  units: 'physical',
  clock: 'utc',
  filtered: FILTERED,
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

/** Its signals that are plotted, else any that are, else those that would be. */
function channelsToTick(recording: Recording): ChannelRef[] {
  const refs = useView.getState().lanes.flatMap((lane) => lane.channels);
  const plotted = new Set(refs.flatMap((ref) => (ref.recording === recording.id ? ref.channel : [])));
  const offered = everyChannel(recording).filter(({ labelsOnly }) => !labelsOnly);
  const shown = offered.filter(({ id }) => plotted.has(id));
  const lists = [shown.filter(({ role }) => role === 'signal'), shown, offered.filter(({ main }) => main)];
  return lists.find(({ length }) => length > 0)?.map(({ id }) => ({ recording: recording.id, channel: id })) ?? [];
}

/** Lists their channels. Of several, those that ran at another time than is in view get no ticks. */
export function chooseRecordings(recordings: readonly Recording[]): void {
  const { clock, window } = currentFrame();
  const seen = recordings.filter(({ extent }) => window && extent[clock] && intersects(extent[clock], window));
  const channels = (seen.length > 0 ? seen : recordings).flatMap(channelsToTick);
  choose({ recordings: recordings.map(({ id }) => id), channels });
}

export function cursorsAreSeen(inView: Span | undefined): boolean {
  const { axis, window } = currentFrame();
  const [cursors, view] = [cursorSpan(), inView ?? window];
  return currentView().id === TRACES && !!cursors && !!view && isInView(cursors, view, axis);
}

/** Opens the dialog on what is in view. */
export function openExport(): void {
  const { units, clock, window } = useView.getState();
  const frame = currentFrame();
  const recording =
    frame.recordings[0] ?? findRecording(usePanel.getState().recording) ?? useLibrary.getState().recordings[0];
  if (recording) chooseRecordings(frame.recordings.length > 0 ? frame.recordings : [recording]);
  let { kind } = useExport.getState();
  if (!recording || currentView().id !== TRACES) kind = 'png';
  else if (kind === 'mseed' && recording.axis === 'frames') kind = 'csv';
  const inView = window.kind === 'whole' ? undefined : frame.window;
  const shown = cursorsAreSeen(inView) ? 'cursors' : inView ? 'view' : 'all';
  choose({ open: true, kind, units, clock, window: shown, inView, filtered: FILTERED, replace: false });
}
