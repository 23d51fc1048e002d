import { Disk } from '../../io/disk';
import { withinLimits } from '../../io/dropLimits';
import { withEnds } from '../../io/fileEnds';
import {
  baseName,
  type InputFile,
  isLitter,
  type ListedFile,
  type Listing,
  type OpenSource,
  parentPath,
} from '../../io/inputFile';
import { entryOf, groupBy, mapConcurrently, spread } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { RESPONSE_FILE } from '../../model/skipped';
import { takeId } from '../../model/visit';
import { compareText } from '../../model/wording';
import type { Format, RecordingDraft } from '../../parsers/format';
import { Batch, type BatchOptions } from './batch';
import { compareCopies } from './copies';
import { claimByName, type Discovery, recogniseByContent } from './discover';
import { previewFilesOf } from './previewFiles';
import { knownAtOnce, knownFormats } from '../scanCache/knownFormats';
import type { Scan, ScanContext } from '../scan/scan';
import type { ResponseFile } from './responses/files';
import { codesOf, Responses } from './responses/responses';
import { claimThroughZips } from './zips';

/** An open recording, and what reads it. */
export interface Entry {
  id: string;
  draft: RecordingDraft;
  /** Changes whenever `draft` does. */
  revision: number;
  scan: Scan;
  batch: Batch;
}

/** Files that arrived together. */
export interface Drop {
  id: number;
  files: InputFile[];
  /** Serves finding and opening, so that it knows every file that those have read. */
  disk: Disk;
  /** What no format took, or could not be listed. */
  skipped: Skipped[];
  /** Paths that the user closed, or dropped again later. */
  retired: Set<string>;
}

/** A file that a followed folder gained may have been empty at first sight, so this many get another look. */
const MAX_SECOND_LOOKS = 100;

