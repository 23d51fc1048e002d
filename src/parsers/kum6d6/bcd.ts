export const BCD_BYTES = 6;

/** Hour, minute, second, day, month and year as microseconds since 1970, if they make a real date. */
export function bcdTime(bytes: Uint8Array, at: number): number | undefined {
  const stored = bytes.subarray(at, at + BCD_BYTES);
  if (stored.length < BCD_BYTES || stored.some((byte) => (byte & 15) > 9 || byte >> 4 > 9)) return undefined;
  const [hour = 0, minute = 0, second = 0, day = 0, month = 0, year = 0] = stored.map(
    (byte) => (byte >> 4) * 10 + (byte & 15),
  );
  const date = new Date(Date.UTC(2000 + year, month - 1, day));
  const real = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second <= 60;
  return real ? (date.getTime() + ((hour * 60 + minute) * 60 + second) * 1000) * 1000 : undefined;
}
