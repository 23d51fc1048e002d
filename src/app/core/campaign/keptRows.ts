import { reconcileRemarks } from '../../../health/campaignTyped';
import { replaces } from '../../../health/campaignVerdicts';
import { type CampaignRow, CampaignRowSchema, visitOf } from '../../../model/campaign';
import { usesSheet } from '../../../model/campaignSheet';
import { tryParse } from '../../../model/schema';
import { contentIdOf, isSameVisit, overlapUs } from '../../../model/visit';
import { isStored, readStored, removeStored, storedKeys, UNREADABLE, writeStored } from '../base/storage';
import { KeptSnapshots } from './keptSnapshots';

/** Each row is stored by itself, so that two tabs cannot lose each other's. */
export const ROWS = 'campaign.';
/** Version 2 has the station sheet's fields, and is written only for a row that uses them. */
const VERSIONS = [1, 2];

function storedVersion(key: string): number {
  return VERSIONS.find((version) => readStored(ROWS + key, version)) ?? 1;
}

function read(key: string): CampaignRow | undefined {
  return tryParse(CampaignRowSchema, readStored(ROWS + key, storedVersion(key)));
}

/** Merges two tabs' versions of a row: each part comes from the tab that changed it since `base`. */
function reconciled(base: CampaignRow | undefined, mine: CampaignRow, theirs: CampaignRow): CampaignRow {
  if (JSON.stringify(theirs) === JSON.stringify(base)) return mine;
  const isMine =
    theirs.judgedAt === base?.judgedAt || (mine.judgedAt !== base?.judgedAt && replaces(mine, theirs, 'open'));
  return { ...(isMine ? mine : theirs), ...reconcileRemarks(base, mine, theirs) };
}

/** How much two rows overlap in time: 1 if they cover the same span. */
function overlapShare({ span: a }: CampaignRow, { span: b }: CampaignRow): number {
  if (!a || !b) return Number(a === b);
  return (overlapUs(a, b) + 1) / (Math.max(a.end, b.end) - Math.min(a.start, b.start) + 1);
}

/** The campaign's rows, kept in step with the browser's storage. */
export class KeptRows {
  readonly rows = new Map<string, CampaignRow>();
  /** Keys of stored rows that are damaged or from a newer Tracedrop. They are never overwritten. */
  readonly unreadable = new Set<string>();
  readonly snapshots = new KeptSnapshots();
  readonly #unstored = new Set<string>();
  /** Each row as the storage last held it. */
  readonly #seen = new Map<string, CampaignRow | undefined>();

  /** Loads every row whose key begins with `prefix`. */
  loadAll(prefix = ''): void {
    const stored = storedKeys(ROWS).map((key) => key.slice(ROWS.length));
    for (const key of new Set([...stored, ...this.rows.keys(), ...this.unreadable]))
      if (key.startsWith(prefix)) this.load(key);
  }

  /** Reads a stored row, and keeps any change to it that this tab has not stored yet. */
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

  /** The keys of the rows that overlap this one, the most alike first. */
  keysOfVisit(row: CampaignRow): string[] {
    const id = contentIdOf(row.recordingId);
    return [...this.rows]
      .filter(([, other]) => other.recordingId === id && isSameVisit(visitOf(row), visitOf(other)))
      .sort(([, a], [, b]) => overlapShare(row, b) - overlapShare(row, a))
      .map(([key]) => key);
  }

  /** The key under which a row belongs: that of its visit, or a new one if it matches no visit or several. */
  keyFor(row: CampaignRow): string {
    const keys = this.keysOfVisit(row);
    const [first, ...others] = keys.map((key) => visitOf(this.rows.get(key)!));
    if (first && others.every((other) => isSameVisit(first, other))) return keys[0]!;
    const id = contentIdOf(row.recordingId);
    let key = id;
    for (let visit = 2; this.rows.has(key) || this.unreadable.has(key); visit++) key = `${id} ${visit}`;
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
    this.snapshots.remove(key);
  }

  /** Writes the changed rows. Returns the reason if any could not be written. */
  store(): string | undefined {
    let problem: string | undefined;
    for (const key of this.#unstored) {
      // A suspended tab misses the storage events of other tabs.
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
      const problem = writeStored(ROWS + key, storedVersion(key), { version: usesSheet(row) ? 2 : 1, ...row });
      if (!problem) this.#seen.set(key, read(key));
      if (!problem || !this.snapshots.makeRoom()) return problem;
    }
  }
}
