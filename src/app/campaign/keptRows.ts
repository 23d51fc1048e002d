import { isSameRecording, mergeRows, parseRow } from '../../health/campaignFile';
import type { CampaignRow } from '../../model/campaign';
import { isStored, readStored, removeStored, storedKeys, UNREADABLE, writeStored } from '../storage';
import { KeptPortraits } from './keptPortraits';

/** Each row is stored by itself, so that two tabs cannot lose each other's. */
export const ROWS = 'campaign.';
const VERSION = 1;

function read(key: string): CampaignRow | undefined {
  try {
    return parseRow(readStored(ROWS + key, VERSION));
  } catch {
    return undefined;
  }
}

/** Takes each part from the tab that changed it since `base`, and both notes where both did. */
function reconciled(base: CampaignRow | undefined, mine: CampaignRow, theirs: CampaignRow): CampaignRow {
  const merged = mergeRows(mine, theirs);
  const latest = <Field extends 'note' | 'typedPosition'>(field: Field) => {
    const isUnchanged = (row: CampaignRow) => base && JSON.stringify(row[field]) === JSON.stringify(base[field]);
    return (isUnchanged(theirs) ? mine : isUnchanged(mine) ? theirs : merged)[field];
  };
  const verdict = theirs.judgedAt === base?.judgedAt ? mine : merged;
  return { ...verdict, note: latest('note'), typedPosition: latest('typedPosition') };
}

/** What outlasts the cards, in step with the browser's storage. */
export class KeptRows {
  readonly rows = new Map<string, CampaignRow>();
  /** Damaged, or from a newer Tracedrop. They are left as they are. */
  readonly unreadable = new Set<string>();
  readonly portraits = new KeptPortraits();
  readonly #unstored = new Set<string>();
  /** Each row as the storage last held it. */
  readonly #seen = new Map<string, CampaignRow | undefined>();

  loadAll(): void {
    const stored = storedKeys(ROWS).map((key) => key.slice(ROWS.length));
    for (const key of new Set([...stored, ...this.rows.keys(), ...this.unreadable])) this.load(key);
  }

  /** Takes in what is stored, without losing a change that waits here. */
  load(key: string): void {
    const stored = read(key);
    const waiting = this.#unstored.has(key) ? this.rows.get(key) : undefined;
    const row = waiting && stored ? reconciled(this.#seen.get(key), waiting, stored) : (waiting ?? stored);
    if (row) this.rows.set(key, row);
    else this.rows.delete(key);
    if (!stored && isStored(ROWS + key)) this.unreadable.add(key);
    else this.unreadable.delete(key);
    this.#seen.set(key, stored);
  }

  /** The key of the same recording's row, or else a free one. */
  keyFor(row: CampaignRow, taken: ReadonlySet<string>): string {
    for (const [key, other] of this.rows) if (!taken.has(key) && isSameRecording(row, other)) return key;
    let key = row.recordingId;
    const isUsed = () => this.rows.has(key) || this.unreadable.has(key) || taken.has(key);
    for (let copy = 2; isUsed(); copy++) key = `${row.recordingId} ${copy}`;
    return key;
  }

  set(key: string, row: CampaignRow): void {
    this.rows.set(key, row);
    this.#unstored.add(key);
  }

  remove(key: string): void {
    this.load(key);
    this.rows.delete(key);
    this.#unstored.delete(key);
    if (this.unreadable.has(key)) return;
    removeStored(ROWS + key);
    this.portraits.remove(key);
  }

  /** Gives why some could not be stored, if so. */
  store(): string | undefined {
    let problem: string | undefined;
    for (const key of this.#unstored) {
      // A tab that slept has not heard of the others' changes.
      this.load(key);
      const refusal = this.unreadable.has(key) ? UNREADABLE : this.#write(key);
      if (!refusal) this.#unstored.delete(key);
      problem ??= refusal;
    }
    return problem;
  }

  #write(key: string): string | undefined {
    const row = this.rows.get(key)!;
    for (;;) {
      const problem = writeStored(ROWS + key, VERSION, row);
      if (!problem) this.#seen.set(key, row);
      if (!problem || !this.portraits.makeRoom()) return problem;
    }
  }
}
