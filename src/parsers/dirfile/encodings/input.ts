import { BitInput, type ReadBytes, StreamFault } from '../../../io/codecs/bitInput';
import { plainBytes } from '../../../model/wording';
import { FREE_DECODED_BYTES, MAX_EXPANSION } from '../limits';

/** A place where a text or SIE file can be taken up again. */
export interface Checkpoint {
  /** In the file. */
  offset: number;
  /** In the decoded bytes. */
  position: number;
}

/** The encoded file of a field. */
export class Input extends BitInput {
  /** Set by decoders that can start again there, before they decode what follows it. */
  checkpoint: Checkpoint | undefined;
  /** Whether the last sample may still change as the file grows. */
  unfinished = false;

  constructor(
    read: ReadBytes,
    from: number,
    end: number,
    readonly referenceBytes = 0,
  ) {
    super(read, from, end);
  }

  /** Throws if the file is too small to be believed when it gives this many bytes. */
  allowDecoded(bytes: number): void {
    const most = FREE_DECODED_BYTES + MAX_EXPANSION * (this.end + this.referenceBytes);
    if (bytes <= most) return;
    const problem = `unpacks to more than ${plainBytes(most)}, the limit for a dirfile of this size,`;
    throw new StreamFault('unsupported', problem, this.offset);
  }
}
