/**
 * JSON for all that a format's notes can hold. What JSON lacks, and every array too, becomes an array that starts with a
 * tag, so that no value can pass for another.
 */

const TYPED_ARRAYS = {
  Int8Array,
  Uint8Array,
  Int16Array,
  Uint16Array,
  Int32Array,
  Uint32Array,
  Float32Array,
  Float64Array,
};

function base64Of({ buffer, byteOffset, byteLength }: DataView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4096) text += String.fromCharCode(...bytes.subarray(at, at + 4096));
  return btoa(text);
}

function bytesOf(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  return new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
}

export function toTagged(value: unknown): unknown {
  if (value === undefined) return ['undefined'];
  if (typeof value === 'bigint') return ['bigint', String(value)];
  if (Object.is(value, -0)) return ['number', '-0'];
  if (typeof value === 'number' && !Number.isFinite(value)) return ['number', String(value)];
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return ['Array', ...Array.from(value, toTagged)];
  if (value instanceof Map) return ['Map', ...Array.from(value, toTagged)];
  if (value instanceof Set) return ['Set', ...Array.from(value, toTagged)];
  if (value instanceof DataView) return ['DataView', base64Of(value)];
  for (const [tag, type] of Object.entries(TYPED_ARRAYS))
    if (value instanceof type) return [tag, ...Array.from(value, toTagged)];
  if (Object.prototype.toString.call(value) !== '[object Object]')
    throw new Error(`a ${value.constructor.name} cannot be put in a listing`);
  return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, toTagged(item)]));
}

export function fromTagged(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (!Array.isArray(value))
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, fromTagged(item)]));
  const [tag, ...items] = (value as unknown[]).map(fromTagged);
  if (tag === 'Array') return items;
  if (tag === 'undefined') return undefined;
  if (tag === 'Set') return new Set(items);
  if (tag === 'Map' && items.every(Array.isArray)) return new Map(items as [unknown, unknown][]);
  const [text] = items;
  if (tag === 'number' && typeof text === 'string') return Number(text);
  if (tag === 'bigint' && typeof text === 'string' && /^-?\d{1,100}$/.test(text)) return BigInt(text);
  if (tag === 'DataView' && typeof text === 'string') return new DataView(bytesOf(text).buffer);
  if (typeof tag !== 'string' || !Object.hasOwn(TYPED_ARRAYS, tag) || !items.every((item) => typeof item === 'number'))
    throw new Error('a value does not fit its tag');
  return new TYPED_ARRAYS[tag as keyof typeof TYPED_ARRAYS](items);
}
