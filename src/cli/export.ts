import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import type { ExportJob } from '../export/job';
import { mseedProblem, seedHintsOf } from '../export/mseed/series';
import { planExport } from '../export/plan';
import type { KindOptions } from '../export/request';
import type { Channel } from '../model/channel';
import { causeOf, counted, plainBytes, plainShare } from '../model/wording';
import { type Call, type Command, FAILED, UsageError } from './arguments';
import { EXPORT_FLAGS, kindOptions } from './exportFlags';
import { FileOutput, isStandardOutput } from './fileOutput';
import { filterOf } from './filterFlags';
import { channelError, offeredChannels, requireAllRead, type Selection, withSelection } from './selection';
import { showPath } from './session';
import { complain, inert, print, ProgressLine } from './terminal';
import { windowFlags } from './timeFlags';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const NOTHING_KEPT = 'No file was kept.';

export const exportCommand: Command = {
  usage: 'tracedrop export PATH [--recording ID] [--channel ID] --to FORMAT [flags]',
  about: 'Writes miniSEED files, taking the flags of 6d6mseed, or prints CSV, WAV or JSON.',
  flags: EXPORT_FLAGS,

  async run(call) {
    const options = kindOptions(call);
    const filter = filterOf(call);
    const fittedOn = windowFlags(call, ['detrend-start', 'detrend-end']);
    const { kind } = options;
    const everything = kind === 'json' || (kind === 'mseed' && !call.flags.has('channel'));
    const binary = kind === 'mseed' || kind === 'wav';
    const stopListening = onInterrupt();

    const work = async (selection: Selection) => {
      const { engine, recording, units, clock, window } = selection;
      const { channels, leftOut } = channelsFor(selection, options);
      const ids = channels.map(({ id }) => id);
      const filters = ids.map(() => filter);
      const request = {
        recording: recording.id,
        channels: ids,
        window,
        units,
        clock,
        filters,
        asShown: call.flags.has('as-shown'),
        fitted: fittedOn(recording, clock),
      };
      const job = planExport(engine, { ...request, options: printedUnlessNamed(options, ids.length) });
      const onTerminal = process.stdout.isTTY && isStandardOutput(job.files[0]!);
      if (onTerminal && binary) throw new UsageError(`--to ${kind} is not for a terminal. Add --output FILE.`);
      const output = new FileOutput(call.flags.has('force'), await ownPaths(call, selection));
      output.check(job.files);
      for (const notice of [...leftOut, ...job.notices]) complain(notice);
      await write(job, output, !onTerminal);
      requireAllRead(recording);
    };
    await withSelection(call, work, { everything, datedFrames: binary }).finally(stopListening);
  },
};

function printedUnlessNamed(options: KindOptions, channels: number): KindOptions {
  if (options.kind === 'mseed' || (options.kind === 'wav' && channels > 1)) return options;
  return { ...options, name: options.name ?? '-' };
}

function onInterrupt(): () => void {
  const quit = (signal: NodeJS.Signals) => {
    if (process.stderr.isTTY) process.stderr.write('\n');
    complain('The export was interrupted.');
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of INTERRUPTS) process.on(signal, quit);
  return () => {
    for (const signal of INTERRUPTS) process.off(signal, quit);
  };
}

/** `leftOut` says why a signal channel that nobody named is not written. */
function channelsFor(
  { recording, channels }: Selection,
  options: KindOptions,
): { channels: Channel[]; leftOut: string[] } {
  if (options.kind === 'mseed' && options.codes.station === undefined && seedHintsOf(recording).replacesConverter)
    throw new UsageError(
      `A ${recording.formatTitle} recording names no station. Add --station CODE: 1 to 5 letters or digits.`,
    );
  if (channels.length > 0 || options.kind === 'json') return { channels, leftOut: [] };
  if (options.kind !== 'mseed') throw channelError(recording, 'export needs --channel');
  const signals = offeredChannels(recording).filter(({ role }) => role === 'signal');
  const problems = signals.map(mseedProblem);
  const fit = signals.filter((_, i) => !problems[i]);
  // If none fits, the plan says why.
  return {
    channels: fit.length > 0 ? fit : signals,
    leftOut: problems.flatMap((problem) => (problem ? `Left out: ${problem}` : [])),
  };
}

async function ownPaths({ path }: Call, { engine, recording }: Selection): Promise<string[]> {
  const folder = statSync(path).isDirectory() ? path : dirname(path);
  return (await engine.inspector.files(recording.id)).map((file) => join(folder, showPath(file.path)));
}

async function write(job: ExportJob, output: FileOutput, showProgress: boolean): Promise<void> {
  const line = new ProgressLine();
  const progress = (share: number) => showProgress && line.update(() => `Exporting ${plainShare(share)}`);
  // Ctrl-C, and a reader that closes standard output, end the process from elsewhere.
  const abandon = (code: number) => {
    output.discard();
    if (output.files.length === 0) return;
    complain(NOTHING_KEPT);
    if (code === 0) process.exitCode = FAILED;
  };
  process.on('exit', abandon);
  try {
    const remarks = await job
      .run(output, { progress })
      .finally(() => line.clear())
      .catch((error: unknown) => {
        throw job.files.every(isStandardOutput) ? error : new UsageError(`${causeOf(error)} ${NOTHING_KEPT}`);
      });
    output.commit();
    for (const remark of remarks) complain(remark);
  } finally {
    process.off('exit', abandon);
    output.discard();
  }
  const { files } = output;
  if (files.length === 0) return;
  if (!output.hasPrinted) await print(`${files.sort().map(inert).join('\n')}\n`);
  complain(`Wrote ${counted(files.length, 'file')}, ${plainBytes(output.bytes)}.`);
}
