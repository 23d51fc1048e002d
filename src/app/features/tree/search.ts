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

/** `*` is any text and `?` any one character. It backtracks only to the last `*`, so no pattern is slow. */
export function matchesWildcards(pattern: string, text: string): boolean {
  let [p, t, star, resume] = [0, 0, -1, 0];
  while (t < text.length) {
    if (pattern[p] === '*') [star, resume, p] = [p, t, p + 1];
    else if (pattern[p] === '?' || pattern[p] === text[t]) [p, t] = [p + 1, t + 1];
    else if (star >= 0) [p, t] = [star + 1, ++resume];
    else return false;
  }
  return /^\**$/.test(pattern.slice(p));
}

/** A plain word may stand anywhere in `about`; a word with wildcards must fit one of the `names` whole. */
export function matchesWords(words: readonly string[], names: readonly string[], about: string): boolean {
  return words.every((word) =>
    /[*?]/.test(word) ? names.some((name) => matchesWildcards(word, name)) : about.includes(word),
  );
}