/** Which files are open, and which recordings they make. */
export class Catalogue {
  batches: Batch[] = [];
  readonly drops = new Map<number, Drop>();
  readonly responses = new Responses();
  /** How many files are still to be recognised. */
  unrecognised = 0;
  /** Drops that have such files, which may yet join their recordings. */
  readonly #unfinished = new Set<number>();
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
    // Which response files are used shows only once they have been applied to what is open.
    const open = this.responses.files.all.length > 0 ? this.entries() : [];
    const unused = { skipped: this.responses.files.skipped(() => open.flatMap(codesOf)) };
    const all = [...this.drops.values(), ...this.batches, unused].flatMap(({ skipped }) => skipped);
    return [...new Map(all.map((file) => [file.path, file])).values()].sort((a, b) => compareText(a.path, b.path));
  }

  /** Two visits of a station, or two copies that their format does not join, are told apart by a number. */
  entries(): Entry[] {
    const taken = new Set(this.scans.flatMap((scan) => [...this.#idsOf(scan).values()]));
    return this.batches.flatMap((batch) =>
      batch.scans.flatMap((scan) => {
        const open = batch.describe(scan).recordings.filter(({ id }) => !batch.closed.has(id));
        return open.map((described) => {
          const id = entryOf(this.#idsOf(scan), described.id, () => takeId(described.id, taken));
          const draft = this.responses.applyTo({ id, draft: described, scan });
          if (!this.#revisions.has(draft)) this.#revisions.set(draft, ++this.#lastRevision);
          return { id, draft, revision: this.#revisions.get(draft)!, scan, batch };
        });
      }),
    );
  }

  mayGainFiles({ drops }: Batch): boolean {
    return [...this.#unfinished].some((drop) => drops.has(drop));
  }

  entriesOf(drop: number): Entry[] {
    return this.entries().filter(({ draft }) => draft.files.some(({ file }) => file.drop === drop));
  }

  /** Opens a drop. `onLook` is awaited as soon as there is something to show, and again when all files are known. */
  async add(id: number, offered: Listing, onLook: () => Promise<void>): Promise<void> {
    const listing = withinLimits(offered);
    const drop = {
      id,
      files: this.admit(listing.files, id),
      disk: this.#newDisk(),
      skipped: [...listing.skipped],
      retired: new Set<string>(),
    };
    this.drops.set(id, drop);
    if (await this.#openFilePreview(drop)) await onLook().then(() => this.context.firstPicture.passed());
    const { byFormat, unclaimed } = await claimThroughZips(this.formats, drop, (files) => this.admit(files, id));

    const known = await knownAtOnce(this.context.scanCache, this.formats, unclaimed);
    for (const [file, format] of known) entryOf(byFormat, format, () => []).push(file);
    const strangers = unclaimed.filter((file) => !known.has(file));
    const first = new Set(spread(strangers, this.context.tuning.firstLookFiles));
    const later = strangers.filter((file) => !first.has(file));
    this.unrecognised += strangers.length;
    if (later.length > 0) this.#unfinished.add(id);
    for (const [files, claimed] of [[[...first], byFormat] as const, [later, undefined] as const]) {
      const { found, responseFiles } = await this.#recognise(drop, files, claimed, () => (this.unrecognised -= 1));
      await this.#inTurn(async () => {
        for (const [format, its] of found) if (its.length > 0) await this.#join(format, its, drop);
        this.#addResponses(responseFiles);
        this.batches = this.batches.filter((batch) => !(batch.isFilePreview && batch.drops.has(id)));
      });
      if (!claimed) this.#unfinished.delete(id);
      if (claimed && later.length > 0 && this.entriesOf(id).length === 0) continue;
      await onLook();
    }
  }

  /** Works out anew what a drop's files make, after some were added, removed or rewritten. */
  rediscover(drop: Drop): Promise<void> {
    return this.#inTurn(async () => {
      drop.disk = this.#newDisk();
      const { byFormat, unclaimed } = await claimThroughZips(this.formats, drop, (files) => this.admit(files, drop.id));
      const own = this.batches.filter((batch) => batch.drops.has(drop.id));
      const formatOf = new Map(own.flatMap(({ files: its, format }) => its.map((file) => [file, format] as const)));
      const skipped = new Set(drop.skipped.map(({ path }) => path));
      const strangers: InputFile[] = [];
      for (const file of unclaimed) {
        const format = formatOf.get(file);
        if (format?.recognise) entryOf(byFormat, format, () => []).push(file);
        else if (skipped.size <= MAX_SECOND_LOOKS || !skipped.has(file.path)) strangers.push(file);
      }
      const settled = new Set([...strangers, ...[...byFormat.values()].flat()].map(({ path }) => path));
      drop.skipped = drop.skipped.filter(({ path }) => !settled.has(path));

      const { found, responseFiles } = await this.#recognise(drop, strangers, byFormat);
      this.#addResponses(responseFiles);
      for (const [format, its] of found) {
        const old = own.filter((batch) => batch.format === format);
        const others = old.flatMap((batch) => batch.files.filter((file) => file.drop !== drop.id));
        if (old.length + its.length > 0) await this.#reopen(format, [...others, ...its], drop, old);
      }
    });
  }

  /** Numbers the files of a listing, without its litter. */
  admit(files: readonly ListedFile[], drop: number): InputFile[] {
    return files
      .filter(({ path }) => !isLitter(path))
      .sort((a, b) => compareText(a.path, b.path))
      .map(({ path, ref }) => ({
        id: ++this.#lastFileId,
        drop,
        path,
        name: baseName(path),
        folder: parentPath(path),
        ref,
      }));
  }

  /** Stops looking at files that are not recognised yet. */
  cancel(): void {
    this.#cancellations += 1;
  }

  close({ id: closed, batch, scan, draft }: Entry): void {
    this.responses.choose(closed, []);
    this.responses.setSheet(closed, {});
    this.#retire(batch.close(scan, draft.id));
    if (batch.scans.length === 0) this.#retire(batch.files);
    this.batches = this.batches.filter((other) => other !== batch || batch.scans.length > 0);
    // What a drop skipped goes with the last of its recordings.
    for (const id of new Set(draft.files.map(({ file }) => file.drop)))
      if (this.entriesOf(id).length === 0) {
        this.drops.delete(id);
        this.responses.files.dismiss(id);
      }
  }

  forgetSkipped(): void {
    for (const drop of this.drops.values()) drop.skipped = [];
    this.responses.files.dismiss();
    this.batches = this.batches.filter((batch) => batch.recordings.length > 0 || batch.scans.some((s) => !s.settled));
  }

  #retire(files: readonly InputFile[]): void {
    for (const { drop, path } of files) this.drops.get(drop)?.retired.add(path);
  }

  #addResponses(files: readonly ResponseFile[]): void {
    if (files.length === 0) return;
    this.responses.add(files);
    this.context.changed();
  }

  #newDisk(): Disk {
    return new Disk(withEnds(this.openSource, this.context.ends), this.context.tuning.readBytes);
  }

  #inTurn(work: () => Promise<void>): Promise<void> {
    const turn = this.#turn.then(work);
    this.#turn = turn.catch(() => undefined);
    return turn;
  }

  async #recognise(
    drop: Drop,
    files: readonly InputFile[],
    claimed: Discovery['byFormat'] | undefined,
    onFile?: () => void,
  ): Promise<{ found: Discovery['byFormat']; responseFiles: ResponseFile[] }> {
    const cancellations = this.#cancellations;
    const goesOn = () => {
      onFile?.();
      this.context.changed();
      return cancellations === this.#cancellations;
    };
    // A first look does not wait for what is remembered.
    const { scanCache } = this.context;
    const known =
      scanCache && !claimed && files.length > 0 ? await knownFormats(scanCache, this.formats, drop.files) : undefined;
    const { byFormat, skipped } = await recogniseByContent(this.formats, files, drop.disk, goesOn, known);
    const paths = new Set(skipped.filter(({ reason }) => reason === RESPONSE_FILE).map(({ path }) => path));
    drop.skipped = drop.skipped.concat(skipped.filter(({ path }) => !paths.has(path)));
    const responseFiles = await this.responses.files.read(
      files.filter(({ path }) => paths.has(path)),
      drop.disk,
    );
    const both = (format: Format) => [...(claimed?.get(format) ?? []), ...(byFormat.get(format) ?? [])];
    return { found: new Map(this.formats.map((format) => [format, both(format)])), responseFiles };
  }

  /** Gives whether there is now something to show. */
  async #openFilePreview(drop: Drop): Promise<boolean> {
    const { tuning } = this.context;
    if (!this.options.preview || drop.files.length <= tuning.filePreviewAboveFiles) return false;
    // Published results would make a few hosted files look like a whole, exact recording.
    if (drop.files.some(({ ref }) => ref.kind === 'url')) return false;
    const few = previewFilesOf(drop.files);
    if (few.length > drop.files.length / 2) return false;
    const { byFormat } = await claimByName(this.formats, few, drop.disk);
    const context = { ...this.context, scanCache: undefined, tuning: { ...tuning, previewAboveBytes: 0 } };
    await this.#inTurn(async () => {
      for (const [format, files] of byFormat) {
        // Files may belong to recordings that are open, which only all of them can tell.
        if (!format.opensFromFewFiles || this.batches.some((batch) => batch.format === format)) continue;
        this.batches.push(
          await Batch.open(format, files, drop.disk, context, { ...this.options, isFilePreview: true }),
        );
      }
    });
    return this.entriesOf(drop.id).length > 0;
  }

  /** New files join the batches that hold the same visits, such as another channel's folder or a calibration. */
  async #join(format: Format, files: InputFile[], drop: Drop): Promise<void> {
    const alike = this.batches.filter((batch) => batch.format === format);
    if (alike.length > 0 && alike.every(({ drops }) => drops.has(drop.id)))
      return this.#merge(format, files, drop, alike);
    const fresh = await Batch.open(format, files, drop.disk, this.context, this.options);
    const related = alike.filter((batch) => batch.drops.has(drop.id) || batch.isJoinedBy(fresh));
    const earlier = related.filter(({ drops }) => !drops.has(drop.id));
    const copies = await mapConcurrently(
      earlier.flatMap((batch) => batch.pairsWith(fresh)),
      ([open, again]) => compareCopies(again, open, this.#newDisk()),
    );
    const joined = copies.some(({ isCut }) => isCut) ? related.filter((batch) => !earlier.includes(batch)) : related;
    if (joined.length === 0) {
      this.batches.push(fresh);
      return this.context.changed();
    }
    for (const scan of fresh.scans) scan.dispose();
    await this.#merge(format, files, drop, joined, new Set(copies.flatMap(({ replaced }) => replaced)));
  }

  /** A file dropped again takes the place of its earlier self, since it may have changed, and of `copies` of it. */
  async #merge(
    format: Format,
    files: readonly InputFile[],
    drop: Drop,
    related: readonly Batch[],
    copies: ReadonlySet<InputFile> = new Set(),
  ): Promise<void> {
    const paths = new Set(files.map(({ path }) => path));
    const earlier = related.flatMap((batch) => (batch.isFilePreview ? [] : batch.files));
    const isReplaced = (file: InputFile) => paths.has(file.path) || copies.has(file);
    this.#retire(earlier.filter(isReplaced));
    await this.#reopen(format, [...earlier.filter((file) => !isReplaced(file)), ...files], drop, related);
  }

  /** Puts one batch of these files in the place of the `old` ones. */
  async #reopen(format: Format, files: readonly InputFile[], { disk }: Drop, old: readonly Batch[]): Promise<void> {
    const batch = await Batch.open(format, files, disk, this.context, this.options, old);
    this.#handOnIds(
      this.entries().filter((entry) => old.includes(entry.batch)),
      batch,
    );
    const at = this.batches.findIndex((other) => old.includes(other));
    this.batches = this.batches.filter((other) => !old.includes(other));
    if (files.length > 0) this.batches.splice(at < 0 ? this.batches.length : at, 0, batch);
    for (const scan of old.flatMap(({ scans }) => scans)) scan.dispose();
    this.context.changed();
  }

  /** Lanes name recordings by id, so one that is opened anew keeps its copy number. Shared files say which it was. */
  #handOnIds(before: readonly Entry[], batch: Batch): void {
    const byId = groupBy(before, ({ draft }) => draft.id);
    for (const needsSharedFile of [true, false])
      for (const scan of batch.scans)
        for (const draft of batch.describe(scan).recordings) {
          const [ids, left = []] = [this.#idsOf(scan), byId.get(draft.id)];
          if (ids.has(draft.id) || left.length === 0) continue;
          const own = new Set(draft.files.map(({ file }) => file));
          const at = left.findIndex((old) => !needsSharedFile || old.draft.files.some(({ file }) => own.has(file)));
          if (at >= 0) ids.set(draft.id, left.splice(at, 1)[0]!.id);
        }
  }

  /** The ids that a scan's recordings go by, by those that their format gave them. */
  #idsOf(scan: Scan): Map<string, string> {
    if (!this.#ids.has(scan)) this.#ids.set(scan, new Map());
    return this.#ids.get(scan)!;
  }
}
