import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { Header } from './header';
import { HEADER_2_BYTES } from './layout';
import { crcHolds } from './recordKernels';
import {
  findHeader,
  isControlRecord,
  isMisdatedHeader,
  isNoiseRecord,
  paddingStart,
  skipPadding,
  versionAt,
} from './signature';

/** Bytes between records. */
export interface Stretch {
  from: number;
  to: number;
  /** What follows any padding. `cut` and `length` are valid headers with that fault. */
  holds: 'padding' | 'control' | 'noise' | 'misdated' | 'other' | 'cut' | 'length';
  /** Where the padding ends. */
  contentFrom: number;
  /** Where the padding at its end starts. */
  contentTo: number;
}

/** One stretch from two that meet at the border of two walks. */
export function joinStretches(first: Stretch, second: Stretch): Stretch {
  const { contentTo } = second.holds === 'padding' ? first : second;
  return { ...(first.holds === 'padding' ? second : first), from: first.from, to: second.to, contentTo };
}

export function startsWithHeader({ holds }: Stretch): boolean {
  return holds === 'cut' || holds === 'length';
}

/** What is wrong with a stretch that has been followed to its end, if anything. */
export function stretchFault({ holds, contentFrom, to }: Stretch, fileSize: number) {
  if (holds === 'padding' || holds === 'control' || holds === 'noise') return undefined;
  const isRemnant = holds === 'cut' || (holds === 'other' && to - contentFrom < HEADER_2_BYTES);
  return isRemnant && to >= fileSize ? 'truncated' : 'corrupt';
}

/** The header and the window hold only during a call. The record starts at the window's position. */
export interface Visitor {
  /** A record that is held whole. `intact` is false if its CRC does not match. Gives false to stop before it. */
  record(header: Header, window: ByteWindow, intact: boolean): boolean;
  /** A valid header with a `fault`. The stretch that it begins follows. */
  broken?(header: Header, window: ByteWindow): void;
  stretch?(stretch: Stretch): void;
}

/**
 * Visits all that starts from `from` up to `to`, and gives the offset where it stopped. A record may reach past `to`;
 * a stretch is cut there. What comes next depends on the position alone, so walks that meet agree from there on.
 */
export function walk(file: InputFile, from: number, to: number, disk: Disk, visitor: Visitor): Promise<number> {
  return disk.walk(file, from, to, (window) => new Walker(window, to, visitor).run());
}

const STOP = -1;

/** Each step gives 0 to go on, `STOP`, or the number of bytes that it needs to be tried again. */
class Walker {
  readonly #header = new Header();
  readonly #window: ByteWindow;
  readonly #to: number;
  readonly #visitor: Visitor;
  #stretch: Stretch | undefined;
  /** Whether the window holds the rest of the file. */
  #final = false;

  constructor(window: ByteWindow, to: number, visitor: Visitor) {
    this.#window = window;
    this.#to = to;
    this.#visitor = visitor;
  }

  async run(): Promise<number> {
    for (let wanted = this.#walkHeld(); wanted !== STOP; wanted = this.#walkHeld())
      this.#final = !(await this.#window.need(wanted));
    this.#closeStretch();
    return this.#window.position;
  }

  #walkHeld(): number {
    const window = this.#window;
    while (window.position < this.#to) {
      if (window.available < HEADER_2_BYTES && !this.#final) return HEADER_2_BYTES;
      if (window.available === 0) break;
      const version = versionAt(window.bytes, window.at, window.end);
      const wanted = version === 0 ? this.#skip() : this.#takeRecord(version);
      if (wanted !== 0) return wanted;
    }
    return STOP;
  }

  #takeRecord(version: 2 | 3): number {
    const window = this.#window;
    const header = this.#header;
    this.#closeStretch();
    const wanted = header.read(window, version, this.#final);
    if (wanted > 0) return wanted;
    if (header.fault) {
      // The length may be all that is wrong, so the search goes on inside what it claims.
      const from = window.position;
      this.#visitor.broken?.(header, window);
      this.#stretch = { from, to: from, holds: header.fault, contentFrom: from, contentTo: from };
      window.at += 1;
      return 0;
    }

    const { bytes, at, end } = window;
    const intact = version === 2 || crcHolds(window, header.length);
    if (!intact) {
      // The damage may be in the length, which must not swallow the sound records that follow.
      if (window.available < header.length + HEADER_2_BYTES && !this.#final) return header.length + HEADER_2_BYTES;
      header.length = findHeader(bytes, at + 1, at + header.length, end) - at;
    }
    if (!this.#visitor.record(header, window, intact)) return STOP;
    window.at += header.length;
    return 0;
  }

  #skip(): number {
    const window = this.#window;
    const { bytes, at, end, position } = window;
    const stretch = (this.#stretch ??= {
      from: position,
      to: position,
      holds: 'padding',
      contentFrom: position,
      contentTo: position,
    });
    const stop = Math.min(this.#final ? end : end - HEADER_2_BYTES + 1, at + (this.#to - position));
    const next = findHeader(bytes, at + 1, stop, end);
    if (stretch.holds === 'padding') {
      const content = skipPadding(bytes, at, next);
      stretch.contentFrom = position + content - at;
      if (content < next) stretch.holds = contentAt(bytes, content, end);
    }
    const contentEnd = stretch.holds === 'padding' ? at : paddingStart(bytes, at, next);
    if (contentEnd > at) stretch.contentTo = position + contentEnd - at;
    window.at = next;
    return 0;
  }

  #closeStretch(): void {
    if (!this.#stretch) return;
    this.#stretch.to = this.#window.position;
    this.#visitor.stretch?.(this.#stretch);
    this.#stretch = undefined;
  }
}

function contentAt(bytes: Uint8Array, at: number, end: number): Stretch['holds'] {
  if (isControlRecord(bytes, at, end)) return 'control';
  if (isMisdatedHeader(bytes, at, end)) return 'misdated';
  return isNoiseRecord(bytes, at, end) ? 'noise' : 'other';
}
