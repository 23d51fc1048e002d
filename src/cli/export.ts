import { mseedProblem, seedHintsOf } from '../export/mseed/series';
import { planExport } from '../export/plan';
import type { ExportRequest, KindOptions } from '../export/request';
import type { Listing } from '../io/inputFile';
import type { Channel } from '../model/channel';
import { CODE_LENGTHS } from '../model/seed';
import { counted, listed, plainBytes, plainShare } from '../model/wording';
import { type Call, type Command, UsageError } from './arguments';
import { EXPORT_FLAGS, kindOptions } from './exportFlags';
import { FileOutput, isStandardOutput } from './fileOutput';
import { filterOf } from './filterFlags';
import { interruptible } from './interrupts';
import { cutNotices, type PipedJob, pipedMseedJob, sideFilesOf } from './pipe/pipedMseed';
import { isPipe, type PipeInput, withPipe } from './pipe/pipeInput';
import { RecordingGuard } from './recordingGuard';
import { channelError, offeredChannels, requireAllRead, type Selection, withSelection } from './selection';
import { complain, printLines, ProgressLine } from './terminal';
import { windowFlags } from './timeFlags';

/** What a call asks of the recording that it has selected. */
interface Order extends Selection {
  call: Call;
  request: ExportRequest;
  /** Why a signal channel that nobody named is not written. */
  leftOut: string[];
}

/** Scans the call's path, or a listing in its place. */
type WithOrder = (work: (order: Order) => Promise<void>, listing?: Listing) => Promise<void>;

export const exportCommand: Command = {
  usage: 'PATH [--recording ID] [--channel ID] --to FORMAT [flags]',
  about:
    'Writes miniSEED files, taking the flags of 6d6mseed, prints CSV, WAV, JSON or StationXML, or delivers all to an archive.',
  flags: EXPORT_FLAGS,

  async run(call) {
    if (call.flags.has('all') || call.flags.get('to')?.toLowerCase() === 'stationxml')
      return (await import('./deliver')).runDelivery(call);
    const withOrder = orderOf(call);
    await interruptible('The export', () =>
      isPipe(call.path) ? withPipe(call.path, (pipe) => exportPipe(call, pipe, withOrder)) : withOrder(exportScanned),
    );
  },
};

/** Checks the flags at once, so that a slip costs no scan. */
function orderOf(call: Call): WithOrder {
  const options = kindOptions(call);
  const filter = filterOf(call);
  const fittedOn = windowFlags(call, ['detrend-start', 'detrend-end']);
  const everything = options.kind === 'json' || (options.kind === 'mseed' && !call.flags.has('channel'));
  const orderFor = (selection: Selection): Order => {
    const { recording, units, clock, window } = selection;
    const { channels, leftOut } = channelsFor(selection, options);
    const request = {
      recording: recording.id,
      channels: channels.map(({ id }) => id),
      window,
      units,
      clock,
      filters: channels.map(() => filter),
      asShown: call.flags.has('as-shown'),
      fitted: fittedOn(recording, clock),
      options: printedUnlessNamed(options, channels.length),
    };
    return { ...selection, call, request, leftOut };
  };
  return (work, listing) =>
    withSelection(call, (selection) => work(orderFor(selection)), {
      everything,
      datedFrames: isBinary(options),
      listing,
    });
}

function isBinary({ kind }: KindOptions): boolean {
  return kind === 'mseed' || kind === 'wav';
}

async function exportScanned(order: Order): Promise<void> {
  await write(order, planExport(order.engine, order.request), (share) => `Exporting ${plainShare(share)}`);
  requireAllRead(order.recording);
}

/** The start of the pipe tells whether one pass will do. */
async function exportPipe(call: Call, pipe: PipeInput, withOrder: WithOrder): Promise<void> {
  let done = false;
  const inOnePass = async (order: Order) => {
    const { engine, request } = order;
    const { options } = request;
    const job = options.kind === 'mseed' && pipedMseedJob(engine, { ...request, options }, pipe);
    if (!job) return;
    await write(order, job, () => `Exporting, ${plainBytes(pipe.source.loaded)} read`);
    done = true;
  };
  // Only a format with a converter to replace tells all about its channels and its clock before the samples.
  // An equation has to go through its inputs before it is written.
  const isPlain = kindOptions(call).kind === 'mseed' && !call.flags.has('define');
  if (!pipe.source.ended && isPlain && (await pipe.format()).seed?.replacesConverter)
    await withOrder(inOnePass, pipe.head);
  if (done) return;
  const asFile = async (order: Order) => {
    await exportScanned(order);
    for (const notice of cutNotices(order.recording)) complain(notice);
  };
  await pipe.withWhole((listing) => withOrder(asFile, listing));
}

function printedUnlessNamed(options: KindOptions, channels: number): KindOptions {
  if (options.kind === 'mseed' || (options.kind === 'wav' && channels > 1)) return options;
  return { ...options, name: options.name ?? '-' };
}

function channelsFor(
  { recording, channels }: Selection,
  options: KindOptions,
): { channels: Channel[]; leftOut: string[] } {
  if (
    options.kind === 'mseed' &&
    !(options.codes.station ?? recording.site.station) &&
    seedHintsOf(recording).replacesConverter
  )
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

function shortCodeNotices({ flags }: Call, { codes = [] }: PipedJob): string[] {
  const short = codes.map(({ channel }) => channel).filter(({ length }) => length < CODE_LENGTHS.channel);
  if (!flags.has('sds') || short.length === 0) return [];
  return [
    `An archive wants channel codes of three letters, which ${listed(short)} ${short.length > 1 ? 'are' : 'is'} not. Name them with --channels, or deliver with --all.`,
  ];
}

async function write(order: Order, job: PipedJob, progressText: (share: number) => string): Promise<void> {
  const { call, engine, recording, request, leftOut } = order;
  const { options } = request;
  const sideFiles = options.kind === 'mseed' ? sideFilesOf(options) : [];
  const onTerminal =
    process.stdout.isTTY && job.files.some((name) => !sideFiles.includes(name) && isStandardOutput(name));
  if (onTerminal && isBinary(options))
    throw new UsageError(`--to ${options.kind} is not for a terminal. Add --output FILE.`);

  const own = await engine.inspector.files(recording.id);
  const guard = new RecordingGuard().protect(engine, new Set(own.map(({ path }) => path)));
  const output = new FileOutput({
    replace: call.flags.has('force'),
    guard: (name) => guard.check(name, options.kind === 'mseed' && !sideFiles.includes(name) ? 'miniseed' : undefined),
  });
  await output.check(job.files);
  for (const notice of [...leftOut, ...job.notices, ...shortCodeNotices(call, job)]) complain(notice);

  const line = new ProgressLine();
  const progress = (share: number) => !onTerminal && line.update(() => progressText(share));
  const remarks = await output.fill(() => job.run(output, { progress }).finally(() => line.clear()));
  for (const remark of remarks) complain(remark);
  const { files } = output;
  if (files.length === 0) return;
  if (!output.hasPrinted) await printLines(files.sort());
  complain(`Wrote ${counted(files.length, 'file')}, ${plainBytes(output.bytes)}.`);
}
