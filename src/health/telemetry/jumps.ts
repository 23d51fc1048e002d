import type { Skip } from '../../model/telemetry';

/** A shorter cycle is the index of a multiplexer. */
export const MIN_MODULUS = 64;
/** Unless a counter was seen to wrap, a fall is a wrap only from this near the top of its word. */
const WRAP_REACH = 1 / 16;
const MAX_JUMPS_IN_A_RUN = 20_000;

/** A change of a counter other than by one. `held` counts the samples for which it had shown `from`. */
export interface Jump {
  at: number;
  from: number;
  to: number;
  held: number;
}

/** What a run of a counter does. `counts` are its steps by one. */
export interface Tally {
  first: number;
  last: number;
  counts: number;
  jumps: Jump[];
}

/** From the top of a word or a round number to its bottom. */
function isWrap(from: number, to: number): boolean {
  const size = from - to + 1;
  const isRound = Number.isInteger(Math.log2(size)) || size % 10 === 0;
  return size >= MIN_MODULUS && isRound && (to === 0 || to === 1 || to === -from - 1);
}

export function jumpBetween(from: number, to: number, at: number, held: number): Jump | undefined {
  return to === from || to === from + 1 || Number.isNaN(to - from) ? undefined : { at, from, to, held };
}

export function tallyOf(values: Float64Array, start: number, step: number): Tally {
  const tally: Tally = { first: values[0]!, last: values[0]!, counts: 0, jumps: [] };
  for (let i = 1, since = 0; i < values.length; i++) {
    const value = values[i]!;
    if (value === tally.last || Number.isNaN(value)) continue;
    const jump = jumpBetween(tally.last, value, start + i * step, i - since);
    if (!jump) tally.counts += 1;
    else if (tally.jumps.length < MAX_JUMPS_IN_A_RUN) tally.jumps.push(jump);
    tally.last = value;
    since = i;
  }
  return tally;
}

interface Counting {
  min: number;
  max: number;
  /** Samples for each count. */
  pace: number;
  /** From one sample to the next. */
  step: number;
}

/** A jump to a wrong value and straight back, as in frames that were filled with zeros, becomes one that skips nothing. */
function joined(jumps: readonly Jump[], step: number): Jump[] {
  const all: Jump[] = [];
  for (const [i, jump] of jumps.entries()) {
    const [last, before] = [all.at(-1), jumps[i - 1]];
    const held = before?.to === jump.from ? Math.round((jump.at - before.at) / step) : NaN;
    // Across the end of a run, `held` is too short to tell, but no counter comes round within so few samples.
    if (last && (held === jump.held || held < MIN_MODULUS))
      Object.assign(last, { to: jump.to, held: last.held + held });
    else all.push({ ...jump });
  }
  return all;
}

export function skipsOf(jumps: readonly Jump[], { min, max, pace, step }: Counting): Skip[] {
  const changes = joined(jumps, step);
  const wraps = ({ from, to }: Jump) => from === max && to === min && isWrap(from, to);
  const hasWrapped = changes.some(wraps);
  const modulus = hasWrapped ? max - min + 1 : 2 ** Math.ceil(Math.log2(min < 0 ? -2 * min : max + 1));
  const reach = modulus * (hasWrapped ? 1 / 2 : WRAP_REACH);
  const all = changes.filter((jump) => !wraps(jump));
  const goesRound = ({ from, to }: Jump) => to < from && to - from + modulus <= reach;
  // A timer is set back to its start from anywhere, also from near its top.
  const isTimer = all.some((jump) => jump.to === min && !goesRound(jump));
  return all.flatMap((jump): Skip[] => {
    const { at, from, to, held } = jump;
    const ahead = to - from + (goesRound(jump) && !(isTimer && to === min) ? modulus : 0);
    // A value that came late has lost no frame.
    const by = ahead < 0 ? ahead : Math.max(0, ahead - Math.max(1, Math.round(held / pace)));
    return by === 0 ? [] : [{ at, by }];
  });
}
