import { firstWhere } from '../../engine/runs/search';
import { correct, type Correction, NO_CORRECTION, uncorrect } from '../../model/correction';
import { entryOf, groupBy, sumOf } from '../../model/collections';
import type { Recording } from '../../model/recording';
import { channelId } from '../../model/seed';
import { common, DAY_US, lengthOf, SECOND_US, type Span, unite } from '../../model/time';
import { contentIdOf } from '../../model/visit';
import { scannedTimes } from '../chosen';
import { YEARS } from '../mseed/names';
import type { Series } from '../mseed/series';
import type { Deliverable } from './deliverable';
import type { Problem } from './problems';

/** With the id of the open recording that it lies in. */
type Copied = Series & { copy: string };

/** One channel of a visit, in each copy of the card that has it. The best copy is first, and gives the codes. */
export type Copies = [Copied, ...Copied[]];

/** What one instrument recorded in one go, from all the copies of it that are open. */
export interface Visit {
  id: string;
  /** The best copy. */
  recording: Recording;
  channels: Copies[];
  /** On the recording's own clock, which a typed skew does not change. */
  ownSpan: Span;
  /** In the signals of the fullest copy. */
  samples: number;
  problems: Problem[];
}

/** What a channel takes from one copy for one day file. */
export interface Portion {
  series: Copied;
  window: Span;
  /** What its samples cover, and about how many they are. */
  span: Span;
  samples: number;
}

export function isSignal({ channel }: Series): boolean {
  return channel.role === 'signal';
}

function samplesIn({ series }: Deliverable): number {
  return sumOf(series.filter(isSignal), ({ samples }) => samples);
}

function ownSpanOf({ series }: Deliverable): Span {
  return series
    .filter(isSignal)
    .reduce<Span | undefined>((all, { channel }) => unite(all, channel.stats.span), undefined)!;
}

function visitOf(copies: Deliverable[]): Visit {
  const isQuestionable = ({ series }: Deliverable) => Number(series[0]!.questionable);
  const [best, ...others] = copies.sort((a, b) => isQuestionable(a) - isQuestionable(b) || samplesIn(b) - samplesIn(a));
  const { recording, series, problems } = best!;
  const channels = series.map((one): Copies => [{ ...one, copy: recording.id }]);
  const { network, station } = series[0]!.codes;
  for (const one of others.flatMap((other) => other.series.map((its) => ({ ...its, copy: other.recording.id })))) {
    const codes = { ...one.codes, network, station };
    const same = channels.find(
      ([first]) => first.channel.id === one.channel.id || channelId(first.codes) === channelId(codes),
    );
    if (same) same.push({ ...one, codes: same[0].codes });
    else channels.push([{ ...one, codes }]);
  }
  const notes = others.map(
    (copy): Problem => ({
      level: 'note',
      of: copy.recording.name,
      text: `It is another copy of ${recording.name}. Each sample is delivered once.`,
    }),
  );
  return {
    id: contentIdOf(recording.id),
    recording,
    channels,
    ownSpan: copies.map(ownSpanOf).reduce((a, b) => unite(a, b)!),
    samples: Math.max(...copies.map(samplesIn)),
    problems: [...problems, ...notes],
  };
}

/** Joins the recordings that have one content id and share some time. */
export function visitsOf(all: readonly Deliverable[]): Visit[] {
  return [...groupBy(all, ({ recording }) => contentIdOf(recording.id)).values()].flatMap((alike) => {
    const groups: Deliverable[][] = [];
    let end = -Infinity;
    for (const copy of alike.sort((a, b) => ownSpanOf(a).start - ownSpanOf(b).start)) {
      if (ownSpanOf(copy).start < end) groups.at(-1)!.push(copy);
      else groups.push([copy]);
      end = Math.max(end, ownSpanOf(copy).end);
    }
    return groups.map(visitOf);
  });
}

/** Where the scan puts a channel's samples, with a period after the last of each run. */
function* spansOf({ source, rateHz }: Series): Generator<Span & { samples: number }> {
  for (const { start, step, count } of scannedTimes(source, undefined))
    yield { start, end: start + (count - 1) * step + SECOND_US / rateHz, samples: count };
}

/** The time that a channel covers, on the clock that it is written with. */
export function coveredBy(series: Series): Span {
  let all: Span | undefined;
  for (const span of spansOf(series)) all = unite(all, { start: span.start, end: span.end });
  return all!;
}

/** The windows between some spans. Each edge lies half a period before a sample, so that rounding cannot matter. */
function windowsBetween(spans: readonly Span[], periodUs: number): Span[] {
  const windows: Span[] = [];
  let from = -Infinity;
  for (const { start, end } of spans.toSorted((a, b) => a.start - b.start)) {
    if (start - from > periodUs / 2) windows.push({ start: from - periodUs / 2, end: start - periodUs / 2 });
    from = Math.max(from, end);
  }
  return [...windows, { start: from - periodUs / 2, end: Infinity }];
}

function correctionOf({ source: { base } }: Series): Correction {
  return base.clock === 'utc' ? base.correction : NO_CORRECTION;
}

/** A copy made before the second sync has another correction, so copies are compared by their own stamps. */
function spansOnClockOf(target: Series, series: Series): Span[] {
  const [to, from] = [correctionOf(target), correctionOf(series)];
  const spans = [...spansOf(series)];
  if (JSON.stringify(to) === JSON.stringify(from)) return spans;
  return spans.map(({ start, end }) => ({
    start: correct(to, uncorrect(from, start)),
    end: correct(to, uncorrect(from, end)),
  }));
}

function addPortions(days: Map<number, Portion[]>, series: Copied, windows: readonly Span[]): void {
  const portions = new Map<string, Portion>();
  for (const { samples, ...run } of spansOf(series)) {
    // A sample's time is rounded to the microsecond.
    const reach = common({ start: run.start - 1, end: run.end }, YEARS);
    for (
      let i = firstWhere(0, windows.length, (at) => windows[at]!.end > reach.start);
      windows[i] && windows[i]!.start < reach.end;
      i++
    ) {
      const within = common(reach, windows[i]!);
      for (let day = Math.floor(within.start / DAY_US); day * DAY_US < within.end; day++) {
        const window = common(windows[i]!, { start: day * DAY_US, end: (day + 1) * DAY_US });
        const span = common(run, window);
        const portion = entryOf(portions, `${i} ${day}`, () => {
          const fresh = { series, window, span, samples: 0 };
          entryOf(days, day, () => []).push(fresh);
          return fresh;
        });
        portion.span = unite(portion.span, span)!;
        portion.samples += (samples * Math.max(0, lengthOf(span))) / lengthOf(run);
      }
    }
  }
}

/**
 * What a channel gives to each day's file, by the days since 1970. A copy gives only the time that neither a better one
 * covers, nor the spans that the archive `holds` already.
 */
export function portionsOf(copies: Copies, holds: readonly Span[]): Map<number, Portion[]> {
  const days = new Map<number, Portion[]>();
  for (const [rank, series] of copies.entries()) {
    const better = copies.slice(0, rank).flatMap((other) => spansOnClockOf(series, other));
    addPortions(days, series, windowsBetween([...holds, ...better], SECOND_US / series.rateHz));
  }
  return days;
}
