import { infoJson, rowClock, valueRange } from '../export/infoJson';
import { scaleOf, type Units } from '../model/channel';
import type { Recording } from '../model/recording';
import { type Clock, plainLength, plainMoment } from '../model/time';
import { counted, plainCount, plainNumber, plainRate } from '../model/wording';
import { type Command, VALUE_FLAGS, valueOptions } from './arguments';
import { requireRecordings, showPath, WITHOUT_PICTURES, withScanned } from './session';
import { aligned, inert, print } from './terminal';

export const info: Command = {
  usage: 'tracedrop info PATH [--json] [flags]',
  about: 'Reads everything in PATH, and prints each recording with its channels and findings.',
  flags: { json: { help: 'print JSON, for programs' }, ...VALUE_FLAGS },

  async run(call) {
    const { units, clock } = valueOptions(call);
    await withScanned(call.path, { scope: 'all', tuning: WITHOUT_PICTURES, scansOnly: true }, async (session) => {
      const { recordings, skipped } = session;
      if (call.flags.has('json')) await print(`${infoJson(recordings, skipped, { units, clock, showPath })}\n`);
      requireRecordings(call.path, session);
      if (call.flags.has('json')) return;

      const blocks = recordings.map((recording) => summary(recording, units, rowClock(recording, clock)));
      const reasons = skipped.map(({ path, reason }) => inert(`  ${showPath(path)}: ${reason}`));
      if (skipped.length > 0) blocks.push([`Skipped ${counted(skipped.length, 'file')}:`, ...reasons]);
      await print(`${blocks.map((lines) => lines.join('\n')).join('\n\n')}\n`);
    });
  },
};

function summary(recording: Recording, units: Units, clock: Clock): string[] {
  const { axis, findings, notes } = recording;
  const extent = recording.extent[clock];
  const clockName = axis === 'frames' ? '' : clock === 'utc' ? ' UTC' : " on the instrument's clock";
  const time = extent
    ? `${plainMoment(extent.start, axis)} to ${plainMoment(extent.end, axis)}${clockName} (${plainLength(extent.end - extent.start, axis)})`
    : 'no samples';
  const channels = recording.channels
    .filter(({ labelsOnly }) => !labelsOnly)
    .map((channel) => {
      const { min, max } = valueRange(channel, units) ?? {};
      const rate = axis === 'frames' ? `${channel.rate} a frame` : plainRate(channel.rate);
      return [
        channel.id,
        channel.rate > 0 ? rate : '-',
        plainCount(channel.stats.samples),
        ...[min, max].map((value) => (typeof value === 'number' ? plainNumber(value, 6) : String(value ?? '-'))),
        scaleOf(channel, units).unit,
      ];
    });
  return [
    inert(recording.name),
    inert(`  ${recording.formatTitle}, ${counted(recording.fileCount, 'file')}, id ${recording.id}`),
    `  ${time}`,
    '',
    ...(channels.length > 0
      ? [...aligned([['channel', 'rate', 'samples', 'min', 'max', 'unit'], ...channels], '  '), '']
      : []),
    ...(findings.length > 0
      ? aligned(
          findings.map(({ severity, kind, message }) => [severity, kind, message]),
          '  ',
        )
      : ['  No findings.']),
    ...notes.map((note) => inert(`  Note: ${note}`)),
  ];
}
