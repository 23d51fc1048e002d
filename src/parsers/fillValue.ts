import type { NumberSamples } from '../model/samples';
import { counted, plainShare } from '../model/wording';
import { binExtremes, MAX_BLOCK_SAMPLES } from '../signal/binExtremes';

/** Wave servers such as Winston, and converters, write the lowest 32-bit integer where they have no sample. */
export const FILL_VALUE = -(2 ** 31);
/** A 32-bit digitiser that clips at the same value passes half its range on the way there. */
const MIN_NEAR_RAIL = 2 ** 30;

/** The samples of one record that equal `FILL_VALUE`. */
export interface Fills {
  count: number;
  /** The first one's index, and the index after the last. */
  from: number;
  to: number;
  /** Whether the record's other samples show that they are clipping instead. */
  areClipping: boolean;
}

function reachesFill(values: NumberSamples, count: number): boolean {
  for (let at = 0; at < count; at += MAX_BLOCK_SAMPLES) {
    const to = Math.min(count, at + MAX_BLOCK_SAMPLES);
    if (binExtremes(values, at, to, to - at, to - at)[0] === FILL_VALUE) return true;
  }
  return false;
}

export function findFills(values: NumberSamples, count: number): Fills | undefined {
  if (!reachesFill(values, count)) return undefined;
  const fills = { count: 0, from: values.indexOf(FILL_VALUE), to: 0, areClipping: false };
  for (let i = 0; i < count; i++) {
    const value = values[i]!;
    if (value !== FILL_VALUE) fills.areClipping ||= Math.abs(value) >= MIN_NEAR_RAIL;
    else {
      fills.count += 1;
      fills.to = i + 1;
    }
  }
  return fills;
}

export function fillsText(samples: number, share?: number): string {
  const amount = counted(samples, 'sample') + (share === undefined ? '' : ` (${plainShare(share)})`);
  return `the fill value −2,147,483,648 marks missing data in ${amount}`;
}

export const FILLS_KEPT = 'It is no measurement, so plots leave it out; exports keep it';
