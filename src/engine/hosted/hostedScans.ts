import type { Visit } from '../../io/urlRef';
import type { FileRef } from '../../io/inputFile';
import { hasFailedRead } from '../../model/finding';
import { lossOf } from '../../model/skipped';
import type { Span } from '../../model/time';
import type { Piece } from '../../parsers/format';
import type { Batch } from '../catalogue/batch';
import type { Catalogue, Drop } from '../catalogue/catalogue';
import type { Summary } from '../pool/jobs';
import { reachOf } from '../scan/reach';
import type { Scan } from '../scan/scan';
import type { Scheduler } from '../scan/scheduler';
import { ViewportFetcher } from './viewportFetcher';
import { type Probed, type ProbeOptions, probeUrl } from './probeUrl';
import { publishedKey, type Summaries } from './summaries';

function sizeOf(ref: FileRef): number {
  return ref.kind === 'zipped' ? ref.member.bytes : ref.kind === 'url' ? ref.size : 0;
}

/** Gives hosted scans their published summaries, or else fetches what is in view until a scan is agreed to. */
export class HostedScans {
  /** The summaries that were offered last. They move to `#published` once a scan has the files of their visit. */
  #offered: { id: string; summaries: Summaries } | undefined;
  readonly #published = new WeakMap<Visit, Summaries>();
  readonly #compared = new WeakSet<readonly Piece[]>();
  readonly #fetchers = new WeakMap<Scan, ViewportFetcher>();
  readonly #catalogue: Catalogue;
  readonly #scheduler: Scheduler;

  constructor(catalogue: Catalogue, scheduler: Scheduler) {
    this.#catalogue = catalogue;
    this.#scheduler = scheduler;
  }

  /** For publishing, which needs the scans themselves. */
  get batches(): readonly Batch[] {
    return this.#catalogue.batches;
  }

  /** Finds out what is at an address. The engine then opens the listing that it gives as it does any other. */
  async probeUrl(url: string, options: ProbeOptions): Promise<Probed> {
    const { summaries, ...found } = await probeUrl(url, options);
    if (summaries) this.offer(found.visit, summaries);
    return found;
  }

  offer({ id }: Visit, summaries: Summaries): void {
    this.#offered = { id, summaries };
  }

  /** The user has agreed to fetch the progress's `waitingBytes`. */
  scan(): void {
    this.#scheduler.agree();
    this.#catalogue.context.changed();
  }

  /** Reads again what could not be read. */
  async retry(): Promise<void> {
    const drops = [...this.#catalogue.drops.values()].filter((drop) => this.#failedWhileOpening(drop));
    for (const scan of this.#catalogue.scans) {
      void this.#fetchers.get(scan)?.lookAgain();
      scan.retryFailures();
    }
    this.#catalogue.context.changed();
    for (const drop of drops) {
      const paths = new Set(drop.files.map(({ path }) => path));
      drop.skipped = drop.skipped.filter((file) => lossOf(file) !== 'unread' || !paths.has(file.path));
      await this.#catalogue.rediscover(drop);
    }
  }

  #failedWhileOpening({ id, skipped }: Drop): boolean {
    const batches = this.#catalogue.batches.filter(({ drops }) => drops.has(id));
    return (
      [...skipped, ...batches.flatMap((batch) => batch.skipped)].some((file) => lossOf(file) === 'unread') ||
      this.#catalogue.entriesOf(id).some(({ draft }) => hasFailedRead(draft.findings))
    );
  }

  focus(scan: Scan, window: Span | undefined): void {
    if (reachOf(scan).visits.length > 0) void this.#fetcherOf(scan).look(window);
  }

  /** Resolves when what is in view has been fetched. */
  async looked(): Promise<void> {
    for (const scan of this.#catalogue.scans) await this.#fetchers.get(scan)?.done;
  }

  /** Call it after every change, before any job is started. */
  notePlans(): void {
    const { comparing } = this.#scheduler;
    for (const scan of this.#catalogue.scans) {
      if (this.#compared.has(scan.pieces) || reachOf(scan).visits.length === 0) continue;
      this.#compared.add(scan.pieces);
      const compared = this.#compare(scan).finally(() => {
        if (comparing.get(scan) === compared) comparing.delete(scan);
        this.#catalogue.context.changed();
      });
      comparing.set(scan, compared);
    }
  }

  /** Resolves when the scans have all that was published, and the first that is left waiting has a preview. */
  async caughtUp(): Promise<void> {
    const { comparing } = this.#scheduler;
    while (comparing.size > 0) await Promise.all(comparing.values());
    const first = this.#catalogue.scans.find((scan) => this.#scheduler.isWaiting(scan) && !this.#fetchers.has(scan));
    if (first) await this.#fetcherOf(first).look(undefined);
  }

  async #compare(scan: Scan): Promise<void> {
    await scan.planned;
    const [visit] = reachOf(scan).visits;
    if (visit && visit.id === this.#offered?.id) {
      this.#published.set(visit, this.#offered.summaries);
      this.#offered = undefined;
    }
    const summaries = visit && this.#published.get(visit);
    if (!summaries) return;
    const { isExact } = visit;
    const found = scan.pieces.flatMap((piece): [Piece, Summary][] => {
      const summary = scan.results.of(piece) ? undefined : summaries.get(publishedKey(piece));
      if (!summary) return [];
      const stats = new Map(piece.files.map(({ id, ref }) => [id, { size: sizeOf(ref), modified: 0 }]));
      return [[piece, { ...summary, stats, notes: isExact ? summary.notes : undefined }]];
    });
    // Summaries from another build of the decoders serve only as a preview.
    if (isExact) scan.adopt(found);
    else if (found.length > 0) scan.adoptSpots(found);
    await scan.planned;
  }

  #fetcherOf(scan: Scan): ViewportFetcher {
    const { context } = this.#catalogue;
    const scheduler = this.#scheduler;
    if (!this.#fetchers.has(scan))
      this.#fetchers.set(
        scan,
        new ViewportFetcher(scan, {
          context,
          isWaiting: () => scheduler.isWaiting(scan) && !scheduler.comparing.has(scan),
          report(fault) {
            scheduler.hostFault = fault;
            context.changed();
          },
        }),
      );
    return this.#fetchers.get(scan)!;
  }
}
