import { scaleOf } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { median, type Profile, slotAt, slotSpan } from '../../model/profile';
import { HOUR_US, plainDuration } from '../../model/time';
import type { Reason } from '../../model/verdict';
import { listed, plainCount, plainShare } from '../../model/wording';
import { lengthOf, nameOf, physical, type Rule, type Subject } from '../subject';

/** Handling at the start is loud, so a channel must have lived for this share of its time to be said to fade. */
const LEAST_LIVE_SHARE = 0.05;
/** A dead input still jumps now and then, as when it is recovered. */
const LOUD_SLOTS_ALLOWED = 0.05;

function timesText(factor: number): string {
  return `${plainCount(Number(factor.toPrecision(2)))} times`;
}

function profiled({ sensors, profiles }: Subject) {
  return sensors.flatMap((sensor) => {
    const profile = profiles.get(sensor.id);
    const swing = profile ? Math.abs(physical(sensor, median(profile.slots.swing))) : NaN;
    return profile && swing > 0 ? { sensor, profile, swing } : [];
  });
}

export const unlikeSiblings: Rule = (subject, { siblingNoteFactor, siblingCheckFactor }) => {
  const families = groupBy(profiled(subject), ({ sensor }) =>
    [sensor.kind, sensor.rate.toPrecision(3), scaleOf(sensor, 'physical').unit].join('\n'),
  );
  return [...families.values()].flatMap((family) => {
    // Of two, neither is the odd one, so the quieter is named.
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

function fallAt({ slots: { swing } }: Profile, slot: number): number {
  return median(swing.subarray(0, slot)) / median(swing.subarray(slot));
}

/** The slot from which a channel stays quieter by `factor` than it was before. */
function fadeOf(profile: Profile, factor: number): number | undefined {
  const { swing } = profile.slots;
  const first = Math.ceil(LEAST_LIVE_SHARE * swing.length);
  const live = median(swing.subarray(0, first));
  const end = median(swing.subarray(-first));
  if (!(live / end >= factor)) return undefined;
  const between = Math.sqrt(live * end);
  for (let slot = first; slot < swing.length; slot++) {
    if (!(swing[slot]! < between)) continue;
    const loud = swing.subarray(slot).filter((one) => one >= between).length;
    if (loud <= LOUD_SLOTS_ALLOWED * (swing.length - slot)) return fallAt(profile, slot) >= factor ? slot : undefined;
  }
  return undefined;
}

/** A sensor that is cut off leaves the converter's own noise, which is not flat. A site that calms does so on all channels. */
export const fadedChannels: Rule = (subject, { fadeFactor, trendHours }) => {
  const all = profiled(subject);
  return all.flatMap(({ sensor, profile }): Reason[] => {
    const slot = fadeOf(profile, fadeFactor);
    if (slot === undefined) return [];
    const span = { start: slotSpan(profile, slot).start, end: profile.span.end };
    // A seismometer calms on leaving the deck while its hydrophone does not, so its own kind are the better witnesses.
    const others = all.filter((other) => other.sensor !== sensor);
    const alike = others.filter((other) => other.sensor.kind === sensor.kind);
    const goOn = (alike.length > 0 ? alike : others).filter(
      (other) => fallAt(other.profile, slotAt(other.profile, span.start)) < Math.sqrt(fadeFactor),
    );
    const long = lengthOf(span) >= trendHours * HOUR_US;
    if (goOn.length === 0 && !long) return [];
    const share = lengthOf(span) / lengthOf(profile.span);
    return [
      {
        check: 'faded',
        level: goOn.length > 0 && long ? 'check' : 'note',
        text: `${nameOf(subject, sensor)} is ${timesText(fallAt(profile, slot))} quieter for its last ${plainDuration(lengthOf(span))} (${plainShare(share)})${goOn.length > 0 ? ', while other channels go on as before' : ''}.`,
        advice:
          "If only the converter's own noise is left, the sensor was cut off. Look at the trace, and at its cable.",
        channels: [sensor.id],
        places: [{ span }],
        share,
      },
    ];
  });
};
