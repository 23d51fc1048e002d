import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { MAX_BREAK_US, overlapUs } from '../../model/visit';
import { causeOf, compareText } from '../../model/wording';
import type { Format, Piece, RecordingDraft } from '../../parsers/format';
import { failuresOf, mainChannels } from './describe';
import { tuningFor } from '../scan/reach';
import { Scan, type ScanContext, type Scope } from '../scan/scan';

/** Describing may take at most this share of the time while a scan runs. */
const DESCRIBING_SHARE = 1 / 10;

interface Description {
  revision: number;
  complete: boolean;
  /** During a scan, the description is not made again before this time. */
  notBefore: number;
  recordings: RecordingDraft[];
  skipped: Skipped[];
}

export interface BatchOptions {
  scope: Scope;
  /** Channels to read besides each recording's main ones. */
  wanted: readonly string[];
  preview: boolean;
  isFilePreview?: boolean;
}

/** The files of one format that were opened together, and the scans of the readers that they make. */
export class Batch {
  scans: Scan[] = [];
  /** Recordings that the user closed while others still use their files. */
  readonly closed = new Set<string>();
  files: InputFile[];
  /** The drops that brought them. */
  readonly drops: ReadonlySet<number>;
  #skipped: Skipped[] = [];
  readonly #descriptions = new WeakMap<Scan, Description>();

  private constructor(
    readonly format: Format,
    files: readonly InputFile[],
    readonly disk: Disk,
    /** A batch of only a few of the files, opened for the first plot. It is neither scanned nor judged. */
    readonly isFilePreview: boolean,
  ) {
    this.files = files.toSorted((a, b) => compareText(a.path, b.path));
    this.drops = new Set(files.map(({ drop }) => drop));
  }

  /** What the `earlier` batches have scanned of the same files is not scanned again. */
  static async open(
    format: Format,
    files: readonly InputFile[],
    disk: Disk,
    context: ScanContext,
    { scope, wanted, isFilePreview = false }: BatchOptions,
    earlier: readonly Batch[] = [],
  ): Promise<Batch> {
    const batch = new Batch(format, files, disk, isFilePreview);
    const earlierScans = earlier.flatMap(({ scans }) => scans);
    const inherit = (piece: Piece) => earlierScans.find((scan) => scan.results.of(piece))?.results.of(piece);
    try {
      const { readers, skipped } = await format.open(batch.files, disk);
      batch.#skipped = skipped;
      const own = { ...context, tuning: tuningFor(files, context.tuning) };
      batch.scans = readers.map((reader) => new Scan(format, reader, scope, own));
    } catch (error) {
      const reason = `It looks like ${format.title}, but could not be opened: ${causeOf(error)}.`;
      batch.#skipped = files.map(({ path }) => ({ path, reason }));
    }
    await Promise.all(
      batch.scans.map(async (scan) => {
        scan.wanted = new Set([...wanted, ...earlierScans.flatMap((one) => [...one.wanted])]);
        scan.isHeld = isFilePreview;
        scan.timeChannel = earlierScans.find((one) => one.timeChannel)?.timeChannel;
        await scan.replan(earlier.length > 0 ? inherit : undefined);
        for (const one of earlierScans) scan.inheritSpots(one);
        const main = batch.describe(scan).recordings.flatMap(({ channels }) => [...mainChannels(channels)]);
        if (scan.wanted.size === 0) scan.focus(new Set(main), undefined);
      }),
    );
    return batch;
  }

