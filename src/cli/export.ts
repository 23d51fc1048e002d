import { csvLines } from '../export/csv';
import { scaleOf } from '../model/channel';
import { plainShare } from '../model/wording';
import { type Command, UsageError } from './arguments';
import { onlyChannel, requireAllRead, SELECTION_FLAGS, withSelection } from './selection';
import { print, ProgressLine } from './terminal';

export const exportCommand: Command = {
  usage: 'tracedrop export PATH [--recording ID] --channel ID --to csv [flags]',
  about: 'Prints one channel as time,value rows. Gaps are never filled.',
  flags: { to: { value: 'FORMAT', help: 'csv' }, ...SELECTION_FLAGS },

  async run(call) {
    const format = call.flags.get('to');
    if (format !== 'csv')
      throw new UsageError(
        `${format === undefined ? 'export needs --to' : `--to ${format} is unknown`}. Valid is: --to csv.`,
      );

    await withSelection(call, async (selection) => {
      const { engine, recording, units, clock, window } = selection;
      const channel = onlyChannel(selection, 'export');
      const progress = new ProgressLine();
      async function* rows() {
        let done = 0;
        for await (const block of engine.read({ recording: recording.id, channel: channel.id }, clock, window)) {
          yield block;
          done += block.times.length;
          if (!process.stdout.isTTY) progress.update(() => `Exporting ${plainShare(done / channel.stats.samples)}`);
        }
      }
      try {
        for await (const text of csvLines(rows(), recording.axis, scaleOf(channel, units))) await print(text);
      } finally {
        progress.clear();
      }
      requireAllRead(recording);
    });
  },
};
