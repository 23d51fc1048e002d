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

const MAX_COMPARED_CHARACTERS = 100;

/** How many characters must be added, dropped, changed or swapped with a neighbour. */
function editsBetween(a: string, b: string): number {
  let [older, last] = [[] as number[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j]! + 1, row[j - 1]! + 1, last[j - 1]! + Number(a[i - 1] !== b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j]!, older[j - 2]! + 1);
    }
    [older, last] = [last, row];
  }
  return last[b.length]!;
}

/** The name that a mistyped one may have meant, if any is close. */
export function nearestName(typed: string, names: Iterable<string>): string | undefined {
  if (typed.length > MAX_COMPARED_CHARACTERS) return undefined;
  let [best, fewest] = [undefined as string | undefined, Math.min(3, Math.floor((typed.length + 1) / 3)) + 1];
  for (const name of names) {
    if (Math.abs(name.length - typed.length) >= fewest) continue;
    let edits = editsBetween(typed.toLowerCase(), name.toLowerCase());
    // Letter case decides only between twins such as az and AZ.
    if (edits < fewest) edits += editsBetween(typed, name) / (2 * MAX_COMPARED_CHARACTERS);
    if (edits < fewest) [best, fewest] = [name, edits];
  }
  return best;
}
