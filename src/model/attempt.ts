/** What `work` gives, or undefined if it throws. For failures whose cause is of no use to anyone. */
export function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
