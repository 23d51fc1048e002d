import { Disk, type FileStat } from '../../io/disk';
import type { InputFile, ListedFile } from '../../io/inputFile';
import { entryOf, mapConcurrently } from '../../model/collections';
import { HEAD_BYTES, type Piece } from '../../parsers/format';
import type { Activity } from '../../model/status';
import type { Batch } from './batch';
import type { Catalogue, Drop } from './catalogue';
import { FileWatch } from './fileWatch';
import { Patrol } from './patrol';
import type { Scan } from '../scan/scan';
import { mayHold } from '../scan/workQueue';

/** Of more files in use than this, each look takes the newest, and a share of the others in turn. */
const MAX_WATCHED = 128;

/** How a folder differs from its last listing. */
export interface ListingChange {
  added: ListedFile[];
  removed: string[];
}

const NO_CHANGE: ListingChange = { added: [], removed: [] };

type Reach = 'files in use' | 'every file';

/** Keeps a drop up to date while another program writes it, reading only what is new. */
export class Follower {
  /** When a file in use was last written, in milliseconds since 1970. */
  newest = 0;
  readonly patrol: Patrol;
  readonly #watch: FileWatch;
  /** Metadata stays watched while it is so broken that no format takes it. */
  readonly #metadata = new Set<string>();
  readonly #strangerSizes = new Map<string, number>();
  readonly #lookedAt = new WeakMap<Scan, ReadonlySet<InputFile>>();
  #looks = 0;
  readonly #catalogue: Catalogue;
  readonly #drop: Drop;

  constructor(catalogue: Catalogue, drop: Drop) {
    this.#catalogue = catalogue;
    this.#drop = drop;
    this.#watch = new FileWatch(catalogue.context.ends);
    this.patrol = new Patrol(catalogue, drop.id);
  }

