import { plainBytes, plainCount } from '../../../model/wording';
import {
  MOST_EXPANDED_BYTES,
  MOST_FAULTS,
  MOST_FIELDS,
  MOST_LINES,
  MOST_REPEATED_FIELDS,
  MOST_TOKENS,
} from '../limits';
import type { Naming } from './names';

/** How much of a format has been read. A fragment counts each time it is included, so a few bytes can make much. */
export class Allowance {
  #lines = 0;
  #bytes = 0;
  #tokens = 0;
  #fields = 0;
  #repeatedFields = 0;
  #faults = 0;

  countLine(text: string): void {
    this.#lines += 1;
    this.#bytes += text.length;
  }

  /** Any token may be a name, which grows by what its fragment adds. */
  countTokens(count: number, { root, current, prefix, suffix }: Naming): void {
    this.#tokens += count;
    this.#bytes += count * (root.length + current.length + prefix.length + suffix.length);
  }

  countField({ scalar, meta, repeated }: Record<'scalar' | 'meta' | 'repeated', boolean>): void {
    if (!scalar || !meta) this.#fields += 1;
    if (!scalar && repeated) this.#repeatedFields += 1;
  }

  countFault(): void {
    this.#faults += 1;
  }

  /** The limit that has been passed, in words. */
  get passed(): string | undefined {
    if (this.#lines > MOST_LINES) return `${plainCount(MOST_LINES)} lines`;
    if (this.#fields > MOST_FIELDS) return `${plainCount(MOST_FIELDS)} fields`;
    if (this.#repeatedFields > MOST_REPEATED_FIELDS)
      return `${plainCount(MOST_REPEATED_FIELDS)} vector fields from fragments that are included again`;
    if (this.#faults > MOST_FAULTS) return `${plainCount(MOST_FAULTS)} faulty lines`;
    if (this.#tokens > MOST_TOKENS) return `${plainCount(MOST_TOKENS)} names and numbers`;
    return this.#bytes > MOST_EXPANDED_BYTES ? `${plainBytes(MOST_EXPANDED_BYTES)} with its includes` : undefined;
  }
}
