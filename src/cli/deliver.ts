import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { deliveredText } from '../export/delivery/delivered';
import { FolderError } from '../export/delivery/folder';
import { CHECKSUM_FILE, MANIFEST_FILE, STATION_FILE } from '../export/delivery/manifest';
import { type DeliveryPlan, planDelivery, problemsOf, stationXmlOf } from '../export/delivery/plan';
import { LEVEL_TITLES, type Problem, shared, worstLevel } from '../export/delivery/problems';
import { checkCode } from '../export/mseed/codes';
import { type Listing, outermost } from '../io/inputFile';
import { liesIn } from '../io/nodeListing';
import { groupBy } from '../model/collections';
import { channelId } from '../model/seed';
import { inert, listed, plainShare } from '../model/wording';
import { deliverTo } from '../workers/nodeDelivery';
import { type Call, FAILED, UsageError } from './arguments';
import { FileOutput } from './fileOutput';
import { interruptible } from './interrupts';
import { realPath } from './paths';
import { inputPath, isPipe } from './pipe/pipeInput';
import { RecordingGuard } from './recordingGuard';
import { pickRecording } from './selection';
import { list, requireRecordings, type Session, WITHOUT_PICTURES, withScanned } from './session';
import { stationFlags } from './stationFlags';
import { aligned, complain, printLines, ProgressLine } from './terminal';
import { unwritten } from './writing';

const EXIT_CODES = { omitted: FAILED, lacking: 1, note: 0 };
const MAX_NAMES = 40;
const COMMON_FLAGS = ['to', 'all', 'stations', 'skew', 'cruise', 'network', 'state-of-health', 'dry-run', 'force'];

function isStationXml({ flags }: Call): boolean {
  return flags.get('to')?.toLowerCase() === 'stationxml';
}

function checkFlags(call: Call): void {
  const { flags } = call;
  if (!isStationXml(call) && (flags.get('to')?.toLowerCase() !== 'mseed' || !flags.get('sds')))
    throw new UsageError('--all writes an archive. Add --to mseed --sds FOLDER, or --to stationxml.');
  const taken = [
    ...COMMON_FLAGS,
    isStationXml(call) ? 'output' : 'sds',
    ...(flags.has('all') ? [] : ['recording', 'station']),
  ];
  const stray = [...flags.keys()].find((flag) => !taken.includes(flag));
  if (stray) {
    const what = `${flags.has('all') ? '--all ' : ''}--to ${flags.get('to')}`;
    throw new UsageError(
      `${what} takes no --${stray}. Its flags are ${listed(
        taken.slice(2).map((flag) => `--${flag}`),
        Infinity,
      )}.`,
    );
  }
  if (flags.get('output') === '') throw new UsageError('--output needs a name.');
  for (const part of ['network', 'station'] as const) if (flags.has(part)) checkCode(part, flags.get(part)!);
}

/** An archive within the path must not be taken for more recordings when a delivery goes on. */
function listingBeside(path: string, archive: string): Listing {
  const [source, target] = [realPath(inputPath(path)), realPath(archive)];
  if (source === target) throw new UsageError(`${archive} holds the recordings. Give --sds a folder of its own.`);
  if (existsSync(target) && !statSync(target).isDirectory())
    throw new UsageError(`${archive} is a file, not a folder.`);
  const listing = list(inputPath(path));
  if (!liesIn(source, target) || !existsSync(join(target, MANIFEST_FILE))) return listing;
  const files = listing.files.filter(({ ref }) => {
    const whole = outermost(ref);
    return whole.kind !== 'path' || !liesIn(target, whole.path);
  });
  return { ...listing, files };
}

