import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { MARK_BYTES } from '../../io/byteOrderMark';
import { blankTailOf } from '../blankTail';
import type { BatchVisitor } from './batch';
import { parseName } from './names';
import { encodingOf } from './textLines';
import { walkCard } from './walkCard';
import { walkRadio } from './walkRadio';

/** Visits the batches of a DAT or DTT that start before `to`. `from` is 0 or a batch's offset. */
export function walkBatches(file: InputFile, from: number, to: number, disk: Disk, visitor: BatchVisitor) {
  return disk.walk(file, from, to, async (window) => {
    if (parseName(file.name)?.kind === 'dat') return walkCard(window, to, visitor, () => blankTailOf(file, disk));
    if (from === 0) await window.need(MARK_BYTES);
    const head = from === 0 ? window.bytes.subarray(window.at, window.end) : await disk.read(file, 0, MARK_BYTES);
    return walkRadio(window, to, encodingOf(head), visitor);
  });
}
