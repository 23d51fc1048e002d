import { mapConcurrently } from '../../model/collections';
import type { Format } from '../format';
import { decode } from './decode';
import { claimDirfiles, filesOf, openDirfiles } from './discover';
import { identify } from './identity';
import type { Notes, Params } from './pieces';
import { DirfileReader } from './reader';

export const dirfile: Format<Params, Notes> = {
  id: 'dirfile',
  title: 'Dirfile',
  instruments: 'Balloon and telescope telemetry',
  files: 'a folder with a file named format',
  hint: 'Drop the whole folder, with any tables and fragments that lie outside it.',
  sampleTitle: 'A balloon climbs to float',
  axis: 'frames',
  rowOrder: 'stored',
  claim: claimDirfiles,
  async open(files, disk) {
    const dirfiles = await openDirfiles(files, disk);
    const readers = await mapConcurrently(
      dirfiles,
      async (one) => new DirfileReader(await identify(one.spec, one.identityFiles, disk), one, disk),
    );
    const used = new Set(dirfiles.flatMap(filesOf));
    const reason = 'No format file that can be read names it as part of a dirfile.';
    return { readers, skipped: files.filter((file) => !used.has(file)).map(({ path }) => ({ path, reason })) };
  },
  decode,
  sample: async () => (await import('./sample')).makeSample(),
};
