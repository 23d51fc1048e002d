import { bytesToHex } from '@noble/hashes/utils.js';
import { sumOf } from '../../model/collections';
import { bytesOf, type Hash } from './folder';
import type { Ledger } from './ledger';
import type { DayFile, Part } from './manifest';

/** Writes a day file anew with other records of one recording. What other recordings gave to it is copied, in time order. */
export class DayFileWriter {
  readonly #hash: Hash;
  readonly #parts: Part[] = [];
  /** Still to be copied, each with its place in the old file. */
  readonly #others: { part: Part; offset: number }[] = [];
  #ownBytes = 0;

  /** `old` must be on the disk as it says. */
  constructor(
    readonly ledger: Ledger,
    readonly path: string,
    recording: string,
    old: DayFile | undefined,
  ) {
    this.#hash = ledger.newHash();
    let offset = 0;
    for (const part of old?.parts ?? []) {
      if (part.recording !== recording) this.#others.push({ part, offset });
      offset += part.bytes;
    }
  }

  async copyOthers(beforeUs: number): Promise<void> {
    while (this.#others[0] && this.#others[0].part.start < beforeUs) {
      const { part, offset } = this.#others.shift()!;
      for await (const bytes of bytesOf(this.ledger.folder, this.path, offset, offset + part.bytes))
        await this.#append(bytes);
      this.#parts.push(part);
    }
  }

  write(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    this.#ownBytes += bytes.length;
    return this.#append(bytes);
  }

  /** `own` describes what `write` was given, if anything. */
  async finish(own?: Omit<Part, 'bytes'>): Promise<DayFile> {
    if (own && this.#ownBytes > 0) this.#parts.push({ ...own, bytes: this.#ownBytes });
    await this.copyOthers(Infinity);
    const parts = this.#parts;
    return {
      path: this.path,
      samples: sumOf(parts, ({ samples }) => samples),
      bytes: sumOf(parts, ({ bytes }) => bytes),
      sha256: bytesToHex(this.#hash.digest()),
      parts,
    };
  }

  #append(bytes: Uint8Array<ArrayBuffer>): Promise<void> {
    this.#hash.update(bytes);
    return this.ledger.folder.write(this.path, bytes);
  }
}
