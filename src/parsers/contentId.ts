import { hex } from '../model/wording';

/** Twelve hex digits from content, for ids. Ids are stored in links and notes, so this must never change. */
export function contentHash(...parts: (string | Uint8Array)[]): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  const mix = (byte: number) => {
    low = Math.imul(low ^ byte, 0x01000193);
    high = Math.imul(high ^ byte ^ (low >>> 15), 0x85ebca6b);
  };
  for (const part of parts) {
    for (const byte of typeof part === 'string' ? new TextEncoder().encode(part) : part) mix(byte);
    mix(0x100);
  }
  return (hex(high >>> 8, 6) + hex((low ^ (high >>> 13)) >>> 8, 6)).toLowerCase();
}

/** Text from a file, made safe to type in a shell or put in a link. Where that changes it, a hash keeps it distinct. */
export function idPart(text: string): string {
  const safe = text.replace(/[^A-Za-z0-9._-]/g, '_');
  return safe === text ? text : `${safe}-${contentHash(text).slice(0, 6)}`;
}
