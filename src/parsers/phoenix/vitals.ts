import type { Component, FieldSensor, Vitals } from '../../model/vitals';
import { compareNames } from '../../model/wording';
import type { SignalChannel } from './channels';
import type { Evidence } from './evidence';
import { differences, plannedBearing } from './summary';

const NO_COIL = /^not present$/i;

const ADVICE: Vitals['advice'] = {
  saturation:
    'The gain is too high for this site, an electrode has poor contact, or a fence or power line is near. Mend the contact or lower the gain, and record again.',
  clock: 'The receiver had no GPS lock, so a remote reference will not line up. Give the antenna a clear sky.',
  position: 'The receiver had no GPS fix. Check the antenna, and type the position in the overview.',
};

/** By convention, with the azimuth. */
const FIELDS = new Map<string, [Component, number]>([
  ['E1', ['ex', 0]],
  ['E2', ['ey', 90]],
  ['H1', ['hx', 0]],
  ['H2', ['hy', 90]],
  ['H3', ['hz', 0]],
]);

function fieldsOf(evidence: Evidence, signals: readonly SignalChannel[]): FieldSensor[] {
  return signals.flatMap(({ id, label }) => {
    const [component, usual] = FIELDS.get(label) ?? [];
    const azimuth = plannedBearing(evidence, label) ?? usual;
    const setup = evidence.copies[0]?.channels.find(({ tag }) => tag === label);
    const detected = NO_COIL.test(setup?.coilDetected ?? '') ? undefined : setup?.coilDetected;
    const coilType = detected || setup?.coil;
    return component
      ? { channel: id, component, azimuth, lengthM: setup?.dipoleM, coilType, notedReversed: setup?.reversed }
      : [];
  });
}

export function vitalsOf(evidence: Evidence, signals: readonly SignalChannel[]): Vitals {
  const [metadata] = evidence.copies;
  const enabled = (metadata?.channels ?? []).filter(({ on }) => on).sort((a, b) => compareNames(a.tag, b.tag));
  const inputs = new Set(evidence.series.map(({ identity }) => identity.channel));
  const named = (tag: string) => ({
    label: tag,
    channels: signals.filter(({ label }) => label === tag).map(({ id }) => id),
  });
  return {
    sensors: signals.map(({ id, quantity = '' }) => ({ channel: id, kind: quantity.split(' ')[0]! })),
    absent: enabled.filter(({ index }) => index !== undefined && !inputs.has(index)).map(({ tag }) => tag),
    statedLength: metadata?.acquiredS
      ? { seconds: metadata.acquiredS, place: { file: metadata.source.file.path } }
      : undefined,
    battery: { channel: 'battery', volts: metadata?.batteryV || undefined, leadAcid: true },
    satellites: 'satellites',
    layout: metadata && {
      dipoles: enabled
        .filter(({ electric }) => electric)
        .map(({ tag, dipoleM, contactOhms }) => ({ ...named(tag), lengthM: dipoleM, contactOhms })),
      coils: enabled
        .filter(({ electric }) => !electric)
        .map(({ tag, coil, coilDetected, coilSerial }) => ({
          ...named(tag),
          planned: coil,
          detected: NO_COIL.test(coilDetected ?? '') ? null : coilDetected,
          serial: coilSerial,
        })),
      disagreements: differences(evidence).map(([what, file, says]) => `${what} in ${file} is ${says}`),
      place: { file: metadata.source.file.path },
    },
    fields: fieldsOf(evidence, signals),
    advice: ADVICE,
  };
}
