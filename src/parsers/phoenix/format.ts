import type { Format } from '../format';
import { decode } from './decode';
import { claimFiles, groupFiles } from './grouping';
import { hasSignature } from './header';
import type { Notes, Params } from './notes';
import { PhoenixReader } from './reader';

export const phoenix: Format<Params, Notes> = {
  id: 'phoenix-mtu',
  title: 'Phoenix MTU',
  instruments: 'Magnetotelluric receivers',
  files: '.bin, .td_150, .td_24k, recmeta.json',
  sampleTitle: 'Half an hour at an MT site',
  axis: 'time',
  rowOrder: 'time',
  opensFromFewFiles: true,
  writesSeries: true,
  // E1 is electric potential, Q1, and H1 a magnetic field, F1.
  seed: { sensor: ({ label }) => (/^[EH]\d$/.test(label) ? label.replace('E', 'Q').replace('H', 'F') : undefined) },
  claim: (files) => Promise.resolve(claimFiles(files)),
  recognise: hasSignature,
  async open(files, disk) {
    const { groups, skipped } = await groupFiles(files, disk);
    return { readers: groups.map((group) => new PhoenixReader(group, disk)), skipped };
  },
  decode,
  // Only native frames date themselves.
  enter: ({ files, params }) => (/\.bin$/i.test(files[0]!.name) ? params : undefined),
  sample: async () => (await import('./sample')).makeSample(),
};
