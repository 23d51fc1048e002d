import { median } from '../../model/profile';
import type { Span } from '../../model/time';
import { lengthOf } from '../../model/time';
import type { ChannelBurst } from './excerpt';

/** Of the period. A logger that writes whenever its buffer is full keeps time only this well. */
export const PERIOD_TOLERANCE = 0.06;
const MIN_LINKS = 5;
/** Hundreds of periods are tried, so a chain must be very unlikely to come about by chance. */
const MAX_CHANCE = 1e-7;

/** Bursts in order, each about one period after the last. */
export type Chain = ChannelBurst[];

export function intervalsOf(chain: Chain): number[] {
  return chain.slice(1).map(({ at }, i) => at - chain[i]!.at);
}

export function spanOf(chain: Chain): Span {
  return { start: chain[0]!.at, end: chain.at(-1)!.at + chain.at(-1)!.length };
}

/** The chains of two or more among `bursts`, which are in order. */
export function chainsOf(bursts: readonly ChannelBurst[], period: number): Chain[] {
  const chains = new Map<ChannelBurst, Chain>();
  let next = 0;
  for (const burst of bursts) {
    const miss = (i: number) => Math.abs(bursts[i]!.at - burst.at - period);
    while (next + 1 < bursts.length && miss(next + 1) <= miss(next)) next++;
    const successor = bursts[next]!;
    if (successor === burst || chains.has(successor) || miss(next) > PERIOD_TOLERANCE * period + 2 * burst.step)
      continue;
    const chain = chains.get(burst) ?? [burst];
    chain.push(successor);
    chains.set(successor, chain);
  }
  return [...new Set(chains.values())];
}

/** How far its intervals stray from their median, at most. */
export function jitterOf(chain: Chain): number {
  const intervals = intervalsOf(chain);
  const period = median(intervals);
  return intervals.reduce((most, interval) => Math.max(most, Math.abs(interval - period)), 0);
}

/** Whether as many bursts at random times would hardly ever hold such a chain. */
export function isRegular(chain: Chain, bursts: readonly ChannelBurst[]): boolean {
  if (chain.length < MIN_LINKS) return false;
  const span = spanOf(chain);
  const density = bursts.filter(({ at }) => at >= span.start && at <= span.end).length / lengthOf(span);
  return (2 * (jitterOf(chain) + 2 * chain[0]!.step) * density) ** (chain.length - 2) <= MAX_CHANCE;
}
