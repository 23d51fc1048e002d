/** What `work` gives, or undefined if that takes too long. */
export function within<Result>(limitMs: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, limitMs);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
