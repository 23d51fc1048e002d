import type { Calibration } from '../../../model/calibration';
import { type ChannelInfo, type Scale, scaleOf } from '../../../model/channel';
import { entryOf } from '../../../model/collections';
import { stepsToAcceleration } from '../../../model/groundUnits';
import type { ChannelEpoch } from '../../../model/inventory';
import type { Response, Stage } from '../../../model/response';
import { doubtsAbout, sensitivityOf, unitOf } from '../../../model/responseCurve';
import { channelId } from '../../../model/seed';
import { choiceName, responsesIn, type SensorChoice } from '../../../model/sensorChoice';
import { intersects } from '../../../model/time';
import { listed, plainRate } from '../../../model/wording';
import { epochText, isSameSensitivity, responsesOver } from './epochs';
import type { Listed } from './files';
import { isSameChannel, type Wanted } from './pick';

const RATE_TOLERANCE = 0.02;

/** A scan describes its channels many times, and a response's stages stay the same list. */
const known = new WeakMap<Stage[], { doubts: string[]; sensitivity?: number }>();

function factsOf(response: Response) {
  return entryOf(known, response.stages, () => ({
    doubts: doubtsAbout(response),
    sensitivity: sensitivityOf(response)?.value,
  }));
}

function hasVolts(channel: ChannelInfo): boolean {
  return scaleOf(channel, 'physical').unit === 'V';
}

/** Why a response cannot be that of a channel, as a sentence. */
export function misfitOf(response: Response, channel: ChannelInfo): string | undefined {
  const [name, { label, scales }] = [response.of[0], channel];
  if (response.output === 'volts')
    return hasVolts(channel)
      ? undefined
      : `${name} ends in volts, and lacks the digitiser that makes the counts of ${label}.`;
  return scales.stored.unit === 'counts' ? undefined : `${name} ends in counts, and ${label} is not stored in counts.`;
}

/** Signs that a response was made for another channel. */
function suspicionsOf(response: Response, { rateHz, letters = '' }: Wanted): string[] {
  const last = response.stages.findLast(({ decimation }) => decimation?.inputHz && decimation.factor > 1)?.decimation;
  const endHz = last && last.inputHz / last.factor;
  const unit = unitOf(response);
  const isOtherKind = letters.startsWith('D')
    ? stepsToAcceleration(unit) !== undefined
    : /^[HLNP]/.test(letters) && unit === 'Pa';
  return [
    ...(endHz && Math.abs(endHz / rateHz - 1) > RATE_TOLERANCE
      ? [`Its filters are those for ${plainRate(endHz)}, but the channel has ${plainRate(rateHz)}.`]
      : []),
    ...(isOtherKind
      ? [`It is for ${unit}, but the channel measures ${unit === 'Pa' ? 'ground motion' : 'pressure'}.`]
      : []),
  ];
}

/** A sensor that ends in volts goes before the receiver's own stages, where the format has those. */
function beforeReceiver(sensor: Response, { calibration }: ChannelInfo): Response {
  const receiver = calibration?.responses[0]?.stages.filter(({ input }) => !input) ?? [];
  if (sensor.output !== 'volts' || receiver.length === 0) return sensor;
  return { ...sensor, of: [...sensor.of, calibration!.responses[0]!.of[0]!], stages: [...sensor.stages, ...receiver] };
}

export function chosenCalibration(choice: SensorChoice, channel: ChannelInfo): Calibration {
  const responses = responsesIn(choice);
  const isUnknown = choice.sensor !== undefined && responses.length === 0;
  const misfit = isUnknown
    ? `This version of Tracedrop does not know the sensor ${choiceName(choice)}.`
    : responses[0] && misfitOf(responses[0], channel);
  const changes = responses.length > 1 ? [`The response changes within the recording.`] : [];
  return {
    origin: 'chosen',
    responses: misfit ? [] : responses.map((one) => beforeReceiver(one, channel)),
    missing: [],
    notes: misfit ? [misfit] : changes,
  };
}

/** From all the channels that the files list for its station. Undefined if they have nothing to say about responses. */
export function matchedCalibration(
  ofStation: readonly Listed<ChannelEpoch>[],
  wanted: Wanted,
): Calibration | undefined {
  const { covered, codes, rateHz } = wanted;
  if (!covered || !codes || !ofStation.some(({ response, flaw }) => response ?? flaw)) return undefined;
  const own = ofStation.filter((epoch) => isSameChannel(epoch.codes, codes));
  const inTime = own.filter(({ span }) => intersects(span, covered));
  for (const { file, response } of inTime) file.used ||= response !== undefined;
  const { responses, notes } = responsesOver(own, covered, rateHz);
  const calibration = { origin: 'matched' as const, missing: [] };
  if (responses.some(({ output }) => output === 'volts'))
    notes.push('Its stages end in volts. If the samples are counts, the digitiser is missing from them.');
  // The codes say that it describes these very samples, whatever unit a careless file gives its last stage.
  if (responses.length > 0)
    return { ...calibration, notes, responses: responses.map((one) => ({ ...one, output: 'counts' })) };

  const flawed = inTime.find(({ flaw }) => flaw);
  const { name } = (flawed ?? inTime[0] ?? own[0] ?? ofStation[0]!).file.source;
  const ids = [...new Set(ofStation.map((epoch) => channelId(epoch.codes)))];
  let why = `${name} lists ${listed(ids, 4)}, but not ${channelId(codes)}.`;
  if (flawed) why = `Its response in ${name} cannot be used: ${flawed.flaw}.`;
  else if (inTime.length > 0) why = `${name} lists it without a response.`;
  else if (own.length > 0)
    why = `${name} lists it only for ${listed(
      own.map(({ span }) => epochText(span)),
      3,
    )}.`;
  return { ...calibration, responses: [], notes: [why] };
}

/** Undefined where no one factor holds for all samples. */
function groundScale({ responses }: Calibration, channel: ChannelInfo): Scale | undefined {
  const [first] = responses;
  const sensitivity = first && factsOf(first).sensitivity;
  if (!sensitivity || responses.some((other) => other !== first && !isSameSensitivity(first, other))) return undefined;
  const { times, per } = scaleOf(channel, first.output === 'volts' ? 'physical' : 'stored');
  return { unit: unitOf(first)!, times, per: per * sensitivity, bySensitivity: true };
}

/** The channel with its response, the doubts about that, and its ground unit as the field unit. */
export function calibrated<Channel extends ChannelInfo>(
  channel: Channel,
  calibration: Calibration,
  wanted: Wanted,
): Channel {
  const { responses, notes = [] } = calibration;
  const field = groundScale(calibration, channel);
  const doubts = responses.flatMap((one) => [...factsOf(one).doubts, ...suspicionsOf(one, wanted)]);
  if (!field && responses.length > 0)
    doubts.push(
      `Traces have no ground unit, since ${responses.length > 1 ? 'the sensitivity changes' : 'it states no sensitivity'}.`,
    );
  return {
    ...channel,
    scales: { ...channel.scales, field: field ?? channel.scales.field },
    calibration: { ...calibration, notes: [...new Set([...notes, ...doubts])] },
  };
}
