import { viewOf } from '../io/bytes';

/** Where the run of 00 or of FF starts that reaches up to `to`, as in unwritten or erased storage; `to` without one. */
export function blankStart(bytes: Uint8Array, from = 0, to = bytes.length): number {
  const blank = bytes[to - 1];
  if (blank !== 0 && blank !== 0xff) return to;
  const [view, word] = [viewOf(bytes), blank === 0 ? 0 : -1];
  let at = to;
  while (at - 8 >= from && view.getInt32(at - 4) === word && view.getInt32(at - 8) === word) at -= 8;
  while (at > from && bytes[at - 1] === blank) at--;
  return at;
}
