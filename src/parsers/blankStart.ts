/** Where the run of 00 or of FF starts that reaches up to `to`, as in unwritten or erased storage; `to` without one. */
export function blankStart(bytes: Uint8Array, from = 0, to = bytes.length): number {
  const blank = bytes[to - 1];
  if (blank !== 0 && blank !== 0xff) return to;
  let at = to;
  while (at > from && bytes[at - 1] === blank) at--;
  return at;
}
