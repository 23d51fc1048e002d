import type { FlatStretch } from './profile';
import { listed, plainCount } from './wording';

const MAX_NAMES = 4;

/** `noisy`: as a measurement is. `smooth`: it changes all the time, as a command or an encoder does. `stepping`: seldom. */
export type Motion = 'noisy' | 'smooth' | 'stepping';

/** A field that holds one value, or none, from some time to its end, as it never did before. */
export interface Ending extends FlatStretch {
  channel: string;
  /**
   * Right before it stopped, and halfway there. `returning`: it often took that value already, as a signal does that is
   * switched or cut off. Absent if its samples were not read.
   */
  motion?: { last: Motion | 'returning'; usual: Motion };
}

/** A counter went on by this many frames more than it should. Below 0, it stepped back. */
export interface Skip {
  at: number;
  by: number;
}

export interface Counter {
  channel: string;
  skips: Skip[];
  /** It wraps so often that only its newest part was read. */
  partly: boolean;
}

/** What is known of the stored fields that are not known as sensors. Times are on the recording's own clock. */
export interface Telemetry {
  fields: number;
  endings: Ending[];
  counters: Counter[];
  /** Why their samples could not be read. */
  problem?: string;
}

/** The same for fields whose names differ only in their numbers, or in a last letter such as an axis. */
export function familyName(channel: string): string {
  return channel.replace(/\d+/g, '#').replace(/(?<=[_.\-#])[a-z]$/i, '#');
}

/** `gyro_1 and gyro_2`, or `32 fields (det_0, det_1, det_2 and 29 more)`. */
export function fieldsText(ids: readonly string[]): string {
  return ids.length > MAX_NAMES ? `${plainCount(ids.length)} fields (${listed(ids, MAX_NAMES)})` : listed(ids);
}
