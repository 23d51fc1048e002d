import { plainBytes, plainCount } from '../../../model/wording';
import { MAX_EXPANDED_BYTES, MAX_FAULTS, MAX_FIELDS, MAX_LINES, MAX_REPEATED_FIELDS, MAX_TOKENS } from '../limits';
import type { Naming } from './names';

/** Counts the format text that was read. A fragment counts at each inclusion, since includes can multiply it. */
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
    if (this.#lines > MAX_LINES) return `${plainCount(MAX_LINES)} lines`;
    if (this.#fields > MAX_FIELDS) return `${plainCount(MAX_FIELDS)} fields`;
    if (this.#repeatedFields > MAX_REPEATED_FIELDS)
      return `${plainCount(MAX_REPEATED_FIELDS)} vector fields from fragments that are included again`;
    if (this.#faults > MAX_FAULTS) return `${plainCount(MAX_FAULTS)} faulty lines`;
    if (this.#tokens > MAX_TOKENS) return `${plainCount(MAX_TOKENS)} names and numbers`;
    return this.#bytes > MAX_EXPANDED_BYTES ? `${plainBytes(MAX_EXPANDED_BYTES)} with its includes` : undefined;
  }
}
