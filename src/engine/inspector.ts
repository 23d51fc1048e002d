import type { InputFile } from '../io/inputFile';
import { mapConcurrently } from '../model/collections';
import type { ChannelReport, Document } from '../model/document';
import type { RecordingFile } from '../model/recording';
import type { Structure, StructurePage } from '../model/structure';
import type { Entry } from './catalogue';

const STRUCTURES_PER_PAGE = 50_000;
/** More files than this get their sizes from the scan alone. */
const MOST_FILES_TO_MEASURE = 500;

/** Everything about a recording that is fetched only when someone looks: files, bytes, headers and documents. */
export class Inspector {
  readonly #entry: (id: string) => Entry;

  constructor(entry: (id: string) => Entry) {
    this.#entry = entry;
  }

  async files(recording: string): Promise<RecordingFile[]> {
    const { draft, scan, batch } = this.#entry(recording);
    const scanned = scan.results.fileStats();
    const sizeOf = ({ id }: InputFile) => (scanned.get(id) ?? batch.disk.stats.get(id))?.size;
    const unmeasured = draft.files.filter(({ file }) => sizeOf(file) === undefined);
    if (unmeasured.length <= MOST_FILES_TO_MEASURE)
      await mapConcurrently(unmeasured, ({ file }) => batch.disk.size(file).catch(() => undefined));
    return draft.files.map(({ file, ...rest }) => ({ ...rest, path: file.path, size: sizeOf(file) }));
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

  #file(recording: string, path: string): { entry: Entry; file: InputFile } {
    const entry = this.#entry(recording);
    const file = entry.batch.files.find((one) => one.path === path);
    if (!file) throw new Error(`${path} is not among the files that were opened.`);
    return { entry, file };
  }
}
