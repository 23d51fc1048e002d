import type { Skipped } from './recording';

/** Why a file that may have held samples gave none. */
export type Loss = 'unread' | 'empty' | 'blank' | 'compressed' | 'packed';

export const EMPTY_FILE = 'It is empty.';
export const BLANK_FILE = 'It starts with blank bytes, as an erased or unwritten card does.';

export const RESPONSE_FILE = 'It describes instruments, and holds no samples.';

export function unreadFile(cause: string): string {
  return `It could not be read: ${cause}.`;
}

/** Published listings keep only the words of a reason, so these go by the words. */
const LOSSES: readonly [Loss, RegExp][] = [
  ['unread', /^(It|The folder) could not be (read|listed)|^It was not looked at/],
  ['empty', /^It is empty\./],
  ['blank', /^It starts with blank bytes/],
  ['compressed', /^It is compressed with/],
  ['packed', /^It is (encrypted|stored as a sparse file)|^Its entry in the zip is damaged/],
];

export function lossOf({ reason }: Skipped): Loss | undefined {
  return LOSSES.find(([, words]) => words.test(reason))?.[0];
}
