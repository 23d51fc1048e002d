import type { Watched } from '../health/watch/watch';
import { correctSpan, NO_CORRECTION } from '../model/correction';
import { utcSpan } from '../model/deployment';
import type { Place } from '../model/finding';
import type { Examination } from '../model/profile';
import type { Recording, Skipped } from '../model/recording';
import { isoTime } from '../model/time';
import type { Verdict } from '../model/verdict';

function shortTime(time: number): string {
  return isoTime(time).replace('.000000Z', 'Z');
}

/** What `tracedrop check --json` prints. Programs rely on these fields: add to them, and never change one. */
export function checkJson(
  all: readonly { path: string; recording: Recording; examination: Examination; verdict: Verdict; watched?: Watched }[],
  skipped: readonly Skipped[],
  thresholds: Record<string, number>,
  showPath: (path: string) => string,
  sheetNotes: readonly string[] = [],
): string {
  const recordings = all.map(({ path, recording, verdict, examination, watched }) => {
    const { id, name, format, site, axis, correction } = recording;
    const placeJson = ({ span, file, offset, length, line }: Place) => {
      const shown = span && correctSpan(axis === 'time' ? correction : NO_CORRECTION, span.start, span.end);
      const times = shown && axis === 'time' ? { start: isoTime(shown.start), end: isoTime(shown.end) } : shown;
      return { ...times, file: file && showPath(file), offset, length, line };
    };
    const window = examination.deployed && utcSpan(recording, examination.deployed.span);
    const deployed = window
      ? { start: shortTime(window.start), end: shortTime(window.end), source: examination.deployed?.source }
      : null;
    const { grade, provisional, examined, checked, unchecked } = verdict;
    const reasons = verdict.reasons.map(({ level, check, text, advice, share, channels, places, corrections }) => {
      return { level, check, text, advice, share, channels, places: places.map(placeJson), corrections };
    });
    return {
      id,
      name,
      format,
      path,
      ...site,
      verdict: grade,
      provisional,
      examined,
      deployed,
      reasons,
      checked,
      unchecked,
      watch: watched && { ...watched.facts, span: watched.facts.span && placeJson({ span: watched.facts.span }) },
    };
  });
  const files = skipped.map(({ path, reason }) => ({ path: showPath(path), reason }));
  const stationSheet = sheetNotes.length > 0 ? sheetNotes : undefined;
  return JSON.stringify({ recordings, skipped: files, thresholds, stationSheet }, null, 2).replace(
    /[\x7f-\x9f]/g,
    (control) => `\\u00${control.charCodeAt(0).toString(16)}`,
  );
}
