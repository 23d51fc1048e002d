import type { SavedRow } from '../../../health/campaignFile';
import {
  type Difference,
  edited,
  hasRemarks,
  historyOf,
  joinRemarks,
  mergeRemarks,
  remarksOf,
  typedDifferences,
} from '../../../health/campaignTyped';
import { lacksPartOf, replaces, takesIn, verdictDifference } from '../../../health/campaignVerdicts';
import type { Judged } from '../../../health/judge';
import { smallSnapshot } from '../../../health/reportSnapshot';
import { type CampaignRow, measureOf, type Remarks } from '../../../model/campaign';
import type { ReportSnapshot } from '../../../model/reportSnapshot';
import { contentIdOf } from '../../../model/visit';
import { KeptRows } from './keptRows';

export interface OpenRecording {
  judged: Judged;
  /** The verdict on the files that are open. */
  row: CampaignRow;
  /** The key of its visit's row. */
  key: string;
  /** Whether the visit's row shows this verdict. Not if only a part is open, nor while a judged card is scanned again. */
  stands: boolean;
}

export interface MergeOutcome {
  added: number;
  differences: (Difference & { row: CampaignRow })[];
}

interface RecordOptions {
  isSample(id: string): boolean;
  /** Called when separate rows turn out to be parts of one visit. */
  onJoin(row: CampaignRow): void;
}

/** One row for each visit, whatever is dropped, merged or brought back. The caller says when to store. */
export class CampaignRecord {
  readonly kept = new KeptRows();
  /** By the recording's id. */
  readonly open = new Map<string, OpenRecording>();
  /** Final verdicts whose snapshots are yet to be made, by key. */
  readonly pendingSnapshots = new Map<string, Judged>();
  /** By the id of a built-in sample: its row with what its own station list says. Only an edit stores that. */
  readonly presets = new Map<string, CampaignRow>();

  constructor(readonly options: RecordOptions) {}

  /** Reads all stored rows, or the one that another tab changed. */
  load(key?: string): void {
    const before = new Map(this.kept.rows);
    if (key === undefined) this.kept.loadAll();
    else this.kept.load(key);
    this.#rejoinCopies();
    for (const open of this.open.values()) {
      const [old, now] = [before.get(open.key), this.kept.rows.get(open.key)];
      // Another tab cannot know which cards are open in this one, so their rows come back if it removes them.
      if (!now) this.judge(open.judged, { ...open.row, ...(old && remarksOf(old)) });
      else if (now !== old) open.stands = this.#stands(open);
    }
  }

  /** Takes the latest verdict on an open recording. */
  judge(judged: Judged, latest: CampaignRow): OpenRecording {
    const { id } = judged.recording;
    const key = this.#keyOfOpen(judged, latest);
    // A card that comes back without its StationXML has not moved, and its sounding takes a while to make again.
    const { listedPosition, elevation, goodTo } = this.kept.rows.get(key) ?? {};
    const row = {
      ...latest,
      ...(listedPosition && !latest.listedPosition && { listedPosition, elevation: latest.elevation ?? elevation }),
      ...(goodTo !== undefined && latest.goodTo === undefined && { goodTo }),
    };
    const before = this.open.get(id);
    const open = { judged, row: { ...row, ...remarksOf({ note: '' }) }, key, stands: false };
    this.open.set(id, open);
    const old = this.kept.rows.get(key);
    // A provisional verdict always gives way to the next of the same scan, since its estimates may have been too high.
    const followsOwn = before?.stands && before.key === key && before.row.provisional && old?.provisional;
    open.stands = followsOwn || this.#stands(open);
    // A built-in sample is kept only for the sake of what the user wrote on it.
    if (this.options.isSample(id) && !hasRemarks(old ?? row)) this.remove(key);
    else if (open.stands) {
      this.kept.set(key, { ...row, ...remarksOf(old ?? row) });
      if (!row.provisional) this.pendingSnapshots.set(key, judged);
      this.#joinParts(key);
      // Until it is stored, another tab might give its key to another visit.
      if (!old) this.kept.store();
      this.#reviewOpen(key, open);
    }
    return open;
  }

  remark(key: string, changes: Partial<Remarks>): void {
    const open = [...this.open.values()].find((one) => one.key === key && one.stands);
    const preset = open && this.presets.get(open.judged.recording.id);
    const row = this.kept.rows.get(key) ?? (open && { ...open.row, ...(preset && remarksOf(preset)) });
    if (row) this.kept.set(key, { ...row, ...edited(row, changes) });
    if (open && !open.row.provisional && !this.kept.snapshots.get(key)) this.pendingSnapshots.set(key, open.judged);
  }

  /** A row for a campaign file. Its typed values enter its history, so that later edits win over that file. */
  share(key: string, shown: CampaignRow): SavedRow {
    const history = historyOf(shown);
    if (this.kept.rows.has(key) && Object.keys(history).length > 0) this.remark(key, { history });
    return { ...shown, history, portrait: this.snapshotOf(key) };
  }

