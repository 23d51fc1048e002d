import type { ChannelRef } from '../../../model/channel';
import type { Recording } from '../../../model/recording';
import { intersects } from '../../../model/time';
import { channelsOfView, mapViewChannels } from '../../../model/viewState';
import { contentIdOf } from '../../../model/visit';
import { useSamples } from '../../core/library/samples';
import { recordingsOfVisit } from '../../core/library/visits';
import { tell } from '../../core/engine/client';
import { findRecording, refKey } from '../../core/library/store';
import { currentViewState, showViewState } from '../../core/routing/currentView';
import { selectRecording, showTab, TAB_IDS, usePanel } from '../../core/routing/panel';
import { MAX_LANES, MAX_OVERLAID, newLane, replaceLanes, setLanes } from '../../core/view/lanes';
import { setClock, setWindow } from '../../core/view/navigation';
import { changeDisplay, type Lane, useView } from '../../core/view/store';
import type { Link, LinkedRecording } from './link';

/** What is on screen. Undefined while that is no recording. */
export function currentLink(): Link | undefined {
  const { lanes, window, units, clock, scaling, filter } = useView.getState();
  const { recording: about, tab } = usePanel.getState();
  const state = currentViewState();
  const refs = [...lanes.flatMap(({ channels }) => channels), ...channelsOfView(state)];
  const ids = new Set([about, ...refs.map(({ recording }) => recording)]);
  const recordings = [...ids].flatMap((id) => findRecording(id) ?? []);
  if (recordings.length === 0) return undefined;
  return {
    recordings: recordings.map((recording) => linked(recording, recordings)),
    lanes: ofOpenRecordings(
      lanes.map(({ channels, spectrogram, height, limits, filter: own }) => {
        return { channels, spectrogram, height, limits, filter: own };
      }),
    ),
    show: { units, clock, scaling, filter },
    window,
    ...state,
    tab,
  };
}

function linked(
  { id, name, format, timeChannels, idNamesStation, extent }: Recording,
  all: Recording[],
): LinkedRecording {
  const hasTwin = all.some((other) => other.id !== id && contentIdOf(other.id) === contentIdOf(id));
  const span = extent.utc ?? (hasTwin ? { start: 0, end: 0 } : undefined);
  return {
    id,
    name,
    time: timeChannels?.chosen,
    sample: useSamples.getState().ids.has(id) ? format : undefined,
    visit:
      span && (idNamesStation || hasTwin) ? { start: Math.floor(span.start), end: Math.ceil(span.end) } : undefined,
  };
}

/** The id of the open recording for each of a link's that has one. Of two copies, the one on screen serves. */
export function openIdsOf({ recordings, window }: Link): Map<string, string> {
  const shown = new Set(currentLink()?.recordings.map(({ id }) => id));
  // A link of release 0.1.0 states no visit, but its window lies in one.
  const seen = recordings.length === 1 && window.kind === 'fixed' && window.axis === 'time' ? window : undefined;
  const ids = new Map<string, string>();
  const used = new Set<string>();
  for (const { id, visit } of recordings) {
    const rank = (one: Recording) => (used.has(one.id) ? 2 : shown.has(one.id) ? 0 : 1);
    const [best] = recordingsOfVisit({ id, span: visit })
      .filter(
        ({ idNamesStation, extent: { utc } }) => visit || !idNamesStation || !seen || !utc || intersects(seen, utc),
      )
      .sort((a, b) => rank(a) - rank(b));
    if (!best) continue;
    ids.set(id, best.id);
    used.add(best.id);
  }
  return ids;
}

/** The link in the ids of what is open. Any other recording's channels get an id that nothing has. */
function inOpenIds(link: Link): Link {
  const ids = openIdsOf(link);
  const moved = (ref: ChannelRef) => ({ ...ref, recording: ids.get(ref.recording) ?? '' });
  return {
    ...link,
    recordings: link.recordings.flatMap((one) => (ids.has(one.id) ? { ...one, id: ids.get(one.id)! } : [])),
    lanes: link.lanes.map((lane) => ({ ...lane, channels: lane.channels.map(moved) })),
    ...mapViewChannels(link, moved),
  };
}

function ofOpenRecordings(lanes: Link['lanes']): Link['lanes'] {
  return lanes
    .map((lane) => ({ ...lane, channels: lane.channels.filter(({ recording }) => findRecording(recording)) }))
    .filter(({ channels }) => channels.length > 0);
}

/** Shows as much of a link as is open. A tab or a view that only a later release has gives the usual one. */
export function showLink(given: Link): void {
  const link = inOpenIds(given);
  for (const { id, time } of link.recordings) {
    const { timeChannels } = findRecording(id)!;
    if (time && timeChannels && timeChannels.chosen !== time)
      tell(({ library }) => library.chooseTimeChannel(id, time));
  }
  showLanes(link);
  const { clock, units, scaling, filter } = link.show;
  setClock(clock);
  changeDisplay({ units, scaling, filter });
  setWindow(link.window);
  selectRecording(link.recordings[0]?.id);
  showTab(link.tab === undefined ? undefined : (TAB_IDS.find((tab) => tab === link.tab) ?? 'summary'));
  showViewState(link);
}

function showLanes(link: Link): void {
  const wanted = ofOpenRecordings(link.lanes.slice(0, MAX_LANES));
  // Lanes that nobody has arranged then go on following the main channels.
  if (JSON.stringify(wanted) === JSON.stringify(currentLink()?.lanes)) return;
  const old = useView.getState().lanes;
  const contentOf = ({ channels, spectrogram }: Lane) => `${!spectrogram} ${channels.map(refKey).join('\n')}`;
  const lanes = wanted.map(({ channels, ...look }, i) => {
    const lane = { ...newLane(channels.slice(0, look.spectrogram ? 1 : MAX_OVERLAID)), ...look };
    return old[i] && contentOf(old[i]) === contentOf(lane) ? { ...lane, key: old[i].key } : lane;
  });
  if (old[0]?.channels[0]?.recording === lanes[0]?.channels[0]?.recording) setLanes(lanes);
  else replaceLanes(lanes);
}
