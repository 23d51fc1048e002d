import { existsSync } from 'node:fs';
import { runAnalysis } from '../analysis/run';
import { ediOf } from '../export/edi';
import { parsePeriod } from '../io/typed/period';
import { windowText } from '../model/deployment';
import { type Recording, recordingsCalled } from '../model/recording';
import { type Corrections, type Impedance, type Sounding, statementsOf } from '../model/sounding';
import { moreHoursFor } from '../model/soundingReach';
import { HOUR_US, isoTime, plainDuration, type Span } from '../model/time';
import { type Component, COMPONENTS } from '../model/vitals';
import { plainNumber, plainShare } from '../model/wording';
import { type Call, type Command, UsageError } from './arguments';
import { analysedWindow, WHOLE_FLAG } from './deployedFlags';
import { FileOutput, isStandardOutput } from './fileOutput';
import { interruptible } from './interrupts';
import { RecordingGuard } from './recordingGuard';
import { pickRecording, requireAllRead, type Selection, withSelection } from './selection';
import { list as listFiles } from './session';
import { STATION_FLAGS } from './stationFlags';
import { aligned, print, printBlocks, ProgressLine } from './terminal';
import { TIME_FLAGS } from './timeFlags';

function componentsIn(flag: string, list: string): Component[] {
  return list.split(',').map((word) => {
    const component = COMPONENTS.find((one) => one === word.trim().toLowerCase());
    if (!component) throw new UsageError(`--${flag} takes Ex, Ey, Hx, Hy or Hz, and not "${word}".`);
    return component;
  });
}

function correctionsOf({ lists }: Call): Corrections {
  const reverse = [...new Set(lists.get('reverse')?.flatMap((list) => componentsIn('reverse', list)))];
  const swap = (lists.get('swap') ?? []).map((list): [Component, Component] => {
    const [a, b, ...more] = componentsIn('swap', list);
    if (a && b && more.length === 0 && a !== b && a[0] === b[0]) return [a, b];
    throw new UsageError(`--swap takes two dipoles or two coils, such as Ex,Ey, and not "${list}".`);
  });
  return { reverse, swap };
}

function neededPeriod({ flags }: Call): number | undefined {
  const text = flags.get('period');
  if (text === undefined) return undefined;
  const { value } = parsePeriod(text);
  if (value !== undefined) return value;
  throw new UsageError(`--period takes a number of seconds, such as 1000, and not "${text}".`);
}

/** A name of something in the call's path, or else the path of another card. */
async function pickRemote({ engine, recordings }: Selection, wanted: string): Promise<Recording> {
  if (recordingsCalled(recordings, wanted).length > 0 || !existsSync(wanted))
    return pickRecording(recordings, wanted, 'remote');
  await engine.open(listFiles(wanted));
  await engine.recognised();
  await engine.settled();
  const added = engine.recordings().filter(({ id }) => !recordings.some((one) => one.id === id));
  if (added.length === 1) return added[0]!;
  throw new UsageError(
    added.length > 1
      ? `${wanted} holds several recordings. Give --remote the folder of one.`
      : `${wanted} holds no recording beside those in PATH. Give --remote another card, or the name of one of those.`,
  );
}

function reachText(sounding: Sounding, period: number | undefined): string {
  if (sounding.goodTo === undefined) return 'The curve is not good at any period.';
  const reached = `The curve is good to ${plainNumber(sounding.goodTo, 3)} s.`;
  if (period === undefined) return reached;
  const [hours, target] = [moreHoursFor(sounding, period), `${plainNumber(period)} s`];
  if (hours === 0) return `${reached} That covers ${target}.`;
  if (hours === Infinity) return `${reached} Towards ${target} it is incoherent, which more time will not mend.`;
  return `${reached} Reaching ${target} takes roughly ${plainDuration(Number(hours.toPrecision(2)) * HOUR_US)} more.`;
}

