/** A build of the decoders is a hash for each format, as `kum-6d6=… miniseed=…`. Older listings have one for all. */

/** The part of a build that concerns these formats. */
export function buildFor(build: string, formats: readonly string[]): string {
  const own = build.split(' ').filter((part) => formats.some((format) => part.startsWith(`${format}=`)));
  return own.join(' ') || build;
}

/** Whether results that were made by `made` are what `build` would give. */
export function servesBuild(made: string, build = ''): boolean {
  const parts = new Set(build.split(' '));
  return made !== '' && made.split(' ').every((part) => parts.has(part));
}
