import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { mapConcurrently, sumOf } from '../../model/collections';
import { MINUTE_US } from '../../model/time';
import type { Piece, PlanRequest, Reader, ScanView } from '../format';
import { describeStation } from './describe';
import { inspectAt } from './inspect';
import type { Notes, Params, StreamNotes } from './notes';
import { appendStreams, type FileNotes, type FilePlan, gatherFile, planFile } from './pieces';
import { listRecords } from './recordTable';
import { withHindsight } from './secondPass';
import { adoptUnreadFiles, groupStations } from './stations';

/** With more data than this, a timing quality for every record would take more memory than the samples' summary. */
const MAX_BYTES_WITH_EVERY_TIMING = 128 * 1024 * 1024;

/** All files of a drop, since any of them may hold any station. */
export class MiniseedReader implements Reader<Params, Notes> {
  readonly #files: readonly InputFile[];
  readonly #sampled: ReadonlyMap<InputFile, StreamNotes[]>;
  readonly #disk: Disk;
  readonly #wholeFiles = new WeakMap<FilePlan, FileNotes>();
  #plans: FilePlan[] = [];
  #params: Params = { timingStepUs: 0 };

  constructor(files: readonly InputFile[], sampled: ReadonlyMap<InputFile, StreamNotes[]>, disk: Disk) {
    this.#files = files;
    this.#sampled = sampled;
    this.#disk = disk;
  }

  async plan(request: PlanRequest<Params, Notes>): Promise<Piece<Params>[]> {
    const sizes = await mapConcurrently(this.#files, (file) => this.#disk.size(file).catch(() => Infinity));
    const totalBytes = sumOf(sizes, (size) => (Number.isFinite(size) ? size : 0));
    const partBytes = request.partBytes(totalBytes);
    const params = { timingStepUs: totalBytes > MAX_BYTES_WITH_EVERY_TIMING ? MINUTE_US : 0 };
    this.#params = params;
    const plans = this.#files.map((file, i) => planFile(file, sizes[i]!, partBytes, params, request));
    this.#plans = withHindsight(plans, request);
    return this.#plans.flatMap(({ pieces }) => pieces);
  }

  describe(scan: ScanView<Params, Notes>) {
    const files = this.#plans.map((plan) => this.#notesOn(plan, scan));
    const { stations, skipped } = groupStations(files);
    if (scan.complete) adoptUnreadFiles(stations, files);
    return { recordings: stations.map((station) => describeStation(station, this.#params, this.#disk)), skipped };
  }

  inspect(file: InputFile, offset: number) {
    return inspectAt(file, offset, this.#disk);
  }

  structures(file: InputFile, from: number, limit: number) {
    return listRecords(file, from, limit, this.#disk);
  }

  #notesOn(plan: FilePlan, scan: ScanView<Params, Notes>): FileNotes {
    const notes = this.#wholeFiles.get(plan) ?? gatherFile(plan, scan);
    if (notes.whole) {
      this.#wholeFiles.set(plan, notes);
      return notes;
    }
    const streams = new Map<string, StreamNotes>();
    appendStreams(streams, [...notes.streams, ...(this.#sampled.get(plan.file) ?? [])]);
    return { ...notes, streams: [...streams.values()] };
  }
}
