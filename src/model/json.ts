import type { Json } from './document';

export type JsonObject = { [key: string]: Json };

/** For what `JSON.parse` gave, or a part of it. */
export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}
