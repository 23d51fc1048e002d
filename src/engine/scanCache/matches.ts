import { baseName, type InputFile } from '../../io/inputFile';
import { groupBy, mapConcurrently } from '../../model/collections';
import type { FileFacts } from './fileFacts';
import type { KeptScan } from './store';

/** A drop of many cards can hold a fingerprint's name many times, and each try costs a look at some files. */
const MAX_ROOTS = 16;

/** A kept scan, and the folder in which its files are now. */
export interface Match {
  kept: KeptScan;
  root: string;
}

/** The kept scans that these files could be, by names alone. */
export function matchNames(scans: readonly KeptScan[], files: readonly InputFile[]): Match[] {
  if (scans.length === 0) return [];
  const byName = groupBy(files, ({ name }) => name);
  return scans.flatMap((kept) => {
    const roots = kept.witnesses.flatMap((fingerprint) =>
      (byName.get(baseName(fingerprint.path)) ?? [])
        .filter(({ path }) => `/${path}`.endsWith(`/${fingerprint.path}`))
        .map(({ path }) => path.slice(0, -fingerprint.path.length)),
    );
    return [...groupBy(roots, (root) => root)]
      .filter(([, found]) => 2 * found.length >= kept.witnesses.length)
      .slice(0, MAX_ROOTS)
      .map(([root]) => ({ kept, root }));
  });
}

/** Those with at least half of their fingerprints unchanged and no lookalike among the rest, the largest first. */
export async function confirmMatches(
  candidates: readonly Match[],
  byPath: ReadonlyMap<string, InputFile>,
  facts: FileFacts,
): Promise<Match[]> {
  const confirmed = await mapConcurrently(candidates, async ({ kept, root }) => {
    const verdicts = await Promise.all(kept.witnesses.map((one) => facts.compare(byPath.get(root + one.path), one)));
    const unchanged = verdicts.filter((verdict) => verdict === 'same');
    return 2 * unchanged.length >= verdicts.length && !verdicts.includes('lookalike');
  });
  return candidates.filter((_, i) => confirmed[i]).sort((a, b) => b.kept.storedBytes - a.kept.storedBytes);
}
