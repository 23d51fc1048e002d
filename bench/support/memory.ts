import { readFileSync } from 'node:fs';
import { sumOf } from '../../src/model/collections';

const SAMPLE_INTERVAL_MS = 100;
export const MAX_MEMORY_MB = 500;

/** What Linux tells of a process. It is empty once the process has ended. */
export function procFile(pid: number, name: string): string {
  try {
    return readFileSync(`/proc/${pid}/${name}`, 'latin1');
  } catch {
    return '';
  }
}

/** The sum of these lines of a process's status, in bytes. */
export function statusBytes(pid: number, ...names: string[]): number {
  const status = procFile(pid, 'status');
  return 1024 * sumOf(names, (name) => Number(new RegExp(`^${name}:\\s*(\\d+)`, 'm').exec(status)?.[1] ?? 0));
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
