import type { Format } from '../../parsers/format';
import { type Failure, failureOf } from '../pool/jobs';
import type { SampleStore } from '../read/sampleStore';
import { Timeline } from '../runs/timeline';
import { trimOverlaps } from './trimOverlaps';

/** A scan's tracks: as they were when it was last exact, and otherwise as far as they are read. */
export class ScanTimelines {
  #provisional: Map<string, Timeline> | undefined;
  #exact = new Map<string, { scanned: Timeline; trimmed: Timeline }>();
  readonly #format: Format;
  readonly #store: SampleStore;
  readonly #gather: () => Map<string, Timeline>;

  constructor(format: Format, store: SampleStore, gather: () => Map<string, Timeline>) {
    this.#format = format;
    this.#store = store;
    this.#gather = gather;
  }

  of(track: string): Timeline {
    return this.#exact.get(track)?.trimmed ?? this.#asRead().get(track) ?? new Timeline(track, this.#format, []);
  }

  isExact(track: string): boolean {
    return this.#exact.has(track);
  }

  tracks(which: 'exact' | 'read'): string[] {
    return [...(which === 'exact' ? this.#exact : this.#asRead()).keys()];
  }

  takeAsExact(timeline: Timeline): void {
    this.#exact.set(timeline.track, { scanned: timeline, trimmed: timeline });
  }

  /** Call it when the results have changed. */
  outdate(): void {
    this.#provisional = undefined;
  }

  /** Takes what is read as exact, once its overlaps are trimmed. */
  async settle(onFailure: (failure: Failure) => void): Promise<void> {
    const exact = new Map<string, { scanned: Timeline; trimmed: Timeline }>();
    for (const [track, scanned] of this.#asRead()) {
      const known = this.#exact.get(track);
      const same = known && sameTables(known.scanned, scanned);
      exact.set(track, same ? known : { scanned, trimmed: await this.#trim(scanned, onFailure) });
    }
    this.#exact = exact;
  }

  async #trim(timeline: Timeline, onFailure: (failure: Failure) => void): Promise<Timeline> {
    if (this.#format.rowOrder === 'stored') return timeline;
    try {
      return await trimOverlaps(timeline, this.#store);
    } catch (error) {
      const failure = failureOf(error, timeline.parts[0]!.source.range);
      onFailure({ ...failure, cause: 'reading it again failed, so time that is covered twice stays so' });
      return timeline;
    }
  }

  #asRead(): Map<string, Timeline> {
    return (this.#provisional ??= this.#gather());
  }
}

function sameTables(a: Timeline, b: Timeline): boolean {
  return a.parts.length === b.parts.length && a.parts.every((part, i) => part.table === b.parts[i]!.table);
}
