import { readFileSync } from 'node:fs';

const SAMPLE_INTERVAL_MS = 100;
export const MOST_MEMORY_MB = 500;

/** The sum of these lines of a process's status, in bytes. It is 0 once the process has ended, and without Linux. */
export function statusBytes(pid: number, ...names: string[]): number {
  try {
    const status = readFileSync(`/proc/${pid}/status`, 'latin1');
    return names.reduce(
      (sum, name) => sum + 1024 * Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0),
      0,
    );
  } catch {
    return 0;
  }
}

/** Runs `work`, and gives the most that `measure` showed meanwhile. */
export async function peakDuring<Result>(measure: () => number, work: () => Promise<Result>) {
  let peakBytes = measure();
  const timer = setInterval(() => (peakBytes = Math.max(peakBytes, measure())), SAMPLE_INTERVAL_MS);
  try {
    const result = await work();
    return { result, peakBytes: Math.max(peakBytes, measure()) };
  } finally {
    clearInterval(timer);
  }
}
