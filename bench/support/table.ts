export const MB = 1e6;
export const GB = 1e9;

export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = share * (sorted.length - 1);
  return sorted[Math.floor(at)]! + (at % 1) * (sorted[Math.ceil(at)]! - sorted[Math.floor(at)]!);
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export function rounded(value: number): string {
  return Math.abs(value) >= 100
    ? String(Math.round(value))
    : String(Number(value.toPrecision(Math.abs(value) < 1 ? 2 : 3)));
}

/** The median, and in brackets the least and the most. */
export function figure(values: readonly number[], unit: string): string {
  const range = values.length > 1 ? ` (${rounded(Math.min(...values))}–${rounded(Math.max(...values))})` : '';
  return `${rounded(median(values))} ${unit}${range}`;
}

export function sizeText(bytes: number): string {
  return bytes >= 0.995 * GB
    ? `${Number((bytes / GB).toPrecision(3))} GB`
    : `${Number((bytes / MB).toPrecision(2))} MB`;
}

export interface Row {
  what: string;
  result: string;
  target: string;
  /** Absent for an aim or a plain observation. */
  met?: boolean;
  detail?: string;
}

export function printHead(): void {
  console.log('| What | Result | Target | Met | Measured |\n| --- | --- | --- | --- | --- |');
}

export function printRow({ what, result, target, met, detail = '' }: Row): void {
  console.log(`| ${[what, result, target, met === undefined ? '' : met ? 'yes' : '**no**', detail].join(' | ')} |`);
}

/** A row whose median must not pass a limit. */
export function printAtMost(
  what: string,
  values: readonly number[],
  limit: number,
  unit: string,
  detail?: string,
): void {
  printRow({ what, result: figure(values, unit), target: `≤ ${limit} ${unit}`, met: median(values) <= limit, detail });
}
