/** Cuts `from` to `to` at multiples of `partBytes`, so that all parts but the last stay as they are when a file grows. */
export function splitRange(from: number, to: number, partBytes: number): { from: number; to: number }[] {
  const parts = [];
  for (let start = from; start < to; ) {
    const end = Math.min(to, (Math.floor(start / partBytes) + 1) * partBytes);
    parts.push({ from: start, to: end });
    start = end;
  }
  return parts;
}
