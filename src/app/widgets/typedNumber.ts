import { parseNumber } from '../../io/typed/number';

/** Undefined for blank text, and NaN for what is refused. */
export function typedNumber(text: string): number | undefined {
  return text.trim() === '' ? undefined : (parseNumber(text).value ?? NaN);
}
