import { randomBytes } from 'node:crypto';
import {
  closeSync,
  fstatSync,
  linkSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  rmSync,
  type Stats,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Output } from '../export/job';
import { plainNodeCause } from '../io/nodeSource';
import { entryOf } from '../model/collections';
import { counted } from '../model/wording';
import { UsageError } from './arguments';

const WRITE_CAUSES: Record<string, string> = {
  EACCES: 'permission to write there was denied',
  EPERM: 'permission to write there was denied',
  EROFS: 'the disk is read-only',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is larger than this disk allows',
  EIO: 'the disk reported a write error',
  EEXIST: 'part of its path is not a folder',
  ENAMETOOLONG: 'its name is too long',
};

function codeOf(error: unknown): string {
  return error instanceof Error && 'code' in error ? String(error.code) : '';
}

function attempt<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof UsageError) throw error;
    throw new UsageError(`${name} could not be written: ${WRITE_CAUSES[codeOf(error)] ?? plainNodeCause(error)}.`);
  }
}

function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

/** The same for a file under every name that links or letter case give it. */
function identityOf(path: string): string | undefined {
  const stat = statSync(path, { bigint: true, throwIfNoEntry: false });
  return stat && `${stat.dev} ${stat.ino}`;
}

interface Part {
  name: string;
  /** A hidden file beside it; none for a pipe or terminal, which is written as it is and held open. */
  path?: string;
  descriptor?: number;
}

/** Writes each file under a hidden name. All get their own at `commit`, so that an export is whole or absent. */
export class FileOutput implements Output {
  bytes = 0;
  readonly #parts = new Map<string, Part>();
  readonly #madeFolders: string[] = [];
  readonly #force: boolean;
  readonly #ownPaths: readonly string[];
  #own: Set<string | undefined> | undefined;

  /** `ownPaths` are the recording's files, which not even `force` replaces. */
  constructor(force: boolean, ownPaths: readonly string[]) {
    this.#force = force;
    this.#ownPaths = ownPaths;
  }

  /** Those begun so far, without pipes and terminals. */
  get files(): string[] {
    return [...this.#parts.values()].filter(({ path }) => path).map(({ name }) => name);
  }

  /** Throws unless all these files may be written. */
  check(names: readonly string[]): void {
    const taken = names.filter((name) => attempt(name, () => this.#stateOf(name)) === 'taken');
    if (new Set(names.map((name) => resolve(name))).size < names.length)
      throw new UsageError('Two outputs are to go to the same file.');
    if (taken.length === 0 || this.#force) return;
    const subject =
      taken.length > 1 ? `${taken[0]} and ${counted(taken.length - 1, 'other file')} exist` : `${taken[0]} exists`;
    throw new UsageError(`${subject} already. Add --force to replace ${taken.length > 1 ? 'them' : 'it'}.`);
  }

  async write(name: string, bytes: Uint8Array): Promise<void> {
    attempt(name, () => {
      const part = entryOf(this.#parts, resolve(name), () => this.#begin(name));
      // Opening for each write leaves no limit on open files to meet.
      const descriptor = part.descriptor ?? openSync(part.path!, 'a');
      try {
        for (let at = 0; at < bytes.length; ) at += writeSync(descriptor, bytes, at);
      } finally {
        if (part.path) closeSync(descriptor);
      }
    });
    this.bytes += bytes.length;
    // Lets a Ctrl-C through.
    await setImmediate();
  }

  commit(): void {
    this.check(this.files);
    for (const { name, path, descriptor } of this.#parts.values())
      attempt(name, () => (path ? this.#publish(path, name) : closeSync(descriptor!)));
    this.#madeFolders.length = 0;
  }

  /** Removes all that has no final name yet. */
  discard(): void {
    const quietly = (remove: () => void) => {
      try {
        remove();
      } catch {
        // A disk that is gone, or a folder that others have put files in.
      }
    };
    for (const { path } of this.#parts.values()) if (path) quietly(() => rmSync(path, { force: true }));
    for (const folder of this.#madeFolders.toReversed()) quietly(() => rmdirSync(folder));
  }

  #stateOf(name: string): 'free' | 'taken' | 'stream' {
    if (!lstatSync(name, { throwIfNoEntry: false })) return 'free';
    const stat = statOf(name);
    if (!stat) return 'taken';
    if ((this.#own ??= new Set(this.#ownPaths.map(identityOf))).has(identityOf(name)))
      throw new UsageError(`${name} is one of the recording's own files, which are never overwritten.`);
    // Replacing /dev/stdout would take the link away from the system.
    if (lstatSync(name).isSymbolicLink() && [1, 2].some((descriptor) => fstatSync(descriptor).ino === stat.ino))
      return 'stream';
    if (stat.isCharacterDevice() || stat.isFIFO()) return 'stream';
    if (!stat.isFile()) throw new UsageError(`${name} is a ${stat.isDirectory() ? 'folder' : 'device'}, not a file.`);
    return 'taken';
  }

  #begin(name: string): Part {
    this.check([name]);
    if (this.#stateOf(name) === 'stream') return { name, descriptor: openSync(name, 'a') };
    this.#makeFolder(dirname(name));
    const path = join(dirname(name), `.tracedrop-${randomBytes(6).toString('hex')}.part`);
    closeSync(openSync(path, 'wx'));
    return { name, path };
  }

  #makeFolder(folder: string): void {
    if (statOf(folder)) return;
    if (dirname(folder) !== folder) this.#makeFolder(dirname(folder));
    mkdirSync(folder, { recursive: true });
    this.#madeFolders.push(folder);
  }

  #publish(path: string, name: string): void {
    if (!this.#force)
      try {
        // Unlike a rename, this fails if the name was taken a moment ago.
        linkSync(path, name);
        return rmSync(path);
      } catch (error) {
        // Some file systems have no links.
        if (codeOf(error) === 'EEXIST') this.check([name]);
      }
    renameSync(path, name);
  }
}
