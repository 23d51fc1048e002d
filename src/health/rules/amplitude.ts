import { scaleOf } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { median, type Profile } from '../../model/profile';
import type { Reason } from '../../model/verdict';
import { listed, plainCount } from '../../model/wording';
import { nameOf, physical, type Rule, type Sensor, type Subject } from '../subject';

export function timesText(factor: number): string {
  return `${plainCount(Number(factor.toPrecision(2)))} times`;
}

export function isInCounts({ slots }: Profile): boolean {
  return slots.max.filter(Number.isFinite).every(Number.isInteger);
}

export function familyOf(sensor: Sensor): string {
  return [sensor.kind, sensor.rate.toPrecision(3), scaleOf(sensor, 'physical').unit].join('\n');
}

export function profiled({ sensors, profiles }: Subject) {
  return sensors.flatMap((sensor) => {
    const profile = profiles.get(sensor.id);
    const swing = profile ? Math.abs(physical(sensor, median(profile.slots.swing))) : NaN;
    return profile && swing > 0 ? { sensor, profile, swing } : [];
  });
}

export const unlikeSiblings: Rule = (subject, { siblingNoteFactor, siblingCheckFactor }) => {
  const families = groupBy(profiled(subject), ({ sensor }) => familyOf(sensor));
  return [...families.values()].flatMap((family) => {
    // The median amplitude. With only two channels it is the louder one's, so the quieter is reported.
    const usual = family.map(({ swing }) => swing).sort((a, b) => a - b)[family.length >> 1]!;
    return family.flatMap(({ sensor, profile, swing }): Reason[] => {
      const factor = Math.max(swing / usual, usual / swing);
      const check = siblingCheckFactor > 0 && factor >= siblingCheckFactor;
      if (swing === usual || (!check && factor < siblingNoteFactor)) return [];
      const others = family.filter((one) => one.sensor !== sensor).map((one) => nameOf(subject, one.sensor));
      return [
        {
          check: 'siblings',
          level: check ? 'check' : 'note',
          text: `${nameOf(subject, sensor)} is ${timesText(factor)} ${swing < usual ? 'quieter' : 'louder'} than ${listed(others, 4)}.`,
          advice: 'Its gain or coupling differs, or its cable is faulty. Compare the traces at the same gain.',
          channels: [sensor.id],
          places: [{ span: profile.span }],
        },
      ];
    });
  });
};
