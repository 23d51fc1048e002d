import { decodeText } from '../../io/text';
import type { StringStyle } from './layout';

/** A name and its value. It lies `at` bytes into the buffer that it was read from. */
export interface Item {
  name: string;
  value: string;
  at: number;
  length: number;
}

const COUNT_BYTES = 4;
const MAX_PLAUSIBLE_NAME_BYTES = 1024;
/** How much `looksLikeItems` reads. */
export const ITEMS_START_BYTES = 2 * COUNT_BYTES + 1;

function stringEnd(view: DataView, at: number, end: number, { uncountedNul, padded }: StringStyle): number {
  if (at + COUNT_BYTES > end) return Infinity;
  const stored = view.getUint32(at, true) + (uncountedNul ? 1 : 0);
  const next = at + COUNT_BYTES + (padded ? Math.ceil(stored / 4) * 4 : stored);
  return next > end || (uncountedNul && view.getUint8(at + COUNT_BYTES + stored - 1) !== 0) ? Infinity : next;
}

/** Where the item list at `at` ends, or Infinity if it does not parse before `end`. */
export function itemsEnd(view: DataView, at: number, end: number, style: StringStyle): number {
  if (at + COUNT_BYTES > end) return Infinity;
  let next = at + COUNT_BYTES;
  for (let strings = 2 * view.getUint32(at, true); strings > 0 && next <= end; strings--)
    next = stringEnd(view, next, end, style);
  return next;
}

/** Whether a list with a first name starts here, as far as its first bytes can tell. */
export function looksLikeItems(view: DataView, at: number): boolean {
  const nameBytes = view.getUint32(at + COUNT_BYTES, true);
  const letter = view.getUint8(at + 2 * COUNT_BYTES);
  const named = nameBytes > 0 && nameBytes <= MAX_PLAUSIBLE_NAME_BYTES && letter > 0x20 && letter < 0x7f;
  return named && view.getUint32(at, true) > 0;
}

function stringAt(view: DataView, at: number): string {
  const bytes = new Uint8Array(view.buffer, view.byteOffset + at + COUNT_BYTES, view.getUint32(at, true));
  const nul = bytes.indexOf(0);
  return decodeText(nul < 0 ? bytes : bytes.subarray(0, nul));
}

/** Reads a list that `itemsEnd` has accepted. */
export function readItems(view: DataView, at: number, style: StringStyle): Item[] {
  let next = at + COUNT_BYTES;
  return Array.from({ length: view.getUint32(at, true) }, () => {
    const nameAt = next;
    const valueAt = stringEnd(view, nameAt, view.byteLength, style);
    next = stringEnd(view, valueAt, view.byteLength, style);
    return { name: stringAt(view, nameAt), value: stringAt(view, valueAt), at: nameAt, length: next - nameAt };
  });
}

export function itemValue(items: readonly Item[], name: string): string | undefined {
  return items.find((item) => item.name === name)?.value;
}
