import { existsSync, lstatSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { version } from '../../package.json';
import { runAnalysis } from '../analysis/run';
import { DEFAULT_TUNING } from '../engine/pool/tuning';
import { checkJson } from '../export/checkJson';
import { reportHtml } from '../export/report';
import { rowOf } from '../health/campaignRow';
import { examine } from '../health/examine';
import { judge, type Judged, judgedTogether } from '../health/judge';
import { type WithNoise, withNoise } from '../health/noiseSummary';
import { outliersOf } from '../health/outliers';
import { openEntry } from '../health/reportSnapshot';
import { sharpened } from '../health/sharpen';
import { deployedSettings, goodToOf, hasSounding, soundingSummary } from '../health/soundingSummary';
import { DEFAULT_THRESHOLDS, parseThresholdsFile, thresholdFacts, type Thresholds } from '../health/thresholds';
import { type Terms, type Watched, watchOnce, withWatch } from '../health/watch/watch';
import { plainNodeCause } from '../io/nodeSource';
import { decodeText } from '../io/text';
import { remarksFor } from '../model/campaignSheet';
import { tallyText } from '../model/campaignText';
import { groupBy } from '../model/collections';
import { deploymentText } from '../model/deployment';
import type { Skipped } from '../model/recording';
import type { Sounding } from '../model/sounding';
import { checkedLines, GRADE_NAMES, verdictText } from '../model/verdict';
import { causeOf, counted } from '../model/wording';
import { type Command, FAILED, UsageError } from './arguments';
import { DEPLOYED_FLAGS, deployedFlags } from './deployedFlags';
import { FileOutput, isStandardOutput } from './fileOutput';
import { interruptible } from './interrupts';
import { realPath } from './paths';
import { RecordingGuard } from './recordingGuard';
import { requireRecordings, type Session, showPath, withScanned } from './session';
import { STATION_FLAGS, type StationFlags, stationFlags } from './stationFlags';
import { complain, print, printBlocks, printLines } from './terminal';
import { applyTerms, termsOf, WATCH_FLAGS } from './watchFlags';

const NOT_GOOD = 1;
const MAX_SKIPPED = 5;
const MAX_THRESHOLDS_BYTES = 1024 * 1024;

interface Checked extends WithNoise {
  /** As it was typed; for several files, their folder. */
  path: string;
  sounding?: Sounding;
  watched?: Watched;
}

export const check: Command = {
  usage: 'PATH… [flags]',
  about: 'Says whether each recording is Good, Check or Bad, and why. Exits with 0 if all are Good, and 1 if not.',
  manyPaths: true,
  flags: {
    json: { help: 'print JSON, for programs' },
    report: { value: 'FILE', help: 'also write a report, as one HTML file' },
    thresholds: { value: 'FILE', help: 'judge by these, as the page saves them' },
    quick: { help: 'a provisional verdict from headers and spot reads; exits with 0 if nothing wrong was seen' },
    ...DEPLOYED_FLAGS,
    ...STATION_FLAGS,
    ...WATCH_FLAGS,
  },

  async run(call) {
    const { paths, flags } = call;
    const typedFor = deployedFlags(call);
    const thresholds = readThresholds(flags.get('thresholds'));
    const terms = termsOf(call);
    const stations = stationFlags(call, { quiet: true });
    await stations.prepare();
    const guard = new RecordingGuard();
    const report = flags.has('report') ? await reportFile(flags.get('report')!, guard) : undefined;
    const { all, skipped, problems } = await checkPaths(paths, thresholds, {
      quick: flags.has('quick'),
      sharp: report !== undefined,
      guard,
      typedFor,
      stations,
      terms,
    });

    const wrong = all.some(({ verdict }) => verdict.grade === 'bad' || verdict.grade === 'check');
    process.exitCode = problems.length > 0 ? FAILED : wrong ? NOT_GOOD : 0;
    if (flags.has('json'))
      await print(
        `${checkJson(
          all,
          skipped,
          thresholds,
          showPath,
          stations.sheets.flatMap((sheet) => sheet.outcome()),
        )}\n`,
      );
    else if (all.length > 0) await printBlocks(summary(all, skipped, paths.length > 1));
    for (const sheet of stations.sheets) {
      const [used = '', ...notes] = sheet.outcome();
      const details = notes.map((note) => `  ${note}`);
      if (!flags.has('json')) await printLines(['', used, ...details]);
      else if (flags.has('stations') && notes.length > 0) complain(used, details);
    }
    for (const { message, details } of problems) complain(message, details);
    if (report && all.length > 0) await report.write(await reportOf(all, thresholds));
  },
};

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Each folder is a card of its own. Files from one folder belong together, as when they are dropped on the page. */
function cardsOf(paths: readonly string[]): string[][] {
  const distinct = new Map(paths.map((path) => [resolve(path), path]));
  const cards = groupBy(distinct, ([full]) => (isFile(full) ? `files of ${dirname(full)}` : full));
  return Array.from(cards.values(), (card) => card.map(([, typed]) => typed));
}

/** A card that holds no recording does not keep the others from their verdicts. */
async function checkPaths(
  paths: readonly string[],
  thresholds: Thresholds,
  how: {
    quick: boolean;
    sharp: boolean;
    guard: RecordingGuard;
    typedFor: ReturnType<typeof deployedFlags>;
    stations: StationFlags;
    terms?: Omit<Terms, 'now'>;
  },
) {
  const [all, skipped, problems]: [Checked[], Skipped[], UsageError[]] = [[], [], []];
  // As on the page, data that takes no longer to scan than to sample is read whole.
  const quickBytes = how.quick ? DEFAULT_TUNING.previewAboveBytes : undefined;
  for (const card of cardsOf(paths))
    try {
      // The files are measured as the scan begins, so the time that it takes must not add to their age.
      const terms = how.terms && { ...how.terms, now: Date.now() * 1000 };
      await withScanned(card, { scope: 'stored', quickBytes, stations: how.stations }, async (session) => {
        const { engine, recordings } = session;
        how.guard.protect(engine);
        for (const file of session.skipped) skipped.push(file);
        requireRecordings(card.length > 1 ? `What was given of ${dirname(card[0]!)}` : card[0]!, session);
        for (const recording of terms ? await applyTerms(engine, terms) : recordings) {
          const examination = await examine(engine, recording.id, { typed: how.typedFor(engine, recording) });
          const watched = terms && (await watchOnce(engine, recording, examination, terms));
          const judged = judge(watched?.recording ?? recording, examination, thresholds);
          const own = card.length > 1 ? await ownPaths(card, session, recording.id) : card;
          const path = own.length === 1 ? own[0]! : dirname(card[0]!);
          all.push({ path, watched, ...(how.sharp ? await forReport(judged, session) : judged) });
        }
      });
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      problems.push(error);
    }
  return { all: judgedTogether(all, thresholds).map(withWatch), skipped, problems };
}

/** Adds what a report draws from samples: sharp envelopes, the noise and the sounding. */
async function forReport(judged: Judged, { engine }: Session): Promise<Omit<Checked, 'path'>> {
  const sharp = await sharpened(judged, (request) => engine.trace(request));
  const { recording, examination } = judged;
  // A station with too little for a sounding still gets its report.
  const sounding =
    recording.state === 'exact' && hasSounding(recording)
      ? await runAnalysis(engine, 'sounding', deployedSettings(recording, examination.deployed)).catch(() => undefined)
      : undefined;
  return { ...(await withNoise(sharp, (settings) => runAnalysis(engine, 'noise', settings))), sounding };
}

async function ownPaths(card: readonly string[], { engine }: Session, id: string): Promise<string[]> {
  const names = new Set((await engine.inspector.files(id)).map(({ path }) => showPath(path)));
  return card.filter((path) => names.has(basename(path)));
}

function readThresholds(path: string | undefined): Thresholds {
  if (path === undefined) return DEFAULT_THRESHOLDS;
  let text: string;
  try {
    if (statSync(path).size > MAX_THRESHOLDS_BYTES) throw new Error('it is too large to hold thresholds');
    text = decodeText(readFileSync(path));
  } catch (error) {
    throw new UsageError(`${path} cannot be opened: ${plainNodeCause(error)}.`);
  }
  try {
    return parseThresholdsFile(text);
  } catch (error) {
    throw new UsageError(`${path} could not be loaded: ${causeOf(error)}.`);
  }
}

/** Checks the report's place before the scan, and gives a way to write it there. */
async function reportFile(typed: string, guard: RecordingGuard) {
  if (typed === '') throw new UsageError('--report needs a name.');
  if (!existsSync(dirname(typed)))
    throw new UsageError(`The report could not be written to ${typed}: its folder is not there.`);
  // `--report *.csv` must not put a report in the place of anybody's work.
  const isOld = isFile(typed) && !isStandardOutput(typed);
  if (isOld && !/\.html?$/i.test(typed) && statSync(typed).size > 0)
    throw new UsageError(`${typed} exists and is no HTML file, so the report will not replace it.`);
  // A link to a report stays, and leads to the new one.
  const path =
    isOld && /\.html?$/i.test(realPath(typed)) && lstatSync(typed).isSymbolicLink() ? realPath(typed) : typed;
  const output = new FileOutput({ replace: true, guard: (name) => guard.check(name) });
  await output.check([path]);
  return { write: (html: string) => interruptible('The report', () => output.fill(() => output.write(path, html))) };
}

function reportOf(all: readonly Checked[], thresholds: Thresholds): Promise<string> {
  const madeAt = Date.now();
  const rows = all.map((judged) => ({
    ...rowOf(judged, thresholds, madeAt),
    ...remarksFor(judged.recording.sheet ?? {}),
    goodTo: goodToOf(judged.sounding),
  }));
  const outliers = outliersOf(rows);
  const entries = rows.map((row, i) => ({
    ...openEntry(row, all[i]!, all[i]!.sounding && soundingSummary(all[i]!.sounding)),
    outliers: outliers.get(row),
  }));
  return reportHtml({ entries, thresholds: thresholdFacts(thresholds), version, madeAt });
}

function summary(all: readonly Checked[], skipped: readonly Skipped[], withPaths: boolean): string[][] {
  const blocks = all.map((checked) => verdictLines(checked, withPaths));
  if (skipped.length > 0)
    blocks.push([
      `Skipped ${counted(skipped.length, 'file')}${skipped.length > MAX_SKIPPED ? ', among them' : ''}:`,
      ...skipped.slice(0, MAX_SKIPPED).map(({ path, reason }) => `  ${showPath(path)}: ${reason}`),
    ]);
  if (all.length > 1) blocks.push([`${tallyText(all.map(({ verdict }) => verdict))}.`]);
  return blocks;
}

function verdictLines({ path, recording, verdict, examination: { deployed } }: Checked, withPath: boolean): string[] {
  const { name, site, formatTitle } = recording;
  const about = [site.station !== name && site.station, formatTitle, withPath && `in ${path}`].filter(Boolean);
  const indent = ' '.repeat(9);
  return [
    `${verdictText(verdict)}: ${name} (${about.join(', ')})`,
    ...verdict.reasons.flatMap(({ level, text, when, advice }, i, reasons) => [
      `  ${GRADE_NAMES[level].padEnd(7)}${text}`,
      ...(when ? [indent + when] : []),
      ...(advice === reasons[i + 1]?.advice ? [] : [indent + advice]),
    ]),
    ...(deployed && deployed.source !== 'whole' ? [`  Deployed ${deploymentText(recording, deployed)}.`] : []),
    ...(verdict.reasons.every(({ level }) => level === 'note') ? checkedLines(verdict).map((line) => `  ${line}`) : []),
  ];
}
