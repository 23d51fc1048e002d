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
const SCANS = 'scans';
const PAGES = 'pages';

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

function outcomeOf<Result>(request: IDBRequest<Result>): Promise<Result> {
  return new Promise((resolve, reject) => {
    request.addEventListener('success', () => resolve(request.result));
    request.addEventListener('error', () => reject(storeErrorOf(request.error)));
  });
}

/** Kept scans in the browser's IndexedDB, which all tabs of the page share. */
export class IndexedDbStore implements ScanStore {
  #database: Promise<IDBDatabase> | undefined;

  async list(): Promise<unknown[]> {
    return (await this.#transact('readonly', (scans) => scans.getAll())).result as unknown[];
  }

  async page(id: string, index: number): Promise<unknown> {
    return (await this.#transact('readonly', (_, pages) => pages.get([id, index]))).result as unknown;
  }

  async append(scan: KeptScan, page: unknown, bytes: number): Promise<void> {
    await this.#transact('readwrite', async (scans, pages) => {
      const next = withPage(scan, await outcomeOf(scans.get(scan.id)), bytes);
      pages.put(page, [scan.id, next.pages - 1]);
      scans.put(next, scan.id);
    });
  }

  async touch(id: string, use: Pick<KeptScan, 'label' | 'usedAt'>): Promise<void> {
    await this.#transact('readwrite', async (scans) => {
      const stored: unknown = await outcomeOf(scans.get(id));
      if (isKeptScan(stored)) scans.put({ ...stored, ...use }, id);
    });
  }

  async remove(ids: readonly string[]): Promise<void> {
    await this.#transact('readwrite', (scans, pages) => {
      for (const id of ids) {
        scans.delete(id);
        pages.delete(IDBKeyRange.bound([id, 0], [id, Infinity]));
      }
    });
  }

  /** Deletes the whole database, which also mends a damaged one. */
  async clear(): Promise<void> {
    try {
      await this.#open();
    } catch (error) {
      if (storeErrorOf(error).fault !== 'damaged') throw storeErrorOf(error);
    }
    await outcomeOf(indexedDB.deleteDatabase(DATABASE));
  }

  /** Resolves once the transaction is committed. */
  async #transact<Result>(
    mode: IDBTransactionMode,
    work: (scans: IDBObjectStore, pages: IDBObjectStore) => Result | Promise<Result>,
  ): Promise<Result> {
    try {
      const transaction = (await this.#open()).transaction([SCANS, PAGES], mode, { durability: 'relaxed' });
      const committed = new Promise((resolve, reject) => {
        transaction.addEventListener('complete', resolve);
        transaction.addEventListener('abort', () => reject(storeErrorOf(transaction.error)));
      });
      const working = (async () => work(transaction.objectStore(SCANS), transaction.objectStore(PAGES)))();
      return (await Promise.all([working, committed]))[0];
    } catch (error) {
      throw storeErrorOf(error);
    }
  }

  #open(): Promise<IDBDatabase> {
    return (this.#database ??= this.#connect().catch((error: unknown) => {
      this.#database = undefined;
      throw error;
    }));
  }

  async #connect(): Promise<IDBDatabase> {
    if (!globalThis.indexedDB) throw new StoreError('forbidden');
    const request = indexedDB.open(DATABASE, VERSION);
    request.addEventListener('upgradeneeded', () => {
      request.result.createObjectStore(SCANS);
      request.result.createObjectStore(PAGES);
    });
    const database = await outcomeOf(request);
    // Another tab that clears or upgrades the store must not have to wait for this one.
    const letGo = () => {
      database.close();
      this.#database = undefined;
    };
    database.addEventListener('versionchange', letGo);
    database.addEventListener('close', letGo);
    return database;
  }
}
