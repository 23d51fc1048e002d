import { entryOf } from '../../model/collections';
import type { Codes } from '../../model/seed';
import type { Output } from '../job';
import { cutAfter, fileName } from './names';
import { RECORD_BYTES, type RecordTarget } from './packer';

/** A browser writes 8 MB at a time a fifth faster than 2 MB. */
const STAGED_RECORDS = 2048;
/** A place that cannot be written to should fail soon. */
const FIRST_RECORDS = 512;

export interface Written {
  name: string;
  records: number;
  samples: number;
}

/** Sorts records into their files, numbers them, and hands them on in batches. */
export class Shelf {
  readonly files = new Map<string, Written>();
  readonly #template: string;
  readonly #cutS: number;
  readonly #staged = new Uint8Array(STAGED_RECORDS * RECORD_BYTES);
  /** The file of each record that is staged. */
  readonly #owners: Written[] = [];
  #room = FIRST_RECORDS;

  constructor(template: string, cutS: number) {
    this.#template = template;
    this.#cutS = cutS;
  }

  get isFull(): boolean {
    return this.#owners.length === this.#room;
  }

  /** Where one channel's records go. Time that steps back over a cut returns to the file that it left. */
  targetFor(codes: Codes): RecordTarget {
    const names = new Map<number, string>();
    return {
      open: (timeUs) => {
        const untilUs = cutAfter(timeUs, this.#cutS);
        const name = entryOf(names, untilUs, () => fileName(this.#template, codes, timeUs));
        const file = entryOf(this.files, name, () => ({ name, records: 0, samples: 0 }));
        const at = (this.#owners.push(file) - 1) * RECORD_BYTES;
        return { bytes: this.#staged, at, sequence: ++file.records, untilUs };
      },
      count: (samples) => {
        this.#owners.at(-1)!.samples += samples;
      },
    };
  }

  async flush(output: Output): Promise<void> {
    const owners = this.#owners.splice(0);
    this.#room = STAGED_RECORDS;
    for (let from = 0, to = 1; from < owners.length; to++) {
      if (owners[to] === owners[from]) continue;
      await output.write(owners[from]!.name, this.#staged.subarray(from * RECORD_BYTES, to * RECORD_BYTES));
      from = to;
    }
  }
}
