import { type DBSchema, deleteDB, type IDBPDatabase, type IDBPTransaction, openDB } from 'idb';
import {
  isKeptScan,
  type KeptScan,
  type ScanStore,
  StoreError,
  type StoreFault,
  withPage,
} from '../engine/scanCache/store';

const DATABASE = 'tracedrop-scans';
/** Raise it when the tables or `KeptScan` change. Pages need no version: only the build that wrote one reads it. */
const VERSION = 1;

const FAULTS: Record<string, StoreFault> = {
  QuotaExceededError: 'full',
  VersionError: 'newer',
  SecurityError: 'forbidden',
  InvalidStateError: 'forbidden',
  NotAllowedError: 'forbidden',
};

function storeErrorOf(error: unknown): StoreError {
  if (error instanceof StoreError) return error;
  return new StoreError((error instanceof DOMException && FAULTS[error.name]) || 'damaged');
}

interface Tables extends DBSchema {
  scans: { key: string; value: unknown };
  pages: { key: [id: string, index: number]; value: unknown };
}
type Database = IDBPDatabase<Tables>;
type Change = IDBPTransaction<Tables, ('scans' | 'pages')[], 'readwrite'>;

/** Kept scans in the browser's IndexedDB, which all tabs of the page share. */
export class IndexedDbStore implements ScanStore {
  #database: Promise<Database> | undefined;

  list(): Promise<unknown[]> {
    return this.#use((database) => database.getAll('scans'));
  }

  page(id: string, index: number): Promise<unknown> {
    return this.#use((database) => database.get('pages', [id, index]));
  }

  append(scan: KeptScan, page: unknown, bytes: number): Promise<void> {
    return this.#change(async (change) => {
      const scans = change.objectStore('scans');
      const next = withPage(scan, await scans.get(scan.id), bytes);
      await Promise.all([change.objectStore('pages').put(page, [scan.id, next.pages - 1]), scans.put(next, scan.id)]);
    });
  }

  touch(id: string, use: Pick<KeptScan, 'label' | 'usedAt'>): Promise<void> {
    return this.#change(async (change) => {
      const stored = await change.objectStore('scans').get(id);
      if (isKeptScan(stored)) await change.objectStore('scans').put({ ...stored, ...use }, id);
    });
  }

  remove(ids: readonly string[]): Promise<void> {
    return this.#change((change) =>
      Promise.all(
        ids.flatMap((id) => [
          change.objectStore('scans').delete(id),
          change.objectStore('pages').delete(IDBKeyRange.bound([id, 0], [id, Infinity])),
        ]),
      ),
    );
  }

  /** Deletes the whole database, which also mends a damaged one. */
  async clear(): Promise<void> {
    try {
      await this.#open();
    } catch (error) {
      if (storeErrorOf(error).fault !== 'damaged') throw storeErrorOf(error);
    }
    await deleteDB(DATABASE).catch((error: unknown) => Promise.reject(storeErrorOf(error)));
  }

  /** Resolves once the transaction is committed. */
  #change(work: (change: Change) => Promise<unknown>): Promise<void> {
    return this.#use(async (database) => {
      const change = database.transaction(['scans', 'pages'], 'readwrite', { durability: 'relaxed' });
      await Promise.all([work(change), change.done]);
    });
  }

  #use<Result>(work: (database: Database) => Promise<Result>): Promise<Result> {
    return this.#open()
      .then(work)
      .catch((error: unknown) => Promise.reject(storeErrorOf(error)));
  }

  #open(): Promise<Database> {
    return (this.#database ??= this.#connect().catch((error: unknown) => {
      this.#database = undefined;
      throw error;
    }));
  }

  async #connect(): Promise<Database> {
    if (!globalThis.indexedDB) throw new StoreError('forbidden');
    // Another tab that clears or upgrades the store must not have to wait for this one.
    const letGo = () => {
      database.close();
      this.#database = undefined;
    };
    const database = await openDB<Tables>(DATABASE, VERSION, {
      upgrade(fresh) {
        fresh.createObjectStore('scans');
        fresh.createObjectStore('pages');
      },
      blocking: letGo,
      terminated: letGo,
    });
    return database;
  }
}
