import { SECOND_US } from '../../model/time';
import type { Cursor } from './cursor';
import { WORD_BYTES } from './frames';
import type { Stamp } from './stampLine';
import { Stretch } from './stretch';

/** Bounds memory and time where timestamps crowd: ten a second for a minute. */
const MAX_STRETCHES = 600;
const MAX_PREFETCH_BYTES = 4 * 1024 * 1024;

/** Stretches that were read early, for the sake of their timestamps, and wait their turn. */
export class Lookahead {
  readonly #cursor: Cursor;
  readonly #waiting: Stretch[] = [];
  readonly #spare: Stretch[] = [];
  #taken: Stretch | undefined;

  constructor(cursor: Cursor) {
    this.#cursor = cursor;
  }

  /** The next stretch, if it has been read. It holds until the next call. */
  take(): Stretch | undefined {
    if (this.#taken) this.#spare.push(this.#taken);
    return (this.#taken = this.#waiting.shift());
  }

  get next(): Stretch | undefined {
    return this.#waiting[0];
  }

  /** The furthest that has been read. */
  get last(): Stretch | undefined {
    return this.#waiting.at(-1);
  }

  /**
   * The timestamps of the next `lengthUs`, and at least one if any follows. Damage ends them, since samples cannot be
   * counted across it. With `isEnough`, no more is read than that asks for.
   */
  async stamps(lengthUs: number, isEnough?: (stamps: Stamp[]) => boolean): Promise<Stamp[]> {
    const stamps: Stamp[] = [];
    for (let countedUs = 0; countedUs < lengthUs && stamps.length < MAX_STRETCHES; ) {
      const stretch = this.#waiting[stamps.length] ?? (await this.#read(isEnough ? 0 : lengthUs - countedUs));
      if (stretch.stop !== 'timestamp') break;
      countedUs += stretch.lengthUs;
      stamps.push({ stampUs: stretch.stampUs, countedUs });
      if (isEnough?.(stamps)) break;
    }
    return stamps;
  }

  /** `expectedUs` is how much is about to be asked for: past a piece's end, the window reads only a little at a time. */
  async #read(expectedUs: number): Promise<Stretch> {
    const { window, layout, position } = this.#cursor;
    const expectedBytes = Math.ceil((expectedUs / SECOND_US) * layout.rateHz) * layout.channels * WORD_BYTES;
    await window.need(Math.min(expectedBytes, MAX_PREFETCH_BYTES, layout.framesTo - position));
    const stretch = this.#spare.pop() ?? new Stretch(layout, Math.min(layout.rateHz, this.last?.frames ?? Infinity));
    await stretch.read(this.#cursor);
    this.#waiting.push(stretch);
    return stretch;
  }
}