  get skipped(): Skipped[] {
    return [...this.#skipped, ...this.scans.flatMap((scan) => this.describe(scan).skipped)];
  }

  get recordings(): RecordingDraft[] {
    return this.scans.flatMap((scan) => this.describe(scan).recordings);
  }

  /** Pairs its recordings with those of `other` that have the same id and belong to the same visit. */
  pairsWith(other: Batch): (readonly [own: RecordingDraft, other: RecordingDraft])[] {
    const byId = groupBy(other.recordings, ({ id }) => id);
    return this.recordings.flatMap((own) =>
      (byId.get(own.id) ?? []).flatMap((one) => (liesApart(own, one) ? [] : [[own, one] as const])),
    );
  }

  /** Files that make no recording by themselves, such as a calibration, may belong to any card. */
  isJoinedBy(fresh: Batch): boolean {
    const { recordings } = this;
    if (fresh.recordings.length === 0) return !recordings.some(({ idNamesStation }) => idNamesStation);
    return recordings.length === 0 || this.pairsWith(fresh).length > 0;
  }

  /** Files that a reader has read and that hold no samples. When one changes, the batch must be opened again. */
  metadata(): InputFile[] {
    return this.#unplanned().filter(({ id }) => this.disk.filesRead.has(id));
  }

  /** Files whose size a plan looked at without finding work in them, such as an empty one that may yet fill. */
  measuredButUnplanned(): InputFile[] {
    return this.#unplanned().filter(({ id }) => !this.disk.filesRead.has(id) && this.disk.stats.has(id));
  }

  describe(scan: Scan): Description {
    const known = this.#descriptions.get(scan);
    const began = performance.now();
    const waits = !scan.settled && known?.complete === scan.complete && (scan.complete || began < known.notBefore);
    if (known && (known.revision === scan.revision || waits)) return known;

    const { recordings, skipped } = this.#ask(scan);
    const notBefore = began + (performance.now() - began) / DESCRIBING_SHARE;
    const description = { revision: scan.revision, complete: scan.complete, notBefore, recordings, skipped };
    this.#descriptions.set(scan, description);
    return description;
  }

  /** Stops a scan once none of its recordings is open, and gives the files that only they used. */
  close(scan: Scan, id: string): InputFile[] {
    this.closed.add(id);
    const { recordings } = this.describe(scan);
    if (recordings.some((recording) => !this.closed.has(recording.id))) return [];
    this.scans = this.scans.filter((other) => other !== scan);
    const filesOf = (one: Scan) => this.describe(one).recordings.flatMap(({ files }) => files.map(({ file }) => file));
    const unused = new Set(filesOf(scan));
    for (const file of this.scans.flatMap(filesOf)) unused.delete(file);
    this.files = this.files.filter((file) => !unused.has(file));
    for (const recording of recordings) this.closed.delete(recording.id);
    scan.dispose();
    scan.results.dropWhere(() => true);
    return [...unused];
  }

  #unplanned(): InputFile[] {
    const planned = new Set(this.scans.flatMap(({ pieces }) => pieces.flatMap(({ files }) => files)));
    return this.files.filter((file) => !planned.has(file));
  }

  #ask(scan: Scan): { recordings: RecordingDraft[]; skipped: Skipped[] } {
    try {
      const { recordings, skipped = [] } = scan.reader.describe(scan.view());
      if (this.isFilePreview) return { recordings: recordings.map(unjudged), skipped: [] };
      const failures = failuresOf(scan);
      const owned = new Set(
        failures.length > 0 ? recordings.flatMap(({ files }) => files.map(({ file }) => file.path)) : [],
      );
      const orphans = new Map(
        failures.filter(({ path }) => path && !owned.has(path)).map(({ path, cause }) => [path, cause]),
      );
      const unread = Array.from(orphans, ([path, cause]) => ({ path, reason: `It could not be read: ${cause}.` }));
      return { recordings, skipped: [...skipped.filter(({ path }) => !orphans.has(path)), ...unread] };
    } catch (error) {
      const reason = `It looks like ${this.format.title}, but could not be understood: ${causeOf(error)}.`;
      const paths = new Set(scan.pieces.flatMap(({ files }) => files.map(({ path }) => path)));
      return { recordings: [], skipped: Array.from(paths, (path) => ({ path, reason })) };
    }
  }
}

function liesApart({ idNamesStation, expectedSpan: a }: RecordingDraft, { expectedSpan: b }: RecordingDraft): boolean {
  return Boolean(idNamesStation && a && b && overlapUs(a, b) < -MAX_BREAK_US);
}

/** Most files are left out of a preview from a few files, and none of them may be called missing. */
function unjudged(draft: RecordingDraft): RecordingDraft {
  return { ...draft, findings: [], vitals: undefined };
}
