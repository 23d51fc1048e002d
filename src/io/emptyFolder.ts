import type { Skipped } from '../model/recording';

const REASON = 'It is an empty folder. Check that the card is mounted, or that the copy was made.';

/** For a folder that was opened, and holds no file at any depth. Empty folders within a card are normal. */
export function emptyFolder(path: string): Skipped {
  return { path, reason: REASON };
}

export function isEmptyFolder({ reason }: Skipped): boolean {
  return reason === REASON;
}
