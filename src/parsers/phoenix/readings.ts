import { entryOf } from '../../model/collections';
import { SECOND_US } from '../../model/time';
import { type Header, periodStartUs, recordingKey } from './header';
import type { Params } from './notes';

export function readingTrack(recording: Parameters<typeof recordingKey>[0], name: string): string {
  return `${recordingKey(recording)} ${name}`;
}

/** Housekeeping from headers. Every channel's header repeats it, so the first to speak of a moment counts. */
export function gatherReadings(headers: Iterable<Header>): Extract<Params, { kind: 'readings' }> {
  const tracks = new Map<string, { holdUs: number; values: Map<number, number> }>();
  for (const header of headers) {
    const time = periodStartUs(header);
    const note = (name: string, value: number) => {
      const track = entryOf(tracks, readingTrack(header, name), () => ({ holdUs: 0, values: new Map() }));
      if (track.values.has(time)) return;
      track.values.set(time, value);
      track.holdUs = Math.max(track.holdUs, 1.5 * header.periodS * SECOND_US);
    };
    if (header.batteryMv > 0) note('battery', header.batteryMv);
    note('temperature', header.temperatureC);
    note('satellites', header.satellites);
    note(`saturated ${header.channel}`, header.saturatedFrames);
    note(`lost ${header.channel}`, header.lostFrames);
  }
  return {
    kind: 'readings',
    tracks: Array.from(tracks, ([key, { holdUs, values }]) => {
      return { key, holdUs, points: Float64Array.from([...values].sort(([a], [b]) => a - b).flat()) };
    }),
  };
}
