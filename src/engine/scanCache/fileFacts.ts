import type { FileStat } from '../../io/disk';
import type { InputFile, OpenSource } from '../../io/inputFile';
import { entryOf } from '../../model/collections';
import { contentHash } from '../../parsers/contentId';
import type { Fingerprint } from './store';

export const CONCURRENT_STATS = 64;
const SPOT_BYTES = 1024;
const LARGE_FILE_BYTES = 64 * 1024 * 1024;
const SPOTS = { small: 3, large: 8 };

export function sameStat(a: FileStat | undefined, b: FileStat | undefined): boolean {
  return a !== undefined && a.size === b?.size && a.modified === b.modified;
}

/** Sizes, dates and fingerprints of files, each taken once. Unlike a `Disk`, it holds no file open: there may be 50,000. */
export class FileFacts {
  readonly #stats = new Map<InputFile, Promise<FileStat | undefined>>();
  readonly #fingerprints = new Map<InputFile, Promise<Omit<Fingerprint, 'path'> | undefined>>();
  readonly #openSource: OpenSource;

  constructor(openSource: OpenSource) {
    this.#openSource = openSource;
  }

  /** Undefined if the file cannot be opened. */
  stat(file: InputFile): Promise<FileStat | undefined> {
    return entryOf(this.#stats, file, () =>
      this.#openSource(file.ref).then(
        ({ size, modified }) => ({ size, modified }),
        () => undefined,
      ),
    );
  }

  fingerprint(file: InputFile): Promise<Omit<Fingerprint, 'path'> | undefined> {
    return entryOf(this.#fingerprints, file, () => this.#takeFingerprint(file).catch(() => undefined));
  }

  /** `changed`: gone, or of another size or date. `lookalike`: only the bytes differ, so it is another card. */
  async compare(file: InputFile | undefined, fingerprint: Fingerprint): Promise<'same' | 'changed' | 'lookalike'> {
    if (!file || !sameStat(await this.stat(file), fingerprint)) return 'changed';
    return (await this.fingerprint(file))?.print === fingerprint.print ? 'same' : 'lookalike';
  }

  async #takeFingerprint(file: InputFile): Promise<Omit<Fingerprint, 'path'>> {
    const source = await this.#openSource(file.ref);
    const { size, modified } = source;
    const length = Math.min(size, SPOT_BYTES);
    const count = Math.min(Math.ceil(size / SPOT_BYTES), size < LARGE_FILE_BYTES ? SPOTS.small : SPOTS.large);
    const stride = (size - length) / Math.max(1, count - 1);
    const spots = Array.from({ length: count }, (_, i) => source.read(Math.floor(i * stride), length));
    return { size, modified, print: contentHash(...(await Promise.all(spots))) };
  }
}
