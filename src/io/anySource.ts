import type { ByteSource } from './byteSource';
import { openUrl } from './http/source';
import type { LocalRef, OpenSource } from './inputFile';
import { throughZips } from './zip/source';

/** Adds what all platforms open alike, hosted files and those in zips, to a platform's own way of opening. */
export function anySource(openLocal: (ref: LocalRef) => Promise<ByteSource>): OpenSource {
  return throughZips((ref) => (ref.kind === 'url' ? openUrl(ref) : openLocal(ref)));
}
