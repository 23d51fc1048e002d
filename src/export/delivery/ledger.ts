import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { tryJson } from '../../model/json';
import { tryParse } from '../../model/schema';
import { causeOf, compareText } from '../../model/wording';
import { stationXmlDocument } from '../stationXml/stationXml';
import { bytesOf, type DeliveryFolder, type Hash, readText, saveText, WORK_FOLDER } from './folder';
import {
  CHECKSUM_FILE,
  checksumText,
  type DayFile,
  type Entry,
  FilesSchema,
  MANIFEST_FILE,
  type Manifest,
  manifestText,
  parseManifest,
  STATION_FILE,
} from './manifest';
import type { Problem } from './problems';

const journalPage = (number: number) => `${WORK_FOLDER}/${number}.json`;

/**
 * What a folder holds. The manifest is too large to be rewritten for each file, so changes go to a journal, a page for
 * each few files, and always before the files themselves change. After a kill only the last page is in doubt.
 */
export class Ledger {
  readonly files = new Map<string, DayFile>();
  entries: Entry[] = [];
  omitted: Problem[] = [];
  #pages = 0;

  constructor(
    readonly folder: DeliveryFolder,
    readonly newHash: () => Hash = () => sha256.create(),
  ) {}

  /** It writes nothing, and throws if the folder has files under our names that are not ours. */
  async load(): Promise<void> {
    const text = await readText(this.folder, MANIFEST_FILE);
    if (text === undefined) {
      for (const name of [STATION_FILE, CHECKSUM_FILE])
        if (await this.folder.size(name))
          throw new Error(
            `The folder has a ${name}, but no ${MANIFEST_FILE}. Move that file away, or choose another folder.`,
          );
      return;
    }
    const manifest = manifestIn(text);
    this.entries = manifest.recordings;
    this.#apply(manifest.files);
    let last: DayFile[] = [];
    for (let number = 0; ; number++) {
      const page = tryParse(FilesSchema, tryJson((await readText(this.folder, journalPage(number))) ?? ''));
      if (!page) break;
      this.#apply(last);
      last = page;
    }
    for (const file of last) if (await this.isOnDisk(file)) this.#apply([file]);
  }

  hashOf(text: string): string {
    const hash = this.newHash();
    hash.update(new TextEncoder().encode(text));
    return bytesToHex(hash.digest());
  }

  /** Whether the folder holds exactly this. */
  async isOnDisk({ path, bytes, sha256: expected }: DayFile, signal?: AbortSignal): Promise<boolean> {
    const size = await this.folder.size(path);
    if (!size || size !== bytes) return !size && bytes === 0;
    const hash = this.newHash();
    for await (const chunk of bytesOf(this.folder, path, 0, size)) {
      signal?.throwIfAborted();
      hash.update(chunk);
    }
    return bytesToHex(hash.digest()) === expected;
  }

  /** Gives the files that were written aside their names, and removes those without parts. Those that are `same` stay untouched. */
  async commit(files: readonly DayFile[], same: ReadonlySet<DayFile>): Promise<void> {
    if (files.length > 0) await saveText(this.folder, journalPage(this.#pages++), JSON.stringify(files));
    for (const file of files) {
      if (file.parts.length === 0) await this.folder.remove(file.path);
      else if (!same.has(file)) await this.folder.keep(file.path);
      this.#apply([file]);
    }
    await this.folder.discard();
  }

  /** Folds the journal into the manifest. Only a finished delivery has checksums, so that a part cannot pass for the whole. */
  async save(finished: boolean): Promise<Manifest> {
    const { folder, entries, omitted } = this;
    const files = [...this.files.values()].sort((a, b) => compareText(a.path, b.path));
    const manifest = { finished, omitted, recordings: entries, files };
    const texts = new Map([[MANIFEST_FILE, manifestText(manifest)]]);
    const stationXml = finished ? stationXmlDocument(entries.flatMap(({ stations }) => stations)) : undefined;
    await folder.remove(CHECKSUM_FILE);
    if (stationXml) texts.set(STATION_FILE, stationXml);
    else if (finished) await folder.remove(STATION_FILE);
    for (const [name, text] of [...texts].reverse()) await saveText(folder, name, text);
    // Without its first page the rest counts for nothing, should a kill come in between.
    await folder.remove(journalPage(0));
    this.#pages = 0;
    const others = Array.from(texts, ([path, text]) => ({ path, sha256: this.hashOf(text) }));
    if (finished) await saveText(folder, CHECKSUM_FILE, checksumText([...files, ...others]));
    await folder.remove(WORK_FOLDER);
    return manifest;
  }

  #apply(files: readonly DayFile[]): void {
    for (const file of files)
      if (file.parts.length > 0) this.files.set(file.path, file);
      else this.files.delete(file.path);
  }
}

function manifestIn(text: string): Manifest {
  try {
    return parseManifest(text);
  } catch (error) {
    throw new Error(`The folder's ${MANIFEST_FILE} could not be loaded: ${causeOf(error)}. Choose another folder.`, {
      cause: error,
    });
  }
}
