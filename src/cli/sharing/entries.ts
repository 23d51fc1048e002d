import { type ListingEntry, MAX_LISTED_FILES, staysInside } from '../../io/http/listingFile';
import type { ListedFile, Listing } from '../../io/inputFile';
import { openNodeSource } from '../../io/nodeSource';
import type { Skipped } from '../../model/recording';
import { causeOf, plainCount } from '../../model/wording';
import { UsageError } from '../arguments';
import { showPath } from '../session';

/** Where the files lie, seen from the listing, unless they are left where they are. */
export const DATA_FOLDER = 'data';

export interface Entries {
  name: string;
  entries: Map<ListedFile, ListingEntry>;
  /** By their paths in the listing. */
  skipped: Skipped[];
}

/** A folder's files as a listing states them. */
export async function entriesOf({ files, skipped: unlisted }: Listing): Promise<Entries> {
  if (files.length > MAX_LISTED_FILES)
    throw new UsageError(`There are more files than a listing's limit of ${plainCount(MAX_LISTED_FILES)}.`);
  const entries = new Map<ListedFile, ListingEntry>();
  const skipped = unlisted.map(({ path, reason }) => ({ path: showPath(path), reason }));
  for (const file of files) {
    const path = showPath(file.path);
    try {
      if (!staysInside(path)) throw new Error('its name cannot be part of a web address');
      const { size, modified } = await openNodeSource(file.ref);
      entries.set(file, { path, size, modified });
    } catch (error) {
      skipped.push({ path, reason: `It could not be read: ${causeOf(error)}.` });
    }
  }
  return { name: (files[0] ?? unlisted[0])?.path.split('/', 1)[0] ?? 'data', entries, skipped };
}
