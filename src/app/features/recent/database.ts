import { type IDBPDatabase, openDB } from 'idb';
import { isJsonObject } from '../../../model/json';

/** Handles cannot be put into localStorage, so recent folders have a database of their own. */

const DATABASE = 'tracedrop-recent';
const VERSION = 1;
const FOLDERS = 'folders';

export interface Recent {
  key: string;
  /** A folder, or a file that was dropped alone. */
  handle: FileSystemHandle;
  /** In milliseconds since 1970. */
  usedAt: number;
  /** The names of the recordings that it held then. */
  held: string[];
  /** Its files that a drop shows and a handle does not. */
  hidden: string[];
}

function isRecent(value: unknown): value is Recent {
  if (!isJsonObject(value)) return false;
  const { version, key, handle, usedAt, held, hidden }: Record<string, unknown> = value;
  const isTexts = (list: unknown) => Array.isArray(list) && list.every((one) => typeof one === 'string');
  const isDate = typeof usedAt === 'number' && !Number.isNaN(new Date(usedAt).getTime());
  return (
    version === VERSION &&
    typeof key === 'string' &&
    handle instanceof FileSystemHandle &&
    isDate &&
    [held, hidden].every(isTexts)
  );
}

/** Undefined where storage is forbidden or full, or a newer Tracedrop has made the database. */
async function request<Result>(work: (database: IDBPDatabase) => Promise<Result>): Promise<Result | undefined> {
  const upgrade = (fresh: IDBPDatabase) => fresh.createObjectStore(FOLDERS, { keyPath: 'key' });
  try {
    const database = await openDB(DATABASE, VERSION, { upgrade });
    return await work(database).finally(() => database.close());
  } catch {
    return undefined;
  }
}

/** The latest first. What is damaged or of another version is left alone. */
export async function readRecents(): Promise<Recent[]> {
  const stored = (await request<unknown[]>((database) => database.getAll(FOLDERS))) ?? [];
  return stored.filter(isRecent).sort((a, b) => b.usedAt - a.usedAt);
}

export async function writeRecent(recent: Recent): Promise<void> {
  await request((database) => database.put(FOLDERS, { version: VERSION, ...recent }));
}

export async function removeRecent({ key }: Recent): Promise<void> {
  await request((database) => database.delete(FOLDERS, key));
}
