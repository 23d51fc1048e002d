import { spread, sumOf } from '../../model/collections';
import { intersects, type Span, unite } from '../../model/time';
import { causeOf } from '../../model/wording';
import type { Piece } from '../../parsers/format';
import type { Summary } from '../pool/jobs';
import { rangeOf } from '../scan/pieceResults';
import { chooseSpots } from '../scan/preview';
import type { Scan, ScanContext } from '../scan/scan';
import { weightOf } from '../pool/weight';
import { likelySpans, mayHold } from '../scan/workQueue';

/** A window that lies in no more than this is fetched whole. */
const MAX_VIEWED_BYTES = 32 * 1024 * 1024;
/** Each round of spot reads narrows down the pieces that the window may lie in. */
const MAX_ROUNDS = 4;
/** A spot is a request, and archives such as Zenodo allow about 100 a minute. */
const SPOTS = { least: 16, inWindow: 16, inAll: 64 };
/** A look takes at most one spot in this many bytes, so that it never amounts to a scan. */
const BYTES_PER_SPOT = 320 * 1024;
/** Few spot reads must each be longer to reach every channel. Together they may take this share of the bytes. */
const SPOTTED_SHARE = 0.03;
const MAX_SPOT_BYTES = 64 * 1024;
/** A drag or a turn of the wheel passes many windows that nobody looks at. */
const SETTLING_MS = 120;

export interface ViewportFetcherHost {
  context: ScanContext;
  isWaiting(): boolean;
  /** Undefined after a look that went well. */
  report(fault: string | undefined): void;
}

/** Fetches what is in view of a scan that may not start: spots across a long window, and all of a short one. */
export class ViewportFetcher {
  #request: { window: Span | undefined } | undefined;
  #working: Promise<void> | undefined;
  #lastWindow: Span | undefined;
  readonly #scan: Scan;
  readonly #host: ViewportFetcherHost;

  constructor(scan: Scan, host: ViewportFetcherHost) {
    this.#scan = scan;
    this.#host = host;
  }

  get done(): Promise<void> | undefined {
    return this.#working;
  }

  /** The window is on the recording's own clock. Without one, all of it is in view. */
  look(window: Span | undefined): Promise<void> {
    this.#lastWindow = window;
    return this.lookAgain();
  }

  lookAgain(): Promise<void> {
    this.#request = { window: this.#lastWindow };
    return (this.#working ??= this.#work());
  }

  async #work(): Promise<void> {
    for (let request; (request = this.#request); ) {
      await new Promise((resolve) => setTimeout(resolve, request.window ? SETTLING_MS : 0));
      await this.#scan.planned;
      if (request !== this.#request) continue;
      this.#request = undefined;
      await this.#fetch(request.window).catch((error: unknown) => this.#host.report(causeOf(error)));
    }
    this.#working = undefined;
  }

  async #fetch(window: Span | undefined): Promise<void> {
    const scan = this.#scan;
    const { spotBytes } = this.#host.context.tuning;
    for (let round = 0; round < MAX_ROUNDS && this.#host.isWaiting() && !this.#request; round++) {
      const unread = this.#piecesIn(window).filter((piece) => !scan.results.of(piece));
      const bytes = sumOf(unread, weightOf);
      // Even a window that covers most of the recording must not fetch all of it.
      if (window && bytes <= Math.min(MAX_VIEWED_BYTES, scan.totalBytes / 2))
        return scan.adopt(await this.#summarise(unread, Infinity));

      const allowed = window && round > 0 ? SPOTS.inWindow : SPOTS.inAll;
      const most = Math.min(allowed, Math.max(SPOTS.least, Math.floor(bytes / BYTES_PER_SPOT)));
      const chosen = spread(chooseSpots(unread, scan.wanted, most), most);
      const spots = chosen.filter((piece) => !scan.results.spotOf(piece));
      if (spots.length === 0) return;
      const length = Math.min(MAX_SPOT_BYTES, Math.max(spotBytes, Math.floor((SPOTTED_SHARE * bytes) / most)));
      scan.adoptSpots(await this.#summarise(spots, length));
      if (!window) return;
    }
  }

  #piecesIn(window: Span | undefined): Piece[] {
    const { pieces, wanted, results } = this.#scan;
    const shown = pieces.filter((piece) => mayHold(piece, wanted));
    if (!window) return shown;
    const spans = likelySpans(shown, (piece) => {
      const tables = [...((results.of(piece) ?? results.spotOf(piece))?.tables.values() ?? [])];
      return tables.reduce<Span | undefined>((span, { totals }) => unite(span, totals.span), undefined);
    });
    return shown.filter((piece) => intersects(spans.get(piece)!, window));
  }

  /** Pieces that fail are left out, and so are asked for again by the next look. */
  async #summarise(pieces: readonly Piece[], mostBytes: number): Promise<[Piece, Summary][]> {
    if (pieces.length === 0) return [];
    const { context } = this.#host;
    const { tuning } = context;
    const ranges = pieces.map((piece) => ({ ...rangeOf(piece), to: Math.min(piece.to, piece.from + mostBytes) }));
    const summaries = await context.executor.summarise({
      format: this.#scan.format.id,
      ranges,
      binSamples: tuning.binSamples(context.openBytes()),
      chunkBytes: tuning.chunkBytes,
      readBytes: tuning.readBytes,
    });
    const failure = summaries.find((summary) => summary.failure)?.failure;
    this.#host.report(failure && `${failure.path} could not be read: ${failure.cause}.`);
    return pieces.flatMap((piece, i) => (summaries[i]!.failure ? [] : [[piece, summaries[i]!] as [Piece, Summary]]));
  }
}
