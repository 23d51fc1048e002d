export function plainCount(count: number): string {
  // Loading a locale takes each thread as long as scanning 50 MB.
  return Number.isSafeInteger(count) ? String(count).replace(/\B(?=(\d{3})+$)/g, ',') : count.toLocaleString('en-US');
}

/** `1 file`, `2,400 files`. */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${plainCount(count)} ${count === 1 ? one : many}`;
}

/** A number cut to `digits` significant ones, without trailing zeros. */
export function plainNumber(value: number, digits = 4): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e15)) return String(value);
  const size = Math.abs(value);
  if (size < 1e-4 || size >= 1e15) return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  return String(size >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** A share of 0 to 1 as a percentage that never rounds to none or all. */
export function plainShare(share: number): string {
  const percent = share * 100;
  if (percent > 0 && percent < 0.01) return 'under 0.01 %';
  if (percent > 99 && percent < 100) return 'over 99 %';
  return `${percent >= 10 ? Math.round(percent) : Number(percent.toPrecision(2))} %`;
}

export function plainBytes(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const power = Math.min(4, Math.floor(Math.log10(bytes / 0.9995) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${['', 'kB', 'MB', 'GB', 'TB'][power]}`;
}

export function plainRate(rateHz: number): string {
  return rateHz >= 10_000 ? `${plainNumber(rateHz / 1000, 6)} kHz` : `${plainNumber(rateHz, 6)} Hz`;
}

/** `E1, E2 and H1`; past `most` names, `E1, E2 and 7 more`. */
export function listed(names: readonly string[], most = 8): string {
  const parts = names.length > most ? [...names.slice(0, most - 1), `${names.length - most + 1} more`] : names;
  return parts.length < 2 ? parts.join('') : `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}`;
}

/** `line 4`, `lines 4, 5 and 9`. */
export function linesText(lines: readonly number[]): string {
  return `line${lines.length > 1 ? 's' : ''} ${listed(lines.map(String), 5)}`;
}

export function hex(value: number, digits: number): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

/** Text from a file must not steer a terminal, so control characters are spelt out, as JSON spells them. */
export function inert(text: string): string {
  return text.replace(/[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu, (control) => {
    return `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}

/** What went wrong, without a stack. */
export function causeOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

let naturalOrder: Intl.Collator | undefined;

/** Sorts `E2` before `E10`. */
export function compareNames(a: string, b: string): number {
  naturalOrder ??= new Intl.Collator('en', { numeric: true });
  return naturalOrder.compare(a, b) || compareText(a, b);
}

/** Sorts by code unit, the same on every machine. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
