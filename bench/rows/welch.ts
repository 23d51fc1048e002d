import { join } from 'node:path';
import { plainCount } from '../../src/model/wording';
import { dirfileCard, FIELD_RATE, rawFields } from '../cards/dirfile';
import type { Bench, Written } from '../support/bench';
import { timeProgram } from '../support/programs';
import { figure, MB, printAtMost } from '../support/table';

const SAMPLES = 100e6;
const SEGMENTS = [256, 65_536];
const AGREEMENT = 1e-6;
/** Debian's, which has python3-scipy. */
const PYTHON = process.env.TRACEDROP_PYTHON ?? '/usr/bin/python3';
/** Node sizes its pool of threads by the cores that it may use. */
const WAYS = [
  { name: 'one core', command: ['taskset', '--cpu-list', '0', process.execPath], most: 2 },
  { name: 'all cores', command: [process.execPath], most: 1 },
];

async function timeScipy({ path, files }: Written, segment: number) {
  const args = ['bench/python/welch.py', join(path, files[1]!.path), `${FIELD_RATE}`, `${segment}`];
  const { output, peakBytes } = await timeProgram(PYTHON, args).catch((error: Error) => {
    throw new Error(`it needs Python with SciPy: ${error.message}`);
  });
  return { ...(JSON.parse(output) as { seconds: number; psd: number[] }), peakBytes };
}

async function timeOurs([program, ...before]: string[], { path }: Written, segment: number, expected: number[]) {
  const flags = ['--channel', rawFields(1)[0]!.name, '--segment', `${segment}`];
  const run = await timeProgram(program!, [...before, 'dist/cli/tracedrop.js', 'spectrum', path, ...flags]);
  const rows = run.output.split('\n').slice(1);
  const apart = Math.max(...expected.map((value, k) => Math.abs(Number(rows[k]?.split(',')[1]) - value)));
  if (!(apart <= AGREEMENT * Math.max(...expected))) throw new Error(`the density differs from SciPy's by ${apart}`);
  return run;
}

/** Ours is the whole command: starting, scanning, reading again and averaging. SciPy's is `welch` alone. */
export function welchRows(bench: Bench): Promise<void> {
  return bench.withCards([dirfileCard({ bytes: 4 * bench.scaled(SAMPLES) }, { fields: 1 })], async (card) => {
    for (const segment of SEGMENTS.filter((length) => length <= card.samples)) {
      const runs = await bench.repeat(async () => {
        const theirs = await timeScipy(card, segment);
        const ours = [];
        for (const { command } of WAYS) ours.push(await timeOurs(command, card, segment, theirs.psd));
        return { ours, theirs };
      });
      const cost = (of: { seconds: number; peakBytes: number }[]) => {
        const [seconds, megabytes] = [of.map((run) => run.seconds), of.map((run) => run.peakBytes / MB)];
        return `${figure(seconds, 's')} in ${figure([Math.max(...megabytes)], 'MB')}`;
      };
      for (const [i, { name, most }] of WAYS.entries())
        printAtMost(
          `Welch of ${plainCount(card.samples)} samples in segments of ${plainCount(segment)}, ${name}, beside SciPy`,
          runs.map(({ ours, theirs }) => ours[i]!.seconds / theirs.seconds),
          most,
          '×',
          `${cost(runs.map(({ ours }) => ours[i]!))} from the file; SciPy ${cost(runs.map(({ theirs }) => theirs))} from memory`,
        );
    }
  });
}