function tableOf(sounding: Sounding, period: number | undefined): string[][] {
  const { periods, xy, yx, coherence, good, station, span } = sounding;
  const cell = (value: number, error: number, text: (part: number, digits: number) => string) =>
    Number.isFinite(value) ? `${text(value, 3)} ± ${text(error, 2)}` : '-';
  const cells = ({ rho, rhoError, phase, phaseError }: Impedance, i: number) => [
    cell(rho[i]!, rhoError[i]!, plainNumber),
    cell(phase[i]!, phaseError[i]!, (degrees) => degrees.toFixed(phaseError[i]! < 0.1 ? 2 : 1)),
  ];
  const rows = periods.map((seconds, i) => [
    plainNumber(seconds, 3),
    ...cells(xy, i),
    ...cells(yx, i),
    [coherence.ex, coherence.ey].map((of) => (Number.isFinite(of[i]) ? of[i]!.toFixed(2) : '-')).join(' '),
    good[i] ? 'good' : '',
  ]);
  const head = ['Period, s', 'xy, Ω·m', 'xy, °', 'yx, Ω·m', 'yx, °', 'Coherence', ''];
  return [
    [`${station}, ${windowText(span)}`, ...statementsOf(sounding)],
    aligned([head, ...rows], '  '),
    [reachText(sounding, period)],
  ];
}

/** What is unknown becomes null. */
function jsonOf(sounding: Sounding, period: number | undefined): string {
  const dated = ({ start, end }: Span) => ({ start: isoTime(Math.round(start)), end: isoTime(Math.round(end)) });
  return JSON.stringify({
    ...sounding,
    span: dated(sounding.span),
    cells: sounding.cells.map((cell) => ({ ...cell, ...dated(cell) })),
    goodTo: sounding.goodTo ?? null,
    moreHours: period && moreHoursFor(sounding, period),
    notes: statementsOf(sounding),
  });
}

export const soundingCommand: Command = {
  usage: 'PATH [--recording ID] [--remote ID] [flags]',
  about: "Prints a magnetotelluric station's apparent resistivity and phase by period, as a quick look.",
  flags: {
    recording: { value: 'ID', help: 'its id, name or station; needed when PATH holds several' },
    remote: { value: 'ID', help: 'the remote reference: another recording in PATH, or the path of its card' },
    ...TIME_FLAGS,
    ...WHOLE_FLAG,
    stations: STATION_FLAGS.stations!,
    reverse: { value: 'FIELD', many: true, help: 'correct a reversed sensor: Ex, Ey, Hx, Hy or Hz' },
    swap: { value: 'FIELDS', many: true, help: 'correct two swapped leads, such as Ex,Ey' },
    period: { value: 'SECONDS', help: 'the longest period needed, to hear how many more hours it takes' },
    json: { help: 'print everything, with the diagonal and the tipper, as JSON' },
    edi: { value: 'FILE', help: 'also write an EDI file; - prints it in place of the table' },
    force: { help: 'replace that file if it exists' },
  },

  async run(call) {
    const { flags } = call;
    const [corrections, period, edi] = [correctionsOf(call), neededPeriod(call), flags.get('edi')];
    if (edi === '') throw new UsageError('--edi needs a name.');
    const printsEdi = edi !== undefined && isStandardOutput(edi);
    if (printsEdi && flags.has('json')) throw new UsageError('--json and --edi cannot both go to standard output.');
    const guard = new RecordingGuard();
    const output = new FileOutput({ replace: flags.has('force'), guard: (name) => guard.check(name) });
    if (edi) await output.check([edi]);

    const work = async (selection: Selection) => {
      const { engine, recording } = selection;
      const remote = flags.has('remote') ? await pickRemote(selection, flags.get('remote')!) : undefined;
      guard.protect(engine);
      const progress = new ProgressLine();
      const settings = {
        station: { recording: recording.id },
        remote: remote && { recording: remote.id },
        window: await analysedWindow(call, selection),
        corrections,
      };
      const sounding = await runAnalysis(engine, 'sounding', settings, {
        onPartial: (share) => progress.update(() => `Estimating ${plainShare(share)}`),
      }).finally(() => progress.clear());
      if (edi) await interruptible('The EDI', () => output.fill(() => output.write(edi, ediOf(sounding, recording))));
      if (flags.has('json')) await print(`${jsonOf(sounding, period)}\n`);
      else if (!printsEdi) await printBlocks(tableOf(sounding, period));
      for (const one of remote ? [recording, remote] : [recording]) requireAllRead(one, 'sounding');
    };
    await withSelection(call, work, { everything: true });
  },
};
