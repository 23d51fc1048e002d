import { slipIn } from '../io/jsonSlips';
import { isJsonObject, type JsonObject, tryJson } from '../model/json';

/** The object in a file of ours, of any version up to `newest`. Its errors complete the sentence "… could not be loaded:". */
export function parseVersioned(text: string, kind: string, newest: number): JsonObject {
  const value = tryJson(text);
  if (value === undefined) {
    const slip = slipIn(text);
    throw new Error(slip ? `it is not JSON, since ${slip}` : 'it is not JSON, or is cut short');
  }
  if (!isJsonObject(value) || value.tracedrop !== kind) throw new Error(`it does not say "tracedrop": "${kind}"`);
  const { version } = value;
  if (typeof version !== 'number' || !Number.isInteger(version) || version < 1)
    throw new Error(`it does not say "version": ${newest}`);
  if (version > newest) throw new Error('it is from a newer Tracedrop');
  return value;
}
