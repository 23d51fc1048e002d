import { SECOND_US } from '../../model/time';
import { BATCH_US } from './batch';

const FIRST_PLAUSIBLE_US = Date.UTC(2012, 0) * 1000;
const END_OF_PLAUSIBLE_US = Date.UTC(2070, 0) * 1000;
const TOLERANCE_US = 0.3 * SECOND_US;
const COUNTER_WRAP_US = 2 ** 32;
const RETURN_WITHIN_SLOTS = 10;
/** Bounds the work where a damaged file puts thousands of batches in one slot. */
const MAX_BATCHES_AHEAD = 400;

export function isPlausible(stampUs: number): boolean {
  return stampUs >= FIRST_PLAUSIBLE_US && stampUs < END_OF_PLAUSIBLE_US;
}

/**
 * What to add to each stamp, for batches in row order. A wrong stamp is rebuilt from the anchor, which is the last
 * stamp that was kept. A step that lasts is the clock's own, and stays. Undefined if no stamp is plausible.
 */
export function findRepairs(slots: Float64Array, stampsUs: Float64Array): Float64Array | undefined {
  let anchor = stampsUs.findIndex(isPlausible);
  if (anchor < 0) return undefined;
  const lateUs = (row: number) => stampsUs[row]! - (stampsUs[anchor]! + (slots[row]! - slots[anchor]!) * BATCH_US);
  const comesBack = (row: number) => {
    const end = Math.min(slots.length, row + MAX_BATCHES_AHEAD);
    for (let later = row + 1; later < end && slots[later]! - slots[row]! <= RETURN_WITHIN_SLOTS; later++)
      if (isPlausible(stampsUs[later]!) && Math.abs(lateUs(later)) <= TOLERANCE_US) return true;
    return false;
  };

  const repairsUs = new Float64Array(slots.length);
  for (let row = 0; row < slots.length; row++) {
    const late = lateUs(row);
    const wrong = !isPlausible(stampsUs[row]!) || isWrap(-late) || (Math.abs(late) > TOLERANCE_US && comesBack(row));
    if (wrong) repairsUs[row] = -late;
    else anchor = row;
  }
  return repairsUs;
}

function isWrap(repairUs: number): boolean {
  return Math.abs(repairUs - COUNTER_WRAP_US) <= TOLERANCE_US;
}

/** Why a stamp needed its repair. */
export function repairCause(stampUs: number, repairUs: number): string {
  if (!isPlausible(stampUs)) return 'implausible date';
  return isWrap(repairUs) ? 'microsecond counter wrapped' : 'jumped and came back';
}
