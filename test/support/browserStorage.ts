import { vi } from 'vitest';

/** Puts in place a `localStorage` that holds so many characters. */
export function browser(contents = {}, room = 5_000_000) {
  const storage = Object.create({
    getItem: (key) => storage[key] ?? null,
    removeItem: (key) => delete storage[key],
    setItem(key, text) {
      const used = Object.values<string>({ ...storage, [key]: text }).reduce((sum, { length }) => sum + length, 0);
      if (used > room) throw new Error('full');
      storage[key] = text;
    },
  });
  vi.stubGlobal('localStorage', Object.assign(storage, contents));
  return storage;
}
