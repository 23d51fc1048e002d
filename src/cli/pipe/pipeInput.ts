import * as fs from 'node:fs';
import { Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { basename } from 'node:path';
import type { Readable } from 'node:stream';
import { isatty } from 'node:tty';
import type { FileRef, Listing } from '../../io/inputFile';
import { plainNodeCause } from '../../io/nodeSource';
import { PipeSource } from '../../io/pipeSource';
import { plainBytes } from '../../model/wording';
import type { Format } from '../../parsers/format';
import { UsageError } from '../arguments';
import { interruptible } from '../interrupts';
import { identityOf, temporaryPath } from '../paths';
import { formatByContent } from '../recognise';
import { complain, ProgressLine } from '../terminal';
import { attempt, quietly, writeAll } from '../writing';

const STANDARD_INPUT = '/dev/stdin';
/** Unlike /tmp, it is not kept in memory. */
const LARGE_TEMPORARIES = '/var/tmp';

/** The path to open. Standard input that comes from a file or a disk is read as one. */
export function inputPath(path: string): string {
  return path === '-' ? STANDARD_INPUT : path;
}

export function isPipe(path: string): boolean {
  if (inputPath(path) === STANDARD_INPUT && isatty(0))
    throw new UsageError(`${path} is standard input, and nothing is piped into it.`);
  if (path === '-' && !fs.existsSync(STANDARD_INPUT)) return true;
  try {
    const stat = fs.statSync(inputPath(path));
    return stat.isFIFO() || stat.isSocket();
  } catch {
    // Listing it says why.
    return false;
  }
}

function streamOf(path: string): Readable {
  if (path === '-' || identityOf(path) === identityOf(0)) return process.stdin;
  // A file stream that waits for a silent writer keeps the process from ending, but only Linux tells a socket of a FIFO's end.
  if (process.platform !== 'linux') return fs.createReadStream(path);
  return new Socket({ fd: fs.openSync(path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK), writable: false });
}

/** A recording that comes through a pipe, whose first bytes have been read. */
export class PipeInput {
  readonly name: string;

  constructor(
    readonly path: string,
    readonly source: PipeSource,
  ) {
    this.name = basename(inputPath(path));
  }

  /** As a file of its first bytes, which are all if the source has ended. */
  get head(): Listing {
    return this.#listingOf({ kind: 'memory', bytes: this.source.head });
  }

  /** Throws unless the first bytes show one. */
  async format(): Promise<Format> {
    const format = await formatByContent(this.name, this.head.files[0]!.ref);
    if (typeof format !== 'string') return format;
    throw new UsageError(`${this.path} holds no recording.`, [`  ${this.name}: ${format}`]);
  }

  /** Hands `work` all of it as a file: in memory if it is small, and otherwise as a copy that is removed afterwards. */
  async withWhole(work: (listing: Listing) => Promise<void>): Promise<void> {
    if (this.source.ended) return work(this.head);
    // What is no recording is not worth a copy.
    await this.format();
    const folder = !process.env.TMPDIR && fs.existsSync(LARGE_TEMPORARIES) ? LARGE_TEMPORARIES : tmpdir();
    complain(
      `This needs more than one pass, so all of the pipe is copied to a temporary file in ${folder}. TMPDIR chooses another folder.`,
    );
    const path = temporaryPath(folder);
    const remove = () => quietly(() => fs.rmSync(path, { force: true }));
    process.on('exit', remove);
    await interruptible('The command', async () => {
      await this.#copyTo(path, `The copy in ${folder}`);
      await work(this.#listingOf({ kind: 'path', path }));
    }).finally(() => {
      remove();
      process.off('exit', remove);
    });
  }

  async #copyTo(path: string, subject: string): Promise<void> {
    const descriptor = attempt(subject, () => fs.openSync(path, 'wx', 0o600));
    const progress = new ProgressLine();
    let bytes = 0;
    try {
      for await (const chunk of this.source.everything()) {
        attempt(subject, () => writeAll(descriptor, chunk));
        bytes += chunk.length;
        progress.update(() => `Copying, ${plainBytes(bytes)} so far`);
      }
    } finally {
      progress.clear();
      fs.closeSync(descriptor);
    }
  }

  #listingOf(ref: FileRef): Listing {
    return { files: [{ path: `pipe/${this.name}`, ref }], skipped: [] };
  }
}

/** Opens a pipe for `work`. What that leaves unread is not waited for. */
export async function withPipe(path: string, work: (pipe: PipeInput) => Promise<void>): Promise<void> {
  let stream: Readable | undefined;
  const open = async () => PipeSource.open((stream = streamOf(path)));
  try {
    const source = await open().catch((error: unknown) => {
      throw new UsageError(`${path} cannot be opened: ${plainNodeCause(error)}.`);
    });
    await work(new PipeInput(path, source));
  } finally {
    stream?.destroy();
  }
}
