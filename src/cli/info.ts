import { infoJson, rowClock, valueRange } from '../export/infoJson';
import { responseText } from '../model/calibration';
import { type Channel, scaleOf, type Units } from '../model/channel';
import { type Equation, mistakeText } from '../model/equation/equation';
import type { FactSection, Recording } from '../model/recording';
import { computedRefs } from '../model/resolveEquations';
import { type Clock, plainLength, plainMoment } from '../model/time';
import { counted, plainCount, plainNumber, plainRate } from '../model/wording';
import { type Command, VALUE_FLAGS, valueOptions } from './arguments';
import { DEFINE_FLAG, definedBy, defineEquations } from './equationFlags';
import { offeredChannels } from './selection';
import { requireRecordings, type Session, showPath, WITHOUT_PICTURES, withScanned } from './session';
import { aligned, print, printBlocks } from './terminal';

/** Even a slow card gives this much at once, so `--quick` reads such data whole. */
const QUICK_BYTES = 1024 * 1024;

const PROVISIONAL = [
  '  Provisional: only headers and a few spots were read. What the headers state is final. Counts and ranges cover',
  '  only those spots, and the time covered, the list of channels and the findings may change without --quick.',
];

export const info: Command = {
  usage: 'PATH [--json] [--quick] [flags]',
  about: 'Reads everything in PATH, and prints each recording with its channels, summary and findings.',
  flags: {
    json: { help: 'print JSON, for programs' },
    quick: { help: 'answer at once, from headers and a few spots' },
    ...DEFINE_FLAG,
    ...VALUE_FLAGS,
  },

  async run(call) {
    const { units, clock } = valueOptions(call);
    const defined = definedBy(call);
    const quickBytes = call.flags.has('quick') ? QUICK_BYTES : undefined;
    const options = { scope: 'all', tuning: WITHOUT_PICTURES, scansOnly: true, quickBytes } as const;
    await withScanned(call.path, options, async (session) => {
      const { skipped } = session;
      const recordings = defined.length > 0 ? await withEquations(session, defined) : session.recordings;
      if (call.flags.has('json')) await print(`${infoJson(recordings, skipped, { units, clock, showPath })}\n`);
      requireRecordings(call.path, session);
      if (call.flags.has('json')) return;

      const blocks = recordings.flatMap((recording) => blocksOf(recording, units, rowClock(recording, clock)));
      const reasons = skipped.map(({ path, reason }) => `  ${showPath(path)}: ${reason}`);
      if (skipped.length > 0) blocks.push([`Skipped ${counted(skipped.length, 'file')}:`, ...reasons]);
      await printBlocks(blocks);
    });
  },
};

/** After `--quick`, equations are listed without being computed. */
async function withEquations({ engine, recordings }: Session, defined: Equation[]): Promise<Recording[]> {
  const ids = recordings.map(({ id }) => id);
  defineEquations(engine, ids, defined);
  await engine.whenWhole(computedRefs(engine.recordings().filter(({ state }) => state === 'exact')));
  return engine.recordings();
}

function blocksOf(recording: Recording, units: Units, clock: Clock): string[][] {
  const { findings, notes, uncomputed = [] } = recording;
  const exact = recording.state === 'exact';
  const channels = offeredChannels(recording).map((channel) => [
    channel.id,
    rateText(channel, recording),
    ...(exact ? statsCells(channel, units) : []),
    scaleOf(channel, units).unit,
  ]);
  const titles = ['channel', 'rate', ...(exact ? ['samples', 'min', 'max'] : []), 'unit'];
  const findingRows = findings.map(({ severity, kind, message }) => [severity, kind, message]);
  return [
    [
      recording.name,
      `  ${recording.formatTitle}, ${counted(recording.fileCount, 'file')}, id ${recording.id}`,
      `  ${timeText(recording, clock)}`,
      ...(exact ? [] : PROVISIONAL),
    ],
    ...(channels.length > 0 ? [aligned([titles, ...channels], '  ')] : []),
    ...responseLines(recording),
    ...recording.summary.map(sectionLines),
    [
      ...(findings.length > 0 ? aligned(findingRows, '  ') : [exact ? '  No findings.' : '  No findings so far.']),
      ...(clock === 'utc' || recording.axis === 'frames' ? [`  Time: ${recording.clockNote}`] : []),
      ...notes.map((note) => `  Note: ${note}`),
      ...uncomputed.map(({ equation, mistake }) => `  No ${equation.name}: ${mistakeText(mistake)}`),
    ],
  ];
}

function responseLines(recording: Recording): string[][] {
  const rows = offeredChannels(recording).flatMap((channel) => {
    const lines = [responseText(channel) ?? [], channel.calibration?.notes ?? []].flat();
    return lines.map((line, i) => [i === 0 ? channel.id : '', line]);
  });
  const { latitude, longitude, elevation, positionFrom } = recording.site;
  const height = elevation === undefined ? '' : `, ${elevation} m`;
  if (positionFrom) rows.push(['Position', `${positionFrom}: ${latitude}°, ${longitude}°${height}`]);
  return rows.length > 0 ? [['  Responses', ...aligned(rows, '    ')]] : [];
}

function timeText({ axis, extent, state }: Recording, clock: Clock): string {
  if (!extent[clock]) return state === 'exact' ? 'no samples' : 'no samples so far';
  const { start, end } = extent[clock];
  const clockName = axis === 'frames' ? '' : clock === 'utc' ? ' UTC' : " on the instrument's clock";
  const span = `${plainMoment(start, axis)} to ${plainMoment(end, axis)}${clockName} (${plainLength(end - start, axis)})`;
  return state === 'exact' ? span : `about ${span}`;
}

function rateText({ rate }: Channel, { axis }: Recording): string {
  if (!(rate > 0)) return '-';
  return axis === 'frames' ? `${rate} a frame` : plainRate(rate);
}

function statsCells(channel: Channel, units: Units): string[] {
  const { min, max } = valueRange(channel, units) ?? {};
  return [
    plainCount(channel.stats.samples),
    ...[min, max].map((value) => (typeof value === 'number' ? plainNumber(value, 6) : String(value ?? '-'))),
  ];
}

function sectionLines(section: FactSection): string[] {
  const rows =
    'facts' in section ? section.facts.map(({ label, value }) => [label, value]) : [section.columns, ...section.rows];
  return [`  ${section.title}`, ...aligned(rows.flatMap(splitAtLineEnds), '    ')];
}

/** A comment of several lines goes on in its own column, where it cannot pass for a line of ours. */
function splitAtLineEnds(row: readonly string[]): string[][] {
  const cells = row.map((cell, column) => (column === 0 ? [cell] : cell.trim().split(/\r?\n/)));
  const height = Math.max(...cells.map((lines) => lines.length));
  return Array.from({ length: height }, (_, line) => cells.map((lines) => lines[line] ?? ''));
}
