import { Disk } from '../io/disk';
import { baseName, type InputFile, isLitter, type Listing, type OpenSource, parentPath } from '../io/inputFile';
import { entryOf, spread } from '../model/collections';
import type { Skipped } from '../model/recording';
import { compareText } from '../model/wording';
import type { Format, RecordingDraft } from '../parsers/format';
import { Batch, type BatchOptions } from './batch';
import { claimByName, type Discovery, recogniseByContent } from './discover';
import type { Scan, ScanContext } from './scan';

/** An open recording, and what reads it. */
export interface Entry {
  id: string;
  draft: RecordingDraft;
  /** Changes whenever `draft` does. */
  revision: number;
  scan: Scan;
  batch: Batch;
}

/** Which files are open, and which recordings they make. */
export class Catalogue {
  batches: Batch[] = [];
  /** Files still to be recognised. Until there are none, any recording may gain files. */
  unrecognised = 0;
  #skipped: Skipped[] = [];
  #lastFileId = 0;
  #lastRevision = 0;
  #cancellations = 0;
  /** Changes to the batches take turns. */
  #turn: Promise<unknown> = Promise.resolve();
  readonly #ids = new WeakMap<Scan, Map<string, string>>();
  readonly #revisions = new WeakMap<RecordingDraft, number>();

  constructor(
    readonly formats: readonly Format[],
    readonly openSource: OpenSource,
    readonly context: ScanContext,
    readonly options: BatchOptions,
  ) {}

  get scans(): Scan[] {
    return this.batches.flatMap(({ scans }) => scans);
  }

  get skipped(): Skipped[] {
    const all = [...this.#skipped, ...this.batches.flatMap(({ skipped }) => skipped)];
    return all.sort((a, b) => compareText(a.path, b.path));
  }

  /** Two copies of one recording that their format does not join are told apart by a number. */
  entries(): Entry[] {
    const taken = new Set(this.scans.flatMap((scan) => [...(this.#ids.get(scan)?.values() ?? [])]));
    return this.batches.flatMap((batch) =>
      batch.scans.flatMap((scan) => {
        const ids = this.#ids.get(scan) ?? new Map<string, string>();
        this.#ids.set(scan, ids);
        const open = batch.describe(scan).recordings.filter(({ id }) => !batch.closed.has(id));
        return open.map((draft) => {
          const id = entryOf(ids, draft.id, () => freeId(draft.id, taken));
          if (!this.#revisions.has(draft)) this.#revisions.set(draft, ++this.#lastRevision);
          return { id, draft, revision: this.#revisions.get(draft)!, scan, batch };
        });
      }),
    );
  }

  /** Opens a drop. `onFirstLook` is called as soon as there is something to show, which may be long before the end. */
  async add(listing: Listing, onFirstLook: (files: readonly InputFile[]) => void): Promise<void> {
    const files = this.admit(listing);
    const paths = new Set([...files, ...listing.skipped].map(({ path }) => path));
    this.#skipped = [...this.#skipped.filter(({ path }) => !paths.has(path)), ...listing.skipped];
    const disk = this.newDisk();
    const { byFormat, unclaimed } = await claimByName(this.formats, files, disk);

    const first = new Set(spread(unclaimed, this.context.tuning.firstLookFiles));
    const later = unclaimed.filter((file) => !first.has(file));
    this.unrecognised += unclaimed.length;
    await this.#openAll(await this.#recognise([...first], byFormat), files);
    if (later.length === 0 || this.entries().some((entry) => usesAny(entry.batch, files))) onFirstLook(files);
    if (later.length === 0) return;
    await this.#openAll(await this.#recognise(later, new Map()), files);
    onFirstLook(files);
  }

  /** Numbers the files of a listing, without its litter. */
  admit({ files }: Pick<Listing, 'files'>): InputFile[] {
    return files
      .filter(({ path }) => !path.split('/').some(isLitter))
      .sort((a, b) => compareText(a.path, b.path))
      .map(({ path, ref }) => ({ id: ++this.#lastFileId, path, name: baseName(path), folder: parentPath(path), ref }));
  }

  newDisk(): Disk {
    return new Disk(this.openSource, this.context.tuning.readBytes);
  }

  /** Stops looking at files that are not recognised yet. */
  cancel(): void {
    this.#cancellations += 1;
  }

  close({ batch, scan, draft }: Entry): void {
    batch.close(scan, draft.id);
    this.batches = this.batches.filter((other) => other !== batch || batch.scans.length > 0);
  }

  forgetSkipped(): void {
    this.#skipped = [];
    this.batches = this.batches.filter((batch) => batch.recordingIds.length > 0 || batch.scans.some((s) => !s.settled));
  }

  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const turn = this.#turn.then(work);
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  /** Puts one batch of these files in the place of the `old` ones. Call it in turn. */
  async reopen(format: Format, files: readonly InputFile[], old: readonly Batch[]): Promise<Batch> {
    const batch = await Batch.open(format, files, this.newDisk(), this.context, this.options, old);
    const at = this.batches.findIndex((other) => old.includes(other));
    this.batches = this.batches.filter((other) => !old.includes(other));
    this.batches.splice(at < 0 ? this.batches.length : at, 0, batch);
    for (const scan of old.flatMap(({ scans }) => scans)) scan.dispose();
    this.context.changed();
    return batch;
  }

  async #recognise(files: readonly InputFile[], claimed: Discovery['byFormat']): Promise<Discovery['byFormat']> {
    const cancellations = this.#cancellations;
    const { byFormat, skipped } = await recogniseByContent(this.formats, files, this.newDisk(), () => {
      this.unrecognised -= 1;
      this.context.changed();
      return cancellations === this.#cancellations;
    });
    this.#skipped = this.#skipped.concat(skipped);
    const both = (format: Format) => [...(claimed.get(format) ?? []), ...(byFormat.get(format) ?? [])];
    return new Map(this.formats.map((format) => [format, both(format)]));
  }

  #openAll(byFormat: Discovery['byFormat'], drop: readonly InputFile[]): Promise<void> {
    return this.inTurn(async () => {
      for (const [format, files] of byFormat) if (files.length > 0) await this.#join(format, files, drop);
    });
  }

  /** New files join the batches that hold the same recordings, such as another channel's folder or a calibration. */
  async #join(format: Format, files: InputFile[], drop: readonly InputFile[]): Promise<void> {
    const fresh = await Batch.open(format, files, this.newDisk(), this.context, this.options);
    const ids = new Set(fresh.recordingIds);
    const related = this.batches.filter((batch) => {
      if (batch.format !== format) return false;
      const theirs = batch.recordingIds;
      return usesAny(batch, drop) || ids.size === 0 || theirs.length === 0 || theirs.some((id) => ids.has(id));
    });
    if (related.length === 0) {
      this.batches.push(fresh);
      this.context.changed();
      return;
    }
    for (const scan of fresh.scans) scan.dispose();
    // A file dropped again takes the place of its earlier self, since it may have changed.
    const byPath = new Map([...related.flatMap((batch) => batch.files), ...files].map((file) => [file.path, file]));
    await this.reopen(format, [...byPath.values()], related);
  }
}

/** A drop's files are numbered in one run. */
export function usesAny({ files }: { files: readonly InputFile[] }, drop: readonly InputFile[]): boolean {
  const [first = 0, last = -1] = [drop[0]?.id, drop.at(-1)?.id];
  return files.some(({ id }) => id >= first && id <= last);
}

function freeId(id: string, taken: Set<string>): string {
  let free = id;
  for (let copy = 2; taken.has(free); copy++) free = `${id}-copy${copy}`;
  taken.add(free);
  return free;
}
