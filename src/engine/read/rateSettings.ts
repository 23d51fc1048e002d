import { sumOf } from '../../model/collections';
import { isSameSetting } from '../../model/rate';
import { SECOND_US, type Span } from '../../model/time';
import { Placer } from '../runs/placer';
import { loadRun, Run } from '../runs/runTable';
import type { Timeline } from '../runs/timeline';
import type { Track } from './trackSource';

/** A rate that has fewer of the samples than this share is taken for bad stamps. */
const MIN_SHARE = 0.01;
/** Over a whole deployment, a small share can be hours. This many samples are a setting, whatever their share. */
const SURE_SAMPLES = 10_000;

/** The rates that a window's samples were taken at, in the order in which they appear. None where it cannot change. */
export function settingsIn({ channel, timeline, base }: Track, window: Span | undefined, sure = Infinity) {
  const settings: { rateHz: number; start: number; samples: number }[] = [];
  if (base.axis !== 'time' || channel.sampling === 'irregular' || !(channel.rate > 0)) return settings;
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
function ratesOf(track: Track): number[] {
  const { timeline, channel, base } = track;
  const key = `${channel.rate} ${base.clock}`;
  if (knownRates.get(timeline)?.key !== key)
    knownRates.set(timeline, { key, rates: settingsIn(track, undefined, SURE_SAMPLES).map(({ rateHz }) => rateHz) });
  return knownRates.get(timeline)!.rates;
}

/**
 * The rates in or right beside a window, and which runs have each. They are judged on all of the channel, so that no
 * window changes how a sample is filtered.
 */
export function ratesAround(track: Track, window: Span): { rateHz: number; takes?: Track['takes'] }[] {
  const rates = ratesOf(track);
  if (rates.length < 2) return rates.map((rateHz) => ({ rateHz }));
  const rateOf = ({ step }: Run) => rates.find((rateHz) => isSameSetting(rateHz, SECOND_US / step)) ?? rates[0]!;
  const [placer, run, present] = [new Placer(track.base), new Run(), new Set<number>()];
  for (const { part, index } of track.timeline.runs())
    if (placer.touches(loadRun(part.table, index, run), window)) present.add(rateOf(run));
  return Array.from(present, (rateHz) => ({ rateHz, takes: (one) => rateOf(one) === rateHz }));
}
