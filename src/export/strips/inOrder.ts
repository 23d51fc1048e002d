/** Keeps up to `most` pieces of work under way, and gives their results in the order in which they were begun. */
export async function* inOrder<Result>(
  works: Iterable<() => Promise<Result>> | AsyncIterable<() => Promise<Result>>,
  most: number,
): AsyncGenerator<Result> {
  const pending: Promise<Result>[] = [];
  for await (const work of works) {
    const result = work();
    // A failure is met when its turn comes.
    result.catch(() => undefined);
    if (pending.push(result) > most) yield await pending.shift()!;
  }
  while (pending.length > 0) yield await pending.shift()!;
}
