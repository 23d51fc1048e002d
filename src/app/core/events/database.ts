import { type IDBPDatabase, openDB } from 'idb';
import type { SeismicEvent } from '../../../model/event';
import { type EventList, EventListSchema, EVENTS_VERSION } from '../../../model/keptEvents';
import { isJsonObject } from '../../../model/json';
import { tryParse } from '../../../model/schema';
import { UNREADABLE } from '../base/storage';

/** A long list of events would fill localStorage, so lists have a database of their own. */

const DATABASE = 'tracedrop-events';
const LISTS = 'lists';

export type Edit = (events: readonly SeismicEvent[]) => SeismicEvent[];

async function withDatabase<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result> {
  const upgrade = (fresh: IDBPDatabase) => fresh.createObjectStore(LISTS, { keyPath: 'name' });
  const database = await openDB(DATABASE, 1, { upgrade });
  return work(database).finally(() => database.close());
}

function listIn(stored: unknown): EventList | undefined {
  return isJsonObject(stored) && stored.version === EVENTS_VERSION ? tryParse(EventListSchema, stored) : undefined;
}

/** Undefined for each list that is damaged or from a newer Tracedrop. Where storage is forbidden, there are none. */
export async function readLists(): Promise<(EventList | undefined)[]> {
  const stored = await withDatabase<unknown[]>((database) => database.getAll(LISTS)).catch(() => []);
  return stored.map(listIn);
}

/** Edits what is stored in one transaction, so that two tabs cannot lose each other's events. Gives why it could not. */
export function editStoredList(name: string, edit: Edit): Promise<string | undefined> {
  return withDatabase(async (database) => {
    const { store, done } = database.transaction(LISTS, 'readwrite');
    const stored: unknown = await store.get(name);
    const before = stored === undefined ? [] : listIn(stored)?.events;
    if (!before) return UNREADABLE;
    const events = edit(before);
    await Promise.all([
      events.length > 0 ? store.put({ version: EVENTS_VERSION, name, events }) : store.delete(name),
      done,
    ]);
    return undefined;
  }).catch(() => "the browser's storage is full or forbidden");
}
