import { csvLines } from '../export/csv';
import { rowClock } from '../export/infoJson';
import { type Channel, scaleOf } from '../model/channel';
import type { Recording } from '../model/recording';
import { listed, plainShare } from '../model/wording';
import { type Command, UsageError, VALUE_FLAGS, valueOptions } from './arguments';
import { requireRecordings, withScanned } from './session';
import { complain, print, ProgressLine } from './terminal';

const MOST_LISTED_CHANNELS = 200;

export const exportCommand: Command = {
  usage: 'tracedrop export PATH [--recording ID] --channel ID --to csv [flags]',
  about: 'Prints one channel as time,value rows. Gaps are never filled.',
  flags: {
    recording: { value: 'ID', help: 'its id or name; needed when PATH holds several' },
    channel: { value: 'ID', help: 'as `tracedrop info` lists it' },
    to: { value: 'FORMAT', help: 'csv' },
    ...VALUE_FLAGS,
  },

  async run(call) {
    const { units, clock } = valueOptions(call);
    const [format, channelId] = [call.flags.get('to'), call.flags.get('channel')];
    if (format !== 'csv')
      throw new UsageError(
        `${format === undefined ? 'export needs --to' : `--to ${format} is unknown`}. Valid is: --to csv.`,
      );

    await withScanned(call.path, { scope: 'wanted', wanted: channelId ? [channelId] : [] }, async (session) => {
      requireRecordings(call.path, session);
      const recording = pickRecording(session.recordings, call.flags.get('recording'));
      const channel = pickChannel(recording, channelId);
      const scale = scaleOf(channel, units);
      if (units === 'field' && !channel.scales.field)
        complain(`${channel.id} has no field units in these files, so it is printed in ${scale.unit || 'its own'}.`);

      const progress = new ProgressLine();
      async function* rows() {
        let done = 0;
        for await (const block of session.engine.read(
          { recording: recording.id, channel: channel.id },
          rowClock(recording, clock),
        )) {
          yield block;
          done += block.times.length;
          if (!process.stdout.isTTY) progress.update(() => `Exporting ${plainShare(done / channel.stats.samples)}`);
        }
      }
      try {
        for await (const text of csvLines(rows(), recording.axis, scale)) await print(text);
      } finally {
        progress.clear();
      }
      const unread = recording.findings.find(({ kind }) => kind === 'unreadable');
      if (unread) throw new UsageError(`The export may be incomplete. ${unread.message}`);
    });
  },
};

function pickRecording(recordings: readonly Recording[], wanted: string | undefined): Recording {
  const byId = recordings.filter(({ id }) => wanted === undefined || id === wanted);
  const matches = byId.length > 0 ? byId : recordings.filter(({ name }) => name === wanted);
  if (matches.length === 1) return matches[0]!;
  const problem = matches.length > 1 ? 'There are several recordings' : `There is no recording "${wanted}"`;
  throw new UsageError(
    `${problem}. Choose with --recording:${recordings.map(({ id, name }) => `\n  ${id}  ${name}`).join('')}`,
  );
}

function pickChannel({ name, channels }: Recording, wanted: string | undefined): Channel {
  const offered = channels.filter(({ labelsOnly }) => !labelsOnly);
  const channel = offered.find(({ id }) => id === wanted);
  if (channel) return channel;
  const problem = wanted === undefined ? 'export needs --channel' : `There is no channel "${wanted}"`;
  const valid = listed(
    offered.map(({ id }) => id),
    MOST_LISTED_CHANNELS,
  );
  throw new UsageError(`${problem}. ${name} has ${valid || 'none'}.`);
}
