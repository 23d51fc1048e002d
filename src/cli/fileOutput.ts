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
} from 'node:fs';
import { dirname, join, resolve, sep } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { Output } from '../export/job';
import { codeOf } from '../io/nodeFile';
import { entryOf } from '../model/collections';
import { counted } from '../model/wording';
import { UsageError } from './arguments';
import { print } from './terminal';
import { attempt, writeAll } from './writing';

function statOf(path: string): Stats | undefined {
  return statSync(path, { throwIfNoEntry: false });
}

/** The same for a file under every name that links or letter case give it. What lies in a zip has that of the zip. */
function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev} ${ino}`;
  } catch {
    return dirname(path) === path ? undefined : identityOf(dirname(path));
  }
}

/** Whether a name is a link to one of this process's streams, as /dev/stdout is. Replacing it would harm the system. */
function leadsTo(descriptor: number, name: string): boolean {
  if (!lstatSync(name, { throwIfNoEntry: false })?.isSymbolicLink()) return false;
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  return identityOf(name) === `${dev} ${ino}`;
}

export function isStandardOutput(name: string): boolean {
  return name === '-' || attempt(name, () => leadsTo(1, name));
}

/** Opening for each write leaves no limit on open files to meet. */
function append(path: string, bytes: Uint8Array): void {
  const descriptor = openSync(path, 'a');
  try {
    writeAll(descriptor, bytes);
  } finally {
    closeSync(descriptor);
  }
}

interface Part {
  name: string;
  /** A hidden file beside it. */
  path?: string;
  /** Or a pipe or device, which is held open. With neither, it is standard output. */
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

  get hasPrinted(): boolean {
    return [...this.#parts.values()].some(({ path, descriptor }) => !path && descriptor === undefined);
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
    const { path, descriptor } = attempt(name, () => entryOf(this.#parts, resolve(name), () => this.#begin(name)));
    if (path) attempt(name, () => append(path, bytes));
    else if (descriptor !== undefined) attempt(name, () => writeAll(descriptor, bytes));
    else await print(bytes.slice());
    if (path) this.bytes += bytes.length;
    // Lets a Ctrl-C through.
    await setImmediate();
  }

  commit(): void {
    this.check(this.files);
    for (const { name, path, descriptor } of this.#parts.values())
      if (path) attempt(name, () => this.#publish(path, name));
      else if (descriptor !== undefined) attempt(name, () => closeSync(descriptor));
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
    if (name === '-') return 'stream';
    if (name.endsWith('/') || name.endsWith(sep)) throw new UsageError(`${name} names a folder, not a file.`);
    if (!lstatSync(name, { throwIfNoEntry: false })) return 'free';
    const stat = statOf(name);
    if (!stat) return 'taken';
    if ((this.#own ??= new Set(this.#ownPaths.map(identityOf))).has(identityOf(name)))
      throw new UsageError(`${name} is one of the recording's own files, which are never overwritten.`);
    if (stat.isCharacterDevice() || stat.isFIFO() || leadsTo(1, name) || leadsTo(2, name)) return 'stream';
    if (!stat.isFile()) throw new UsageError(`${name} is a ${stat.isDirectory() ? 'folder' : 'device'}, not a file.`);
    return 'taken';
  }

  #begin(name: string): Part {
    this.check([name]);
    if (isStandardOutput(name)) return { name };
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
