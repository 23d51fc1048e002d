import type { Listing } from './inputFile';

/** No file name can contain this character. */
const SEPARATOR = '\0';

/** Posting 50,000 dropped files as objects holds up the first picture by a tenth of a second, and as text hardly at all. */
export type PackedListing = Omit<Listing, 'files'> & { files: Listing['files'] | { paths: string; keys: string } };

export function packListing({ files, skipped }: Listing): PackedListing {
  const keys = files.map(({ ref }) => (ref.kind === 'shelved' ? ref.key : undefined));
  if (files.length === 0 || keys.includes(undefined)) return { files, skipped };
  return { files: { paths: files.map(({ path }) => path).join(SEPARATOR), keys: keys.join(SEPARATOR) }, skipped };
}

export function unpackListing({ files, skipped }: PackedListing): Listing {
  if (Array.isArray(files)) return { files, skipped };
  const keys = files.keys.split(SEPARATOR);
  return {
    files: files.paths.split(SEPARATOR).map((path, i) => ({ path, ref: { kind: 'shelved', key: keys[i]! } })),
    skipped,
  };
}
