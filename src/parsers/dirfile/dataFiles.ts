import type { Disk } from '../../io/disk';
import type { InputFile, ZipMember } from '../../io/inputFile';
import { entryOf } from '../../model/collections';
import type { FindingKind } from '../../model/finding';
import { causeOf } from '../../model/wording';
import { ENDINGS, type Scheme, type Store } from './encodings/store';
import { readZipDirectory, type ZipDirectory } from './encodings/zipDirectory';
import type { FileIndex } from './fileIndex';
import { LITTLE_ENDIAN } from './sampleTypes';
import type { Entry, Fault, Specification } from './syntax/specification';
import { quoted } from './syntax/tokens';

const SCHEMES = Object.keys(ENDINGS) as Scheme[];

interface Found {
  file: InputFile;
  scheme: Scheme;
  member?: ZipMember;
}

/** The files that a specification names, found from the list of files and the directories of zip archives. */
export class DataFiles {
  readonly stores = new Map<Entry, Store>();
  readonly tables = new Map<Entry, InputFile>();
  /** Every file of samples by id, whether or not it can be read. */
  readonly samples = new Map<number, InputFile>();
  readonly faults: Fault[] = [];
  readonly #archives = new Map<InputFile, Promise<ZipDirectory | undefined>>();
  readonly #index: FileIndex;
  readonly #disk: Disk;

  private constructor(index: FileIndex, disk: Disk) {
    this.#index = index;
    this.#disk = disk;
  }

  static async find(spec: Specification, index: FileIndex, disk: Disk): Promise<DataFiles> {
    const files = new DataFiles(index, disk);
    for (const entry of spec.entries.values()) {
      if (entry.type === 'RAW') await files.#findSamples(entry);
      if (entry.type === 'LINTERP') files.#findTable(entry);
    }
    // The file of a broken line still belongs here, and is needed as soon as the line is mended.
    for (const { written, line } of spec.broken.values())
      for (const file of filesNamed(index, line.file, written))
        if (!spec.fragments.has(file)) files.samples.set(file.id, file);
    return files;
  }

  #findTable(entry: Entry): void {
    const file = this.#index.named(entry.line.file, entry.tablePath!);
    if (file) this.tables.set(entry, file);
    else
      this.#drop(
        entry,
        'missing-file',
        `its table ${quoted(entry.tablePath!)} is not among the files that were opened`,
      );
  }

  async #findSamples(entry: Entry): Promise<void> {
    const declared = entry.storage.encoding?.scheme;
    const known = SCHEMES.find((scheme) => scheme === declared);
    let found: Found | undefined;
    for (const scheme of known ? [known, ...SCHEMES] : SCHEMES) if ((found = await this.#look(entry, scheme))) break;
    if (found) this.samples.set(found.file.id, found.file);

    const unsupported = (scheme: string) =>
      this.#drop(
        entry,
        'unsupported',
        `its encoding, ${scheme}, cannot be read. Tracedrop cannot judge the field, which may well be sound`,
      );
    if (declared !== undefined && !known) return unsupported(declared);
    if (!found && (await this.#hasLostMembers(entry))) return;
    if (!found) return this.#drop(entry, 'missing-file', `${absentFile(entry, known)} is absent`);
    const { file, scheme, member } = found;
    if (scheme === 'slim') return unsupported(scheme);
    if (known && scheme !== known)
      this.#fault(
        entry,
        'header',
        `the encoding is declared as ${known}, but only ${file.name} is there, so that is read`,
      );
    const order = scheme === 'text' ? LITTLE_ENDIAN : entry.storage.order;
    this.stores.set(entry, { fileId: file.id, scheme, member, type: entry.sampleType!, order });
  }

  async #look(entry: Entry, scheme: Scheme): Promise<Found | undefined> {
    const { line, written } = entry;
    for (const ending of ENDINGS[scheme]) {
      const file = this.#index.beside(line.file, written + ending);
      if (file) return { file, scheme };
    }
    const file = scheme === 'zzip' ? this.#index.named(line.file, archiveName(entry)) : undefined;
    if (!file) return undefined;
    this.samples.set(file.id, file);
    const member = (await entryOf(this.#archives, file, () => this.#list(file, entry)))?.members.get(written);
    return member && { file, scheme, member };
  }

  /** Whether the archive that may hold a field is cut or could not be read, which has a finding of its own. */
  async #hasLostMembers(entry: Entry): Promise<boolean> {
    const file = this.#index.named(entry.line.file, archiveName(entry));
    return file !== undefined && ((await this.#archives.get(file))?.cut ?? true);
  }

  async #list(file: InputFile, { line }: Entry): Promise<ZipDirectory | undefined> {
    try {
      const directory = await readZipDirectory(file, this.#disk);
      const problem = `the copy is incomplete: ${file.name} has lost the directory at its end, so only the members before the cut are read`;
      if (directory.cut) this.faults.push({ kind: 'truncated', line, problem, incompleteCopy: true });
      return directory;
    } catch (error) {
      this.faults.push({ kind: 'unreadable', line, problem: `${file.name} could not be read: ${causeOf(error)}` });
      return undefined;
    }
  }

  #drop(entry: Entry, kind: FindingKind, why: string): void {
    this.#fault(entry, kind, `${quoted(entry.code)} is left out, since ${why}`);
  }

  #fault({ line, code }: Entry, kind: FindingKind, problem: string): void {
    this.faults.push({ kind, line, code, problem });
  }
}

/** The files beside a fragment that could hold the RAW field of this name. */
export function filesNamed(index: FileIndex, fragment: InputFile, name: string): InputFile[] {
  return SCHEMES.flatMap((scheme) => ENDINGS[scheme].flatMap((ending) => index.beside(fragment, name + ending) ?? []));
}

function archiveName({ storage: { encoding } }: Entry): string {
  return `${(encoding?.scheme.startsWith('zz') && encoding.datum) || 'raw'}.zip`;
}

function absentFile(entry: Entry, scheme: Scheme = 'none'): string {
  if (scheme === 'zzip') return `its member of ${quoted(archiveName(entry))}`;
  return `its file ${quoted(entry.written + ENDINGS[scheme][0])}`;
}
