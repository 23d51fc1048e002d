import type { Parsed } from './parsed';

const NUMBER = /^([+-]?)([\d.,'’\s]+)(e[+-]?\d+)?$/i;
const UNGROUPED = /^(\d+([.,]\d*)?|[.,]\d+)$/;
/** Thousands set off by one mark, and perhaps a fraction after another. */
const GROUPED = /^([1-9]\d{0,2}([.,'’\s])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const THOUSANDS_OR_FRACTION = /^[1-9]\d{0,2},\d{3}$/;
const NO_NUMBER = { problem: 'Type a number, such as 0.25 or 1e-3.' };

/**
 * A finite number as people write it: `0.5`, `0,5`, `1e-3`, `1 000`, `1,000.5`. A lone point is always a decimal mark.
 * `1,000` is refused, unless the caller knows what such a `comma` means.
 */
export function parseNumber(text: string, comma?: 'decimal' | 'thousands'): Parsed<number> {
  const [, sign = '', digits = '', exponent = ''] = NUMBER.exec(text.trim().replace(/[−–]/g, '-')) ?? [];
  const isAmbiguous = !exponent && THOUSANDS_OR_FRACTION.test(digits);
  if (isAmbiguous && !comma) {
    const [large, small] = ['', '.'].map((mark) => Number(sign + digits.replace(',', mark)));
    return { problem: `${sign}${digits} could be ${large} or ${small}. Type it without the comma.` };
  }
  const plain = UNGROUPED.test(digits) && !(isAmbiguous && comma === 'thousands') ? digits : ungrouped(digits);
  const value = plain === undefined ? NaN : Number(sign + plain.replace(',', '.') + exponent);
  return Number.isFinite(value) ? { value } : NO_NUMBER;
}

function ungrouped(digits: string): string | undefined {
  const [, whole, , fraction = ''] = GROUPED.exec(digits) ?? [];
  return whole && `${whole.replace(/\D/g, '')}.${fraction}`;
}
