import { version } from '../../../package.json';
import { collectSummaries, publishingTuning } from '../../engine/hosted/collectSummaries';
import { MAX_FINGERPRINTS, fingerprintOf } from '../../engine/hosted/probeUrl';
import { packSummaries, type Summaries, unpackSummaries } from '../../engine/hosted/summaries';
import { infoJson } from '../../export/infoJson';
import { buildFor } from '../../engine/scanCache/decoderBuild';
import type { ListingEntry, ListingFile } from '../../io/http/listingFile';
import { type FileRef, type ListedFile, outermost } from '../../io/inputFile';
import { openNodeSource } from '../../io/nodeSource';
import { spread, sumOf } from '../../model/collections';
import { causeOf } from '../../model/wording';
import { contentHash } from '../../parsers/contentId';
import { UsageError } from '../arguments';
import { list, requireRecordings, type Session, showPath, withScanned } from '../session';
import { type Entries, entriesOf } from './entries';
import { verifyListing } from './verifyListing';

/** A hash of all that a scan's results depend on, which the build puts here. */
declare const DECODER_BUILD: string;

export interface Publication extends Awaited<ReturnType<typeof verifyListing>> {
  listing: Omit<ListingFile, 'findings' | 'folder'> & Required<Pick<ListingFile, 'summaries'>>;
  recordings: unknown[];
  packed: Uint8Array;
}

/** Scans a path, and makes all that its listing consists of. */
export async function publicationOf(path: string): Promise<Publication> {
  const found = list(path);
  const all = await entriesOf(found);
  const tuning = publishingTuning(sumOf(all.entries.values(), ({ size }) => size));
  const partBytes = tuning.partBytes(0);
  let summaries: Summaries = new Map();
  let session!: Session;
  const listing = { files: [...all.entries.keys()], skipped: found.skipped };
  await withScanned(
    path,
    { scope: 'all', tuning, listing, watch: (engine) => (summaries = collectSummaries(engine)) },
    (done) => {
      session = done;
      return Promise.resolve();
    },
  );
  requireRecordings(path, session);

  const { entries, skipped } = usedEntries(all, session);
  await sealEntries(entries);
  const packed = await packSummaries(summaries).catch((error: unknown) => {
    throw new UsageError(`The summaries cannot be published: ${causeOf(error)}. Publish ${path} in parts.`);
  });
  const verified = await verifyListing(entries, await unpackSummaries(packed), partBytes);
  const formats = session.engine.hosted.batches.map(({ format }) => format.id);
  // A name from content keeps a cached listing from ever meeting another's summaries.
  const name = `tracedrop-${contentHash(packed)}.bin`;
  return {
    ...verified,
    packed,
    recordings: recordingsOf(session),
    listing: {
      release: version,
      name: all.name,
      live: false,
      summaries: {
        path: name,
        decoders: buildFor(DECODER_BUILD, formats),
        partBytes,
        openingBytes: verified.openingBytes,
      },
      files: [...entries.values()],
      skipped,
    },
  };
}

/** Only what a format took, and its responses, are published: a card may also hold photographs and letters. */
function usedEntries({ entries: all, skipped }: Entries, session: Session): Omit<Entries, 'name'> {
  const formats = new Map<FileRef, string | undefined>();
  for (const { files, format } of session.engine.hosted.batches)
    for (const { ref } of files) formats.set(outermost(ref), ref.kind === 'zipped' ? undefined : format.id);
  for (const { ref } of session.engine.sensors.used) formats.set(outermost(ref), undefined);
  const reasons = new Map(session.skipped.map(({ path, reason }) => [path, reason]));
  const used = { entries: new Map<ListedFile, ListingEntry>(), skipped: [...skipped] };
  for (const [file, entry] of all)
    if (formats.has(file.ref)) used.entries.set(file, { ...entry, format: formats.get(file.ref) });
    else used.skipped.push({ path: entry.path, reason: reasons.get(file.path) ?? 'It holds no recording.' });
  return used;
}

/** Makes sure that the files are still those that were scanned, and gives some of them fingerprints. */
async function sealEntries(entries: ReadonlyMap<ListedFile, ListingEntry>): Promise<void> {
  const bySize = [...entries.values()].sort((a, b) => b.size - a.size);
  const checked = new Set(spread(bySize, MAX_FINGERPRINTS));
  for (const [{ ref }, entry] of entries) {
    const source = await openNodeSource(ref).catch(() => undefined);
    if (source?.size !== entry.size || source.modified !== entry.modified)
      throw new UsageError(
        `${entry.path} changed while it was read. "tracedrop view" shows data that is still being written.`,
      );
    if (checked.has(entry)) entry.print = await fingerprintOf(source).catch(() => undefined);
  }
}

/** As `tracedrop info --json` has them, without the Summary, which viewers make, and each finding's thousand places. */
function recordingsOf({ recordings }: Session): unknown[] {
  const text = infoJson(recordings, [], { units: 'physical', clock: 'utc', showPath });
  const info = JSON.parse(text, (key, value: unknown) =>
    key === 'places' || key === 'summary' ? undefined : value,
  ) as {
    recordings: unknown[];
  };
  return info.recordings;
}
