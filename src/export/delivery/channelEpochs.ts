import { nominalCoil } from '../../model/coils';
import type { ChannelEpoch, Orientation } from '../../model/inventory';
import type { Recording } from '../../model/recording';
import type { Response, ResponseEpoch } from '../../model/response';
import { builtInSensor } from '../../model/sensors';
import { componentName } from '../../model/sounding';
import { ALL_TIME, middleOf, type Span } from '../../model/time';
import { listed } from '../../model/wording';
import type { Series } from '../mseed/series';
import { ANTI_ALIAS_COMMENT } from '../stationXml/antiAlias';
import { archiveResponse, lacksAntiAlias, readingResponse } from '../stationXml/archiveResponse';
import type { WrittenChannel } from '../stationXml/stationXml';
import { coveredBy } from './portions';
import { isSignal } from './visits';

/** Its place is the one that a response file gives the channel itself, if any does. */
export type DraftChannel = Omit<WrittenChannel, 'position' | 'elevationM'> &
  Pick<ChannelEpoch, 'position' | 'elevationM'>;

/** What a code's last two letters say by their definition. Those that end in 1 or 2 have no known azimuth. */
const ORIENTATIONS: [letters: RegExp, Orientation][] = [
  [/^[HLNP]Z$/, { azimuth: 0, dip: -90 }],
  [/^[HLNPQF]N$/, { azimuth: 0, dip: 0 }],
  [/^[HLNPQF]E$/, { azimuth: 90, dip: 0 }],
  [/^[HLNPQF][12]$/, { dip: 0 }],
];
/** The marine standard's way to say that values rise with pressure. A response that inverts says so by its sign. */
const PRESSURE: Orientation = { azimuth: 0, dip: -90 };
/** Magnetotellurics counts z downwards. */
const DOWN: Orientation = { azimuth: 0, dip: 90 };

function orientationOf(
  { codes, channel }: Series,
  { vitals }: Recording,
  stated?: Orientation,
  unit?: string,
): Orientation {
  const { azimuth, dip } = stated ?? {};
  if ((azimuth ?? dip) !== undefined)
    return { azimuth: azimuth && ((azimuth % 360) + 360) % 360, dip: Math.abs(dip ?? 0) <= 90 ? dip : undefined };
  if (unit === 'Pa') return PRESSURE;
  const isHz = vitals?.fields?.some((field) => field.channel === channel.id && field.component === 'hz');
  if (isHz && channel.sensor) return DOWN;
  return ORIENTATIONS.find(([letters]) => letters.test(codes.channel.slice(1)))?.[1] ?? {};
}

/** What a magnetotelluric crew wrote down. A planned bearing may be magnetic, so it is not given as the azimuth. */
function layoutComments({ channel }: Series, { vitals }: Recording): string[] {
  const field = channel.sensor ? vitals?.fields?.find((one) => one.channel === channel.id) : undefined;
  if (!field) return [];
  const { component, azimuth, lengthM, notedReversed } = field;
  const name = componentName(component);
  return [
    component !== 'hz' &&
      azimuth !== undefined &&
      `${name} lies at ${Math.round(azimuth)}° by plan or by convention. No azimuth was recorded.`,
    lengthM && `The dipole is ${lengthM} m long.`,
    notedReversed && 'The crew noted its polarity as reversed. Samples and response are as recorded.',
    channel.calibration?.missing.length &&
      `The response lacks the calibration of ${listed(channel.calibration.missing)}.`,
  ].filter((text) => typeof text === 'string');
}

/** Without a coil's own calibration, the type that the receiver or the crew noted still tells its nominal response. */
function withNominalCoil({ channel }: Series, { vitals }: Recording, receiver?: Response): Response | undefined {
  const type = vitals?.fields?.find((field) => field.channel === channel.id)?.coilType;
  const coil = builtInSensor(nominalCoil(type)?.type ?? '')?.response;
  return coil && { ...coil, stages: [...coil.stages, ...(receiver?.stages ?? [])] };
}

function epochOf(
  series: Series,
  recording: Recording,
  span: Span,
  known?: ResponseEpoch,
  stated?: ChannelEpoch,
): DraftChannel {
  const { channel, codes, rateHz } = series;
  const common = { codes, span, rateHz };
  if (!isSignal(series)) {
    const sensor = channel.quantity ?? channel.id;
    return { ...common, sensor, comments: [], types: ['HEALTH'], response: readingResponse(channel, rateHz) };
  }
  const nominal = known?.input === undefined ? withNominalCoil(series, recording, known) : undefined;
  const response = archiveResponse(nominal ?? known, channel, rateHz);
  return {
    ...common,
    position: stated?.position,
    elevationM: stated?.elevationM,
    depthM: stated?.depthM,
    ...orientationOf(series, recording, stated, response?.input),
    description: channel.id.endsWith(codes.channel) ? undefined : `Recorded as ${channel.id}`,
    comments: [...(known && lacksAntiAlias(known) ? [ANTI_ALIAS_COMMENT] : []), ...layoutComments(series, recording)],
    types: [channel.sampling === 'bursts' ? 'TRIGGERED' : 'CONTINUOUS', 'GEOPHYSICAL'],
    sensor: (nominal ?? known)?.description ?? stated?.sensor ?? (response && listed(response.of)),
    response,
  };
}

/** A channel's epochs over its station's span: a new one wherever its response, or what a response file `states`, changes. */
export function channelEpochs(
  series: Series,
  recording: Recording,
  span: Span,
  states: readonly ChannelEpoch[],
): DraftChannel[] {
  const responses = series.channel.calibration?.responses ?? [];
  // A response's span is cut to the channel's time, whose ends the engine rounds in its own way.
  const covered = coveredBy(series);
  const marginUs = 1e6 / series.rateHz;
  const edges = [
    ...responses.flatMap(({ span: { start, end } = ALL_TIME }) => [start, end]),
    ...states.map((one) => one.span.start),
  ];
  const inner = [...new Set(edges)]
    .filter((time) => time > covered.start + marginUs && time < covered.end - marginUs)
    .sort((a, b) => a - b);
  const epochs: DraftChannel[] = [];
  let before: string | undefined;
  for (let i = 0; i <= inner.length; i++) {
    const middle = middleOf({ start: inner[i - 1] ?? covered.start, end: inner[i] ?? covered.end });
    const holds = ({ span: { start, end } = ALL_TIME }: { span?: Span }) => start <= middle && middle < end;
    const part = { start: inner[i - 1] ?? span.start, end: inner[i] ?? span.end };
    const epoch = epochOf(series, recording, part, responses.find(holds), states.find(holds));
    const content = JSON.stringify({ ...epoch, span: undefined });
    if (content === before) epochs.at(-1)!.span.end = part.end;
    else epochs.push(epoch);
    before = content;
  }
  return epochs;
}
