import type { Disk, FileStat } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { mapConcurrently } from '../../model/collections';
import type { ChannelReport, Document } from '../../model/document';
import type { RecordingFile } from '../../model/recording';
import type { Structure, StructurePage } from '../../model/structure';
import type { Entry } from './catalogue';

const STRUCTURES_PER_PAGE = 50_000;
/** More files than this get their sizes from the scan alone. */
const MAX_FILES_TO_MEASURE = 500;

/** Everything about a recording that is fetched only when someone looks: files, bytes, headers and documents. */
export class Inspector {
  readonly #entry: (id: string) => Entry;
  readonly #remeasured = new WeakMap<InputFile, FileStat & { turn: number }>();
  #turns = 0;

  constructor(entry: (id: string) => Entry) {
    this.#entry = entry;
  }

  /** Files that are `growing` are measured again, since following looks only at those in use. */
  async files(recording: string, growing = false): Promise<RecordingFile[]> {
    const { draft, scan, batch } = this.#entry(recording);
    if (growing)
      await this.#remeasure(
        draft.files.map(({ file }) => file),
        batch.disk.anew(),
      );
    const scanned = scan.results.fileStats();
    const sizeOf = (file: InputFile) =>
      [scanned.get(file.id), batch.disk.stats.get(file.id), this.#remeasured.get(file)]
        .filter((stat) => stat !== undefined)
        .sort((a, b) => b.modified - a.modified || b.size - a.size)[0]?.size;
    const unmeasured = draft.files.filter(({ file }) => sizeOf(file) === undefined);
    if (unmeasured.length <= MAX_FILES_TO_MEASURE)
      await mapConcurrently(unmeasured, ({ file }) => batch.disk.size(file).catch(() => undefined));
    return draft.files.map(({ file, ...rest }) => ({ ...rest, path: file.path, size: sizeOf(file) }));
  }

  /** When each file of samples had last been written as it was read, in microseconds since 1970, where that is known. */
  written(recording: string): { path: string; channel?: string; at: number }[] {
    const { draft, scan, batch } = this.#entry(recording);
    const scanned = scan.results.fileStats();
    return draft.files.flatMap(({ file, role, channel }) => {
      const modified = (scanned.get(file.id) ?? batch.disk.stats.get(file.id))?.modified;
      return role === 'samples' && modified ? { path: file.path, channel, at: modified * 1000 } : [];
    });
  }

  async bytes(recording: string, path: string, offset: number, length: number) {
    const { entry, file } = this.#file(recording, path);
    return { size: await entry.batch.disk.size(file), bytes: await entry.batch.disk.read(file, offset, length) };
  }

  structureAt(recording: string, path: string, offset: number): Promise<Structure | undefined> {
    const { entry, file } = this.#file(recording, path);
    return entry.scan.reader.inspect(file, offset);
  }

  structures(recording: string, path: string, from: number): Promise<StructurePage | undefined> {
    const { entry, file } = this.#file(recording, path);
    return entry.scan.reader.structures(file, from, STRUCTURES_PER_PAGE);
  }

  document(recording: string, id: string): Promise<Document> {
    const { draft } = this.#entry(recording);
    const document = draft.documents.find((one) => one.id === id);
    if (!document) throw new Error(`${draft.name} has no document "${id}".`);
    return document.load();
  }

  async channelReport(recording: string, channel: string): Promise<ChannelReport | undefined> {
    return this.#entry(recording)
      .draft.channels.find(({ id }) => id === channel)
      ?.report?.();
  }

  /** Measures some files again, starting with those that were measured longest ago. */
  async #remeasure(files: InputFile[], disk: Disk): Promise<void> {
    const turn = ++this.#turns;
    const turnOf = (file: InputFile) => this.#remeasured.get(file)?.turn ?? 0;
    const due = files.sort((a, b) => turnOf(a) - turnOf(b)).slice(0, MAX_FILES_TO_MEASURE);
    await mapConcurrently(due, async (file) => {
      const stat = await disk.stat(file).catch(() => undefined);
      if (stat) this.#remeasured.set(file, { ...stat, turn });
    });
  }

  #file(recording: string, path: string): { entry: Entry; file: InputFile } {
    const entry = this.#entry(recording);
    const file = entry.batch.files.find((one) => one.path === path);
    if (!file) throw new Error(`${path} is not among the files that were opened.`);
    return { entry, file };
  }
}
