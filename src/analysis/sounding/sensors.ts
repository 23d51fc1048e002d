import { responseOf } from '../../model/calibration';
import { applyScale, type Channel, scaleOf } from '../../model/channel';
import { coilResponse, nominalCoil } from '../../model/coils';
import { scaled, times } from '../../model/complex';
import type { Complex } from '../../model/response';
import { responseCurve, unitOf } from '../../model/responseCurve';
import { componentName, type Corrections, type SensorUse } from '../../model/sounding';
import type { FieldChannel, SoundingSet } from '../../model/soundingChannels';
import { ALL_TIME, intersects, type Span } from '../../model/time';
import { type Component, COMPONENTS } from '../../model/vitals';
import { listed } from '../../model/wording';
import type { ResponseAt } from './stages';

/** Induction coils are flat here to a few degrees: well above their corner, and below their resonance. */
const FLAT_HZ: [number, number] = [5, 500];
const VOLTS_PER_METRE = 1e-6;

/** One component of the field, and how it is had. */
export interface Sensor {
  use: SensorUse;
  /** The channel that holds its samples, which after a swap is another's. */
  channel: Channel;
  responseAt: ResponseAt;
  /** The frequencies between which its phase is known, unless it is at all. */
  safeHz?: [number, number];
  notes: string[];
}

function voltsPerStored(channel: Channel): number {
  return applyScale(scaleOf(channel, 'physical'), 1);
}

/** A dipole's length and a coil's curve stay with the sensor when leads are swapped. The gain stays with the input. */
function sensorOf(field: FieldChannel, input: Channel, reversed: boolean, during: Span): Sensor {
  const { component, channel, lengthM } = field;
  const electric = component.startsWith('e');
  const response = responseOf(channel, during);
  const isComplete = response !== undefined && unitOf(response) === (electric ? 'mV/km' : 'nT');
  const coil = isComplete || electric ? undefined : nominalCoil(field.coilType);
  const length = isComplete || !electric ? undefined : lengthM;
  const upward = component === 'hz' && (channel.orientation?.dip ?? 0) < 0;
  const factor =
    ((reversed === upward ? 1 : -1) * (length ? length * VOLTS_PER_METRE : 1)) /
    (response?.output === 'counts' ? 1 : voltsPerStored(input));
  const responseAt: ResponseAt = (frequencies) => {
    const curve = response && responseCurve(response, frequencies);
    return frequencies.map((hz, i) => {
      const stated: Complex = curve ? [curve.real[i]!, curve.imaginary[i]!] : [1, 0];
      return scaled(coil ? times(stated, coilResponse(coil, hz)) : stated, factor);
    });
  };
  const by = isComplete ? 'file' : coil ? 'nominal' : length ? 'length' : 'none';
  const azimuth = channel.orientation?.azimuth ?? field.azimuth;
  const epochs = channel.calibration?.responses.filter(({ span }) => intersects(span ?? ALL_TIME, during)) ?? [];
  const notes = [
    ...(channel.calibration?.notes ?? []).filter(() => !response),
    ...(field.markedReversed && !reversed
      ? [`The metadata marks ${componentName(component)} as reversed, which is not applied unless you correct it.`]
      : []),
    ...(epochs.length > 1 ? ['A response changes within the window. The one that holds for longest is used.'] : []),
    ...(azimuth === undefined && component !== 'hz'
      ? ['No file gives the azimuths, so the first sensor of each pair is taken to point north, and the second east.']
      : []),
  ];
  const use: SensorUse = {
    component,
    label: input.label,
    azimuth: azimuth ?? (component.endsWith('y') ? 90 : 0),
    by,
    name: isComplete ? listed(response.of) : coil?.type,
    lengthM,
  };
  return { use, channel: input, responseAt, safeHz: by === 'none' && !electric ? FLAT_HZ : undefined, notes };
}

/** Ex, Ey, Hx and Hy, and then Hz if there is one. */
export function sensorsOf(set: SoundingSet, { swap = [], reverse = [] }: Corrections, during: Span): Sensor[] {
  const inputs = new Map(COMPONENTS.map((component) => [component, set[component]?.channel]));
  for (const [a, b] of swap) {
    const [first, second] = [inputs.get(a), inputs.get(b)];
    const absent: Component | undefined = !first ? a : !second ? b : undefined;
    if (absent) throw new Error(`There is no ${componentName(absent)} to swap.`);
    inputs.set(a, second).set(b, first);
  }
  return COMPONENTS.flatMap((component) => {
    const field = set[component];
    return field ? sensorOf(field, inputs.get(component)!, reverse.includes(component), during) : [];
  });
}
