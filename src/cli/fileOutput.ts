import * as fs from 'node:fs';
import { basename, dirname, join, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Output } from '../export/job';
import { plainNodeCause } from '../io/nodeSource';
import { causeOf, counted } from '../model/wording';
import { FAILED, UsageError } from './arguments';
import { identityOf, realPath, temporaryPath } from './paths';
import { type Finished, publish, SAME_FILE } from './publish';
import { complain, print } from './terminal';
import { attempt, quietly, unwritten, writeAll } from './writing';

const NOTHING_KEPT = 'No file was kept.';
const COPY_BYTES = 4 * 1024 * 1024;
const READABLE = 0o644;

/** Whether a name is a link to one of this process's streams, as /dev/stdout is. Replacing it would harm the system. */
function leadsTo(descriptor: number, name: string): boolean {
  const isLink = fs.lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink() ?? false;
  return isLink && identityOf(name) === identityOf(descriptor);
}

export function isStandardOutput(name: string): boolean {
  return name === '-' || attempt(name, () => leadsTo(1, name));
}

function stateOf(name: string): 'free' | 'taken' | 'stream' {
  if (name === '-') return 'stream';
  if (name.endsWith('/') || name.endsWith(sep)) throw new UsageError(`${name} names a folder, not a file.`);
  if (!fs.lstatSync(name, { throwIfNoEntry: false })) return 'free';
  const stat = fs.statSync(name, { throwIfNoEntry: false });
  if (!stat) return 'taken';
  if (stat.isCharacterDevice() || stat.isFIFO() || leadsTo(1, name) || leadsTo(2, name)) return 'stream';
  if (!stat.isFile()) throw new UsageError(`${name} is a ${stat.isDirectory() ? 'folder' : 'device'}, not a file.`);
  return 'taken';
}

/** The same for two names that lead through linked folders to one place. */
function placeOf(name: string): string {
  return name === '-' ? name : attempt(name, () => join(realPath(dirname(name)), basename(name)));
}

interface Part {
  name: string;
  /** A temporary file beside it. */
  path?: string;
  /** Or a pipe or device, which is held open. With neither, it is standard output. */
  descriptor?: number;
}

export interface OutputOptions {
  /** Whether files that exist may be replaced. */
  replace: boolean;
  /** Is asked about each name that exists, and throws for a recording. */
  guard(name: string): Promise<void>;
}

/**
 * The one way in which files are written. Each is written under a temporary name, and all get their own when `fill`
 * ends well, so that what a command writes is whole or absent.
 */
export class FileOutput implements Output {
  bytes = 0;
  readonly #parts = new Map<string, Part>();
  readonly #places = new Set<string>();
  readonly #madeFolders: string[] = [];
  readonly #options: OutputOptions;

  constructor(options: OutputOptions) {
    this.#options = options;
  }

  /** Those begun so far, without pipes and terminals. */
  get files(): string[] {
    return this.#finished.map(({ name }) => name);
  }

  get hasPrinted(): boolean {
    return [...this.#parts.values()].some(({ path, descriptor }) => !path && descriptor === undefined);
  }

  get #finished(): Finished[] {
    return [...this.#parts.values()].flatMap(({ name, path }) => (path ? { name, path } : []));
  }

  /** Throws unless all these files may be written. */
  async check(names: readonly string[]): Promise<void> {
    const taken = names.filter((name) => attempt(name, () => stateOf(name)) === 'taken');
    for (const name of names)
      if (name !== '-' && fs.existsSync(name))
        await this.#options.guard(name).catch((error: unknown) => Promise.reject(unwritten(name, error)));
    if (new Set(names.map(placeOf)).size < names.length) throw new UsageError(SAME_FILE);
    if (taken.length === 0 || this.#options.replace) return;
    const subject =
      taken.length > 1 ? `${taken[0]} and ${counted(taken.length - 1, 'other file')} exist` : `${taken[0]} exists`;
    throw new UsageError(`${subject} already. Add --force to replace ${taken.length > 1 ? 'them' : 'it'}.`);
  }

  /** Keeps what `work` writes if it ends well, and otherwise nothing. Call it within `interruptible`. */
  async fill<Result>(work: () => Promise<Result>): Promise<Result> {
    // Ctrl-C, and a reader that closes standard output, end the process from elsewhere.
    const abandon = (code: number) => {
      this.#discard();
      if (this.files.length === 0) return;
      complain(NOTHING_KEPT);
      if (code === 0) process.exitCode = FAILED;
    };
    process.on('exit', abandon);
    try {
      const result = await work();
      for (const { name, descriptor } of this.#parts.values())
        if (descriptor !== undefined) attempt(name, () => fs.closeSync(descriptor));
      // Something else may have taken a name meanwhile.
      await this.check(this.files);
      publish(this.#finished, this.#options.replace);
      return result;
    } catch (error) {
      this.#discard();
      throw this.files.length === 0 ? error : new UsageError(`${causeOf(error)} ${NOTHING_KEPT}`);
    } finally {
      process.off('exit', abandon);
    }
  }

  async write(name: string, content: Uint8Array | string): Promise<void> {
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    const { path, descriptor } = this.#parts.get(name) ?? (await this.#begin(name));
    // Opening for each write leaves no limit on open files to meet.
    if (path) attempt(name, () => fs.appendFileSync(path, bytes));
    else if (descriptor !== undefined) attempt(name, () => writeAll(descriptor, bytes));
    else await print(Buffer.from(bytes));
    if (path) this.bytes += bytes.length;
    // Lets a Ctrl-C through.
    await setImmediate();
  }

  /** Writes a copy of a file that all may read, with this date. */
  async copy(name: string, source: string, modifiedMs: number): Promise<void> {
    const { path } = await this.#begin(name);
    if (!path) throw new UsageError(`${name} is a pipe or a device, not a file.`);
    try {
      fs.copyFileSync(source, path, fs.constants.COPYFILE_FICLONE_FORCE);
    } catch {
      // The file system cannot share the bytes. Node's own copy could not be stopped by Ctrl-C.
      await this.write(name, '');
      try {
        for await (const chunk of fs.createReadStream(source, { highWaterMark: COPY_BYTES }))
          await this.write(name, chunk as Buffer);
      } catch (error) {
        throw error instanceof UsageError
          ? error
          : new UsageError(`${source} could not be read: ${plainNodeCause(error)}.`);
      }
    }
    attempt(name, () => {
      fs.chmodSync(path, READABLE);
      fs.utimesSync(path, modifiedMs / 1000, modifiedMs / 1000);
    });
  }

  async #begin(name: string): Promise<Part> {
    await this.check([name]);
    const place = placeOf(name);
    if (this.#places.has(place)) throw new UsageError(SAME_FILE);
    this.#places.add(place);
    const part: Part = { name };
    if (!isStandardOutput(name))
      attempt(name, () => {
        if (stateOf(name) === 'stream') return void (part.descriptor = fs.openSync(name, 'a'));
        this.#makeFolder(dirname(name));
        part.path = temporaryPath(dirname(place));
        fs.closeSync(fs.openSync(part.path, 'wx'));
      });
    this.#parts.set(name, part);
    return part;
  }

  #makeFolder(folder: string): void {
    if (fs.existsSync(folder)) return;
    if (dirname(folder) !== folder) this.#makeFolder(dirname(folder));
    fs.mkdirSync(folder, { recursive: true });
    this.#madeFolders.push(folder);
  }

  #discard(): void {
    for (const { path } of this.#finished) quietly(() => fs.rmSync(path, { force: true }));
    for (const folder of this.#madeFolders.toReversed()) quietly(() => fs.rmdirSync(folder));
  }
}
