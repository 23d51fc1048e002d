import type { Json } from '../model/document';

/** What the page keeps in the browser. Each value is an object with a `version`, under a key of its own. */

const PREFIX = 'tracedrop.';

export type Stored = { [key: string]: Json | undefined };

function parseStored(text: string | null): Stored | undefined {
  try {
    const value = JSON.parse(text ?? '') as Json;
    return typeof value === 'object' && value !== null && !Array.isArray(value) ? value : undefined;
  } catch {
    return undefined;
  }
}

/** A browser may forbid storage altogether, which costs only what would have been kept. */
function attempt<Result>(work: (storage: Storage) => Result): Result | undefined {
  try {
    return work(localStorage);
  } catch {
    return undefined;
  }
}

export function storedKeys(group: string): string[] {
  const keys = attempt((storage) => Object.keys(storage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX + group)).map((key) => key.slice(PREFIX.length));
}

/** Undefined if there is nothing, or it is damaged or of another version. */
export function readStored(key: string, version: number): Stored | undefined {
  const stored = parseStored(attempt((storage) => storage.getItem(PREFIX + key)) ?? null);
  return stored?.version === version ? stored : undefined;
}

/** Gives why it could not be kept, if it could not. What a newer Tracedrop wrote, or is damaged, is never overwritten. */
export function writeStored(key: string, version: number, value: object): string | undefined {
  if (attempt((storage) => storage.getItem(PREFIX + key)) && !readStored(key, version))
    return 'what is kept under that name is damaged or from a newer Tracedrop';
  const written = attempt((storage) => {
    storage.setItem(PREFIX + key, JSON.stringify({ version, ...value }));
    return true;
  });
  return written ? undefined : "the browser's storage is full or forbidden";
}

export function removeStored(key: string): void {
  attempt((storage) => storage.removeItem(PREFIX + key));
}
