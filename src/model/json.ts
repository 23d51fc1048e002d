import { attempt } from './attempt';
import type { Json } from './document';

export type JsonObject = { [key: string]: Json };

/** For what `JSON.parse` gave, or a part of it. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Undefined if it is no JSON. Engines word their errors differently, so callers say themselves what is wrong. */
export function tryJson(text: string): Json | undefined {
  return attempt(() => JSON.parse(text) as Json);
}
