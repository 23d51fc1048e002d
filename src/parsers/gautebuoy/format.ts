import { baseName } from '../../io/inputFile';
import { groupBy, mapConcurrently } from '../../model/collections';
import type { Format } from '../format';
import { claimFiles, isCardFile } from './claim';
import { decode } from './decode';
import type { Notes, Params } from './notes';
import { BuoyReader } from './reader';

export const gautebuoy: Format<Params, Notes> = {
  id: 'gautebuoy',
  title: 'Gautebøye',
  instruments: 'Drifting hydrophone buoys',
  files: '.DAT, .IND, .DTT, .ITT',
  hint: 'Keep each buoy in a folder of its own, and keep the numbers in the file names.',
  sampleTitle: 'A buoy adrift in the Arctic',
  axis: 'time',
  rowOrder: 'stored',
  opensFromFewFiles: true,
  writesSeries: true,
  seed: { sensor: ({ role }) => (role === 'signal' ? 'DH' : undefined) },
  claim: claimFiles,
  recognise: (_, file, disk) => isCardFile(file, disk),
  async open(files, disk) {
    const folders = groupBy(files, ({ folder }) => folder);
    const byName = groupBy(folders.keys(), baseName);
    const readers = await mapConcurrently([...folders], ([folder, own]) =>
      BuoyReader.open(own, byName.get(baseName(folder))!.length > 1, disk),
    );
    return { readers, skipped: [] };
  },
  decode,
  sample: async () => (await import('./sample')).makeSample(),
};
