import type { Level, Reason } from '../../model/verdict';
import type { Coil, Dipole, Vitals } from '../../model/vitals';
import { listed, plainNumber } from '../../model/wording';
import type { Rule } from '../subject';

const MAX_DISAGREEMENTS = 3;

/** One reason for all the sensors that have a fault, if any has. */
function reasonOn<One extends Coil | Dipole>(
  { place }: NonNullable<Vitals['layout']>,
  faulty: One[],
  { check, level, advice }: { check: string; level: Level; advice: string },
  say: (each: (detail?: (one: One) => string) => string) => string,
): Reason[] {
  if (faulty.length === 0) return [];
  const text = say((detail) => listed(faulty.map((one) => (detail ? `${one.label} (${detail(one)})` : one.label))));
  return [{ check, level, text, advice, channels: faulty.flatMap(({ channels }) => channels), places: [place] }];
}

export const dipoles: Rule = ({ vitals: { layout } }, { contactKilohms }) => {
  if (!layout) return [];
  const kilohms = ({ contactOhms }: Dipole) => Math.max(0, ...contactOhms) / 1000;
  return [
    ...reasonOn(
      layout,
      layout.dipoles.filter((dipole) => kilohms(dipole) > contactKilohms),
      {
        check: 'contact',
        level: 'check',
        advice: 'The ground is dry or an electrode is loose. Water it with brine or bed it in clay, and measure again.',
      },
      (each) => `High contact resistance on ${each((dipole) => `${plainNumber(kilohms(dipole), 3)} kΩ`)}.`,
    ),
    ...reasonOn(
      layout,
      layout.dipoles.filter(({ lengthM }) => !lengthM),
      {
        check: 'dipole',
        level: 'note',
        advice: 'The field in mV/km needs it. Measure it before the wires are pulled.',
      },
      (each) => `No dipole length is entered for ${each()}.`,
    ),
  ];
};

export const coils: Rule = ({ vitals: { layout } }) => {
  if (!layout) return [];
  const plain = (type: string) => type.toUpperCase().replace(/[^A-Z\d]/g, '');
  return [
    ...reasonOn(
      layout,
      layout.coils.filter(({ detected }) => detected === null),
      {
        check: 'coil',
        level: 'check',
        advice: 'With no coil plugged in, the channel records only noise. Check coil and cable, and record again.',
      },
      (each) => `No coil was detected on ${each()}.`,
    ),
    ...reasonOn(
      layout,
      layout.coils.filter(({ planned, detected }) => planned && detected && plain(planned) !== plain(detected)),
      { check: 'coil', level: 'check', advice: 'The wrong calibration would be applied. Read the type off the coil.' },
      (each) => `Another coil than entered was detected on ${each((coil) => `${coil.detected}, not ${coil.planned}`)}.`,
    ),
    ...reasonOn(
      layout,
      layout.coils.filter(({ serial, detected }) => !serial && detected !== null),
      { check: 'coil', level: 'note', advice: 'Its calibration goes by that. Read it off the coil before you leave.' },
      (each) => `No coil serial is entered for ${each()}.`,
    ),
  ];
};

export const metadataCopies: Rule = ({ vitals: { layout } }) => {
  if (!layout?.disagreements.length) return [];
  const { disagreements, place } = layout;
  const more = disagreements.length - MAX_DISAGREEMENTS;
  return [
    {
      check: 'metadata',
      level: 'note',
      text: `The metadata copies disagree: ${disagreements.slice(0, MAX_DISAGREEMENTS).join('; ')}${more > 0 ? `; and ${more} more` : ''}.`,
      advice: 'Someone corrected the layout afterwards. See that the copy in use agrees with the field sheet.',
      channels: [],
      places: [place],
    },
  ];
};
