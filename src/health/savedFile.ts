export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The object in a file of ours. Its errors complete the sentence "… could not be loaded:". */
export function parseVersioned(text: string, kind: string, version: number): Record<string, unknown> {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error('it is not JSON, or is cut short');
  }
  if (!isRecord(value) || value.tracedrop !== kind) throw new Error(`it does not say "tracedrop": "${kind}"`);
  if (typeof value.version === 'number' && value.version > version) throw new Error('it is from a newer Tracedrop');
  if (value.version !== version) throw new Error(`it does not say "version": ${version}`);
  return value;
}