function planOf({ path, flags }: Call, session: Session): Promise<DeliveryPlan> {
  requireRecordings(path, session);
  const { engine, recordings, skipped } = session;
  const chosen = flags.has('all') ? recordings : [pickRecording(recordings, flags.get('recording'))];
  for (const part of ['network', 'station'] as const)
    for (const { id } of flags.has(part) ? chosen : [])
      engine.stations.set(id, { ...engine.recording(id).sheet, [part]: flags.get(part)!.toUpperCase() });
  const options = { stateOfHealth: flags.has('state-of-health') };
  return planDelivery(
    engine,
    options,
    chosen.map(({ id }) => engine.recording(id)),
    flags.has('all') ? skipped : [],
  );
}

function tell(problems: readonly Problem[]): void {
  for (const [level, alike] of groupBy(shared(problems), (problem) => problem.level))
    complain(
      `${LEVEL_TITLES[level]}:`,
      alike.map(({ of, text }) => `  ${listed(of, MAX_NAMES)}: ${text}`),
    );
}

function exitBy(problems: readonly Problem[]): void {
  process.exitCode = EXIT_CODES[worstLevel(problems) ?? 'note'];
}

function printCodes({ visits }: DeliveryPlan): Promise<void> {
  const rows = visits.map(({ recording, channels }) => [
    recording.name,
    ...channels.map(([{ codes }]) => channelId(codes)),
  ]);
  return printLines(aligned(rows, ''));
}

async function writeStationXml({ flags }: Call, { engine }: Session, plan: DeliveryPlan): Promise<void> {
  const text = stationXmlOf(plan);
  if (!text) throw new UsageError('No StationXML is written, since it could list no station. See --stations.');
  const name = flags.get('output') ?? '-';
  const guard = new RecordingGuard().protect(engine);
  const output = new FileOutput({ replace: flags.has('force'), guard: (file) => guard.check(file) });
  await output.fill(() => output.write(name, text));
  if (output.files.length > 0) await printLines(output.files);
}

async function writeArchive({ flags }: Call, { engine }: Session, plan: DeliveryPlan): Promise<void> {
  const folder = flags.get('sds')!;
  if (plan.visits.length === 0) throw new UsageError('There is nothing to deliver.');
  const line = new ProgressLine();
  const progress = (share: number, name: string) =>
    line.update(() => `Delivering ${plainShare(share)}: ${inert(name)}`);
  const delivered = await deliverTo(engine, plan, folder, { force: flags.has('force'), progress })
    .finally(() => line.clear())
    .catch((error: unknown) => {
      if (!(error instanceof FolderError)) throw error;
      throw new UsageError(
        `${unwritten(join(folder, error.file), error.cause).message} Finished files stay, and the same call goes on from there.`,
      );
    });
  const told = new Set(problemsOf(plan).map(({ of, text }) => of + text));
  tell(delivered.problems.filter(({ of, text }) => !told.has(of + text)));
  const names = [
    ...delivered.files.map(({ path }) => path),
    ...(delivered.hasStationXml ? [STATION_FILE] : []),
    MANIFEST_FILE,
    CHECKSUM_FILE,
  ];
  await printLines(names.map((name) => join(folder, name)));
  const worst = worstLevel(delivered.problems);
  const state =
    worst === 'omitted'
      ? ' Some data is left out.'
      : worst === 'lacking'
        ? ' An archive would refuse some as it stands.'
        : '';
  complain(`${folder} holds ${deliveredText(delivered)}${state}`);
  exitBy(delivered.problems);
}

export async function runDelivery(call: Call): Promise<void> {
  checkFlags(call);
  const { path, flags } = call;
  const archive = flags.get('sds');
  const listing = archive && !isPipe(path) ? listingBeside(path, archive) : undefined;
  const options = { scope: 'stored' as const, tuning: WITHOUT_PICTURES, stations: stationFlags(call), listing };
  const work = async (session: Session) => {
    const plan = await planOf(call, session);
    tell(problemsOf(plan));
    exitBy(problemsOf(plan));
    await (flags.has('dry-run') ? printCodes(plan) : (archive ? writeArchive : writeStationXml)(call, session, plan));
  };
  await interruptible(archive ? 'The delivery, which the same call resumes,' : 'The export', () =>
    withScanned(path, options, work),
  );
}
