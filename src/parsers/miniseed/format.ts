import { codesIn, QUALITIES } from '../../model/seed';
import type { Format } from '../format';
import { qualityText } from './channels';
import { decode } from './decode';
import { recognise, sampleStreams } from './firstLook';
import type { Notes, Params } from './notes';
import { MiniseedReader } from './reader';

export const miniseed: Format<Params, Notes> = {
  id: 'miniseed',
  title: 'miniSEED',
  instruments: 'Seismic loggers and archives',
  files: 'versions 2 and 3 and SEED volumes, under any name',
  sampleTitle: 'A local earthquake on three components',
  axis: 'time',
  rowOrder: 'time',
  writesSeries: true,
  seed: {
    codes: ({ id }) => codesIn(id),
    quality: ({ details }) =>
      QUALITIES.find((letter) => details?.some(({ value }) => value === qualityText(letter.charCodeAt(0)))),
  },
  recognise,
  open: async (files, disk) => ({
    readers: [new MiniseedReader(files, await sampleStreams(files, disk), disk)],
    skipped: [],
  }),
  decode,
  enter: ({ params }) => params,
  sample: async () => (await import('./sample')).makeSample(),
};
