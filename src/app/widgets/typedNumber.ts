/** Undefined for blank text, and NaN for anything but a finite number. A lone comma is a decimal mark. */
export function typedNumber(text: string): number | undefined {
  if (text.trim() === '') return undefined;
  const value = Number(text.replace('−', '-').replace(',', '.'));
  return Number.isFinite(value) ? value : NaN;
}
