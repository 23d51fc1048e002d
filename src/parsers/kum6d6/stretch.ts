import { SECOND_US } from '../../model/time';
import { bcdTime } from './bcd';
import type { Cursor } from './cursor';
import { AFTER_TIME_AT, FRAME, HIGHEST_ID, METADATA_BYTES, PAYLOAD_AT, stampUs, WORD_BYTES } from './frames';
import { ERASED_BLOCK } from './incidents';
import type { Ending, Layout } from './notes';
import { Planes } from './planes';

/** Bounds the memory where timestamps are absent: two minutes at the highest rate, an hour at the usual one. */
export const MAX_STRETCH_BYTES = 16 * 1024 * 1024;
const SPARE_FRAMES = 50;

/** The frames from one timestamp to the next. They are held, since only the next tells their times. */
export class Stretch {
  /** File offsets. The frame that stopped it starts at `to`. */
  from = 0;
  to = 0;
  stop: 'timestamp' | 'damage' | 'ending' | 'length' = 'length';
  /** By `stop`: what the timestamp says, what is wrong, or how the recording ends. */
  stampUs = NaN;
  damage = '';
  ending: Ending | undefined;

  readonly planes: Planes;
  lost = 0;
  rebooted = false;
  /** Whether it holds this recording's id. */
  identified = false;

  /** The other metadata frames: copies of their bytes, and how many sample frames come before each. */
  asides = 0;
  asideView = new DataView(new ArrayBuffer(8 * METADATA_BYTES));
  readonly framesBefore: number[] = [];

  readonly #layout: Layout;
  readonly #frameBytes: number;

  constructor(layout: Layout, expectedFrames = layout.rateHz) {
    this.#layout = layout;
    this.#frameBytes = layout.channels * WORD_BYTES;
    this.planes = new Planes(layout.channels, expectedFrames + SPARE_FRAMES);
  }

  /** Sample frames. */
  get frames(): number {
    return this.planes.frames;
  }

  /** Sample periods from its start to its end. */
  get periods(): number {
    return this.frames + this.lost;
  }

  /** At the nominal rate. */
  get lengthUs(): number {
    return (this.periods * SECOND_US) / this.#layout.rateHz;
  }

  asideOffset(aside: number): number {
    return this.from + aside * METADATA_BYTES + this.framesBefore[aside]! * this.#frameBytes;
  }

  /** Reads from the cursor, which it leaves behind a timestamp, or before whatever else stopped it. */
  async read(cursor: Cursor): Promise<void> {
    if (!this.readHeld(cursor)) return this.readRest(cursor);
    this.planes.keep();
  }

  /** Starts to read, without waiting, and gives false if `readRest` must follow. The planes are not kept. */
  readHeld(cursor: Cursor): boolean {
    this.from = cursor.position;
    this.planes.clear();
    this.lost = this.asides = 0;
    this.rebooted = this.identified = false;
    return this.#takeFrames(cursor);
  }

  async readRest(cursor: Cursor): Promise<void> {
    this.planes.keep();
    do {
      const obstacle = await cursor.extend();
      if (!obstacle) continue;
      if (obstacle.cause === 'erased' && this.#layout.framesTo < Infinity) this.#stopAtDamage(ERASED_BLOCK);
      else this.#stopAtEnding(obstacle.cause);
      return;
    } while (!this.#takeFrames(cursor));
  }

  /** Gives false when the cursor runs out of room first. */
  #takeFrames(cursor: Cursor): boolean {
    const { window } = cursor;
    for (;;) {
      this.to = cursor.position;
      const allowance = this.from + MAX_STRETCH_BYTES - this.to;
      if (allowance <= 0) return this.#stopAt('length');
      const { room } = cursor;
      if (room < WORD_BYTES) return false;
      const word = window.view.getInt32(window.at);
      if (word & 1) {
        if (word < 0 || word > HIGHEST_ID) return this.#stopAtDamage('a frame of no known kind');
        // The end frame's padding may reach into a block that holds nothing else, and so looks erased.
        if (word === FRAME.end) return this.#stopAtEnding('marker');
        if (room < METADATA_BYTES) return false;
        if (this.#takeMetadata(cursor, word)) return true;
      } else {
        if (room < this.#frameBytes) return false;
        const most = Math.min(Math.floor(room / this.#frameBytes), Math.ceil(allowance / this.#frameBytes));
        if (this.#takeSamples(cursor, most) === 0) return this.#stopAtDamage('an odd word among the samples');
      }
    }
  }

  #takeSamples({ window }: Cursor, most: number): number {
    const copied = this.planes.take(window, most);
    window.at += copied * this.#frameBytes;
    return copied;
  }

  /** Gives true if the frame stops the stretch. */
  #takeMetadata({ window }: Cursor, id: number): boolean {
    const { view, bytes, at } = window;
    if (id === FRAME.recordingId) {
      if (bcdTime(bytes, at + PAYLOAD_AT) !== this.#layout.startUs) return this.#stopAtEnding('foreign');
      this.identified = true;
    }
    window.at += METADATA_BYTES;
    if (id === FRAME.timestamp) {
      this.stampUs = stampUs(view, at);
      return this.#stopAt('timestamp');
    }
    if (id === FRAME.loss) this.lost += view.getUint32(at + AFTER_TIME_AT);
    if (id === FRAME.reboot) this.rebooted = true;
    this.#keepAside(view, at);
    return false;
  }

  #keepAside(view: DataView, at: number): void {
    const slot = this.asides * METADATA_BYTES;
    if (slot === this.asideView.byteLength) {
      const grown = new Uint8Array(2 * slot);
      grown.set(new Uint8Array(this.asideView.buffer));
      this.asideView = new DataView(grown.buffer);
    }
    for (let i = 0; i < METADATA_BYTES; i += WORD_BYTES) this.asideView.setInt32(slot + i, view.getInt32(at + i));
    this.framesBefore[this.asides++] = this.frames;
  }

  #stopAt(stop: Stretch['stop']): true {
    this.stop = stop;
    return true;
  }

  #stopAtDamage(damage: string): true {
    this.damage = damage;
    return this.#stopAt('damage');
  }

  #stopAtEnding(cause: Ending['cause']): true {
    this.ending = { kind: 'ending', cause, position: this.to };
    return this.#stopAt('ending');
  }
}
