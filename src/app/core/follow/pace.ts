const INTERVAL_MS = { min: 400, perChannel: 50, max: 1000 };

/** The time between polls. Each channel costs a read and a redraw, and following runs for hours, often on a battery. */
export function lookIntervalMs(channels: number): number {
  return Math.min(INTERVAL_MS.max, Math.max(INTERVAL_MS.min, channels * INTERVAL_MS.perChannel));
}