  merge(rows: readonly SavedRow[]): MergeOutcome {
    const outcome: MergeOutcome = { added: 0, differences: [] };
    // The shortest first, so that a row which spans two visits swallows neither.
    for (const theirs of rows.toSorted((a, b) => (measureOf(a, 'length') ?? 0) - (measureOf(b, 'length') ?? 0))) {
      const key = this.kept.keyFor(theirs);
      const mine = this.#saved(key);
      const row = this.#put(key, theirs, mergeRemarks);
      if (!mine) outcome.added += 1;
      else
        for (const one of [...verdictDifference(mine, theirs, row), ...typedDifferences(mine, theirs, row)])
          outcome.differences.push({ ...one, row });
    }
    return outcome;
  }

  /** Returns the removed row, for `restore`. */
  remove(key: string): SavedRow | undefined {
    this.kept.load(key);
    const saved = this.#saved(key);
    this.kept.remove(key);
    this.pendingSnapshots.delete(key);
    return saved;
  }

  /** Undoes `remove`. If the card was dropped again meanwhile, the old notes are joined with the new. */
  restore(row: SavedRow): void {
    this.#put(this.kept.keyFor(row), row, joinRemarks);
  }

  /** Replaces a visit's verdict by that on the part which is open. Returns a function that undoes this. */
  overrule(id: string): () => void {
    const { key, row, judged } = this.open.get(id)!;
    const before = this.#saved(key)!;
    this.kept.set(key, { ...row, ...remarksOf(before) });
    this.pendingSnapshots.set(key, judged);
    this.#reviewOpen(key);
    return () => this.#put(this.kept.keyFor(before), before, remarksOf);
  }

  snapshotOf(key: string): ReportSnapshot | undefined {
    const judged = this.pendingSnapshots.get(key);
    return judged ? smallSnapshot(judged) : this.kept.snapshots.get(key);
  }

  #saved(key: string): SavedRow | undefined {
    const row = this.kept.rows.get(key);
    return row && { ...row, portrait: this.snapshotOf(key) };
  }

  #keyOfOpen({ recording }: Judged, row: CampaignRow): string {
    const before = this.open.get(recording.id)?.key;
    if (before === undefined) this.kept.loadAll(row.recordingId);
    // A dirfile keeps its row when its time field changes. A station's files from another time get their own.
    const stays =
      before !== undefined &&
      this.kept.keysOfVisit(row).length === 0 &&
      !(recording.idNamesStation && this.kept.rows.has(before));
    return stays ? before : this.kept.keyFor(row);
  }

  #stands({ judged, row, key }: OpenRecording): boolean {
    const kept = this.kept.rows.get(key);
    if (!kept) return true;
    if (!kept.contents) return replaces({ ...row, portrait: smallSnapshot(judged) }, this.#saved(key)!, 'open');
    return replaces(judged.recording.idNamesStation ? row : { ...row, span: kept.span }, kept, 'open');
  }

  #reviewOpen(key: string, except?: OpenRecording): void {
    for (const open of this.open.values()) if (open.key === key && open !== except) open.stands = this.#stands(open);
  }

  /** Combines a merged or restored row with its visit's row, if there is one, and returns the result. */
  #put(key: string, next: SavedRow, combine: (mine: Remarks, theirs: Remarks) => Remarks): CampaignRow {
    const mine = this.#saved(key);
    const isLive = [...this.open.values()].some((open) => open.key === key && open.stands);
    const wins = !mine || (replaces(next, mine, 'file') && !(isLive && replaces(mine, next, 'open')));
    const { portrait: _, ...verdict } = wins ? next : mine;
    const remarks = mine ? combine(mine, next) : { history: historyOf(next) };
    this.kept.set(key, { ...verdict, recordingId: contentIdOf(next.recordingId), ...remarks });
    const isAlike = mine && !mine.portrait && !lacksPartOf(next, mine) && !next.provisional;
    if (wins) this.pendingSnapshots.delete(key);
    if (next.portrait && (wins || isAlike)) this.kept.snapshots.set(key, next.portrait);
    if (wins) this.#joinParts(key);
    this.#reviewOpen(key);
    return this.kept.rows.get(key)!;
  }

  /** Rows of parts that were opened at different times go into the row of the whole. */
  #joinParts(key: string): void {
    for (const other of this.kept.keysOfVisit(this.kept.rows.get(key)!)) {
      if (other === key) continue;
      const [whole, part] = [this.kept.rows.get(key)!, this.#saved(other)!];
      if (!takesIn({ ...whole, portrait: this.snapshotOf(key) }, part)) continue;
      this.kept.set(key, { ...whole, ...joinRemarks(whole, part) });
      if (!this.#retire(other, key)) return;
      this.options.onJoin(whole);
    }
  }

  /** Release 0.1.0 gave a second copy of a recording a row of its own. */
  #rejoinCopies(): void {
    const copies = [...this.kept.rows].filter(([, { recordingId }]) => recordingId !== contentIdOf(recordingId));
    for (const [key] of copies) {
      const row = this.#saved(key)!;
      const targetKey = this.kept.keyFor(row);
      this.#put(targetKey, row, joinRemarks);
      this.#retire(key, targetKey);
    }
  }

  /** Removes a row, but only once the one that took its notes is safely stored. */
  #retire(key: string, targetKey: string): boolean {
    if (this.kept.store()) return false;
    this.remove(key);
    for (const open of this.open.values()) if (open.key === key) open.key = targetKey;
    this.#reviewOpen(targetKey);
    return true;
  }
}
