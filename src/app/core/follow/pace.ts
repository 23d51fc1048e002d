const INTERVAL_MS = { min: 400, perChannel: 50, max: 1000 };

/** Each channel costs a read and a picture at every look, and following goes on for hours, often on a battery. */
export function lookIntervalMs(channels: number): number {
  return Math.min(INTERVAL_MS.max, Math.max(INTERVAL_MS.min, channels * INTERVAL_MS.perChannel));
}
