import { sumOf } from '../model/collections';
import { plainTime, SECOND_US, type Span } from '../model/time';
import { plainRate } from '../model/wording';
import type { ChannelSource } from './channelSource';
import { Placer } from './placer';
import { loadRun, Run } from './runTable';

/** Uneven stamps can put a record's rate a tenth off. The nearest rates that loggers offer are a fifth apart. */
const OTHER_RATE_FACTOR = 1.15;
/** A rate that has fewer of the samples than this share is taken for bad stamps. */
const LEAST_SHARE = 0.01;

export function isSameSetting(oneHz: number, otherHz: number): boolean {
  return Math.max(oneHz / otherHz, otherHz / oneHz) <= OTHER_RATE_FACTOR;
}

/** The rates that a window's samples were taken at, in the order in which they appear. */
function settingsIn({ channel, timeline, base }: ChannelSource, window: Span | undefined) {
  const settings: { rateHz: number; start: number; samples: number }[] = [];
  const [placer, run] = [new Placer(base), new Run()];
  for (const { part, index } of timeline.runs()) {
    loadRun(part.table, index, run);
    const { start, end } = placer.span(run, run.start, run.end);
    // Half a sample, so that a window which ends at a change takes nothing from beyond it.
    const inside = Math.min(end - run.step / 2, window?.end ?? end) - Math.max(start, window?.start ?? start);
    const samples = Math.round(inside / run.step + 0.25);
    if (!(samples > 0)) continue;
    const statedHz = SECOND_US / run.step;
    const rateHz = isSameSetting(statedHz, channel.rate) ? channel.rate : statedHz;
    const known = settings.find((one) => isSameSetting(one.rateHz, rateHz));
    if (known) known.samples += samples;
    else settings.push({ rateHz, start, samples });
  }
  const total = sumOf(settings, ({ samples }) => samples);
  return settings.filter(({ samples }) => samples >= LEAST_SHARE * total);
}

/**
 * For work that counts in hertz. A logger can be set to another rate while its channel keeps its name, so this gives the
 * channel with the rate that it has in the window. It throws a sentence if that has two.
 */
export function atOwnRate(source: ChannelSource, window: Span | undefined): ChannelSource {
  const { channel, base } = source;
  if (base.axis !== 'time' || channel.sampling === 'irregular' || !(channel.rate > 0)) return source;
  const [first, second] = settingsIn(source, window);
  if (first && second)
    throw new Error(
      `${channel.id} changes from ${plainRate(first.rateHz)} to ${plainRate(second.rateHz)} at ${plainTime(second.start)}. Choose a window on one side of that.`,
    );
  if (!first || first.rateHz === channel.rate) return source;
  // The way from a rate to a period and back leaves noise in the last digits.
  return { ...source, channel: { ...channel, rate: Number(first.rateHz.toPrecision(13)) } };
}
