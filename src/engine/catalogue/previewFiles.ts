import type { InputFile } from '../../io/inputFile';
import { entryOf, groupBy, spread } from '../../model/collections';

const FILES_IN_ALL = 400;
const MIN_FILES_ACROSS = 24;
/** Formats take a recording's id and extent from its first and last files, of which some may be damaged. */
const FILES_AT = { start: 12, end: 4 };

/**
 * A few files from all over each series of a folder's like files. Opening 50,000 takes a second even when none is read,
 * and the first picture need not wait for that. `files` are sorted by path.
 */
export function previewFilesOf(files: readonly InputFile[]): InputFile[] {
  const byFolder = new Map<string, Map<string, InputFile[]>>();
  for (const file of files) {
    const byEnding = entryOf(byFolder, file.folder, () => new Map<string, InputFile[]>());
    entryOf(byEnding, file.name.slice(file.name.lastIndexOf('.') + 1), () => []).push(file);
  }
  const series = [...byFolder.values()].flatMap((byEnding) => [...byEnding.values()]);
  const across = Math.max(MIN_FILES_ACROSS, Math.floor(FILES_IN_ALL / series.length));
  return series.flatMap((like) => {
    // Numbers without leading zeros are in order once shorter ones come first.
    const byLength = [...groupBy(like, ({ name }) => name.length)].sort(([a], [b]) => a - b);
    const ordered = ([] as InputFile[]).concat(...byLength.map(([, its]) => its));
    return [
      ...new Set([...ordered.slice(0, FILES_AT.start), ...spread(ordered, across), ...ordered.slice(-FILES_AT.end)]),
    ];
  });
}
