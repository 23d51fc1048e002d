import { isJsonObject, type Json } from '../model/json';

/** The value at a path of keys, if all of them are there. Files are never trusted to have the shape they should. */
export function jsonAt(value: Json | undefined, ...path: string[]): Json | undefined {
  let found = value;
  for (const key of path) found = isJsonObject(found) && Object.hasOwn(found, key) ? found[key] : undefined;
  return found;
}

/** Also takes a number written as text, and true and false as 1 and 0. */
export function jsonNumber(value: Json | undefined, ...path: string[]): number | undefined {
  const found = jsonAt(value, ...path);
  const numeric =
    typeof found === 'number' || typeof found === 'boolean' || (typeof found === 'string' && found.trim());
  return numeric && Number.isFinite(Number(found)) ? Number(found) : undefined;
}

/** Trimmed; blank text counts as absent. */
export function jsonText(value: Json | undefined, ...path: string[]): string | undefined {
  const found = jsonAt(value, ...path);
  return typeof found === 'string' || typeof found === 'number' ? String(found).trim() || undefined : undefined;
}

export function jsonList(value: Json | undefined, ...path: string[]): Json[] {
  const found = jsonAt(value, ...path);
  return Array.isArray(found) ? found : [];
}

/** Showing or posting a value takes a call for each level, so one that is nested without end would overflow the stack. */
export const MAX_JSON_DEPTH = 100;

export function isNestedTooDeep(value: Json, levels = MAX_JSON_DEPTH): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isNestedTooDeep(inner, levels - 1));
}
