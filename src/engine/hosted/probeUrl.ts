import type { ByteSource } from '../../io/byteSource';
import { addressBeside, nameIn } from '../../io/http/address';
import { AbsentError, FAULTS } from '../../io/http/faults';
import { fetchListing, filesOf, listingInside } from '../../io/http/hostedListing';
import type { ListingFile, PublishedFinding, SummariesEntry } from '../../io/http/listingFile';
import { request, wholeBody } from '../../io/http/request';
import { type HostedFacts, openUrl, probe } from '../../io/http/source';
import type { UrlRef, Visit } from '../../io/urlRef';
import type { ListedFile, Listing } from '../../io/inputFile';
import { hasZipName, isZip, listZip } from '../../io/zip/listing';
import { isDeflated } from '../../io/zip/source';
import { mapConcurrently, sumOf } from '../../model/collections';
import { causeOf, plainBytes } from '../../model/wording';
import { contentHash } from '../../parsers/contentId';
import { servesBuild } from '../scanCache/decoderBuild';
import { MAX_SUMMARIES_BYTES, type Summaries, unpackSummaries } from './summaries';

export const MAX_FINGERPRINTS = 8;
const FINGERPRINT_BYTES = 1024;
const FILE_ENDING = /\.\d*[a-z]\w*$/i;

/** What is at an address, as far as that is known without reading the recordings. */
export interface Probed {
  /** Of the file or the listing, also where a folder's was given. */
  url: string;
  listing: Listing;
  visit: Visit;
  /** What opening it may fetch of the recordings, before any scan. */
  openingBytes: number;
  /** Why a listing does not show all that it promises. */
  caveat?: string;
  /** As the listing states them. */
  findings: PublishedFinding[];
}

export interface ProbeOptions {
  /** The build of the decoders at hand. */
  decoders: string;
  /** Whether the host is this computer, so that a folder which it serves live may be scanned at once. */
  isNear: boolean;
}

/** A hash of a file's start, middle and end. Listings store it, so it must never change. */
export async function fingerprintOf(source: ByteSource): Promise<string> {
  const length = Math.min(source.size, FINGERPRINT_BYTES);
  const starts = length === 0 ? [] : [0, 0.5, 1].map((share) => Math.floor((source.size - length) * share));
  return contentHash(...(await Promise.all(starts.map((start) => source.read(start, length)))));
}

/** Its errors complete "… cannot be opened:". */
export async function probeUrl(url: string, options: ProbeOptions): Promise<Probed & { summaries?: Summaries }> {
  const id = crypto.getRandomValues(new Uint32Array(2)).join('-');
  const name = nameIn(new URL(url));
  if (/\.json$/i.test(name)) return probeListing(url, id, options);
  let facts: HostedFacts;
  try {
    facts = await probe(url);
  } catch (error) {
    // People leave the slash off a folder's address, and the host then answers with a page or a refusal.
    const isTurnedAway = error instanceof AbsentError || causeOf(error) === FAULTS.webPage;
    const inside = isTurnedAway && !FILE_ENDING.test(name) && (await listingInside(url));
    if (inside) return probeListing(inside, id, options);
    throw error;
  }
  const visit = { id, totalBytes: facts.size, waits: true, live: false };
  const ref: UrlRef = { kind: 'url', url, visit, ...facts };
  const files = [{ path: name, ref }];
  return { url, listing: { files, skipped: [] }, visit, openingBytes: await deflatedBytes(files), findings: [] };
}

