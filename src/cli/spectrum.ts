import { runAnalysis } from '../analysis/run';
import { densityOf, frequenciesOf, scalingOf, stagesOf, stagesText } from '../analysis/spectra/calibrate';
import { isSegmentLength, SEGMENT_SAMPLES, TAPERS } from '../model/spectrum';
import { counted, plainCount, plainShare } from '../model/wording';
import { type Call, type Command, oneOf, UsageError } from './arguments';
import { analysedWindow, WHOLE_FLAG } from './deployedFlags';
import { onlyChannel, requireAllRead, SELECTION_FLAGS, type Selection, withSelection } from './selection';
import { complain, print, ProgressLine } from './terminal';

const DEFAULT_SEGMENT = 256;
const ROWS_PER_WRITE = 4096;

function segmentOf({ flags }: Call): number {
  const text = flags.get('segment') ?? String(DEFAULT_SEGMENT);
  if (/^\d+$/.test(text) && isSegmentLength(Number(text))) return Number(text);
  const { least, most } = SEGMENT_SAMPLES;
  throw new UsageError(`--segment takes a power of two from ${least} to ${most}, such as 4096, and not "${text}".`);
}

export const spectrumCommand: Command = {
  usage: 'PATH [--recording ID] --channel ID [--segment N] [flags]',
  about: "Prints one channel's Welch power density as frequency,psd rows, in its unit squared per hertz.",
  flags: {
    ...SELECTION_FLAGS,
    ...WHOLE_FLAG,
    segment: { value: 'N', help: `samples in a segment, a power of two; ${DEFAULT_SEGMENT} by default` },
    taper: { value: 'NAME', help: `${TAPERS.join(', ')}; hann by default` },
    calibrate: { help: "take out the instrument's response, as the page does; --response implies it" },
  },

  async run(call) {
    const [segment, taper] = [segmentOf(call), oneOf(call, 'taper', TAPERS)];
    const calibrate = call.flags.has('calibrate') || call.flags.has('response');
    const work = async (selection: Selection) => {
      const { engine, recording, units, clock } = selection;
      const channel = onlyChannel(selection, 'spectrum');
      const window = await analysedWindow(call, selection);
      const treatment = { units, calibrate, during: window };
      const stages = stagesOf([channel], treatment) ?? { applied: [], missing: [] };
      if (treatment.calibrate && stages.applied.length === 0)
        throw new Error(
          `--calibrate needs a response, but ${channel.id} is ${stagesText(stages)}. Give one with --response.`,
        );
      const progress = new ProgressLine();
      const power = await runAnalysis(
        engine,
        'power',
        { channel: { recording: recording.id, channel: channel.id }, clock, window, segment, taper },
        { onPartial: (share) => progress.update(() => `Averaging ${plainShare(share)}`) },
      ).finally(() => progress.clear());

      const [frequencies, density] = [frequenciesOf(power), densityOf(power, channel, treatment)];
      const isKnown = (k: number) => !(treatment.calibrate && Number.isNaN(density[k]));
      await print('frequency,psd\n');
      for (let from = 0; from < density.length; from += ROWS_PER_WRITE) {
        const row = (value: number, i: number) => (isKnown(from + i) ? `${frequencies[from + i]},${value}\n` : '');
        await print(Array.from(density.subarray(from, from + ROWS_PER_WRITE), row).join(''));
      }
      if (treatment.calibrate)
        complain(`${channel.id} is in ${scalingOf(channel, treatment).unit}, ${stagesText(stages)}.`);
      const { segments, spoilt } = power;
      if (spoilt > 0)
        complain(
          `${plainCount(spoilt)} of ${counted(segments + spoilt, 'segment')} held a value that is not finite, and did not count.`,
        );
      requireAllRead(recording, 'spectrum');
    };
    await withSelection(call, work, { calibrates: calibrate });
  },
};
