import type { Disk } from '../io/disk';
import type { InputFile } from '../io/inputFile';
import { blankStart } from './blankStart';

const STEP_BYTES = 256 * 1024;
/** Sound data can end in fewer. */
export const MIN_BLANK_TAIL_BYTES = 64;

/** Where the zeros or FFs begin that end a file, as an aborted copy leaves them. Ask only where its end makes no sense. */
export async function blankTailOf(file: InputFile, disk: Disk): Promise<number | undefined> {
  const size = await disk.size(file);
  const from = Math.max(0, size - MIN_BLANK_TAIL_BYTES);
  if (size === 0 || blankStart(await disk.read(file, from, size - from)) > 0) return undefined;
  let start = from;
  // Each read includes one byte that is known to be blank, which tells whether the fill is 00 or FF.
  for (let at = from; at === start && at > 0; ) {
    at = Math.max(0, start - STEP_BYTES);
    start = at + blankStart(await disk.read(file, at, start + 1 - at));
  }
  return start;
}
