import { codesIn } from '../../model/seed';
import type { Format } from '../format';
import { decode } from './decode';
import { UNTESTED } from './describe';
import type { Notes, Params } from './notes';
import { openReaders } from './reader';
import { recognise } from './survey';

export const bds: Format<Params, Notes> = {
  id: 'blacknest-bds',
  title: 'Blacknest BDS',
  instruments: 'Seismic arrays and their archive',
  files: '.bds, or any name',
  hint: UNTESTED,
  sampleTitle: 'A distant earthquake crosses a small array',
  axis: 'time',
  rowOrder: 'time',
  writesSeries: true,
  seed: { codes: ({ id }) => codesIn(id.replace(/@.*/, '')) },
  recognise,
  open: openReaders,
  decode,
  enter: ({ params }) => ({ ...params, inStep: false }),
  sample: async () => (await import('./sample')).makeSample(),
};
