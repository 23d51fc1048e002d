import { baseName, damagedArchiveOf, parentPath, pathInDrop } from '../../io/inputFile';
import { entryOf, groupBy, spread } from '../../model/collections';
import { type Finding, FindingList } from '../../model/finding';
import type { Skipped } from '../../model/recording';
import { type Loss, lossOf } from '../../model/skipped';
import { plainCount } from '../../model/wording';
import type { RecordingDraft } from '../../parsers/format';

/** Files that no format could take, and the recordings that they are missing from. */

const COMPRESSED_ENDING = /\.(gz|xz|bz2|zst)$/i;
/** A SEED channel code, which some loggers put where a file's type would stand. */
const CHANNEL_ENDING = /\.[A-Z][DHLNP][ZNEHF]$/i;
const WORD = /[\p{L}\d]+/gu;

/** The naming pattern of a recording's files is learnt from at most this many of them. */
const MAX_EXAMPLES = 2000;

const STATES: Record<Exclude<Loss, 'unread'>, string> = {
  empty: 'empty',
  blank: 'blank',
  compressed: 'still compressed',
  packed: 'left in the archive, unread',
};

function wordsOf(path: string): string[] {
  return path.toLowerCase().match(WORD) ?? [];
}

/** What the names in a series share: separators, the places of numbers and channel codes, the lengths of words, and the ending. */
function patternOf(path: string): string {
  const ending = CHANNEL_ENDING.test(path) ? '' : (/\.\p{L}+$/u.exec(path)?.[0] ?? '');
  const pattern = path.replace(WORD, (word) => (/\d/.test(word) || word.length === 3 ? '?' : 'a'.repeat(word.length)));
  return pattern + ending.toLowerCase();
}

/** The paths of one recording that share a pattern: the words that stand at each place in any of them. */
class Series {
  readonly #words: Set<string>[] = [];
  readonly #station: string[];

  constructor(
    readonly draft: RecordingDraft,
    paths: readonly string[],
  ) {
    for (const path of paths) for (const [i, word] of wordsOf(path).entries()) (this.#words[i] ??= new Set()).add(word);
    this.#station = [draft.site.station, draft.site.serial].flatMap((name) => wordsOf(name ?? ''));
  }

  /** The word that all its paths have at a place, if they agree. */
  onlyWordAt(place: number): string | undefined {
    const [word, other] = this.#words[place] ?? [];
    return other === undefined ? word : undefined;
  }

  /** In how many places a path is new to the series. Infinity if it names another station. */
  distanceTo(path: string): number {
    const words = wordsOf(path);
    const news = this.#words.filter((known, i) => !known.has(words[i]!));
    return news.some((known) => this.#station.some((word) => known.has(word))) ? Infinity : news.length;
  }
}

/** Gives each skipped file that may have held samples to the recordings whose files are named most like it. */
export function lostFilesOf(
  series: readonly RecordingDraft[],
  skipped: readonly Skipped[],
): Map<RecordingDraft, Skipped[]> {
  const lost = new Map<RecordingDraft, Skipped[]>();
  const candidates = skipped.filter(lossOf);
  if (candidates.length === 0) return lost;
  const pathsOf = ({ files }: RecordingDraft) => spread(files, MAX_EXAMPLES).map(({ file }) => file.path);
  const held = new Map<RecordingDraft, Set<string>>();
  const holds = (draft: RecordingDraft, path: string) =>
    entryOf(held, draft, () => new Set(draft.files.map(({ file }) => pathInDrop(file.path)))).has(pathInDrop(path));
  const byPattern = new Map<string, Series[]>();
  for (const draft of series)
    for (const [pattern, paths] of groupBy(pathsOf(draft), patternOf))
      entryOf(byPattern, pattern, () => []).push(new Series(draft, paths));

  for (const file of candidates) {
    const path = file.path.replace(COMPRESSED_ENDING, '');
    const owners = file.reason.startsWith('The folder')
      ? series.filter((draft) => liesAmong(path, pathsOf(draft)))
      : nearest(byPattern.get(patternOf(path)) ?? [], path);
    // It may be there as well: unpacked, or from a second, better copy.
    for (const draft of owners) if (!holds(draft, path)) entryOf(lost, draft, () => []).push(file);
  }
  return lost;
}

/** A word that is constant in each series and differs between them names the recording, as a folder for each does. */
function namesAnother(candidates: readonly Series[], path: string): boolean {
  const naming = wordsOf(path)
    .map((word, place) => ({ word, names: new Set(candidates.map((one) => one.onlyWordAt(place))) }))
    .filter(({ names }) => names.size > 1 && !names.has(undefined));
  return naming.length > 0 && naming.every(({ word, names }) => !names.has(word));
}

function nearest(candidates: readonly Series[], path: string): RecordingDraft[] {
  if (namesAnother(candidates, path)) return [];
  const distances = candidates.map((one) => one.distanceTo(path));
  const least = Math.min(...distances);
  return least === Infinity ? [] : candidates.filter((_, i) => distances[i] === least).map(({ draft }) => draft);
}

/** Whether a folder holds some of these files, or lies beside one that does and is named like it. */
function liesAmong(folder: string, paths: readonly string[]): boolean {
  const parent = `${parentPath(folder)}/`;
  const pattern = `${patternOf(folder)}/`;
  return paths.some(
    (path) => path.startsWith(`${folder}/`) || (path.startsWith(parent) && patternOf(path).startsWith(pattern)),
  );
}

export function lostFileFindings(lost: readonly Skipped[]): Finding[] {
  const findings = new FindingList();
  for (const file of lost) {
    const [loss, name, place] = [lossOf(file)!, baseName(file.path), { file: file.path }];
    if (loss === 'unread') {
      const cause = file.reason.replace(/^(It|The folder) /, '');
      findings.add({
        kind: 'unreadable',
        severity: 'error',
        topic: cause,
        message: `${name} ${cause}`,
        summary: (count) => `${name} and ${plainCount(count - 1)} more ${cause.replace(/^was/, 'were')}`,
        place,
      });
    } else
      findings.add({
        kind: 'missing-file',
        severity: 'error',
        incompleteCopy: true,
        topic: loss,
        message: `The copy is incomplete: ${name} is ${STATES[loss]}.`,
        summary: (count) => `The copy is incomplete: ${name} and ${plainCount(count - 1)} more are ${STATES[loss]}.`,
        place,
      });
  }
  return findings.toArray();
}

/** Nothing tells which files a cut archive has lost, so it concerns every recording in it. */
export function damagedArchiveFindings({ files }: RecordingDraft): Finding[] {
  const archives = new Set(files.map(({ file }) => damagedArchiveOf(file.ref)));
  archives.delete(undefined);
  return Array.from(archives, (path) => ({
    kind: 'truncated',
    severity: 'error',
    incompleteCopy: true,
    message: `The copy is incomplete: ${baseName(path!)} is cut short or damaged, so files may be missing.`,
    channels: [],
    count: 1,
    places: [{ file: path }],
  }));
}