async function probeListing(url: string, id: string, { decoders, isNear }: ProbeOptions) {
  const file = await fetchListing(url);
  const totalBytes = sumOf(file.files, ({ size }) => size);
  const visit: Visit = { id, totalBytes, waits: !(isNear && file.live), live: file.live };
  const listing = filesOf(url, file, visit);
  const { changed, absent } = await spotCheck(file, listing.files);
  const entry = changed || file.live ? undefined : file.summaries;
  const { summaries, problem } = entry ? await fetchSummaries(url, entry) : { summaries: undefined, problem: '' };
  const isExact = summaries !== undefined && servesBuild(entry!.decoders, decoders);
  if (summaries) Object.assign(visit, { partBytes: entry!.partBytes, isExact });

  const caveats = [
    changed &&
      `${changed} has changed since the listing was made, so its summaries are not used. Have “tracedrop index” make it again.`,
    absent && `${absent} is in the listing, but not on the host. Check that everything was uploaded.`,
    problem && `The listing's summaries are not used: ${problem}.`,
    summaries &&
      !isExact &&
      `The listing was made by another build of Tracedrop${file.release && ` (${file.release.slice(0, 40)})`}, whose decoders may differ. Its summaries serve as a preview, and only a scan is exact.`,
  ];
  return {
    url,
    listing,
    visit,
    summaries,
    openingBytes: isExact ? entry!.openingBytes : visit.waits ? await deflatedBytes(listing.files) : 0,
    caveat: caveats.filter(Boolean).join(' ') || undefined,
    findings: file.findings,
  };
}

/** Looks at a few files, to learn at once whether the host can serve them and whether they are those that were listed. */
async function spotCheck(listing: ListingFile, files: readonly ListedFile[]) {
  const all = listing.files.map((entry, i) => ({ ...entry, ref: files[i]!.ref as UrlRef }));
  const fingerprinted = all.filter(({ print }) => print !== undefined).slice(0, MAX_FINGERPRINTS);
  const checked = fingerprinted.length > 0 ? fingerprinted : all.sort((a, b) => b.size - a.size).slice(0, 2);
  let changed: string | undefined;
  const absent: { path: string; error: AbsentError }[] = [];
  await mapConcurrently(checked, async ({ path, size, print, ref }) => {
    try {
      const now = await probe(ref.url);
      if (listing.live) return;
      Object.assign(ref, { size: now.size, validator: now.validator });
      if (now.size === size && (print === undefined || print === (await fingerprintOf(await openUrl(ref))))) return;
      ref.modified = now.modified;
      changed ??= path;
    } catch (error) {
      if (!(error instanceof AbsentError)) throw error;
      absent.push({ path, error });
    }
  });
  const [first] = absent;
  if (first && absent.length === checked.length) throw new Error(`it lists ${first.path}, but ${first.error.message}`);
  return { changed, absent: first?.path };
}

async function fetchSummaries(
  url: string,
  { path }: SummariesEntry,
): Promise<{ summaries?: Summaries; problem: string }> {
  try {
    const packed = await request(addressBeside(url, path), {}, (reply) => wholeBody(reply, MAX_SUMMARIES_BYTES));
    if (!packed) throw new Error(`they are larger than the limit of ${plainBytes(MAX_SUMMARIES_BYTES)}`);
    return { summaries: await unpackSummaries(packed), problem: '' };
  } catch (error) {
    return { problem: causeOf(error) };
  }
}

/** A deflated member has no preview: any look far into it fetches all before. */
async function deflatedBytes(files: readonly ListedFile[]): Promise<number> {
  const zips = files.filter(({ path }) => files.length === 1 || hasZipName(path));
  const sizes = await mapConcurrently(zips, async (zip) => {
    const source = await openUrl(zip.ref as UrlRef).catch(() => undefined);
    if (!source || !(await isZip(zip.path, (length) => source.read(0, Math.min(length, source.size))))) return 0;
    // What is wrong with a zip is said when it is opened.
    const listing = await listZip(zip, source).catch(() => undefined);
    return sumOf(listing?.files ?? [], ({ path, ref }) =>
      ref.kind === 'zipped' && (isDeflated(ref) || hasZipName(path)) ? ref.member.storedBytes : 0,
    );
  });
  return sumOf(sizes, (bytes) => bytes);
}
