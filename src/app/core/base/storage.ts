import { attempt } from '../../../model/attempt';
import { sumOf } from '../../../model/collections';
import { isJsonObject, tryJson, type Json } from '../../../model/json';

/** What the page keeps in the browser. Each value is an object with a `version`, under a key of its own. */

const PREFIX = 'tracedrop.';

export const UNREADABLE = 'what is kept under that name is damaged or from a newer Tracedrop';

export type Stored = { [key: string]: Json | undefined };

/** A browser may forbid storage altogether, which costs only what would have been kept. */
const withStorage = <Result>(work: (storage: Storage) => Result) => attempt(() => work(localStorage));

export function storedKeys(group: string): string[] {
  const keys = withStorage((storage) => Object.keys(storage)) ?? [];
  return keys.filter((key) => key.startsWith(PREFIX + group)).map((key) => key.slice(PREFIX.length));
}

function storedText(key: string): string | null {
  return withStorage((storage) => storage.getItem(PREFIX + key)) ?? null;
}

export function isStored(key: string): boolean {
  return storedText(key) !== null;
}

/** The characters that a group takes up. */
export function storedLength(group: string): number {
  return sumOf(storedKeys(group), (key) => key.length + (storedText(key)?.length ?? 0));
}

/** Undefined if there is nothing, or it is damaged or of another version. */
export function readStored(key: string, version: number): Stored | undefined {
  const stored = tryJson(storedText(key) ?? '');
  return isJsonObject(stored) && stored.version === version ? stored : undefined;
}

function writeText(key: string, text: string): boolean {
  withStorage((storage) => storage.setItem(PREFIX + key, text));
  return storedText(key) === text;
}

/** Gives why it could not be kept, if it could not. What a newer Tracedrop wrote, or is damaged, is never overwritten. */
export function writeStored(key: string, version: number, value: object): string | undefined {
  if (isStored(key) && !readStored(key, version)) return UNREADABLE;
  const written = writeText(key, JSON.stringify({ version, ...value }));
  return written ? undefined : "the browser's storage is full or forbidden";
}

export function removeStored(key: string): void {
  withStorage((storage) => storage.removeItem(PREFIX + key));
}

/** Removes a value. Gives a function that puts it back as it was unless its key is in use again, and says if it did. */
export function takeStored(key: string): () => boolean {
  const text = storedText(key);
  removeStored(key);
  return () => text !== null && !isStored(key) && writeText(key, text);
}

/** Tells of other tabs' changes to a group. Without a key, any of it may have changed. */
export function watchStored(group: string, changed: (key: string | undefined) => void): void {
  addEventListener('storage', ({ key }) => {
    if (key === null || key.startsWith(PREFIX + group)) changed(key?.slice(PREFIX.length));
  });
  addEventListener('pageshow', ({ persisted }) => persisted && changed(undefined));
}
