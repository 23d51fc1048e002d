import * as v from 'valibot';
import { isJsonObject, tryJson } from '../../model/json';
import { count, finiteNumber, jsonObject, parseAs, pathText, type Problem, wholeNumberFrom } from '../../model/schema';
import { plainBytes, plainCount } from '../../model/wording';

/** The listing that `tracedrop index` writes and `tracedrop view` serves. See docs/sharing.md, which is binding. */

const LISTING_VERSION = 1;
export const MAX_LISTING_BYTES = 128_000_000;
export const MAX_LISTED_FILES = 500_000;
const MAX_PATH_LENGTH = 4096;
const MIN_PART_BYTES = 64 * 1024;

/** Some hosts undo the escaping before they look for `..`, and take a backslash for a slash. */
export function staysInside(path: string): boolean {
  const isName = (step: string) => step !== '' && !/^(\.|%2e){1,2}$/i.test(step);
  return path.length <= MAX_PATH_LENGTH && !/[\0\p{Cs}]/u.test(path) && path.split(/\/|\\|%2f|%5c/i).every(isName);
}

function requireInside(path: string): string {
  if (staysInside(path)) return path;
  throw new Error(`the listing names ${JSON.stringify(path.slice(0, 200))}, which is no path inside its own folder`);
}

/** A list past the limit is refused before any of its items is looked at. */
function listOf<Item>(what: string, item: v.GenericSchema<unknown, Item>) {
  const requireShort = (list: unknown) => {
    if (!Array.isArray(list) || list.length <= MAX_LISTED_FILES) return list;
    throw new Error(`the listing holds more than the limit of ${plainCount(MAX_LISTED_FILES)} ${what}`);
  };
  return v.pipe(v.unknown(), v.transform(requireShort), v.array(item));
}

const PathSchema = v.pipe(v.string(), v.transform(requireInside));

const EntrySchema = jsonObject({
  path: PathSchema,
  size: count,
  modified: v.optional(finiteNumber, 0),
  format: v.optional(v.string()),
  /** Its fingerprint: a hash of a few of its bytes. Only some files have one, and the rest are trusted if those match. */
  print: v.optional(v.string()),
});

const SummariesSchema = jsonObject({
  path: PathSchema,
  /** Which build of the decoders made them. */
  decoders: v.string(),
  partBytes: wholeNumberFrom(MIN_PART_BYTES),
  /** What opening the listing reads of the recordings themselves. */
  openingBytes: count,
});

const RecordingSchema = jsonObject({
  name: v.string(),
  findings: listOf('findings', jsonObject({ severity: v.string(), message: v.string() })),
});

const VersionSchema = jsonObject({ version: wholeNumberFrom(1) });

const ListingSchema = jsonObject({
  /** The release that wrote it. */
  release: v.optional(v.string(), ''),
  name: v.pipe(
    v.string(),
    v.transform((name) => name.replaceAll('/', '_') || 'data'),
  ),
  /** Where the files are, from the listing's own folder. Empty for that folder itself. */
  folder: v.pipe(
    v.string(),
    v.transform((folder) => folder && requireInside(folder)),
  ),
  live: v.fallback(v.boolean(), false),
  files: listOf('files', EntrySchema),
  skipped: v.nullish(listOf('skipped files', jsonObject({ path: v.string(), reason: v.string() })), () => []),
  recordings: v.nullish(listOf('recordings', RecordingSchema), () => []),
  summaries: v.optional(SummariesSchema),
});

export type ListingEntry = v.InferOutput<typeof EntrySchema>;
export type SummariesEntry = v.InferOutput<typeof SummariesSchema>;
export type PublishedFinding = { recording: string; severity: string; message: string };
export type ListingFile = Omit<v.InferOutput<typeof ListingSchema>, 'recordings'> & { findings: PublishedFinding[] };

function damaged(what: string): string {
  return `the listing is damaged (${what}). Have “tracedrop index” make it again`;
}

/** `"size" is no whole number from 0 on, in files[7]` */
function describe({ path, expected }: Problem): string {
  const [key, cause] = [path.at(-1), `is no ${expected.replace(/^an? /, '')}`];
  if (typeof key === 'number') return damaged(`${pathText(path)} ${cause}`);
  return damaged(`"${key}" ${cause}${path.length > 1 ? `, in ${pathText(path.slice(0, -1))}` : ''}`);
}

export function tooLong(): Error {
  return new Error(`the listing is longer than the limit of ${plainBytes(MAX_LISTING_BYTES)}`);
}

/** All of a listing, or an error that completes "… cannot be opened:". */
export function parseListing(text: string): ListingFile {
  const value = tryJson(text);
  if (value === undefined) throw new Error('it is no listing: it is not JSON, or is cut short');
  if (!isJsonObject(value) || value.tracedrop !== 'listing')
    throw new Error('it is no listing: it does not say "tracedrop": "listing"');
  if (parseAs(VersionSchema, value, describe).version > LISTING_VERSION)
    throw new Error('the listing is from a newer Tracedrop. Open it with that one');
  const { recordings, ...listing } = parseAs(ListingSchema, value, describe);
  const paths = new Set(listing.files.map(({ path }) => path));
  if (paths.size < listing.files.length) throw new Error(damaged('it names a file twice'));
  const findings = recordings.flatMap(({ name, findings }) => findings.map((one) => ({ recording: name, ...one })));
  return { ...listing, findings };
}

/** `recordings` are those of `tracedrop info --json`. One item a line keeps 50,000 files short and still readable. */
export function listingText(listing: Omit<ListingFile, 'findings'>, recordings: readonly unknown[] = []): string {
  const lines = Object.entries({ tracedrop: 'listing', version: LISTING_VERSION, ...listing, recordings })
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => {
      const items = Array.isArray(value) && value.length > 0 ? value.map((item) => JSON.stringify(item)) : undefined;
      return `"${key}": ${items ? `[\n  ${items.join(',\n  ')}\n]` : JSON.stringify(value)}`;
    });
  return `{\n${lines.join(',\n')}\n}\n`;
}
