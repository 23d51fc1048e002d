import type { ChannelRef } from '../../../model/channel';
import { sortedJson } from '../../../model/json';
import { lookOf, MAX_LANES, maxChannels } from '../../../model/lane';
import { FIRST_PAGE, isPlain, lanesOf } from '../../../model/layout';
import type { Recording } from '../../../model/recording';
import { intersects } from '../../../model/time';
import { channelsOfView, mapViewChannels } from '../../../model/viewState';
import { contentIdOf } from '../../../model/visit';
import { useSamples } from '../../core/library/samples';
import { recordingsOfVisit } from '../../core/library/visits';
import { tell } from '../../core/engine/client';
import { findRecording, refKey } from '../../core/library/store';
import { currentViewState, showViewState } from '../../core/routing/currentView';
import { foldList, selectRecording, showTab, TAB_IDS, usePanel } from '../../core/routing/panel';
import { equationsFor, lendEquations } from '../../core/view/equations';
import { newLane } from '../../core/view/lanes';
import { newPage, noteReplaced, pageIndex, replacePages, setPages, showPage } from '../../core/view/pages';
import { setClock, setWindow } from '../../core/view/navigation';
import { allLanes, changeDisplay, type Lane, pagesOf, useView } from '../../core/view/store';
import { type Link, type LinkedRecording, roundedHeight } from './link';

/** What is on screen. Undefined while that is no recording. */
export function currentLink(): Link | undefined {
  const { window, units, clock, scaling, filter } = useView.getState();
  const { recording: about, tab, isListFolded } = usePanel.getState();
  const state = currentViewState();
  const refs = [...allLanes().flatMap(({ channels }) => channels), ...channelsOfView(state)];
  const ids = new Set([about, ...refs.map(({ recording }) => recording)]);
  const recordings = [...ids].flatMap((id) => findRecording(id) ?? []);
  if (recordings.length === 0) return undefined;
  return {
    recordings: recordings.map((recording) => linked(recording, recordings)),
    ...linkedPages(),
    equations: equationsFor(refs),
    show: { units, clock, scaling, filter },
    window,
    ...state,
    tab,
    isListFolded: isListFolded || undefined,
  };
}

function linkedPages(): Pick<Link, 'pages' | 'lanes'> {
  const pages = pagesOf();
  const lanes = pages.flatMap((one, page) =>
    one.lanes.map((lane) => ({
      channels: lane.channels,
      ...lookOf(lane),
      height: roundedHeight(lane.height),
      page: isPlain(pages) ? undefined : page,
    })),
  );
  const named = pages.map(({ name, columns }, i) => ({ name, columns, shown: i === pageIndex() || undefined }));
  return { pages: isPlain(pages) ? undefined : named, lanes: ofOpenRecordings(lanes) };
}

function linked({ id, name, timeChannels, idNamesStation, extent }: Recording, all: Recording[]): LinkedRecording {
  const hasTwin = all.some((other) => other.id !== id && contentIdOf(other.id) === contentIdOf(id));
  const span = extent.utc ?? (hasTwin ? { start: 0, end: 0 } : undefined);
  return {
    id,
    name,
    time: timeChannels?.chosen,
    sample: useSamples.getState().ids.get(id),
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
  lendEquations(link.equations);
  showPages(link);
  const { clock, units, scaling, filter } = link.show;
  setClock(clock);
  changeDisplay({ units, scaling, filter });
  setWindow(link.window);
  selectRecording(link.recordings[0]?.id);
  showTab(link.tab === undefined ? undefined : (TAB_IDS.find((tab) => tab === link.tab) ?? 'summary'));
  foldList(link.isListFolded === true);
  showViewState(link);
}

function showPages(link: Link): void {
  const wanted = { pages: link.pages, lanes: ofOpenRecordings(link.lanes) };
  const shown = Math.max(0, link.pages?.findIndex((page) => page.shown) ?? 0);
  const textOf = ({ pages, lanes }: ReturnType<typeof linkedPages>) =>
    sortedJson([pages?.map(({ name, columns }) => [name, columns]), lanes]);
  // Lanes that nobody has arranged then go on following the main channels.
  if (textOf(wanted) === textOf(linkedPages())) return showPage(shown);
  const old = pagesOf();
  const contentOf = ({ channels, spectrogram, tile }: Lane) =>
    JSON.stringify([!spectrogram, tile?.kind, channels.map(refKey)]);
  const pages = (link.pages ?? [FIRST_PAGE]).map(({ name, columns }, at) => {
    const own = wanted.lanes.filter(({ page = 0 }) => page === at).slice(0, MAX_LANES);
    // What stays keeps its key, and so its picture.
    const lanes = own.map((given, i) => {
      const lane = { ...newLane(given.channels.slice(0, maxChannels(given))), ...lookOf(given) };
      const before = old[at]?.lanes[i];
      return before && contentOf(before) === contentOf(lane) ? { ...lane, key: before.key } : lane;
    });
    return old[at] ? { key: old[at].key, name, columns, lanes } : newPage({ name, columns, lanes });
  });
  const [before, now] = [allLanes(), lanesOf({ pages })].map(([first]) => first?.channels[0]?.recording);
  if (before !== now) return replacePages(pages, shown);
  setPages(pages, shown);
  noteReplaced();
}
