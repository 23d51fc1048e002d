import { runAnalysis } from '../analysis/run';
import { hasModels, type Noise, STEPS_PER_OCTAVE, windowsText } from '../model/noise';
import { HIGH_NOISE_MODEL, LOW_NOISE_MODEL, noiseLevelAt } from '../model/noiseModels';
import { densityUnit } from '../model/spectrum';
import { isoTime, plainMoment } from '../model/time';
import { listed, plainNumber, plainShare } from '../model/wording';
import type { Command } from './arguments';
import { analysedWindow, WHOLE_FLAG } from './deployedFlags';
import { onlyChannel, requireAllRead, SELECTION_FLAGS, type Selection, withSelection } from './selection';
import { print, printBlocks, ProgressLine } from './terminal';

/** Compressed, that is some five million samples, whose transforms outlast the start of a thread. */
const THREADS_ABOVE_BYTES = 6e6;

const { 'field-units': _, utc: __, ...FLAGS } = SELECTION_FLAGS;

export const noiseCommand: Command = {
  usage: 'PATH [--recording ID] --channel ID [--response FILE_OR_SENSOR] [flags]',
  about:
    "Prints the percentiles of one channel's noise density (PPSD) in its deployed window, in dB. They are in ground " +
    'units if it has a response, and otherwise in counts.',
  flags: { ...FLAGS, ...WHOLE_FLAG, json: { help: 'print JSON with every period, for programs' } },

  async run(call) {
    const calibrate = !call.flags.has('counts');
    const work = async (selection: Selection) => {
      const { engine, recording, clock } = selection;
      const channel = { recording: recording.id, channel: onlyChannel(selection, 'noise').id };
      const window = await analysedWindow(call, selection);
      const progress = new ProgressLine();
      const noise = await runAnalysis(
        engine,
        'noise',
        { channel, clock, window, calibrate },
        { onPartial: (share) => progress.update(() => `Reading windows ${plainShare(share)}`) },
      ).finally(() => progress.clear());
      if (call.flags.has('json')) await print(`${JSON.stringify({ ...channel, ...jsonOf(noise) })}\n`);
      else await printBlocks([headOf(`${recording.name} ${channel.channel}`, noise), tableOf(noise)]);
      requireAllRead(recording, 'noise density');
    };
    await withSelection(call, work, {
      calibrates: calibrate,
      datedFrames: true,
      threadsAboveBytes: THREADS_ABOVE_BYTES,
    });
  },
};

/** A period at which the response is not known is left out. */
function knownSteps({ p50 }: Noise): number[] {
  return [...p50.keys()].filter((step) => Number.isFinite(p50[step]));
}

function jsonOf(noise: Noise) {
  const { unit, axis, windows, windowLength, span, responses, notes } = noise;
  const levels = (all: Float64Array) => knownSteps(noise).map((step) => Number(all[step]!.toFixed(2)));
  return {
    unit: densityUnit(unit, axis),
    windows,
    ...(axis === 'time'
      ? { windowSeconds: windowLength / 1e6, start: isoTime(span.start), end: isoTime(span.end) }
      : { windowFrames: windowLength, ...span }),
    responses,
    notes,
    periods: knownSteps(noise).map((step) => Number(noise.periods[step]!.toPrecision(9))),
    p10: levels(noise.p10),
    p50: levels(noise.p50),
    p90: levels(noise.p90),
  };
}

function headOf(name: string, noise: Noise): string[] {
  const { unit, axis, span, responses, notes } = noise;
  const [start, end] = [span.start, span.end].map((time) =>
    plainMoment(axis === 'time' ? Math.round(time / 1e6) * 1e6 : time, axis),
  );
  const by = responses.length > 0 ? `by ${listed(responses)}` : 'without a response; --response gives ground units';
  return [
    `Noise of ${name}: ${windowsText(noise)}, from ${start} to ${end}`,
    `In dB re 1 ${densityUnit(unit, axis)}, ${by}.`,
    ...notes,
  ];
}

/** A row for each octave. */
function tableOf(noise: Noise): string[] {
  const models = hasModels(noise) ? [LOW_NOISE_MODEL, HIGH_NOISE_MODEL] : [];
  const titles = [`Period (${noise.axis === 'time' ? 's' : 'frames'})`, '10 %', 'Median', '90 %'];
  const rows = knownSteps(noise)
    .filter((step) => step % STEPS_PER_OCTAVE === 0)
    .map((step) => {
      const [period, median] = [noise.periods[step]!, noise.p50[step]!];
      const limits = models.map((model) => noiseLevelAt(model, period));
      const levels = [noise.p10[step]!, median, noise.p90[step]!, ...limits];
      const remark = median < limits[0]! ? 'below' : median > limits[1]! ? 'above' : '';
      return [plainNumber(period), ...levels.map((level) => (Number.isNaN(level) ? '' : level.toFixed(1))), remark];
    });
  return [[...titles, ...(models.length > 0 ? ['Low model', 'High model'] : [])], ...rows].map((cells) =>
    cells
      .map((cell, i) => cell.padStart(i === 0 ? titles[0]!.length : 11))
      .join(' ')
      .trimEnd(),
  );
}
