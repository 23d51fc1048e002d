import { groupBy, sumOf } from '../../model/collections';
import type { Recording } from '../../model/recording';
import { channelId } from '../../model/seed';
import type { Span } from '../../model/time';
import { contentIdOf } from '../../model/visit';
import type { Series } from '../mseed/series';
import type { Deliverable } from './deliverable';
import { hullOf } from './portions';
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
  problems: Problem[];
}

export function isSignal({ channel }: Series): boolean {
  return channel.role === 'signal';
}

function samplesIn({ series }: Deliverable): number {
  return sumOf(series.filter(isSignal), ({ samples }) => samples);
}

function ownSpanOf({ series }: Deliverable): Span {
  return hullOf(series.filter(isSignal).map(({ channel }) => channel.stats.span!));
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
