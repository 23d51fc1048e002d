import { Engine } from '../../engine/engine';
import type { Summaries } from '../../engine/hosted/summaries';
import { InlineExecutor } from '../../engine/pool/jobs';
import type { ListingEntry } from '../../io/http/listingFile';
import type { ListedFile } from '../../io/inputFile';
import { openNodeSource } from '../../io/nodeSource';
import { throughZips } from '../../io/zip/source';
import { sumOf } from '../../model/collections';
import { FORMATS } from '../../parsers/formats';

/** Opens a listing as a viewer will, from the files at hand, and tells what that reads and whether it ends exact. */
export async function verifyListing(
  entries: ReadonlyMap<ListedFile, ListingEntry>,
  summaries: Summaries,
  partBytes: number,
) {
  const totalBytes = sumOf(entries.values(), ({ size }) => size);
  const visit = { id: 'verification', totalBytes, waits: true, live: false, partBytes, isExact: true };
  const locals = new Map(Array.from(entries.keys(), ({ path, ref }) => [path, ref]));
  let openingBytes = 0;
  const openSource = throughZips(async (ref) => {
    if (ref.kind !== 'url') throw new Error('it is not in the listing');
    const source = await openNodeSource(locals.get(ref.url)!);
    const read = (offset: number, length: number) => {
      openingBytes += length;
      return source.read(offset, length);
    };
    return { size: ref.size, modified: ref.modified, read };
  });
  const engine = new Engine({ formats: FORMATS, executor: new InlineExecutor(FORMATS, openSource), openSource });
  const files = Array.from(entries, ([{ path }, { size, modified, format }]): ListedFile => {
    return { path, ref: { kind: 'url', url: path, visit, size, modified, format } };
  });
  engine.hosted.offer(visit, summaries);
  await engine.open({ files, skipped: [] });
  await engine.settled();
  const { waitingBytes, deflated = false } = engine.progress();
  return { openingBytes, waitingBytes, deflated };
}
