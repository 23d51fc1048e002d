import { once } from 'node:events';
import { fstatSync } from 'node:fs';
import type { Engine } from '../engine/engine';
import { plainDuration, SECOND_US } from '../model/time';
import { counted, inert, plainBytes } from '../model/wording';
import { attempt, writeAll } from './writing';

const PROGRESS_INTERVAL_MS = 150;
const ERASE_LINE = '\r\x1b[K';

let printsToFile: boolean | undefined;

export async function print(text: string | Uint8Array): Promise<void> {
  // Node's own stream for a file overlooks a write that a full disk cuts short.
  if ((printsToFile ??= fstatSync(1).isFile()))
    attempt('The output', () => writeAll(1, typeof text === 'string' ? Buffer.from(text) : text));
  else if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Any of the lines may hold text from a file. */
export function complain(message: string, details: readonly string[] = []): void {
  // A message that nobody can read must not end the work, or change its exit code.
  if (process.stderr.listenerCount('error') === 0) process.stderr.on('error', () => undefined);
  process.stderr.write(`tracedrop: ${[message, ...details].map(inert).join('\n')}\n`);
}

/** Prints lines, any of which may hold text from a file. */
export function printLines(lines: readonly string[]): Promise<void> {
  return print(`${lines.map(inert).join('\n')}\n`);
}

/** Prints blocks of lines with an empty one between. */
export function printBlocks(blocks: readonly (readonly string[])[]): Promise<void> {
  return printLines(blocks.flatMap((lines) => ['', ...lines]).slice(1));
}

/** A line of progress that redraws itself on a terminal, and prints nothing elsewhere. */
export class ProgressLine {
  #due = performance.now() + PROGRESS_INTERVAL_MS;
  #shown = false;

  update(text: () => string): void {
    if (!process.stderr.isTTY || performance.now() < this.#due) return;
    this.#due = performance.now() + PROGRESS_INTERVAL_MS;
    this.#shown = true;
    process.stderr.write(ERASE_LINE + text());
  }

  clear(): void {
    if (this.#shown) process.stderr.write(ERASE_LINE);
  }
}

export function scanProgressText(engine: Engine): string {
  const { progress, unrecognised } = engine.status();
  if (unrecognised > 0) return `Looking at ${counted(unrecognised, 'file')}`;
  const { doneBytes, totalBytes, secondsLeft } = progress;
  const left = secondsLeft === undefined ? '' : `, ${plainDuration(Math.ceil(secondsLeft) * SECOND_US)} left`;
  return `Scanning ${Math.floor((100 * doneBytes) / (totalBytes || 1))} % of ${plainBytes(totalBytes)}${left}`;
}

/** Rows as aligned columns, without trailing spaces. */
export function aligned(rows: readonly (readonly string[])[], indent: string): string[] {
  const cells = rows.map((row) => row.map(inert));
  const widths: number[] = [];
  for (const row of cells) for (const [i, cell] of row.entries()) widths[i] = Math.max(widths[i] ?? 0, cell.length);
  return cells.map((row) => (indent + row.map((cell, i) => cell.padEnd(widths[i]!)).join('  ')).trimEnd());
}
