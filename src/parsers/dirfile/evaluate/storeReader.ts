import type { Disk } from '../../../io/disk';
import type { InputFile } from '../../../io/inputFile';
import { Cursor, keepIdleCursors, nearestCursor, type StreamEnd, takeIdleCursor } from '../encodings/cursor';
import { type Checkpoint, Input } from '../encodings/input';
import { loadDecoder, type Store } from '../encodings/store';
import type { Params } from '../pieces';
import { SAMPLE_TYPES } from '../sampleTypes';

type StoreParams = Pick<Params, 'measures' | 'checkpoints' | 'referenceBytes'>;

function storeKey({ fileId, scheme, member, type, order }: Store): string {
  return `${fileId} ${scheme} ${member?.offset} ${type} ${order.big}`;
}

/** Reads the decoded bytes of one job's stores, no further than the plan saw them. */
export class StoreReader {
  readonly #files: Map<number, InputFile>;
  readonly #params: StoreParams;
  readonly #disk: Disk;
  /** With the key of each one's store. */
  readonly #cursors = new Map<Cursor, string>();

  constructor(files: readonly InputFile[], params: StoreParams, disk: Disk) {
    this.#files = new Map(files.map((file) => [file.id, file]));
    this.#params = params;
    this.#disk = disk;
  }

  /** How a stream ended, if one has. */
  get ended(): StreamEnd | undefined {
    return [...this.#cursors.keys()].find(({ ended }) => ended)?.ended;
  }

  /** Where to go on when the files have grown. */
  get checkpoints(): Map<string, Checkpoint> | undefined {
    const checkpoints = new Map<string, Checkpoint>();
    for (const [{ checkpoint, input }, key] of this.#cursors) {
      if (input.unfinished) return undefined;
      if (checkpoint && checkpoint.position < (checkpoints.get(key)?.position ?? Infinity))
        checkpoints.set(key, checkpoint);
    }
    return checkpoints;
  }

  async read(store: Store, position: number, length: number): Promise<Uint8Array<ArrayBuffer>> {
    const file = this.#files.get(store.fileId)!;
    const { size, stamp } = this.#params.measures.get(file.id)!;
    if (store.scheme === 'none') return this.#disk.read(file, position, Math.min(length, size - position));
    if (size === 0) return new Uint8Array(0);

    const key = `${storeKey(store)} ${stamp}`;
    const cursor =
      nearestCursor([...this.#cursors.keys()], key, position) ??
      takeIdleCursor(key, position) ??
      (await this.#open(store, key, position, size));
    cursor.input.read = (offset, count) => this.#disk.read(file, offset, count);
    this.#cursors.set(cursor, this.#checkpointKey(store));
    return cursor.read(position, length);
  }

  /** Leaves the cursors to later jobs. A job that failed must not: its decoders may have stopped in mid-step. */
  release(): void {
    keepIdleCursors([...this.#cursors.keys()]);
  }

  /** File ids differ between sessions and notes are cached, so a file is identified by its index in the piece. */
  #checkpointKey(store: Store): string {
    return storeKey({ ...store, fileId: [...this.#files.keys()].indexOf(store.fileId) });
  }

  async #open(store: Store, key: string, position: number, size: number): Promise<Cursor> {
    const checkpoint = this.#params.checkpoints?.get(this.#checkpointKey(store));
    const start =
      checkpoint && checkpoint.position <= position ? checkpoint : { offset: store.member?.offset ?? 0, position: 0 };
    const file = this.#files.get(store.fileId)!;
    const read = (offset: number, count: number) => this.#disk.read(file, offset, count);
    const input = new Input(read, start.offset, size, this.#params.referenceBytes);
    const startDecoder = await loadDecoder(store, SAMPLE_TYPES[store.type].bytes);
    return new Cursor(key, input, startDecoder(input, start.position), start.position);
  }
}
