import { entryOf } from '../../model/collections';
import { SECOND_US } from '../../model/time';
import { periodStartUs, recordingKey, type Status } from './header';
import type { Params } from './notes';

export function readingTrack(recording: Parameters<typeof recordingKey>[0], name: string): string {
  return `${recordingKey(recording)} ${name}`;
}

/** Housekeeping from headers and `stats`. Every channel repeats it, so the first value for each time is taken. */
export function gatherReadings(statuses: Iterable<Status>): Extract<Params, { kind: 'readings' }> {
  const tracks = new Map<string, { holdUs: number; values: Map<number, number> }>();
  for (const status of statuses) {
    const time = periodStartUs(status);
    const note = (name: string, value: number) => {
      const track = entryOf(tracks, readingTrack(status, name), () => ({ holdUs: 0, values: new Map() }));
      if (track.values.has(time)) return;
      track.values.set(time, value);
      track.holdUs = Math.max(track.holdUs, 1.5 * status.periodS * SECOND_US);
    };
    if (status.batteryMv > 0) note('battery', status.batteryMv);
    note('temperature', status.temperatureC);
    note('satellites', status.satellites);
    note(`saturated ${status.channel}`, status.saturatedFrames);
    note(`lost ${status.channel}`, status.lostFrames);
  }
  return {
    kind: 'readings',
    tracks: Array.from(tracks, ([key, { holdUs, values }]) => {
      return { key, holdUs, points: Float64Array.from([...values].sort(([a], [b]) => a - b).flat()) };
    }),
  };
}
