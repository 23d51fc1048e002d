import { readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { startSpareThread, THREADS_ABOVE_BYTES } from '../workers/threads';

const MAX_LOOKS = 16;

/** The built command itself, beside which all its chunks lie. */
export const THREAD_SCRIPT = new URL(/* @vite-ignore */ 'tracedrop.js', import.meta.url);

/** Starts a thread early if a call's words name a large recording. A wrong guess costs only time. */
export function giveHeadStart(words: readonly string[]): void {
  if (availableParallelism() > 1 && bytesNamedIn(words) > THREADS_ABOVE_BYTES) startSpareThread(THREAD_SCRIPT);
}

function bytesNamedIn(words: readonly string[]): number {
  const paths = [...words];
  let bytes = 0;
  for (let looks = 0, path; looks < MAX_LOOKS && (path = paths.pop()) !== undefined; looks++)
    try {
      const stat = statSync(path);
      if (!stat.isDirectory()) bytes += stat.size;
      else for (const name of readdirSync(path).slice(0, MAX_LOOKS)) paths.push(join(path, name));
    } catch {
      // It is a flag, or the command will say what is wrong with it.
    }
  return bytes;
}
