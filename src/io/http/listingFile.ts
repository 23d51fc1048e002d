import type { Skipped } from '../../model/recording';
import { plainBytes, plainCount } from '../../model/wording';

/** The listing that `tracedrop index` writes and `tracedrop view` serves. See docs/listing.md, which is binding. */

const LISTING_VERSION = 1;
export const MAX_LISTING_BYTES = 128_000_000;
export const MAX_LISTED_FILES = 500_000;
const MAX_PATH_LENGTH = 4096;
const MIN_PART_BYTES = 64 * 1024;

export interface ListingEntry {
  path: string;
  size: number;
  modified: number;
  format?: string;
  /** A hash of a few of its bytes. Some files have one, and speak for the rest. */
  print?: string;
}

export interface SummariesEntry {
  path: string;
  /** Which build of the decoders made them. */
  decoders: string;
  partBytes: number;
  /** What opening the listing reads of the recordings themselves. */
  openingBytes: number;
}

export interface PublishedFinding {
  recording: string;
  severity: string;
  message: string;
}

export interface ListingFile {
  /** The release that wrote it. */
  release: string;
  name: string;
  /** Where the files are, from the listing's own folder. Empty for that folder itself. */
  folder: string;
  live: boolean;
  files: ListingEntry[];
  skipped: Skipped[];
  findings: PublishedFinding[];
  summaries?: SummariesEntry;
}

type Fields = Record<string, unknown>;

function damaged(what: string): Error {
  return new Error(`the listing is damaged (${what}). Have “tracedrop index” make it again`);
}

function fieldsOf(value: unknown, what: string): Fields {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) throw damaged(`${what} is no object`);
  return value as Fields;
}

function listOf(value: unknown, what: string): Fields[] {
  if (!Array.isArray(value)) throw damaged(`"${what}" is no list`);
  if (value.length > MAX_LISTED_FILES)
    throw new Error(`the listing holds more than the limit of ${plainCount(MAX_LISTED_FILES)} ${what}`);
  return value.map((item) => fieldsOf(item, `an item of "${what}"`));
}

function textOf(fields: Fields, key: string): string {
  const value = fields[key];
  if (typeof value !== 'string') throw damaged(`a "${key}" is no text`);
  return value;
}

function countOf(fields: Fields, key: string, least = 0): number {
  const value = fields[key];
  if (typeof value !== 'number' || !Number.isSafeInteger(value) || value < least)
    throw damaged(`a "${key}" is no whole number from ${least} on`);
  return value;
}

/** Some hosts undo the escaping before they look for `..`, and take a backslash for a slash. */
export function staysInside(path: string): boolean {
  const isName = (step: string) => step !== '' && !/^(\.|%2e){1,2}$/i.test(step);
  return path.length <= MAX_PATH_LENGTH && !/[\0\p{Cs}]/u.test(path) && path.split(/\/|\\|%2f|%5c/i).every(isName);
}

function pathOf(fields: Fields, key: string): string {
  const path = textOf(fields, key);
  if (staysInside(path)) return path;
  throw new Error(`the listing names ${JSON.stringify(path.slice(0, 200))}, which is no path inside its own folder`);
}

function entryOf(fields: Fields): ListingEntry {
  const { modified = 0, format, print } = fields;
  if (typeof modified !== 'number' || !Number.isFinite(modified)) throw damaged('a "modified" is no number');
  return {
    path: pathOf(fields, 'path'),
    size: countOf(fields, 'size'),
    modified,
    format: format === undefined ? undefined : textOf(fields, 'format'),
    print: print === undefined ? undefined : textOf(fields, 'print'),
  };
}

function summariesOf(fields: Fields): SummariesEntry {
  return {
    path: pathOf(fields, 'path'),
    decoders: textOf(fields, 'decoders'),
    partBytes: countOf(fields, 'partBytes', MIN_PART_BYTES),
    openingBytes: countOf(fields, 'openingBytes'),
  };
}

function findingsOf(recording: Fields): PublishedFinding[] {
  return listOf(recording.findings, 'findings').map((finding) => ({
    recording: textOf(recording, 'name'),
    severity: textOf(finding, 'severity'),
    message: textOf(finding, 'message'),
  }));
}

export function tooLong(): Error {
  return new Error(`the listing is longer than the limit of ${plainBytes(MAX_LISTING_BYTES)}`);
}

/** All of a listing, or an error that completes "… cannot be opened:". */
export function parseListing(text: string): ListingFile {
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    throw new Error('it is no listing: it is not JSON, or is cut short');
  }
  const fields = (value ?? {}) as Fields;
  if (fields.tracedrop !== 'listing') throw new Error('it is no listing: it does not say "tracedrop": "listing"');
  if (countOf(fields, 'version', 1) > LISTING_VERSION)
    throw new Error('the listing is from a newer Tracedrop. Open it with that one');
  const files = listOf(fields.files, 'files').map(entryOf);
  if (new Set(files.map(({ path }) => path)).size < files.length) throw damaged('it names a file twice');
  return {
    release: fields.release === undefined ? '' : textOf(fields, 'release'),
    name: textOf(fields, 'name').replaceAll('/', '_') || 'data',
    folder: fields.folder === '' ? '' : pathOf(fields, 'folder'),
    live: fields.live === true,
    files,
    skipped: listOf(fields.skipped ?? [], 'skipped files').map((one) => ({
      path: textOf(one, 'path'),
      reason: textOf(one, 'reason'),
    })),
    findings: listOf(fields.recordings ?? [], 'recordings').flatMap(findingsOf),
    summaries: fields.summaries === undefined ? undefined : summariesOf(fieldsOf(fields.summaries, '"summaries"')),
  };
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
