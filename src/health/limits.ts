import { type Channel, scaleOf } from '../model/channel';
import { groupBy, sumOf } from '../model/collections';
import { MAX_PLACES } from '../model/finding';
import { type Breach, excessText, type Limits, worseOf } from '../model/limits';
import { familyName, fieldsText } from '../model/telemetry';
import type { Span } from '../model/time';
import type { Reason, Verdict } from '../model/verdict';
import { counted, plainCount } from '../model/wording';

/** All that one channel did wrong in one way. */
export interface Breached {
  channel: Channel;
  limits: Limits;
  breach: Breach;
  worst: number;
  /** Its episodes, on the recording's own clock. */
  spans: Span[];
  /** Both are known only where the samples were read. */
  samples?: number;
  isStanding?: boolean;
}

/** Like channels with the same limits share one. */
export function breachReasons(all: readonly Breached[]): Reason[] {
  const kindOf = ({ channel, limits, breach }: Breached) =>
    [familyName(channel.id), breach, limits.min, limits.max].join();
  return Array.from(groupBy(all, kindOf).values(), (alike): Reason => {
    const { channel, limits, breach } = alike[0]!;
    const ids = [...new Set(alike.map((one) => one.channel.id))];
    const worst = alike.map((one) => one.worst).reduce((a, b) => worseOf(breach, a, b));
    const spans = alike.flatMap((one) => one.spans).sort((a, b) => a.start - b.start);
    const times = Math.max(...alike.map((one) => one.spans.length));
    const samples = sumOf(alike, (one) => one.samples ?? 0);
    const isStanding = alike.some((one) => one.isStanding);
    const details = [
      excessText(breach, worst, limits, scaleOf(channel, 'physical').unit),
      samples > 0 && `in ${counted(samples, 'sample')}`,
      times > 1 && `${plainCount(times)} times`,
      isStanding && 'up to the end',
    ].filter(Boolean);
    const what = `${fieldsText(ids)} ${breach === 'no number' ? 'NaN' : breach}`;
    return {
      check: 'limit',
      level: 'check',
      text: `${[what, details.join(', ')].filter(Boolean).join(': ')}.`,
      advice: "It breaks the layout's limits. Look at its trace, and change the limit if that is too tight.",
      channels: ids,
      places: spans.slice(0, MAX_PLACES).map((span) => ({ span })),
      count: spans.length,
    };
  });
}

/** The user's own reasons come before others of their level, and make a Good one Check. */
export function withReasons(verdict: Verdict, added: readonly Reason[]): Verdict {
  if (added.length === 0) return verdict;
  const first = verdict.reasons.filter(({ level }) => level === 'bad');
  const ofLevel = (level: Reason['level']) => [...added, ...verdict.reasons].filter((one) => one.level === level);
  const isFault = added.some(({ level }) => level !== 'note');
  return {
    ...verdict,
    grade: isFault && verdict.grade !== 'bad' ? 'check' : verdict.grade,
    reasons: [...first, ...ofLevel('check'), ...ofLevel('note')],
  };
}
