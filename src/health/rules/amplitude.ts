import { scaleOf } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { median, type Profile } from '../../model/profile';
import type { Reason } from '../../model/verdict';
import { listed, plainCount } from '../../model/wording';
import { type DeployedSubject, nameOf, physical, type Rule, type Sensor, type Subject } from '../subject';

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

/** Static shift parts two dipoles, a layered earth leaves little Hz, and the wiring checks know better which one is dead. */
function isExplained({ vitals, analysed }: DeployedSubject, id: string, isQuieter: boolean): boolean {
  const component = vitals.fields?.find(({ channel }) => channel === id)?.component;
  const checks = analysed?.wiring?.checks;
  if (component === 'hz' && isQuieter) return true;
  if (!component || !checks) return false;
  return checks.deaf.length > 0 || Boolean(checks.parallel) || (component.startsWith('e') && !checks.polarity.unknown);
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
      if (!check && isExplained(subject, sensor.id, swing < usual)) return [];
      const siblings = family.flatMap((one) => (one.sensor === sensor ? [] : one.sensor));
      const others = siblings.map((one) => nameOf(subject, one));
      // A cut wire is loud, so of two dipoles either may be at fault.
      const isEither = siblings.length === 1 && subject.vitals.fields?.some(({ channel }) => channel === sensor.id);
      return [
        {
          check: 'siblings',
          level: check ? 'check' : 'note',
          text: `${nameOf(subject, sensor)} is ${timesText(factor)} ${swing < usual ? 'quieter' : 'louder'} than ${listed(others, 4)}.`,
          advice: isEither
            ? 'Either may be at fault, since a cut wire is loud. The ground can also part two dipoles that far. Compare the traces.'
            : 'Its gain or coupling differs, or its cable is faulty. Compare the traces at the same gain.',
          channels: isEither ? [sensor.id, siblings[0]!.id] : [sensor.id],
          places: [{ span: profile.span }],
        },
      ];
    });
  });
};
