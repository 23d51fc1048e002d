import { create } from 'zustand';
import type { Status } from '../../../model/status';
import { listRoots, type Root } from '../../../io/browserListing';
import { isEmptyFolder } from '../../../io/emptyFolder';
import { baseName, type Listing } from '../../../io/inputFile';
import { decodeText } from '../../../io/text';
import { packListing } from '../../../io/packedListing';
import type { Skipped } from '../../../model/recording';
import { causeOf, counted, listed, plainBytes } from '../../../model/wording';
import { markSamples } from '../library/samples';
import { ask, shelf, tell } from '../engine/client';
import { currentView, showView } from '../routing/currentView';
import { selectRecording, usePanel } from '../routing/panel';
import { dismissNotice, notify, showDialog } from '../base/notices';
import { type DropSource, dropSources } from '../library/drops';
import { removeRecordingLanes, showMainChannels } from '../view/lanes';
import { allLanes } from '../view/store';
import { type Refusal, refusalOf } from '../library/refusal';
import { findRecording, mirror, showOpening, showRefusal, useLibrary } from '../library/store';
import { showOpened } from './showOpened';
import { listsInFolders, loadSampleList, loadUserFiles, type UserFile } from './userFiles';

const FILES_PER_PROGRESS_STEP = 500;
const UNPACKING_INTERVAL_MS = 400;

interface Opened {
  ids: string[];
  status: Status;
  refusal?: string;
  skipped?: Skipped[];
  /** What a drop of response files gave the recordings that are open. Empty if that was said already. */
  news?: string;
}

/** The latest drop that gave recordings, from the moment that they are in view. A built-in sample has no `source`. */
export const useLastOpened = create<{ ids: string[]; source?: DropSource }>(() => ({ ids: [] }));

let lastDrop = 0;
let openings = 0;
let takeStationXml = (_drop: number) => Promise.resolve(false);

/** The station sheet, which lies in a layer above, looks through each drop's StationXML and says whether it had a use for it. */
export function onStationXml(take: typeof takeStationXml): void {
  takeStationXml = take;
}

/** Lists of events and stations that lie in the folders are loaded once the recordings are open. */
export async function openRoots(roots: readonly Root[]): Promise<void> {
  let lists = new Map<string, UserFile>();
  const withoutLists = (listing: Listing) => ({
    ...listing,
    files: listing.files.filter(({ path }) => !lists.has(path)),
  });
  await openDrop('Listing files…', async (drop) => {
    let files = 0;
    const listing = await listRoots(roots, drop, shelf, () => {
      if (++files % FILES_PER_PROGRESS_STEP === 0) showOpening(`Listing files… ${counted(files, 'file')}`);
    });
    performance.mark('tracedrop:listed');
    lists = await listsInFolders(listing.files, shelf);
    if (lists.size > 0 && lists.size === listing.files.length) return undefined;
    const list = () => listRoots(roots, drop, shelf).then(withoutLists);
    return openListing(withoutLists(listing), drop, { list, roots, live: listing.live });
  });
  await loadUserFiles(lists.values());
}

export async function openListing(
  listing: Listing,
  drop: number,
  source: Pick<DropSource, 'list' | 'roots' | 'live'>,
): Promise<Opened> {
  showOpening(`Opening ${counted(listing.files.length, 'file')}…`);
  const timer = setInterval(() => void showUnpacking(), UNPACKING_INTERVAL_MS);
  const opened = await ask((coordinator) => coordinator.open(packListing(listing), drop)).finally(() =>
    clearInterval(timer),
  );
  const paths = new Set(listing.files.map(({ path }) => path));
  dropSources.set(drop, { ...source, paths, recordings: opened.ids });
  if (opened.ids.length === 0) {
    const isTaken = await takeStationXml(drop);
    const { text, skipped } = refusalOf(listing, await ask(({ library }) => library.skipped()));
    return { ...opened, refusal: text, skipped, news: isTaken ? '' : await ask(({ sensors }) => sensors.newsOf(drop)) };
  }
  const empty = listing.skipped.filter(isEmptyFolder).map(({ path }) => path);
  if (empty.length > 0)
    notify(
      `Nothing was opened from ${listed(empty, 4)}: ${empty.length > 1 ? 'these folders are' : 'the folder is'} empty.`,
    );
  return opened;
}

/** A format may need the end of a file before there is any picture. */
async function showUnpacking(): Promise<void> {
  const { unpacking } = await ask(({ scan }) => scan.progress());
  if (!unpacking || openings === 0) return;
  const { doneBytes, totalBytes } = unpacking;
  showOpening(
    `Unpacking ${plainBytes(doneBytes)} of ${plainBytes(totalBytes)}: a compressed file in a zip can only be read in order…`,
  );
}

export async function openSample(sample: string): Promise<void> {
  let lists: readonly { path: string; bytes: Uint8Array }[] = [];
  await openDrop('Making the sample…', async (drop) => {
    const opened = markSamples(await ask((coordinator) => coordinator.openSample(sample, drop)), sample);
    ({ lists } = opened);
    return opened;
  });
  for (const { path, bytes } of lists) await loadSampleList(baseName(path), decodeText(bytes));
}

/** `open` gives nothing where the drop held nothing that was meant to be a recording. */
export async function openDrop(activity: string, open: (drop: number) => Promise<Opened | undefined>): Promise<void> {
  performance.mark('tracedrop:drop');
  dismissNotice();
  openings += 1;
  const before = useLibrary.getState().recordings;
  const view = currentView();
  const drop = ++lastDrop;
  showRefusal(undefined);
  showOpening(activity);
  try {
    const opened = await open(drop);
    if (!opened) return;
    const { ids, status, news, refusal = 'There is no recording in that.', skipped = [] } = opened;
    await mirror(status);
    const first =
      ids.map((id) => findRecording(id)).find((recording) => recording?.channels.length) ?? findRecording(ids[0]);
    if (!first && news !== undefined) {
      if (news) notify(news);
      // Metadata belongs to the overview that it was dropped on.
      if (view.fillsPage) showView(view.id);
      return skipped.length > 0 ? refuse({ text: '', skipped }) : undefined;
    }
    if (!first) return refuse({ text: refusal, skipped });
    showOpened(first, ids, before);
    useLastOpened.setState({ ids, source: dropSources.get(drop) });
    void takeStationXml(drop);
  } catch (error) {
    refuse({ text: `That could not be opened: ${causeOf(error)}`, skipped: [] });
  } finally {
    if (--openings === 0) showOpening(undefined);
  }
}

function refuse(refusal: Refusal): void {
  if (useLibrary.getState().recordings.length === 0) return showRefusal(refusal);
  const [first, second] = refusal.skipped;
  const text = first && !second ? `${first.path}: ${first.reason} ${refusal.text}`.trimEnd() : refusal.text;
  if (text) notify(text);
  if (second) showDialog('skipped');
}

export function closeRecording(id: string): void {
  const others = useLibrary.getState().recordings.filter((recording) => recording.id !== id);
  for (const [drop, source] of dropSources) {
    source.recordings = source.recordings.filter((other) => other !== id);
    if (source.recordings.length === 0) dropSources.delete(drop);
  }
  tell(({ library }) => library.close(id));
  if (others.length === 0 && openings === 0) shelf.clear();
  removeRecordingLanes(id);
  if (usePanel.getState().recording === id) selectRecording(others[0]?.id);
  if (allLanes().length === 0 && others[0]) showMainChannels(others[0].id);
}
