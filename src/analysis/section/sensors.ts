import * as v from 'valibot';
import type { ChannelSource } from '../../engine/read/channelSource';
import { responseOf } from '../../model/calibration';
import { applyScale, scaleOf } from '../../model/channel';
import { seismicEvent } from '../../model/event';
import { stepsToAcceleration } from '../../model/groundUnits';
import { median } from '../../model/profile';
import type { Response } from '../../model/response';
import { gainAndPhase, sensitivityOf, unitOf } from '../../model/responseCurve';
import { finiteNumber, numberFrom } from '../../model/schema';
import { type SectionComponent, sectionChannels, type SectionStation } from '../../model/section';
import type { Span } from '../../model/time';
import type { Recordings } from '../analysis';

const station = v.object({
  recording: v.string(),
  name: v.string(),
  position: v.optional(v.object({ latitude: numberFrom(-90, 90), longitude: finiteNumber })),
  elevation: v.optional(finiteNumber),
});

/** The settings that both analyses of an event start with. */
export const eventOnStations = { event: seismicEvent, stations: v.array(station) };

/** One component of a station. */
export interface Sensor {
  source: ChannelSource;
  /** Its code says that it is a broadband seismometer. */
  isBroadband: boolean;
}

/** By recording. */
export function sensorsOf(stations: readonly SectionStation[], component: SectionComponent, recordings: Recordings) {
  const sensors = new Map<string, Sensor>();
  for (const { recording: id } of stations) {
    const recording = recordings.recording(id);
    const channel = sectionChannels(recording)[component];
    if (channel === undefined) continue;
    const isBroadband = recording.vitals?.sensors.find((one) => one.channel === channel)?.sensing?.type === 'broadband';
    sensors.set(id, { source: recordings.source({ recording: id, channel }, 'utc'), isBroadband });
  }
  return sensors;
}

export function usualRate(sensors: Iterable<Sensor>): number {
  return median(Array.from(sensors, ({ source }) => source.channel.rate)) || Infinity;
}

export function noDataText({ limitedBy, whole }: ChannelSource): string {
  if (limitedBy === 'hosted') return 'not downloaded';
  return limitedBy && !whole ? 'not read yet' : 'no data at this time';
}

export function sensorResponse({ channel }: ChannelSource, during: Span): Response | undefined {
  const response = responseOf(channel, during);
  return response?.input === undefined ? undefined : response;
}

/** −1 where the metadata say that values fall as the ground rises or the pressure grows. */
export function signOf(source: ChannelSource, during: Span): number {
  const response = sensorResponse(source, during);
  const pointsDown = (source.channel.orientation?.dip ?? 0) > 45;
  return Math.sign((response && sensitivityOf(response)?.value) ?? 1) * (pointsDown ? -1 : 1);
}

/** How often the response's input must be differentiated to give velocity: −1 for acceleration. */
function stepsToVelocity(response: Response): number {
  return (stepsToAcceleration(unitOf(response)) ?? 1) - 1;
}

/** What turns stored values into the ground's velocity or into pressure, at one frequency, as far as that is known. */
export function groundScale(source: ChannelSource, during: Span, hz: number): { unit: string; factor: number } {
  const response = sensorResponse(source, during);
  const gain = response && gainAndPhase(response, [hz]).gain[0]!;
  const sign = signOf(source, during);
  if (!response || !gain) return { unit: source.channel.scales.stored.unit, factor: sign };
  const output = response.output === 'volts' ? applyScale(scaleOf(source.channel, 'physical'), 1) : 1;
  const unit = stepsToAcceleration(unitOf(response)) === undefined ? unitOf(response)! : 'm/s';
  return { unit, factor: (sign * output * (2 * Math.PI * hz) ** stepsToVelocity(response)) / gain };
}

/** The degrees by which a response's output leads velocity or pressure, its sign apart. */
export function leadsOf(response: Response, hz: readonly number[]): number[] {
  const turn = ((sensitivityOf(response)?.value ?? 1) < 0 ? 180 : 0) - 90 * stepsToVelocity(response);
  return Array.from(gainAndPhase(response, hz).degrees, (degrees) => degrees + turn);
}
