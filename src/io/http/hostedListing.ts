import type { Listing } from '../inputFile';
import { decodeText } from '../text';
import { addressBeside, LISTING_NAME } from './address';
import { AbsentError, FAULTS, HostError } from './faults';
import { type ListingEntry, type ListingFile, MAX_LISTING_BYTES, parseListing, tooLong } from './listingFile';
import { isWebPage, type Reply, request, wholeBody } from './request';
import type { UrlRef, Visit } from '../urlRef';

export async function fetchListing(url: string): Promise<ListingFile> {
  try {
    return await request(url, {}, async (reply) => {
      if (isWebPage(reply)) throw new HostError(FAULTS.webPage);
      const bytes = await wholeBody(reply, MAX_LISTING_BYTES);
      if (!bytes) throw tooLong();
      return parseListing(decodeText(bytes));
    });
  } catch (error) {
    if (!(error instanceof AbsentError)) throw error;
    throw new AbsentError(`${error.message}. A folder needs the listing that “tracedrop index” writes`);
  }
}

/** The address of the listing, if `url` is that of a folder with one. */
export function listingInside(url: string): Promise<string | undefined> {
  const inside = new URL(url);
  inside.pathname += `/${LISTING_NAME}`;
  const found = (reply: Reply) => Promise.resolve(isWebPage(reply) ? undefined : inside.href);
  return request(inside.href, { method: 'HEAD' }, found).catch(() => undefined);
}

/** `url` is the listing's own. */
function refOf(url: string, { folder }: ListingFile, entry: ListingEntry, visit: Visit): UrlRef {
  const { path, size, modified, format } = entry;
  return { kind: 'url', url: addressBeside(url, folder ? `${folder}/${path}` : path), visit, size, modified, format };
}

/** A listing's files as those of a dropped folder. */
export function filesOf(url: string, listing: ListingFile, visit: Visit): Listing {
  const shown = (path: string) => `${listing.name}/${path}`;
  return {
    files: listing.files.map((entry) => ({ path: shown(entry.path), ref: refOf(url, listing, entry, visit) })),
    skipped: listing.skipped.map(({ path, reason }) => ({ path: shown(path), reason })),
  };
}
