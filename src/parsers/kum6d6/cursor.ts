import type { ByteWindow } from '../../io/byteWindow';
import { blankStart } from '../blankStart';
import { WORD_BYTES } from './frames';
import { BLOCK_BYTES } from './header';
import type { Ending, Layout } from './notes';

function isErased(view: DataView, at: number): boolean {
  const word = view.getInt32(at);
  if (word !== 0 && word !== -1) return false;
  for (let i = at + WORD_BYTES; i < at + BLOCK_BYTES; i += WORD_BYTES) if (view.getInt32(i) !== word) return false;
  return true;
}

/** Offers a window's bytes only up to the next erased block, whose zeros would pass for samples. */
export class Cursor {
  /** The file offset up to which the window holds bytes that can be used. */
  #usableTo: number;
  /** The first block that `extend` last found erased, or could not see. */
  #blocksTo = 0;

  constructor(
    readonly window: ByteWindow,
    readonly layout: Layout,
  ) {
    this.#usableTo = window.position;
  }

  get position(): number {
    return this.window.position;
  }

  /** How many bytes from `window.at` on can be used. */
  get room(): number {
    return this.#usableTo - this.window.position;
  }

  seek(position: number): void {
    this.window.seek(position);
    this.#usableTo = position;
  }

  /** Makes more room, or says what is in the way. */
  async extend(): Promise<Ending | undefined> {
    const { window, layout } = this;
    const from = this.#usableTo;
    if (from >= layout.framesTo) return { kind: 'ending', cause: 'address', position: layout.framesTo };
    const blockEnd = from - (from % BLOCK_BYTES) + BLOCK_BYTES;
    // The block after shows whether blank words at the end of this one are data.
    await window.need(Math.min(blockEnd + BLOCK_BYTES, layout.framesTo) - window.position);
    if (window.position + window.available < blockEnd) {
      if (from >= window.size) return { kind: 'ending', cause: 'file', position: window.size };
      this.#usableTo = window.size;
      return undefined;
    }
    // A block that is entered in its middle was tested by whoever read its start.
    const to = (this.#blocksTo = this.#passBlocks(from % BLOCK_BYTES === 0 ? from : blockEnd, false));
    const mayBeErased = layout.framesTo < Infinity && to + BLOCK_BYTES <= Math.min(layout.framesTo, window.size);
    this.#usableTo = mayBeErased ? this.#beforeBlankWords(from, to) : to;
    return this.#usableTo > from ? undefined : { kind: 'ending', cause: 'erased', position: from };
  }

  /** Moves behind the erased blocks that `extend` has met. */
  skipErased(): void {
    this.seek(this.#passBlocks(this.#blocksTo, true));
  }

  /** A copy can stop at any byte, so the blank bytes of an erased block may begin in the block before. */
  #beforeBlankWords(from: number, to: number): number {
    const { view, bytes, at, position } = this.window;
    const base = position - at;
    const fill = to > from ? view.getInt32(to - base - WORD_BYTES) : NaN;
    if (fill !== 0 && fill !== -1) return to;
    const start = base + blankStart(bytes, from - base, to - base);
    return start - (start % WORD_BYTES);
  }

  /** The end of the run of erased, or of written, blocks that the window holds from `from` on. */
  #passBlocks(from: number, erased: boolean): number {
    const { view, at, end, position } = this.window;
    const base = position - at;
    const last = Math.min(end, this.layout.framesTo - base) - BLOCK_BYTES;
    let block = from - base;
    while (block <= last && isErased(view, block) === erased) block += BLOCK_BYTES;
    return base + block;
  }
}
