import type { Skipped } from '../../model/recording';
import type { RecordingDraft } from '../../parsers/format';
import type { Catalogue, Entry } from './catalogue';
import { lostFilesOf } from './lostFiles';

/** Keeps track of the skipped files that each open recording has lost. */
export class Losses {
  /** Clearing the list of skipped files does not make a recording whole. */
  #kept: Skipped[] = [];
  #known = { key: '', files: new Map<RecordingDraft, Skipped[]>() };
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  byRecording(): ReadonlyMap<RecordingDraft, Skipped[]> {
    const series = this.#catalogue.entries().filter(({ scan }) => scan.format.writesSeries);
    const skipped = series.length > 0 ? [...this.#catalogue.skipped, ...this.#kept] : [];
    const key = `${series.map(({ revision }) => revision).join()} ${skipped.length}`;
    const drafts = series.map(({ draft }) => draft);
    if (key !== this.#known.key) this.#known = { key, files: lostFilesOf(drafts, skipped) };
    return this.#known.files;
  }

  /** Call it before the list of skipped files is cleared. */
  keep(): void {
    this.#kept = [...this.byRecording().values()].flat();
  }

  /** Call it before a recording is closed. */
  release({ draft }: Entry): void {
    const lost = new Set(this.byRecording().get(draft));
    this.#kept = this.#kept.filter((file) => !lost.has(file));
  }
}
