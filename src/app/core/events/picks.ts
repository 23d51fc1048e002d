import { create } from 'zustand';
import type { HandPick } from '../../../model/arrivals';
import { correct, uncorrect } from '../../../model/correction';
import type { SeismicEvent } from '../../../model/event';
import { type KeptPick, KeptPickSchema, PICK_VERSION } from '../../../model/keptEvents';
import type { Recording } from '../../../model/recording';
import { tryParse } from '../../../model/schema';
import { contentIdOf } from '../../../model/visit';
import { counted } from '../../../model/wording';
import { notify, offerUndo } from '../base/notices';
import { requestPersistence } from '../base/persistence';
import { isStored, readStored, removeStored, storedKeys, UNREADABLE, watchStored, writeStored } from '../base/storage';
import { useSamples } from '../library/samples';

/** Each pick has a key of its own, so that two tabs cannot lose each other's. */
const GROUP = 'pick.';

/** The user's corrections of picks, by key. */
export const usePicks = create<{ picks: ReadonlyMap<string, KeptPick> }>(() => ({ picks: new Map() }));

/** Those that only this page holds: a sample's, and those that the storage refused. */
const unstored = new Set<string>();

const keyOf = ({ event, recording }: Pick<KeptPick, 'event' | 'recording'>) => `${GROUP}${event}.${recording}`;
const load = (key: string) => tryParse(KeptPickSchema, readStored(key, PICK_VERSION));
const isUnreadable = (key: string) => isStored(key) && !load(key);

export function isOfSample({ recording }: KeptPick): boolean {
  return useSamples.getState().ids.has(recording);
}

function reload(): void {
  const own = [...usePicks.getState().picks].filter(([key]) => unstored.has(key));
  const stored = storedKeys(GROUP).flatMap((key) => {
    const pick = load(key);
    return pick ? [[key, pick] as const] : [];
  });
  usePicks.setState({ picks: new Map([...stored, ...own]) });
}

export function keepPicks(): void {
  reload();
  watchStored(GROUP, reload);
}

export function putPicks(given: readonly KeptPick[]): void {
  const picks = new Map(usePicks.getState().picks);
  let problem: string | undefined;
  for (const pick of given) {
    const key = keyOf(pick);
    picks.set(key, pick);
    unstored.add(key);
    if (isOfSample(pick)) continue;
    requestPersistence();
    const refusal = isUnreadable(key) ? UNREADABLE : writeStored(key, PICK_VERSION, pick);
    if (!refusal) unstored.delete(key);
    problem ??= refusal;
  }
  usePicks.setState({ picks });
  if (problem) notify(`Picks could not be kept: ${problem}. Save the campaign to a file before you close the page.`);
}

export function removePicks(gone: readonly KeptPick[]): void {
  for (const key of gone.map(keyOf)) {
    unstored.delete(key);
    if (!isUnreadable(key)) removeStored(key);
  }
  reload();
}

export function keptPickOf(event: string, recording: string): KeptPick | undefined {
  return usePicks.getState().picks.get(keyOf({ event, recording: contentIdOf(recording) }));
}

/** Changes what is given, and leaves the rest of an earlier correction. Its time is UTC. */
export function correctPick(
  event: SeismicEvent,
  recording: Recording,
  change: Pick<HandPick, 'time' | 'polarity'>,
): void {
  const own = typeof change.time === 'number' && { time: uncorrect(recording.correction, change.time) };
  const ids = { event: event.id, recording: contentIdOf(recording.id) };
  putPicks([{ ...keptPickOf(event.id, recording.id), ...ids, ...change, ...own, changedAt: Date.now() }]);
}

/** Goes back to what was measured. */
export function resetPicks(gone: readonly KeptPick[]): void {
  if (gone.length === 0) return;
  removePicks(gone);
  const what = counted(gone.length, 'pick');
  offerUndo(`${what} reset to what was measured.`, () => {
    putPicks(gone);
    return `${what} by hand brought back.`;
  });
}

/** The corrections that are about these recordings, in UTC. */
export function handPicksOf(picks: Iterable<KeptPick>, recordings: readonly Recording[]): HandPick[] {
  return [...picks].flatMap(({ event, recording, time, polarity }) =>
    recordings
      .filter(({ id }) => contentIdOf(id) === recording)
      .map(({ id, correction }) => {
        return { event, recording: id, polarity, time: typeof time === 'number' ? correct(correction, time) : time };
      }),
  );
}
