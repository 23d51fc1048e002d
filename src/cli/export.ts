import { statSync } from 'node:fs';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import type { ExportJob, Output } from '../export/job';
import { mseedProblem, seedHintsOf } from '../export/mseed/series';
import { planExport } from '../export/plan';
import type { KindOptions, MseedOptions } from '../export/request';
import type { Channel } from '../model/channel';
import { causeOf, counted, plainBytes, plainShare } from '../model/wording';
import { type Call, type Command, UsageError } from './arguments';
import { EXPORT_FLAGS, kindOptions } from './exportFlags';
import { FileOutput } from './fileOutput';
import { filterOf } from './filterFlags';
import { channelError, offeredChannels, requireAllRead, type Selection, withSelection } from './selection';
import { showPath } from './session';
import { complain, inert, print, ProgressLine } from './terminal';

const INTERRUPTS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const NOTHING_KEPT = 'No file was kept.';

export const exportCommand: Command = {
  usage: 'tracedrop export PATH [--recording ID] [--channel ID] --to FORMAT [flags]',
  about: 'Writes miniSEED files, taking the flags of 6d6mseed, or prints CSV, WAV or JSON.',
  flags: EXPORT_FLAGS,

  async run(typed) {
    const options = kindOptions(typed);
    const filter = filterOf(typed);
    const call = typed.flags.has('ignore-skew')
      ? { ...typed, flags: new Map(typed.flags).set('uncorrected', '') }
      : typed;
    const { kind } = options;
    const everything = kind === 'json' || (kind === 'mseed' && !call.flags.has('channel'));
    const datedFrames = kind === 'mseed' || kind === 'wav' || call.flags.has('utc');
    let files: FileOutput | undefined;
    const stopListening = onInterrupt(() => {
      files?.discard();
      complain(`The export was interrupted.${files ? ` ${NOTHING_KEPT}` : ''}`);
    });

    const work = async (selection: Selection) => {
      const { engine, recording, units, clock, window } = selection;
      if (call.flags.has('utc') && recording.axis === 'frames' && recording.correction.length === 0)
        throw new UsageError(`${recording.name} has no channel that tells the time, so it takes no --utc.`);
      const channels = channelsFor(selection, options).map(({ id }) => id);
      const filters = channels.map(() => filter);
      const job = planExport(engine, { recording: recording.id, channels, window, units, clock, filters, options });
      if (options.kind === 'mseed' || options.name !== undefined || job.files.length > 1) {
        files = new FileOutput(call.flags.has('force'), await ownPaths(call, selection));
        await writeFiles(job, files);
      } else if (kind === 'wav' && process.stdout.isTTY)
        throw new UsageError('WAV is not for a terminal. Add --output FILE.');
      else await perform(job, STANDARD_OUTPUT, !process.stdout.isTTY);
      requireAllRead(recording);
    };
    await withSelection(call, work, { everything, datedFrames }).finally(stopListening);
  },
};

const STANDARD_OUTPUT: Output = {
  async write(_, bytes) {
    await print(bytes.slice());
    // Lets a Ctrl-C through.
    await setImmediate();
  },
};

function onInterrupt(tidyUp: () => void): () => void {
  const quit = (signal: NodeJS.Signals) => {
    if (process.stderr.isTTY) process.stderr.write('\n');
    tidyUp();
    process.exit(128 + constants.signals[signal]);
  };
  for (const signal of INTERRUPTS) process.on(signal, quit);
  return () => {
    for (const signal of INTERRUPTS) process.off(signal, quit);
  };
}

function channelsFor(selection: Selection, options: KindOptions): Channel[] {
  if (options.kind === 'mseed') return mseedChannels(selection, options);
  if (options.kind !== 'json' && selection.channels.length === 0)
    throw channelError(selection.recording, 'export needs --channel');
  return selection.channels;
}

function mseedChannels({ recording, channels }: Selection, { codes }: MseedOptions): Channel[] {
  if (codes.station === undefined && seedHintsOf(recording).replacesConverter)
    throw new UsageError(
      `A ${recording.formatTitle} recording names no station. Add --station CODE: 1 to 5 letters or digits.`,
    );
  if (channels.length > 0) return channels;
  return offeredChannels(recording).filter((channel) => {
    if (channel.role !== 'signal') return false;
    const problem = mseedProblem(channel);
    if (problem) complain(`Left out: ${problem}`);
    return !problem;
  });
}

async function ownPaths({ path }: Call, { engine, recording }: Selection): Promise<string[]> {
  const folder = statSync(path).isDirectory() ? path : dirname(path);
  return (await engine.inspector.files(recording.id)).map((file) => join(folder, showPath(file.path)));
}

async function perform(job: ExportJob, output: Output, showProgress: boolean): Promise<void> {
  for (const notice of job.notices) complain(notice);
  const line = new ProgressLine();
  const progress = (share: number) => showProgress && line.update(() => `Exporting ${plainShare(share)}`);
  for (const remark of await job.run(output, { progress }).finally(() => line.clear())) complain(remark);
}

async function writeFiles(job: ExportJob, output: FileOutput): Promise<void> {
  output.check(job.files);
  try {
    await perform(job, output, true);
  } catch (error) {
    output.discard();
    throw new UsageError(`${causeOf(error)} ${NOTHING_KEPT}`);
  }
  try {
    output.commit();
  } finally {
    output.discard();
  }
  const { files } = output;
  if (files.length === 0) return;
  await print(`${files.sort().map(inert).join('\n')}\n`);
  complain(`Wrote ${counted(files.length, 'file')}, ${plainBytes(output.bytes)}.`);
}
