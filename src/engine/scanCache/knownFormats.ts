import type { InputFile } from '../../io/inputFile';
import { mapConcurrently } from '../../model/collections';
import type { Format } from '../../parsers/format';
import { CONCURRENT_STATS, FileFacts } from './fileFacts';
import { confirmMatches, matchNames } from './matches';
import { MAX_WAIT_MS, MAX_FILES_WITHOUT_PREVIEW, withTimeout } from './timeout';
import { CacheReader } from './cacheReader';
import type { CacheContext } from './scanCache';

export type KnownFormat = (file: InputFile) => Promise<Format | undefined>;

/**
 * Tells the format of files that were scanned before and have not changed. Recognising 50,000 small files by their first
 * bytes would read most of the card again.
 */
export async function knownFormats(
  { archive, openSource }: CacheContext,
  formats: readonly Format[],
  files: readonly InputFile[],
): Promise<KnownFormat> {
  const scans = (await Promise.race([archive.scans, archive.answered])) ?? [];
  const byPath = new Map(files.map((file) => [file.path, file]));
  const facts = new FileFacts(openSource);
  const known = new Map<Format, CacheReader>();
  // Formats that claim files by name are left out: a claim depends on other files, which may have changed.
  for (const format of formats.filter((one) => !one.claim)) {
    const ofFormat = scans.filter((kept) => kept.format === format.id);
    const matches = await confirmMatches(matchNames(ofFormat, files), byPath, facts);
    if (matches.length === 0) continue;
    known.set(format, new CacheReader(byPath, facts));
    await known.get(format)!.load(archive, matches);
  }
  return async (file) => {
    for (const [format, reader] of known) if (await reader.holds(file)) return format;
    return undefined;
  };
}

/** Like `knownFormats` for all `files` at once, but only if that is quicker than reading their first bytes. */
export async function knownAtOnce(
  scanCache: CacheContext | undefined,
  formats: readonly Format[],
  files: readonly InputFile[],
): Promise<Map<InputFile, Format>> {
  if (!scanCache || files.length === 0 || files.length > MAX_FILES_WITHOUT_PREVIEW) return new Map();
  const asking = knownFormats(scanCache, formats, files).then((known) =>
    mapConcurrently(files, known, CONCURRENT_STATS),
  );
  const found = (await withTimeout(MAX_WAIT_MS, asking)) ?? [];
  return new Map(found.flatMap((format, i) => (format ? [[files[i]!, format] as const] : [])));
}
