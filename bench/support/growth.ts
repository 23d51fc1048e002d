import { MB, median, printRow, rounded } from './table';

/** Garbage that waits to be collected moves the figure by about this much. */
const LEVEL_MB = 30;

/** Compares the last quarter of a series of memory readings with the second. The first is left for warming up. */
export function printGrowth(
  what: string,
  bytes: readonly number[],
  detail: string,
  base = 'above the empty page',
): void {
  const quarters = [0, 1, 2, 3].map(
    (i) => median(bytes.slice(Math.floor((i * bytes.length) / 4), Math.ceil(((i + 1) * bytes.length) / 4))) / MB,
  );
  const growthMb = quarters[3]! - quarters[1]!;
  printRow({
    what,
    result: `${growthMb > 0 ? '+' : ''}${rounded(growthMb)} MB`,
    target: `level (within ${LEVEL_MB} MB)`,
    met: growthMb <= LEVEL_MB,
    detail: `by quarters ${quarters.map(rounded).join(', ')} MB ${base}; ${detail}`,
  });
}

export function printHeldGrowth(held: readonly number[]): void {
  printGrowth('The same: objects and buffers that are held', held, 'after collecting garbage', 'in all');
}
