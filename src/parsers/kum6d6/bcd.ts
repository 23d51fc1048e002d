export const BCD_BYTES = 6;

/** NaN unless both digits are decimal. */
function bcd(byte = 0xff): number {
  return (byte & 15) > 9 || byte >> 4 > 9 ? NaN : (byte >> 4) * 10 + (byte & 15);
}

/** Hour, minute, second, day, month and year as microseconds since 1970, if they make a real date. */
export function bcdTime(bytes: Uint8Array, at: number): number | undefined {
  const [hour, minute, second] = [bcd(bytes[at]), bcd(bytes[at + 1]), bcd(bytes[at + 2])];
  const [day, month, year] = [bcd(bytes[at + 3]), bcd(bytes[at + 4]), bcd(bytes[at + 5])];
  const date = new Date(Date.UTC(2000 + year, month - 1, day));
  const real = date.getUTCMonth() === month - 1 && hour < 24 && minute < 60 && second <= 60;
  return real ? (date.getTime() + ((hour * 60 + minute) * 60 + second) * 1000) * 1000 : undefined;
}
