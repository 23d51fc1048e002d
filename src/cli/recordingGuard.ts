import { accessSync, constants, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type { Engine } from '../engine/engine';
import { outermost } from '../io/inputFile';
import { entryOf } from '../model/collections';
import type { Format } from '../parsers/format';
import { UsageError } from './arguments';
import { identityOf, realPath } from './paths';
import { formatByContent, formatsByName } from './recognise';

const ARCHIVE = /\.(zip|tar|tgz|gz|bz2|xz|zst|7z|rar)$/i;
/** As macOS and the BSDs name the character devices that are disks. */
const RAW_DISK = /^\/dev\/(r?disk|a?da|mmcsd)\d/;

const OWN = "is one of the recording's own files, which are never overwritten.";
const OPENED =
  'belongs to a recording in what was opened, and recordings are never overwritten. If it is an earlier export, remove it or write elsewhere.';

/** Keeps output off recordings: those that were opened, under whatever name, and any other that shows itself as one. */
export class RecordingGuard {
  /** Why each path that was opened must stay. */
  readonly #opened = new Map<string, string>();
  /** The same by identity. Made when first needed, since a card can hold 50,000 files. */
  #identities: Map<string | undefined, string> | undefined;
  readonly #folders = new Map<string, Promise<Map<string, Format>>>();

  /** Protects all files that a format took. `ownPaths` are those of the recording that is exported, as it lists them. */
  protect(engine: Engine, ownPaths: ReadonlySet<string> = new Set()): this {
    for (const { path, ref } of engine.hosted.batches.flatMap(({ files }) => files)) {
      const whole = outermost(ref);
      if (whole.kind === 'path' && this.#opened.get(whole.path) !== OWN)
        this.#opened.set(whole.path, ownPaths.has(path) ? OWN : OPENED);
    }
    this.#identities = undefined;
    return this;
  }

  /**
   * Throws if what exists under this name is part of a recording. Outside what was opened, a file of the format that
   * is being `written` passes, since nothing tells it from an earlier export.
   */
  async check(name: string, written?: string): Promise<void> {
    const refusal = await this.#refusal(name, written);
    if (refusal) throw new UsageError(`${name} ${refusal}`);
  }

  async #refusal(name: string, written: string | undefined): Promise<string | undefined> {
    this.#identities ??= new Map(Array.from(this.#opened, ([path, why]) => [identityOf(path), why]));
    const opened = this.#identities.get(identityOf(name));
    if (opened) return opened;
    const stat = statSync(name);
    if (stat.isCharacterDevice() && RAW_DISK.test(realPath(name))) return 'is a disk, which is never written to.';
    if (!stat.isFile()) return undefined;

    const path = realPath(name);
    if (stat.size > 0 && ARCHIVE.test(path))
      return 'is an archive that may hold recordings, so it is never overwritten.';
    // What cannot be read cannot be told from a recording.
    accessSync(path, constants.R_OK);
    const claimed = await entryOf(this.#folders, dirname(path), () => formatsByName(dirname(path)));
    const format = claimed.get(basename(path)) ?? (await formatByContent(basename(path), { kind: 'path', path }));
    if (typeof format === 'string' || format.id === written) return undefined;
    return `belongs to a ${format.title} recording, and recordings are never overwritten.`;
  }
}
