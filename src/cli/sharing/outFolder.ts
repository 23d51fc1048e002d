import * as fs from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { DATA_META, LISTING_NAME } from '../../io/http/address';
import {
  type ListingEntry,
  type ListingFile,
  MOST_LISTING_BYTES,
  parseListing,
  tooLong,
} from '../../io/http/listingFile';
import { liesIn } from '../../io/nodeListing';
import { decodeText } from '../../io/text';
import { causeOf } from '../../model/wording';
import { UsageError } from '../arguments';
import { DATA_FOLDER } from './entries';

/** Says that a folder holds only copies, which may be replaced. */
const COPIES_MARK = '.tracedrop-copies';
const READABLE = 0o644;

/** The path with its links resolved, as far as it exists. */
function realPath(path: string): string {
  const full = resolve(path);
  return fs.existsSync(full) || dirname(full) === full
    ? fs.realpathSync(full)
    : join(realPath(dirname(full)), basename(full));
}

/** The folder that `tracedrop index` fills. It never writes among recordings, or over what it did not write itself. */
export class OutFolder {
  /** Where the recordings are, or will be, from here. */
  readonly dataFolder: string;
  /** Whether they are there already. */
  readonly holdsData: boolean;
  readonly earlier: ListingFile | undefined;
  readonly #path: string;
  readonly #from: string;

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

  /** Throws unless the page's files, and the copies, are absent or of an earlier run's making. */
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

  /** A reader sees the old file or the new one, never a part. */
  write(name: string, content: string | Uint8Array): void {
    const path = join(this.#path, name);
    fs.mkdirSync(dirname(path), { recursive: true });
    fs.rmSync(`${path}.part`, { force: true });
    fs.writeFileSync(`${path}.part`, content);
    fs.renameSync(`${path}.part`, path);
  }

  remove(name: string): void {
    fs.rmSync(join(this.#path, name), { force: true });
  }

  /** Copies a file unless an earlier run has. */
  copy({ path, size, modified }: ListingEntry): void {
    const target = join(this.#path, DATA_FOLDER, path);
    const mark = join(DATA_FOLDER, COPIES_MARK);
    if (!fs.existsSync(join(this.#path, mark)))
      this.write(mark, 'Copies made by “tracedrop index”, which may replace them.\n');
    const known = fs.lstatSync(target, { throwIfNoEntry: false });
    if (known?.size === size && Math.abs(known.mtimeMs - modified) < 1) return;
    fs.mkdirSync(dirname(target), { recursive: true });
    // Writing into a link would change the file that it leads to.
    fs.rmSync(target, { force: true });
    fs.copyFileSync(join(this.#from, path), target, fs.constants.COPYFILE_FICLONE);
    fs.chmodSync(target, READABLE);
    fs.utimesSync(target, modified / 1000, modified / 1000);
  }

  #readListing(out: string): ListingFile | undefined {
    const size = fs.statSync(join(this.#path, LISTING_NAME), { throwIfNoEntry: false })?.size;
    try {
      if (size !== undefined && size > MOST_LISTING_BYTES) throw tooLong();
      return size === undefined ? undefined : parseListing(this.#read(LISTING_NAME)!);
    } catch (error) {
      const cause = causeOf(error).split('. ', 1)[0];
      throw new UsageError(
        `${join(out, LISTING_NAME)} will not be replaced, since ${cause}. Remove it, or choose another --out.`,
      );
    }
  }
}
