import { matchesWildcards } from '../../../model/names';

/** What the user typed: words and wildcards that must all match, or `/a regular expression/`. */
export type Query =
  | { kind: 'none' }
  | { kind: 'words'; words: string[] }
  | { kind: 'expression'; pattern: string }
  | { kind: 'invalid'; problem: string };

export function parseQuery(text: string): Query {
  const trimmed = text.trim();
  if (trimmed === '' || trimmed === '/') return { kind: 'none' };
  if (!trimmed.startsWith('/')) return { kind: 'words', words: trimmed.toLowerCase().split(/\s+/) };
  const pattern = trimmed.slice(1).replace(/(?<!\\)\/$/, '');
  try {
    return { kind: 'expression', pattern: new RegExp(pattern, 'i').source };
  } catch (error) {
    return {
      kind: 'invalid',
      problem: `That is no regular expression: ${String(error).split(': ').at(-1)!.toLowerCase()}.`,
    };
  }
}

/** A plain word may stand anywhere in `about`; a word with wildcards must fit one of the `names` whole. */
export function matchesWords(words: readonly string[], names: readonly string[], about: string): boolean {
  return words.every((word) =>
    /[*?]/.test(word) ? names.some((name) => matchesWildcards(word, name)) : about.includes(word),
  );
}
