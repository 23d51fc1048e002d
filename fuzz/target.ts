import type { SampleFile } from '../src/parsers/format';

/** What a reader is given: the files of a card, or one file. */
export type Input = SampleFile[];

export interface Target {
  name: string;
  /** Small, sound inputs. They must be the same on every call. */
  seeds(): Input[] | Promise<Input[]>;
  /** Uses an input as the product does, and gives the sentences that a user would read. Whatever it throws is a fault. */
  use: (input: Input) => Promise<string[]>;
  /** Puts checksums right, so that damage also reaches the code behind them. */
  reseal?(bytes: Uint8Array): void;
}

export function fileOf(path: string, content: string | Uint8Array): SampleFile {
  return { path, bytes: typeof content === 'string' ? new TextEncoder().encode(content) : new Uint8Array(content) };
}
