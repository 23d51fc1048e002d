const MIN_TAIL_BYTES = 16 * 1024;

/**
 * Cuts `from` to `to` at multiples of `partBytes`, so that all parts but the last stay as they are when a file grows.
 * For one that `grows` now, the last is cut again into halves, quarters and so on, so that an update rereads little.
 */
export function splitRange(from: number, to: number, partBytes: number, grows = false): { from: number; to: number }[] {
  const parts = [];
  for (let start = from, size = partBytes; start < to; ) {
    const end = (Math.floor(start / size) + 1) * size;
    if (grows && end > to && size >= 2 * MIN_TAIL_BYTES) size = Math.floor(size / 2);
    else parts.push({ from: start, to: (start = Math.min(to, end)) });
  }
  return parts;
}
