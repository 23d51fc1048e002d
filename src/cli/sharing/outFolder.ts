import * as fs from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { DATA_META, LISTING_NAME } from '../../io/http/address';
import {
  type ListingEntry,
  type ListingFile,
  MAX_LISTING_BYTES,
  parseListing,
  tooLong,
} from '../../io/http/listingFile';
import { liesIn } from '../../io/nodeListing';
import { decodeText } from '../../io/text';
import { causeOf } from '../../model/wording';
import { UsageError } from '../arguments';
import { FileOutput } from '../fileOutput';
import { realPath } from '../paths';
import { RecordingGuard } from '../recordingGuard';
import { DATA_FOLDER } from './entries';

/** Says that a folder holds only copies, which may be replaced. */
const COPIES_MARK = '.tracedrop-copies';

/** The folder that `tracedrop index` fills. It never writes among recordings, or over what it did not write itself. */
export class OutFolder {
  /** Where the recordings are, or will be, from here. */
  readonly dataFolder: string;
  /** Whether they are there already. */
  readonly holdsData: boolean;
  readonly earlier: ListingFile | undefined;
  readonly #path: string;
  readonly #from: string;
  readonly #guard = new RecordingGuard();
  /** Copies are recordings too, but their folder's mark says that they may be replaced. */
  readonly #copies = new Set<string>();
  readonly #output = new FileOutput({
    replace: true,
    guard: (name) => (this.#copies.has(name) ? Promise.resolve() : this.#guard.check(name)),
  });

  constructor(out: string, recordings: string) {
    const isFolder = fs.statSync(recordings).isDirectory();
    this.#path = realPath(out);
    this.#from = realPath(isFolder ? recordings : dirname(resolve(recordings)));
    const data = realPath(join(out, DATA_FOLDER));
    const inPlace = liesIn(this.#path, this.#from);
    this.holdsData = inPlace || data === this.#from;
    this.dataFolder = inPlace ? relative(this.#path, this.#from).replaceAll(sep, '/') : DATA_FOLDER;
    if (isFolder && (liesIn(this.#from, this.#path) || (!this.holdsData && liesIn(this.#from, data))))
      throw new UsageError(
        `${out} lies among the recordings, where Tracedrop never writes. Choose a folder beside them, or one that holds them.`,
      );
    this.earlier = this.#readListing(out);
  }

  /** Throws if writing the page or the copies would replace files that an earlier `tracedrop index` did not write. */
  requireFree(pageNames: readonly string[], copying: boolean): void {
    const isOwnPage = pageNames.length > 0 && this.#read('index.html')?.includes(DATA_META);
    const taken = isOwnPage ? undefined : pageNames.find((name) => fs.existsSync(join(this.#path, name)));
    const data = join(this.#path, DATA_FOLDER);
    const holdsOthers =
      copying && fs.existsSync(data) && fs.readdirSync(data).length > 0 && !fs.existsSync(join(data, COPIES_MARK));
    if (taken || holdsOthers)
      throw new UsageError(
        `${taken ? join(this.#path, taken) : data} exists and will not be replaced. Choose another --out.`,
      );
  }

  #read(name: string): string | undefined {
    return fs.existsSync(join(this.#path, name)) ? decodeText(fs.readFileSync(join(this.#path, name))) : undefined;
  }

  /** Runs `work`. The files that it writes or copies appear together at the end, in order, or not at all. */
  fill(work: () => Promise<void>): Promise<void> {
    return this.#output.fill(work);
  }

  write(name: string, content: string | Uint8Array): Promise<void> {
    return this.#output.write(join(this.#path, name), content);
  }

  remove(name: string): void {
    fs.rmSync(join(this.#path, name), { force: true });
  }

  markCopies(): Promise<void> {
    return this.write(join(DATA_FOLDER, COPIES_MARK), 'Copies made by “tracedrop index”, which may replace them.\n');
  }

  /** Copies a file unless an earlier run has. */
  async copy({ path, size, modified }: ListingEntry): Promise<void> {
    const data = join(this.#path, DATA_FOLDER);
    const [source, target] = [join(this.#from, path), join(data, path)];
    const known = fs.lstatSync(target, { throwIfNoEntry: false });
    if (known?.size === size && Math.abs(known.mtimeMs - modified) < 1) return;
    if (!liesIn(realPath(data), realPath(dirname(target))))
      throw new UsageError(`${dirname(target)} is a link that leads out of ${data}, so nothing is copied there.`);
    this.#copies.add(target);
    await this.#output.copy(target, source, modified);
  }

  #readListing(out: string): ListingFile | undefined {
    const size = fs.statSync(join(this.#path, LISTING_NAME), { throwIfNoEntry: false })?.size;
    try {
      if (size !== undefined && size > MAX_LISTING_BYTES) throw tooLong();
      return size === undefined ? undefined : parseListing(this.#read(LISTING_NAME)!);
    } catch (error) {
      const cause = causeOf(error).split('. ', 1)[0];
      throw new UsageError(
        `${join(out, LISTING_NAME)} will not be replaced, since ${cause}. Remove it, or choose another --out.`,
      );
    }
  }
}
