import { attempt } from './attempt';

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export type JsonObject = { [key: string]: Json };

/** For what `JSON.parse` gave, or a part of it. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Undefined if it is no JSON. Engines word their errors differently, so callers say themselves what is wrong. */
export function tryJson(text: string): Json | undefined {
  return attempt(() => JSON.parse(text) as Json);
}

/** The same text for equal values, in whatever order their fields were set. */
export function sortedJson(value: unknown): string {
  return JSON.stringify(value, (_, one: unknown) =>
    isJsonObject(one) ? Object.fromEntries(Object.entries(one).sort(([a], [b]) => (a < b ? -1 : 1))) : one,
  );
}
