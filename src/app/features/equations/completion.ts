import { scaleOf } from '../../../model/channel';
import { groupBy } from '../../../model/collections';
import { type Equation, PLAIN_NAME, writtenName } from '../../../model/equation/equation';
import { CONSTANTS, FUNCTIONS } from '../../../model/equation/functions';
import type { Scope } from '../../../model/resolveEquations';
import { stationOf } from '../../../model/recording';
import { counted, plainNumber } from '../../../model/wording';
import { rateText } from '../../core/view/values';

/** Something that can be written in an equation. */
export interface Candidate {
  name: string;
  /** What goes into the text. */
  written: string;
  about: string;
}

/** The name that ends at the caret, or goes on past it. */
export interface Word {
  from: number;
  to: number;
  /** Up to the caret, without quotes. */
  typed: string;
  /** From `OBS02::`. */
  station?: string;
}

const TOKEN = new RegExp(String.raw`"(?:\\.|[^"\\])*"?|'(?:\\.|[^'\\])*'?|[\d.][\w.]*|${PLAIN_NAME}`, 'gsu');

const unquoted = (token: string) => token.replace(/^["']|["']$/g, '').replace(/\\(.)/g, '$1');

/** Undefined within a number. Between names it is empty. */
export function wordAt(text: string, caret: number): Word | undefined {
  const tokens = Array.from(text.matchAll(TOKEN), ({ 0: token, index }) => ({
    token,
    from: index,
    to: index + token.length,
  }));
  const own = tokens.find(({ from, to }) => from < caret && caret <= to);
  if (own && /^[\d.]/.test(own.token)) return undefined;
  const from = own?.from ?? caret;
  // A quote that is still open would take in all the rest.
  const isOpen = own && /^["']/.test(own.token) && !/^(["']).*\1$/s.test(own.token);
  const station = text.endsWith('::', from) ? tokens.find(({ to }) => to === from - 2) : undefined;
  const to = own && !isOpen ? own.to : caret;
  return { from, to, typed: unquoted(text.slice(from, caret)), station: station && unquoted(station.token) };
}

/** By their labels where those are unique, since `HHZ` also serves the next station. */
export function channelsOf({ channels, axis }: Scope): Candidate[] {
  const offered = channels.filter(({ labelsOnly }) => !labelsOnly);
  const [ids, byLabel] = [new Set(offered.map(({ id }) => id)), groupBy(offered, ({ label }) => label)];
  return offered.map((channel) => {
    const { id, label, quantity } = channel;
    const name = byLabel.get(label)!.length === 1 && !ids.has(label) && id.includes('.') ? label : id;
    const about = [quantity, scaleOf(channel, 'physical').unit, rateText(channel, axis)].filter(Boolean).join(' · ');
    return { name, written: writtenName(name), about };
  });
}

export function candidatesIn(scope: Scope, others: readonly Scope[], equations: readonly Equation[]): Candidate[] {
  const named = (name: string, about: string) => ({ name, written: writtenName(name), about });
  const stations = others.filter(({ axis }) => axis === 'time' && scope.axis === 'time').map(stationOf);
  return [
    ...equations.map(({ name, text }) => named(name, `= ${text}`)),
    ...channelsOf(scope),
    ...Array.from(scope.scalars ?? [], ([name, values]) =>
      values.length === 1
        ? named(name, `constant ${plainNumber(values[0]!, 7)}`)
        : { name, written: `${writtenName(name)}[0]`, about: counted(values.length, 'constant') },
    ),
    ...Array.from(new Set(stations), (name) => ({
      name,
      written: `${writtenName(name)}::`,
      about: 'another recording',
    })),
    ...Array.from(FUNCTIONS, ([name, { usage, about }]) => ({
      name,
      written: `${name}(`,
      about: `${usage}: ${about}`,
    })),
    ...Array.from(CONSTANTS, ([name, value]) => ({ name, written: name, about: plainNumber(value, 7) })),
  ];
}

/** The very name first, then those that start so, in that letter case or another, then those that hold it. */
export function matching(candidates: readonly Candidate[], typed: string): Candidate[] {
  const lower = typed.toLowerCase();
  const rankOf = ({ name }: Candidate) => {
    const own = name.toLowerCase();
    return [name === typed, name.startsWith(typed), own.startsWith(lower), own.includes(lower)].indexOf(true);
  };
  const byRank = groupBy(candidates, rankOf);
  return [0, 1, 2, 3].flatMap((rank) => byRank.get(rank) ?? []);
}
