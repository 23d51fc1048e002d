import { sumOf } from '../../model/collections';
import { plainTime, SECOND_US, type Span } from '../../model/time';
import { plainRate } from '../../model/wording';
import type { ChannelSource } from './channelSource';
import { Placer } from '../runs/placer';
import { loadRun, Run } from '../runs/runTable';
import type { Timeline } from '../runs/timeline';

/** Uneven stamps can put a record's rate a tenth off. The nearest rates that loggers offer are a fifth apart. */
const OTHER_RATE_FACTOR = 1.15;
/** A rate that has fewer of the samples than this share is taken for bad stamps. */
const MIN_SHARE = 0.01;
/** Over a whole deployment, a small share can be hours. This many samples are a setting, whatever their share. */
const SURE_SAMPLES = 10_000;

export function isSameSetting(oneHz: number, otherHz: number): boolean {
  return Math.max(oneHz / otherHz, otherHz / oneHz) <= OTHER_RATE_FACTOR;
}

/** The rates that a window's samples were taken at, in the order in which they appear. */
function settingsIn({ channel, timeline, base }: ChannelSource, window: Span | undefined, sure = Infinity) {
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
  return settings.filter(({ samples }) => samples >= Math.min(sure, MIN_SHARE * total));
}

const knownRates = new WeakMap<Timeline, { key: string; rates: number[] }>();

/** Every filtered picture asks, and the answer takes a walk through all runs. */
function ratesOf(source: ChannelSource): number[] {
  const { timeline, channel, base } = source;
  const key = `${channel.rate} ${base.clock}`;
  if (knownRates.get(timeline)?.key !== key)
    knownRates.set(timeline, { key, rates: settingsIn(source, undefined, SURE_SAMPLES).map(({ rateHz }) => rateHz) });
  return knownRates.get(timeline)!.rates;
}

function canChangeRate({ channel, base }: ChannelSource): boolean {
  return base.axis === 'time' && channel.sampling !== 'irregular' && channel.rate > 0;
}

function withRate(source: ChannelSource, rateHz: number): ChannelSource {
  if (rateHz === source.channel.rate) return source;
  // The way from a rate to a period and back leaves noise in the last digits.
  return { ...source, channel: { ...source.channel, rate: Number(rateHz.toPrecision(13)) } };
}

/**
 * For work that counts in hertz. A logger can be set to another rate while its channel keeps its name, so this gives the
 * channel with the rate that it has in the window. It throws a sentence if that has two.
 */
export function atOwnRate(source: ChannelSource, window: Span | undefined): ChannelSource {
  if (!canChangeRate(source)) return source;
  const [first, second] = settingsIn(source, window);
  if (first && second)
    throw new Error(
      `${source.channel.id} changes from ${plainRate(first.rateHz)} to ${plainRate(second.rateHz)} at ${plainTime(second.start)}. Choose a window on one side of that.`,
    );
  return first ? withRate(source, first.rateHz) : source;
}

/**
 * The channel once for each rate that it has in or right beside a window, holding only the samples taken at that rate. The
 * rates are judged on all of the channel, so that no window changes how a sample is filtered.
 */
export function atEachRate(source: ChannelSource, window: Span): ChannelSource[] {
  const rates = canChangeRate(source) ? ratesOf(source) : [];
  if (rates.length < 2) return [withRate(source, rates[0] ?? source.channel.rate)];
  const rateOf = ({ step }: Run) => rates.find((rateHz) => isSameSetting(rateHz, SECOND_US / step)) ?? rates[0]!;
  const [placer, run, present] = [new Placer(source.base), new Run(), new Set<number>()];
  for (const { part, index } of source.timeline.runs())
    if (placer.touches(loadRun(part.table, index, run), window)) present.add(rateOf(run));
  if (present.size === 0) return [source];
  return Array.from(present, (rateHz) => ({ ...withRate(source, rateHz), takes: (one) => rateOf(one) === rateHz }));
}
