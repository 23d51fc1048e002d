import { responseOf } from '../../model/calibration';
import { utcSpan } from '../../model/deployment';
import { median, type Profile, slotSpan } from '../../model/profile';
import { gainAndPhase, unitOf } from '../../model/responseCurve';
import type { Hiss } from '../../model/sensorChecks';
import { lengthOf, MINUTE_US } from '../../model/time';
import type { Proof, Reason } from '../../model/verdict';
import type { Sensing } from '../../model/vitals';
import { type DeployedSubject, namesOf, type Rule, type Sensor } from '../subject';
import { lossLevel } from './findings';
import { occurrenceText, placesOf, proofOf } from './occurrence';

/** Electronic noise alone is no fault. This is where it is weighed against what the channel should have heard. */

/** A test on a bench lasts an hour or so, and the weather changes little in less. */
const MIN_UNAIDED_US = 90 * MINUTE_US;
const MIN_BESIDE_HYDROPHONE_US = 30 * MINUTE_US;
const MICROSEISM_HZ = 0.2;
/** Over the usual range of a slot. Noise alone never gets there. */
const EVENT_FACTOR = 3;
const MISSED_EVENT_FACTOR = 30;
/** In dB. The inputs of one digitiser differ by less than the first, and sound components by less than the second. */
const SAME_DIGITISER = 6;
const MIN_NOISIER = 15;
/** Handling drives a seismometer to near full scale, which is over 100 dB above a digitiser's noise. */
const DIGITISER_RANGE = 1e5;

const SEISMOMETER_ADVICE =
  'The sensor is unplugged, unpowered or locked, or its cable or input has failed. Tap it while it records, and check cable and connector before it goes out again.';
const HYDROPHONE_ADVICE =
  'The hydrophone is unplugged or flooded, its preamplifier has failed, or it was not in the water. Tap it while it records, and check cable and connector before it goes out again.';
const LOGGER_ADVICE =
  "Separate sensors seldom fail together. Check their common supply, the connectors and the logger's inputs before it goes out again.";

/** Why the noise is a fault, or may be one. */
interface Evidence {
  level: 'sure' | 'check' | 'note';
  /** Goes on from "gives only electronic noise". */
  text: string;
  /** The channels to show beside it. */
  beside: string[];
  view: Proof['view'];
}

/** By its response where it has one, since a 6D6 does not name its sensors and a channel's code may be wrong. */
function typeOf({ recording, deployed }: DeployedSubject, sensor: Sensor): Sensing['type'] {
  const { type, housing } = sensor.sensing!;
  const response = housing && responseOf(sensor, deployed && utcSpan(recording, deployed));
  if (!response || response.stages.length === 0) return type;
  const [low, high] = gainAndPhase(response, [MICROSEISM_HZ, 2 * MICROSEISM_HZ]).gain;
  if (unitOf(response) === 'm/s²') return 'lowGain';
  return unitOf(response) !== 'm/s' || type === 'lowGain' ? type : low! > high! / 1.5 ? 'broadband' : 'seismometer';
}

function rangeOf({ stats: { min, max } }: Sensor): number {
  return Number(max) - Number(min);
}

function slotRanges({ slots: { min, max } }: Profile): Float64Array {
  return max.map((value, slot) => value - min[slot]!);
}

/** Whether two of the sensors stood out of their noise at the same moment, as in an earthquake. */
function feltAnEvent({ profiles }: DeployedSubject, sensors: readonly Sensor[]): boolean {
  const loudSlots = sensors.flatMap(({ id }) => {
    const ranges = profiles.has(id) ? slotRanges(profiles.get(id)!) : [];
    const limit = EVENT_FACTOR * median(ranges);
    return [...ranges.keys()].filter((slot) => ranges[slot]! > limit);
  });
  return new Set(loudSlots).size < loudSlots.length || (sensors.length === 1 && loudSlots.length > 0);
}

