import type { Listing } from '../inputFile';
import { decodeText } from '../text';
import { addressBeside } from './address';
import { FAULTS, HostError } from './faults';
import { type ListingEntry, type ListingFile, MOST_LISTING_BYTES, parseListing, tooLong } from './listingFile';
import { request, wholeBody } from './request';
import type { UrlRef, Visit } from './urlRef';

export function fetchListing(url: string): Promise<ListingFile> {
  return request(url, {}, async (reply) => {
    if (reply.headers.get('content-type')?.startsWith('text/html')) throw new HostError(FAULTS.webPage);
    const bytes = await wholeBody(reply, MOST_LISTING_BYTES);
    if (!bytes) throw tooLong();
    return parseListing(decodeText(bytes));
  });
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
