import { mapConcurrently } from '../../model/collections';
import type { Skipped } from '../../model/recording';
import { causeOf } from '../../model/wording';
import type { Format } from '../format';
import { decode } from './decode';
import { firstHeaderOffset } from './header';
import { readHeaders } from './headers';
import type { Notes, Params } from './notes';
import { KumReader } from './reader';

/** By a channel's name, which the crew may choose. Nobody can aim a sensor on the seafloor, so N and E are 1 and 2 too. */
const SEED_SENSORS: [name: RegExp, letters: string][] = [
  [/^(h|p|hyd.*|.dh)$/i, 'DH'],
  [/^(.[hlp]|(geo|seis)\W?)?[xn1]$/i, 'H1'],
  [/^(.[hlp]|(geo|seis)\W?)?[ye2]$/i, 'H2'],
  [/^(.[hlp]|(geo|seis)\W?)?z$/i, 'HZ'],
];

export const kum6d6: Format<Params, Notes> = {
  id: 'kum-6d6',
  title: 'KUM 6D6',
  instruments: 'Ocean-bottom seismometers',
  files: '.6d6, or a card image of any name',
  hint:
    'The card has no file system, so it will not mount: never let the computer format it. Copy it to a file with ' +
    '6d6copy, with "sudo dd if=/dev/CARD of=card.img bs=4M" or with a disk imager, and drop that file.',
  sampleTitle: 'A dive to the seafloor, with an earthquake',
  axis: 'time',
  rowOrder: 'stored',
  seed: {
    sensor: ({ id }) => SEED_SENSORS.find(([name]) => name.test(id))?.[1],
    replacesConverter: true,
    driftUnknown: ({ vitals }) => !vitals?.drift,
  },
  recognise: (head) => firstHeaderOffset(head) !== undefined,
  async open(files, disk) {
    const outcomes = await mapConcurrently(files, async (file): Promise<KumReader | Skipped> => {
      const headers = await readHeaders(file, disk).catch(
        (error: unknown) => `It could not be read: ${causeOf(error)}.`,
      );
      return typeof headers === 'string' ? { path: file.path, reason: headers } : new KumReader(file, headers, disk);
    });
    return {
      readers: outcomes.filter((outcome) => outcome instanceof KumReader),
      skipped: outcomes.filter((outcome) => 'reason' in outcome),
    };
  },
  decode,
  enter: ({ params: { layout } }) => ({ layout }),
  sample: async () => (await import('./sample')).makeSample(),
};
