import { splitLines } from '../../io/text';
import type { TextLine } from '../../model/document';
import type { Severity } from '../../model/finding';
import type { TimelineEvent } from '../../model/recording';
import type { TextFile } from './textFiles';

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const STAMP = /^(\w{3}) +(\d{1,2}) (\d\d):(\d\d):(\d\d) /;
/** `{code}<level> text` raises a state, and `CLEARED:` ends it. */
const STATE = /\{\d+\}<(\d)> (CLEARED: )?(.*)/;

function severityOf(text: string): Severity | undefined {
  const [, level = '0', cleared] = STATE.exec(text) ?? [];
  return cleared || level === '0' ? undefined : level === '1' ? 'warning' : 'error';
}

/** Syslog lines have no year: each takes the one that puts it nearest the line before, or the recording's start. */
export function logLines(text: string, startUs: number): TextLine[] {
  let nearMs = startUs / 1000;
  return splitLines(text).map((line) => {
    const [, name = '', ...parts] = STAMP.exec(line) ?? [];
    const month = MONTHS.indexOf(name);
    if (month < 0) return { text: line };
    const year = new Date(nearMs).getUTCFullYear();
    const candidates = [year, year - 1, year + 1].map((one) => Date.UTC(one, month, ...parts.map(Number)));
    const timeMs = candidates.reduce((a, b) => (Math.abs(b - nearMs) < Math.abs(a - nearMs) ? b : a));
    // Lines from before the clock was set must not move the year.
    nearMs = Math.max(startUs / 1000, Math.abs(timeMs - nearMs) < 30 * 86_400_000 ? timeMs : nearMs);
    return { text: line, time: timeMs * 1000, severity: severityOf(line) };
  });
}

/** The troubles that the receiver raised while it was recording. */
export function logEvents({ file, text }: TextFile, startUs: number): TimelineEvent[] {
  return logLines(text, startUs).flatMap(({ text: line, time, severity }, i) => {
    if (time === undefined || time < startUs || !severity) return [];
    return { time, severity, label: STATE.exec(line)![3]!, place: { file: file.path, line: i + 1 } };
  });
}
