import type { Status } from '../../../engine/engine';
import { listRoots, type Root } from '../../../io/browserListing';
import { isEmptyFolder } from '../../../io/emptyFolder';
import type { Listing } from '../../../io/inputFile';
import { packListing } from '../../../io/packedListing';
import type { Skipped } from '../../../model/recording';
import { causeOf, counted, listed, plainBytes } from '../../../model/wording';
import { addsToView, leaveSpectra } from '../routing/mainView';
import { markSamples } from '../library/samples';
import { ask, shelf, tell } from '../engine/client';
import { showWithActiveLayout } from '../layout/apply';
import { stopListening } from '../../features/listen/player';
import { selectRecording, usePanel } from '../routing/panel';
import { rememberRoots } from '../../features/recent/store';
import { dismissNotice, notify, showDialog } from '../base/notices';
import { markDrop, markOpened } from '../../plot/lanes/marks';
import { currentFrame } from '../view/frame';
import { removeRecordingLanes, showMainChannels } from '../view/lanes';
import { useView } from '../view/store';
import { type Refusal, refusalOf } from '../library/refusal';
import { findRecording, mirror, useLibrary } from '../library/store';

const FILES_PER_PROGRESS_STEP = 500;
const UNPACKING_INTERVAL_MS = 400;

/** What was dropped, kept so that it can be listed again. */
export interface DropSource {
  list(): Promise<Listing>;
  paths: Set<string>;
  live: boolean;
  recordings: string[];
}

interface Opened {
  ids: string[];
  status: Status;
  refusal?: string;
  skipped?: Skipped[];
}

export const dropSources = new Map<number, DropSource>();

let lastDrop = 0;
let openings = 0;

export async function openRoots(roots: readonly Root[]): Promise<void> {
  const own = lastDrop + 1;
  await openDrop('Listing files…', async (drop) => {
    let files = 0;
    const listing = await listRoots(roots, drop, shelf, () => {
      if (++files % FILES_PER_PROGRESS_STEP === 0)
        useLibrary.setState({ opening: `Listing files… ${counted(files, 'file')}` });
    });
    performance.mark('tracedrop:listed');
    return openListing(listing, drop, { list: () => listRoots(roots, drop, shelf), live: listing.live });
  });
  await rememberRoots(roots, dropSources.get(own));
}

export async function openListing(
  listing: Listing,
  drop: number,
  source: Pick<DropSource, 'list' | 'live'>,
): Promise<Opened> {
  useLibrary.setState({ opening: `Opening ${counted(listing.files.length, 'file')}…` });
  const timer = setInterval(() => void showUnpacking(), UNPACKING_INTERVAL_MS);
  const opened = await ask((coordinator) => coordinator.open(packListing(listing), drop)).finally(() =>
    clearInterval(timer),
  );
  const paths = new Set(listing.files.map(({ path }) => path));
  dropSources.set(drop, { ...source, paths, recordings: opened.ids });
  if (opened.ids.length === 0) {
    const { text, skipped } = refusalOf(listing, await ask(({ engine }) => engine.skipped()));
    return { ...opened, refusal: text, skipped };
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
  const { unpacking } = await ask(({ engine }) => engine.progress());
  if (!unpacking || openings === 0) return;
  const { doneBytes, totalBytes } = unpacking;
  useLibrary.setState({
    opening: `Unpacking ${plainBytes(doneBytes)} of ${plainBytes(totalBytes)}: a compressed file in a zip can only be read in order…`,
  });
}

export function openSample(format: string): Promise<void> {
  return openDrop('Making the sample…', (drop) =>
    ask((coordinator) => coordinator.openSample(format, drop)).then(markSamples),
  );
}

export async function openDrop(activity: string, open: (drop: number) => Promise<Opened>): Promise<void> {
  markDrop();
  dismissNotice();
  openings += 1;
  const before = useLibrary.getState().recordings;
  useLibrary.setState({ opening: activity, refusal: undefined });
  try {
    const { ids, status, refusal = 'There is no recording in that.', skipped = [] } = await open(++lastDrop);
    await mirror(status);
    const first =
      ids.map((id) => findRecording(id)).find((recording) => recording?.channels.length) ?? findRecording(ids[0]);
    if (!first) return refuse({ text: refusal, skipped });
    if (!addsToView(ids, before)) {
      selectRecording(first.id);
      showWithActiveLayout(first);
      leaveSpectra();
    }
    markOpened(ids);
  } catch (error) {
    refuse({ text: `That could not be opened: ${causeOf(error)}`, skipped: [] });
  } finally {
    if (--openings === 0) useLibrary.setState({ opening: undefined });
  }
}

function refuse(refusal: Refusal): void {
  if (useLibrary.getState().recordings.length === 0) return useLibrary.setState({ refusal });
  const [first, second] = refusal.skipped;
  notify(first && !second ? `${first.path}: ${first.reason} ${refusal.text}` : refusal.text);
  if (second) showDialog('skipped');
}

export function closeRecording(id: string): void {
  const others = useLibrary.getState().recordings.filter((recording) => recording.id !== id);
  for (const [drop, source] of dropSources) {
    source.recordings = source.recordings.filter((other) => other !== id);
    if (source.recordings.length === 0) dropSources.delete(drop);
  }
  tell(({ engine }) => engine.close(id));
  if (others.length === 0 && openings === 0) shelf.clear();
  if (currentFrame().recordings.some((recording) => recording.id === id)) stopListening();
  removeRecordingLanes(id);
  if (usePanel.getState().recording === id) selectRecording(others[0]?.id);
  if (useView.getState().lanes.length === 0 && others[0]) showMainChannels(others[0].id);
}
