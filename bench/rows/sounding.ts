import { existsSync, mkdtempSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { surveyCard } from '../cards/survey';
import type { Bench } from '../support/bench';
import { timeProgram } from '../support/programs';
import { figure, MB, median, printRow, rounded, sizeText } from '../support/table';

const EMTF = '../shared/field/real-emtf-half-space/data';
/** A Python that has Aurora 0.5.2. */
const AURORA = process.env.TRACEDROP_AURORA;
const HOURS = 24;
const TIMES_AS_FAST = 5;
const MAX_MISFIT_PERCENT = 3;

/** The median misfit to 100 Ω·m up to 1,000 s, of the JSON in an output. A wrong curve is no result. */
function misfitOf(output: string): number {
  const { periods, xy } = JSON.parse(output.split('\n').findLast((line) => line.startsWith('{'))!);
  const misfit = median(xy.rho.flatMap((rho: number, i: number) => (periods[i] <= 1000 ? Math.abs(rho - 100) : [])));
  if (!(misfit <= MAX_MISFIT_PERCENT)) throw new Error(`the resistivity is off by a median of ${rounded(misfit)} %`);
  return misfit;
}

async function timeOurs(path: string, station: string, remote: string) {
  const flags = ['--recording', station, '--remote', remote, '--json'];
  const run = await timeProgram(process.execPath, ['dist/cli/tracedrop.js', 'sounding', path, ...flags]);
  return { ...run, misfit: misfitOf(run.output) };
}

function cost(runs: readonly { seconds: number; peakBytes: number; misfit: number }[]): string {
  const [seconds, megabytes] = [runs.map((run) => run.seconds), runs.map((run) => run.peakBytes / MB)];
  return `${figure(seconds, 's')} in ${figure([Math.max(...megabytes)], 'MB')}, off by ${rounded(runs[0]!.misfit)} %`;
}

function dayRow(bench: Bench): Promise<void> {
  const hours = HOURS * bench.options.scale;
  return bench.withCards([surveyCard(['SITE', 'REMOTE'], hours)], async ({ path, bytes }) => {
    const runs = await bench.repeat(() => timeOurs(path, 'SITE', 'REMOTE'));
    printRow({
      what: `Sounding of ${rounded(hours)} hours of five channels at 150 Hz with a remote, ${sizeText(bytes)}`,
      result: figure(
        runs.map(({ seconds }) => seconds),
        's',
      ),
      target: '',
      detail: `${cost(runs)}, scan included`,
    });
  });
}

/** Both are whole commands on files of their own kind. Packing Aurora's file is not counted. */
async function auroraRow(bench: Bench): Promise<void> {
  const row = {
    what: "Sounding of EMTF's test stations with a remote, beside Aurora",
    target: `≥ ${TIMES_AS_FAST} × as fast`,
  };
  if (!existsSync(EMTF)) return printRow({ ...row, result: 'skipped', detail: `${EMTF} is absent` });
  if (!AURORA) return printRow({ ...row, result: 'skipped', detail: 'TRACEDROP_AURORA names no Python with Aurora' });
  const folder = mkdtempSync(join(bench.folder, 'aurora-'));
  // It writes its logs and settings where it runs.
  const aurora = (step: string) =>
    timeProgram('env', ['--chdir', folder, AURORA, resolve('bench/python/aurora_emtf.py'), step, folder]);
  await aurora('pack');
  // The first run of a new installation compiles its modules.
  await aurora('process');
  const runs = await bench.repeat(async () => {
    const theirs = await aurora('process');
    return { theirs: { ...theirs, misfit: misfitOf(theirs.output) }, ours: await timeOurs(EMTF, 'TEST2', 'TEST1') };
  });
  const ratios = runs.map(({ ours, theirs }) => theirs.seconds / ours.seconds);
  printRow({
    ...row,
    result: figure(ratios, '×'),
    met: median(ratios) >= TIMES_AS_FAST,
    detail: `${cost(runs.map(({ ours }) => ours))}; Aurora ${cost(runs.map(({ theirs }) => theirs))}`,
  });
}

export async function soundingRows(bench: Bench): Promise<void> {
  await dayRow(bench);
  await auroraRow(bench);
}
