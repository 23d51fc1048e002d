const INTERVAL_MS = { least: 400, perChannel: 50, most: 1000 };

/** Each channel costs a read and a picture at every look, and following goes on for hours, often on a battery. */
export function lookIntervalMs(channels: number): number {
  return Math.min(INTERVAL_MS.most, Math.max(INTERVAL_MS.least, channels * INTERVAL_MS.perChannel));
}
