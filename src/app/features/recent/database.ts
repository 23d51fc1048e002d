import { type IDBPDatabase, openDB } from 'idb';
import * as v from 'valibot';
import { numberWhere, texts, tryParse } from '../../../model/schema';

/** Handles cannot be put into localStorage, so recent folders have a database of their own. */

const DATABASE = 'tracedrop-recent';
const VERSION = 1;
const FOLDERS = 'folders';

const RecentSchema = v.object({
  version: v.literal(VERSION),
  key: v.string(),
  /** A folder, or a file that was dropped alone. Not every browser has the class, so it is looked up late. */
  handle: v.custom<FileSystemHandle>((handle) => handle instanceof FileSystemHandle),
  /** In milliseconds since 1970. */
  usedAt: numberWhere((ms) => !Number.isNaN(new Date(ms).getTime()), 'a date'),
  /** The names of the recordings that it held then. */
  held: texts,
  /** Its files that a drop shows and a handle does not. */
  hidden: texts,
});

export type Recent = Omit<v.InferOutput<typeof RecentSchema>, 'version'>;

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
  return stored.flatMap((one) => tryParse(RecentSchema, one) ?? []).sort((a, b) => b.usedAt - a.usedAt);
}

export async function writeRecent(recent: Recent): Promise<void> {
  await request((database) => database.put(FOLDERS, { version: VERSION, ...recent }));
}

export async function removeRecent({ key }: Recent): Promise<void> {
  await request((database) => database.delete(FOLDERS, key));
}
