import type { Disk } from '../../io/disk';
import { type InputFile, trashFolderOf } from '../../io/inputFile';
import { groupBy, spread } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { listed } from '../../model/wording';
import type { Format } from '../../parsers/format';
import { claimByName, recogniseByContent } from './discover';

const MAX_FILES_TO_RECOGNISE = 50;

/** Somebody deleted these files, so they are not opened. But a card may hold nothing else, and then that must be said. */
export async function recordingsInTrash(
  formats: readonly Format[],
  files: readonly InputFile[],
  disk: Disk,
): Promise<Skipped[]> {
  const skipped: Skipped[] = [];
  for (const [path, its] of groupBy(files, (file) => trashFolderOf(file.path)!)) {
    const { byFormat, unclaimed } = await claimByName(formats, its, disk);
    const recognised = await recogniseByContent(formats, spread(unclaimed, MAX_FILES_TO_RECOGNISE), disk, () => true);
    const titles = formats.filter((one) => byFormat.has(one) || recognised.byFormat.has(one)).map(({ title }) => title);
    if (titles.length > 0)
      skipped.push({
        path,
        reason: `It is a trash folder, and holds deleted recordings (${listed(titles)}). To open them, restore them or open this folder by itself. Do not empty the trash.`,
      });
  }
  return skipped;
}
