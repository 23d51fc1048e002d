import { mapConcurrently } from '../../model/collections';

const READS_AT_ONCE = 4;

/** Keeps what was measured on samples, so that a recording which grows is read only where it is new. */
export class Reads {
  #before = new Map<string, unknown>();
  #known = new Map<string, unknown>();
  readonly #missing = new Map<string, () => Promise<unknown>>();

  /** Runs `work`, and forgets all that it did not ask for. `isWhole` says whether it got all that it did. */
  pass<Result>(work: () => Result): { result: Result; isWhole: boolean } {
    this.#before = this.#known;
    this.#known = new Map();
    this.#missing.clear();
    return { result: work(), isWhole: this.#missing.size === 0 };
  }

  /** Undefined until `fill` has read it. */
  get<Value>(key: readonly unknown[], read: () => Promise<Value>): Value | undefined {
    const text = key.join(' ');
    if (this.#before.has(text)) this.#known.set(text, this.#before.get(text));
    else this.#missing.set(text, read);
    return this.#known.get(text) as Value | undefined;
  }

  async fill(signal?: AbortSignal): Promise<void> {
    const take = async ([key, read]: [string, () => Promise<unknown>]) => {
      signal?.throwIfAborted();
      const value = await read();
      this.#known.set(key, value);
    };
    await mapConcurrently([...this.#missing], take, READS_AT_ONCE);
  }
}
