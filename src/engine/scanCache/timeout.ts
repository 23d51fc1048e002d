/** Checking more files than this takes longer than a preview does. */
export const MAX_FILES_WITHOUT_PREVIEW = 2000;
/** The first plot waits at most this long for the cache. */
export const MAX_WAIT_MS = 1000;

/** What `work` gives, or undefined if that takes too long. */
export function withTimeout<Result>(limitMs: number, work: Promise<Result>): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, limitMs);
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