/** What the whole recording shows that a channel should have felt, deck time included. */
function missedShaking(subject: DeployedSubject, id: string): Evidence | undefined {
  const { sensors, profiles, complete } = subject.whole;
  const sensor = sensors.find((one) => one.id === id)!;
  const isEventful = (one: Sensor) =>
    profiles.has(one.id) && rangeOf(one) > EVENT_FACTOR * median(slotRanges(profiles.get(one.id)!));
  const { housing } = sensor.sensing!;
  if (!complete || !housing || isEventful(sensor)) return undefined;
  const shaken = sensors.filter(
    (other) =>
      other.sensing?.housing === housing &&
      isEventful(other) &&
      rangeOf(other) >= MISSED_EVENT_FACTOR * rangeOf(sensor),
  );
  const beside = shaken.map((other) => other.id);
  if (beside.length > 1)
    return { level: 'sure', text: `, and nothing of what shook ${namesOf(subject, beside)}.`, beside, view: 'traces' };
  if (!subject.handled || !subject.vitals.seafloor) return undefined;
  return { level: 'sure', text: ', even while the instrument was handled.', beside: [], view: 'traces' };
}

function levelsOf({ analysed }: DeployedSubject, id: string): number[] {
  return analysed!.sensorChecks!.spectra.find(({ channel }) => channel === id)?.decibels ?? [];
}

/** Whether it moved at the recovery, and before that was as quiet as a digitiser: no louder than the hydrophone's floor. */
function isQuietButAlive(subject: DeployedSubject, id: string, hydrophone: string): boolean {
  const [whole, deployed] = [subject.whole.profiles.get(id), subject.profiles.get(id)];
  const floorOf = (channel: string) => Math.min(...levelsOf(subject, channel));
  if (!whole || !deployed || floorOf(id) > floorOf(hydrophone) + SAME_DIGITISER) return false;
  const limit = DIGITISER_RANGE * median(slotRanges(deployed));
  return slotRanges(whole).some((range, slot) => range > limit && slotSpan(whole, slot).start >= subject.deployed!.end);
}

/** Siblings that show only their digitiser still tell how much noise a sound component has. */
function noisierThanSiblings(subject: DeployedSubject, id: string, housed: readonly Sensor[]): Evidence | undefined {
  const beside = housed.flatMap((other) => (other.id === id ? [] : other.id));
  const levels = levelsOf(subject, id);
  const excess = Math.min(
    ...beside.map((other) => median(levelsOf(subject, other).map((level, band) => levels[band]! - level))),
  );
  if (beside.length < 2 || !(excess >= MIN_NOISIER)) return undefined;
  const text = `, ${Math.round(excess)} dB above that of ${namesOf(subject, beside)}.`;
  return { level: 'check', text, beside, view: 'spectra' };
}

function evidenceOf(subject: DeployedSubject, hiss: Hiss): Evidence | undefined {
  const { contrast, hydrophone, steady, traceless } = hiss;
  if (contrast) {
    const { channels, decibels } = contrast;
    const size = `up to ${Math.round(Math.abs(decibels))} dB ${decibels < 0 ? 'below' : 'above'}`;
    return contrast.with === 'siblings'
      ? {
          level: 'sure',
          text: `, ${size} what ${namesOf(subject, channels)} hear${channels.length > 1 ? '' : 's'}.`,
          beside: channels,
          view: 'spectra',
        }
      : { level: 'sure', text: `, ${size} the signal of the other hours.`, beside: [], view: 'spectrogram' };
  }
  if (!steady || (hiss.isUniform && !hydrophone)) return undefined;
  const sensor = subject.sensors.find(({ id }) => id === hiss.channel)!;
  const [type, duration] = [typeOf(subject, sensor), lengthOf(subject.deployed!)];
  const reachesSea =
    subject.analysed!.sensorChecks!.spectra.find(({ channel }) => channel === sensor.id)!.hz[0]! < 2 * MICROSEISM_HZ;
  const beside = hydrophone ? [hydrophone] : [];
  if ((type === 'broadband' || type === 'hydrophone') && duration >= MIN_UNAIDED_US && reachesSea) {
    const heard = type === 'broadband' ? 'microseism that every broadband seismometer' : 'sea that every hydrophone';
    return {
      level: type === 'broadband' && hydrophone ? 'sure' : 'check',
      text: `: a spectrum that never changes, without the ${heard} hears.`,
      beside,
      view: 'spectra',
    };
  }
  const housed = subject.sensors.filter(
    ({ sensing }) => sensing?.housing && sensing.housing === sensor.sensing!.housing,
  );
  const isDeaf = ({ id }: Sensor) =>
    subject.analysed!.sensorChecks!.hiss.some((one) => one.channel === id && one.traceless);
  const isSilent = type !== 'lowGain' && housed.length > 0 && housed.every(isDeaf) && !feltAnEvent(subject, housed);
  const isLong = duration >= MIN_BESIDE_HYDROPHONE_US;
  const noisier = traceless && isLong && type !== 'lowGain' && noisierThanSiblings(subject, sensor.id, housed);
  if (noisier) return noisier;
  if (isSilent && hydrophone && isLong && !isQuietButAlive(subject, sensor.id, hydrophone))
    return {
      level: 'check',
      text: `, without a trace of the sea that ${namesOf(subject, beside)} hears.`,
      beside,
      view: 'spectra',
    };
  const missed = traceless ? missedShaking(subject, sensor.id) : undefined;
  if (missed || !isSilent || duration < MIN_UNAIDED_US) return missed;
  return { level: 'note', text: '. A geophone at a quiet site may do so.', beside, view: 'spectra' };
}

