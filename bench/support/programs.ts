import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type Card } from '../cards/card';
import { peakDuring, statusBytes } from './memory';

/** Runs a program to its end, and gives its output, wall time and peak of resident memory. */
export async function timeProgram(command: string, args: readonly string[]) {
  const began = performance.now();
  // Where this is set, Node reads the certificates at each start, though nothing here uses the network.
  const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };
  const child = spawn(command, args, { env, stdio: ['ignore', 'pipe', 'pipe'] });
  const { result, peakBytes } = await peakDuring(
    () => statusBytes(child.pid ?? 0, 'VmHWM'),
    () => Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]),
  );
  const [output, errors, [status]] = result;
  if (status !== 0) throw new Error(`${command} ended with ${status}: ${errors.trim().split('\n')[0]}`);
  return { output, seconds: (performance.now() - began) / 1000, peakBytes };
}

/** Compiles one of the programs in bench/c into `folder`, and gives its path. */
export async function buildProgram(folder: string, source: string, library: string): Promise<string> {
  const program = join(folder, source);
  await timeProgram('cc', ['-O3', '-o', program, `bench/c/${source}.c`, `-l${library}`]).catch((error: Error) => {
    throw new Error(`it needs a C compiler and lib${library}-dev: ${error.message}`);
  });
  return program;
}

/** Fails unless `counts`, the samples of a recording's channels, show every sample of the card. */
export function checkCounts(
  counts: readonly number[],
  { channels, samples }: Pick<Card, 'channels' | 'samples'>,
): void {
  if (counts.filter((count) => count === samples).length < channels)
    throw new Error(`${channels} channels of ${samples} samples were written, but the scan saw ${counts.join(', ')}`);
}

export async function timeInfo(path: string, card: Card) {
  const run = await timeProgram(process.execPath, ['dist/cli/tracedrop.js', 'info', path, '--json']);
  const [recording] = JSON.parse(run.output).recordings;
  checkCounts(
    recording.channels.map(({ samples }) => samples),
    card,
  );
  if (recording.findings.length > 0) throw new Error(`a sound card has a finding: ${recording.findings[0].message}`);
  return run;
}