  async look({ added, removed } = NO_CHANGE, reach: Reach = 'files in use'): Promise<void> {
    const drop = this.#drop;
    const batches = this.#catalogue.batches.filter(({ drops }) => drops.has(drop.id));
    const disk = new Disk(this.#catalogue.openSource);
    const replaced = new Set<InputFile>();
    this.#looks += 1;
    for (const batch of batches)
      for (const scan of batch.scans)
        for (const file of await this.#catchUp(batch, scan, disk, reach)) replaced.add(file);
    for (const file of await this.#changedMetadata(batches, disk)) replaced.add(file);
    const unclaimed = await this.#filledStrangers(disk);
    if (added.length + removed.length + replaced.size === 0 && !unclaimed) return;

    const gone = new Set([...removed, ...added.map(({ path }) => path)]);
    const kept = drop.files.filter((file) => !gone.has(file.path) && !replaced.has(file));
    const renewed = [...replaced].filter(({ path }) => !gone.has(path));
    drop.files = [...kept, ...this.#catalogue.admit([...renewed, ...added], drop.id)];
    drop.skipped = drop.skipped.filter(({ path }) => !gone.has(path));
    // A cached end of a file that is no longer in use would report an outdated size.
    for (const { ref } of drop.files) this.#catalogue.context.ends.delete(ref);
    await this.#catalogue.rediscover(drop);
  }

  activity(): Activity[] {
    return this.#catalogue.entriesOf(this.#drop.id).map(({ id, draft, scan }) => {
      const lookedAt = this.#lookedAt.get(scan);
      const files = draft.files.map(({ file }) => file).filter((file) => lookedAt?.has(file));
      const written = files.reduce((last, file) => Math.max(last, this.#watch.lastSeen(file)?.modified ?? 0), 0);
      const failures = files.map((file) => this.#watch.failureOf(file));
      return {
        recording: id,
        written: written || undefined,
        failure: failures.every(Boolean) ? failures[0] : undefined,
      };
    });
  }

  /** Has a scan take in what its files gained. Gives the files that did more than grow. */
  async #catchUp(batch: Batch, scan: Scan, disk: Disk, reach: Reach): Promise<InputFile[]> {
    if (!scan.settled) return [];
    const scanned = scan.results.fileStats();
    // Planning and scanning open a file at different times. Bytes past the smaller size may be unread.
    const asRead = ({ id }: InputFile) =>
      [scanned.get(id), batch.disk.stats.get(id)].sort((a, b) => a!.size - b!.size)[0];
    const inUse = (piece: Piece) => reach === 'every file' || mayHold(piece, scan.wanted) || !piece.channels?.length;
    const used = [...scan.pieces.filter(inUse).flatMap((piece) => piece.files), ...batch.measuredButUnplanned()];
    const own = [...new Set(used)].filter(({ drop }) => drop === this.#drop.id);
    const files = reach === 'every file' ? own : this.#share(own, asRead);
    const lookedAt = new Set(files);
    this.#lookedAt.set(scan, lookedAt);
    const changes = await mapConcurrently(files, (file) =>
      this.#watch.compare(file, asRead(file), disk, reach === 'every file'),
    );

    const replaced: InputFile[] = [];
    const changed = new Set<number>();
    for (const [i, file] of files.entries()) {
      this.newest = Math.max(this.newest, this.#watch.lastSeen(file)?.modified ?? 0);
      const rereadsEnd = () => [...scan.results.all()].some(({ ranOut, stats }) => ranOut && stats.has(file.id));
      if (changes[i] === 'replaced' || (changes[i] === 'end rewritten' && !rereadsEnd())) replaced.push(file);
      else if (changes[i] !== 'none') changed.add(file.id);
      if (changes[i] === 'grown') this.#catalogue.context.growing.add(file);
    }
    if (replaced.length > 0) {
      const unwatched = this.#drop.files.filter((file) => scanned.has(file.id) && !lookedAt.has(file));
      for (const file of await this.#watch.noteReplacement(unwatched, asRead, disk)) replaced.push(file);
    }
    const failed = [...scan.results.all()].some(({ failure }) => failure);
    if (changed.size === 0 && !failed && reach === 'files in use') return replaced;
    for (const id of changed) batch.disk.forget(id);
    scan.results.dropWhere(
      ({ ranOut, failure, stats }) => Boolean(failure) || (ranOut && [...stats.keys()].some((id) => changed.has(id))),
    );
    if (replaced.length === 0) await scan.replan();
    return replaced;
  }

  #share(files: InputFile[], asRead: (file: InputFile) => FileStat | undefined): InputFile[] {
    if (files.length <= MAX_WATCHED) return files;
    const written = (file: InputFile) => (this.#watch.lastSeen(file) ?? asRead(file))?.modified ?? Infinity;
    const turns = Math.ceil(files.length / MAX_WATCHED);
    return files
      .sort((a, b) => written(b) - written(a) || 0)
      .filter((file, i) => i < MAX_WATCHED || file.id % turns === this.#looks % turns);
  }

  async #changedMetadata(batches: readonly Batch[], disk: Disk): Promise<InputFile[]> {
    const owners = new Map(batches.flatMap((batch) => batch.metadata().map((file) => [file, batch] as const)));
    for (const { path } of owners.keys()) this.#metadata.add(path);
    // An empty data file is taken for metadata at first. If it stayed so, each new sample would reopen the whole drop.
    for (const { files } of batches.flatMap(({ scans }) => scans.flatMap(({ pieces }) => pieces)))
      for (const { path } of files) this.#metadata.delete(path);
    const asRead = (file: InputFile) => owners.get(file)?.disk.stats.get(file.id);
    const files = this.#share(
      this.#drop.files.filter(({ path }) => this.#metadata.has(path)),
      asRead,
    );
    const changes = await mapConcurrently(files, (file) => this.#watch.compare(file, asRead(file), disk, true));
    return files.filter((_, i) => changes[i] !== 'none');
  }

  /** Whether a skipped file has changed, as a new one does that was still empty when it was first seen. */
  async #filledStrangers(disk: Disk): Promise<boolean> {
    const skipped = new Set(this.#drop.skipped.map(({ path }) => path));
    const files = this.#drop.files.filter(({ path }) => skipped.has(path) && !this.#metadata.has(path));
    const changed = await mapConcurrently(files.slice(-MAX_WATCHED), async (file) => {
      const before = entryOf(this.#strangerSizes, file.path, () => 0);
      const size = await disk.size(file).catch(() => before);
      this.#strangerSizes.set(file.path, size);
      return size !== before && before < HEAD_BYTES;
    });
    return changed.includes(true);
  }
}