/** The sensors that give only electronic noise, where nothing tells whether they should give more. */
export function undecidedSensors(subject: DeployedSubject): string[] {
  const { hiss = [] } = subject.analysed?.sensorChecks ?? {};
  const isOpen = (one: Hiss) => {
    const type = typeOf(subject, subject.sensors.find(({ id }) => id === one.channel)!);
    const looksDead = one.traceless || (one.steady && (type === 'broadband' || type === 'hydrophone'));
    return looksDead && (evidenceOf(subject, one)?.level ?? 'note') === 'note';
  };
  return hiss.filter(isOpen).map(({ channel }) => channel);
}

export const electronicNoise: Rule = (subject, thresholds) => {
  const housingOf = ({ channel }: Hiss) => subject.sensors.find(({ id }) => id === channel)!.sensing!.housing;
  const groups: { all: Hiss[]; evidence: Evidence }[] = [];
  for (const hiss of subject.analysed?.sensorChecks?.hiss ?? []) {
    const evidence = evidenceOf(subject, hiss);
    // Components that fail together have one cause, and so have sensors that fail at one moment.
    const group = groups.find(
      ({ all: [first], evidence: { level } }) =>
        level === evidence?.level &&
        ((housingOf(hiss) && housingOf(hiss) === housingOf(first!)) || (hiss.share < 1 && first!.share < 1)) &&
        hiss.example.start === first!.example.start &&
        hiss.example.end === first!.example.end,
    );
    if (group) group.all.push(hiss);
    else if (evidence) groups.push({ all: [hiss], evidence });
  }
  return groups.map(({ all, evidence: { level, text, beside, view } }): Reason => {
    const [first, channels] = [all[0]!, all.map(({ channel }) => channel)];
    const isLost = level === 'sure' && lossLevel(first.share, thresholds) === 'bad';
    return {
      check: 'electronic-noise',
      level: level === 'note' ? 'note' : isLost ? 'bad' : 'check',
      text: `${namesOf(subject, channels)} give${all.length > 1 ? '' : 's'} only electronic noise ${occurrenceText(subject, first)}${text}`,
      advice:
        level === 'note'
          ? 'Tap it while it records, to see that it answers.'
          : new Set(all.map(housingOf)).size > 1
            ? LOGGER_ADVICE
            : housingOf(first)
              ? SEISMOMETER_ADVICE
              : HYDROPHONE_ADVICE,
      channels,
      places: placesOf(subject, first.spans),
      share: first.share,
      proof: proofOf(
        subject,
        view,
        [...channels, ...beside],
        view === 'spectra' && first.share < 1 ? first.example : undefined,
      ),
    };
  });
};
