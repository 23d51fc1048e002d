import { create } from 'zustand';
import type { SeismicEvent } from '../../../model/event';
import { type EventList, EVENTS_VERSION, freshEvents, MAX_KEPT_EVENTS } from '../../../model/keptEvents';
import { counted, plainCount } from '../../../model/wording';
import { notify, offerUndo } from '../base/notices';
import { requestPersistence } from '../base/persistence';
import { watchStored, writeStored } from '../base/storage';
import { useSamples } from '../library/samples';
import { useLibrary } from '../library/store';
import { type Edit, editStoredList, readLists } from './database';

/** The list of the events that were typed, or kept from a link. */
export const TYPED_LIST = 'Typed events';
/** The events of a built-in sample. They are never stored, and go when it is closed. */
export const SAMPLE_LIST = "The sample's events";
/** Written after each change, since other tabs hear of localStorage but not of a database. */
const SIGNAL = 'eventsChanged';

interface Events {
  lists: readonly EventList[];
  /** Those of all lists, each once. */
  events: readonly SeismicEvent[];
  /** How many stored lists are damaged or from a newer Tracedrop. They are left as they are. */
  unreadable: number;
}

export const useEvents = create<Events>(() => ({ lists: [], events: [], unreadable: 0 }));

/** The names of the lists that only this page holds. */
const unstored = new Set([SAMPLE_LIST]);
/** Reads and writes of the database take turns. */
let storing: Promise<unknown> = Promise.resolve();
/** The edits that have yet to be stored. */
const pending = new Set<{ name: string; edit: Edit }>();

function edited(lists: readonly EventList[], name: string, edit: Edit): EventList[] {
  const all = lists.some((list) => list.name === name) ? lists : [...lists, { name, events: [] }];
  return all
    .map((list) => (list.name === name ? { name, events: edit(list.events) } : list))
    .filter(({ events }) => events.length > 0);
}

function publish(lists: readonly EventList[]): void {
  const all = lists.flatMap(({ events }) => events);
  useEvents.setState({ lists, events: freshEvents(all, []) });
}

async function reload(): Promise<void> {
  const stored = await readLists();
  const own = useEvents.getState().lists.filter(({ name }) => unstored.has(name));
  const others = stored.flatMap((list) => (list && !unstored.has(list.name) ? list : []));
  useEvents.setState({ unreadable: stored.filter((list) => !list).length });
  publish([...pending].reduce((lists, { name, edit }) => edited(lists, name, edit), [...others, ...own]));
}

/** An edit may be made twice, and must then give the same. */
function editList(name: string, edit: Edit): void {
  publish(edited(useEvents.getState().lists, name, edit));
  if (name === SAMPLE_LIST) return;
  const change = { name, edit };
  pending.add(change);
  if (name === TYPED_LIST) requestPersistence();
  storing = storing.then(async () => {
    const problem = await editStoredList(name, edit);
    pending.delete(change);
    if (!problem) return writeStored(SIGNAL, EVENTS_VERSION, { at: Date.now() + Math.random() });
    unstored.add(name);
    notify(`${name} could not be kept: ${problem}. Save the campaign to a file before you close the page.`);
    return undefined;
  });
}

/** Resolves once what is stored has been read, and all changes have been stored. */
export function eventsSettled(): Promise<unknown> {
  return storing;
}

export function keepEventLists(): void {
  const reloadInTurn = () => {
    storing = storing.then(reload);
  };
  reloadInTurn();
  watchStored(SIGNAL, reloadInTurn);
  useLibrary.subscribe(({ recordings }) => {
    const hasSampleEvents = useEvents.getState().lists.some(({ name }) => name === SAMPLE_LIST);
    if (hasSampleEvents && !recordings.some(({ id }) => useSamples.getState().ids.has(id)))
      editList(SAMPLE_LIST, () => []);
  });
}

function without(gone: readonly SeismicEvent[]): Edit {
  const ids = new Set(gone.map(({ id }) => id));
  return (events) => events.filter(({ id }) => !ids.has(id));
}

function putEvents({ name, events }: EventList): void {
  if (events.length > 0) editList(name, (before) => [...before, ...freshEvents(events, before)]);
}

/** Adds those that no list has yet, and gives them. Throws if there is no room. */
export function addEvents({ name, events }: EventList): EventList {
  const known = useEvents.getState().events;
  const added = { name, events: freshEvents(events, known) };
  if (known.length + added.events.length > MAX_KEPT_EVENTS)
    throw new Error(`no more than ${plainCount(MAX_KEPT_EVENTS)} events are kept. Delete a list in the Section first`);
  putEvents(added);
  return added;
}

export function removeEvents({ name, events }: EventList): void {
  if (events.length > 0) editList(name, without(events));
}

/** Takes an event out of every list that has it, and gives what went. */
export function takeEvent({ id }: SeismicEvent): EventList[] {
  const gone = useEvents
    .getState()
    .lists.map(({ name, events }) => ({ name, events: events.filter((event) => event.id === id) }));
  gone.forEach(removeEvents);
  return gone;
}

function offerBack(gone: readonly EventList[], what: string): void {
  offerUndo(`${what} deleted.`, () => {
    gone.forEach(putEvents);
    return `${what} brought back.`;
  });
}

/** Corrected picks stay, and come back with their event. */
export function deleteEvent(event: SeismicEvent): void {
  offerBack(takeEvent(event), '1 event');
}

export function deleteList(list: EventList): void {
  removeEvents(list);
  offerBack([list], counted(list.events.length, 'event'));
}
