import type { KeptEvents, KeptPick } from '../../../model/keptEvents';
import { sumOf } from '../../../model/collections';
import { counted, plainCount } from '../../../model/wording';
import { pickFiles } from '../base/files';
import { announce, type Outcome } from '../base/outcomes';
import { ask } from '../engine/client';
import { currentView } from '../routing/currentView';
import { addEvents, eventsSettled, removeEvents, SAMPLE_LIST, useEvents } from './lists';
import { isOfSample, keptPickOf, putPicks, removePicks, usePicks } from './picks';
import { openStations, recordedEvents, SECTION } from './shown';

/** Events and picks on their way from and to files. */

export const EVENT_FILE_ENDINGS = ['csv', 'tsv', 'txt', 'xml', 'quakeml', 'qml'];

function whereText(recorded: number, all: number): string {
  if (openStations().spans.length === 0) return 'Open recordings of seismometers or hydrophones to see them.';
  if (recorded === 0) return 'None lies in the time of what is open.';
  const how = currentView().id === SECTION ? '' : `The Section (H) shows ${all > 1 ? 'each' : 'it'} on every station.`;
  return recorded < all ? `In the time of what is open: ${plainCount(recorded)}. ${how}` : how;
}

export async function loadEventText(text: string, name: string, isSample = false): Promise<Outcome> {
  const { events, notes } = await ask((coordinator) => coordinator.readEventList(text, openStations().spans));
  await eventsSettled();
  const added = addEvents({ name: isSample ? SAMPLE_LIST : name, events });
  const [count, ids] = [added.events.length, new Set(events.map(({ id }) => id))];
  const recorded = recordedEvents().filter(({ event }) => ids.has(event.id)).length;
  const sentences = [
    `${name}: ${counted(count, 'event')} added.`,
    count < events.length && `Already there: ${plainCount(events.length - count)}.`,
    ...notes,
    whereText(recorded, ids.size),
  ];
  const undo = () => {
    removeEvents(added);
    return `${counted(count, 'event')} of ${name} removed.`;
  };
  // An offer to undo would lie long over the events on the time axis, and the Section can delete the list.
  return { text: sentences.filter(Boolean).join(' ').trim(), undo: count > 0 && recorded === 0 ? undo : undefined };
}

export function pickEventLists(): void {
  pickFiles(loadEventText, announce, true, EVENT_FILE_ENDINGS.map((ending) => `.${ending}`).join());
}

/** For a campaign file. */
export function eventsToSave(): KeptEvents | undefined {
  const lists = useEvents.getState().lists.filter(({ name }) => name !== SAMPLE_LIST);
  const picks = [...usePicks.getState().picks.values()].filter((pick) => !isOfSample(pick));
  return lists.length + picks.length > 0 ? { lists, picks } : undefined;
}

/** Adds a campaign file's events and picks. Where both corrected a pick, the later correction counts. */
export function mergeEvents({ lists, picks }: KeptEvents): Outcome {
  const added = lists.map((list) => addEvents(list));
  const oursOf = ({ event, recording }: KeptPick) => keptPickOf(event, recording);
  const differing = picks.filter((pick) => {
    const ours = oursOf(pick);
    return !ours || ours.time !== pick.time || ours.polarity !== pick.polarity;
  });
  const taken = differing.filter((pick) => pick.changedAt > (oursOf(pick)?.changedAt ?? -Infinity));
  const replaced = taken.flatMap((pick) => oursOf(pick) ?? []);
  putPicks(taken);
  const count = sumOf(added, ({ events }) => events.length);
  const sentences = [
    count > 0 && `${counted(count, 'event')} added.`,
    taken.length > 0 && `${counted(taken.length, 'pick')} by hand taken.`,
    replaced.length > 0 && `Of your own picks, later ones replaced ${plainCount(replaced.length)}.`,
    taken.length < differing.length &&
      `Of its picks, your later ones overrule ${plainCount(differing.length - taken.length)}.`,
  ];
  const undo = () => {
    added.forEach(removeEvents);
    removePicks(taken);
    putPicks(replaced);
    return 'Events and picks are as they were.';
  };
  return { text: sentences.filter(Boolean).join(' '), undo: replaced.length > 0 ? undo : undefined };
}
