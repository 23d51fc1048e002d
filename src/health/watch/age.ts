import type { Channel } from '../../model/channel';
import { correct } from '../../model/correction';
import type { Finding, Place } from '../../model/finding';
import { axisOn, endOf, findChannel, type Recording } from '../../model/recording';
import { fieldsText } from '../../model/telemetry';
import { plainDuration, plainTime, SECOND_US } from '../../model/time';
import type { Reason } from '../../model/verdict';

/** When a file of samples was last written, in microseconds since 1970. */
export interface Written {
  path: string;
  channel?: string;
  at: number;
}

export interface Age {
  us: number;
  /** The newest sample's time, or the last write to a file. */
  from: 'samples' | 'files';
}

/** A recording as it is at one moment. Times are in microseconds. */
export interface Present {
  recording: Recording;
  files: readonly Written[];
  now: number;
  maxAge: number;
}

function lastWrite(files: readonly Written[]): number | undefined {
  return files.length > 0 ? files.reduce((last, { at }) => Math.max(last, at), -Infinity) : undefined;
}

function hasTime(recording: Recording): boolean {
  return axisOn(recording, 'utc') === 'time' && !recording.vitals?.timeless;
}

/** The older of two: a copy gives old samples new files, and a clock that runs ahead gives old files new samples. */
export function ageOf({ recording, files, now }: Omit<Present, 'maxAge'>): Age | undefined {
  const [end, written] = [endOf(recording), lastWrite(files)];
  if (end === undefined) return undefined;
  const ages: Age[] = [];
  if (hasTime(recording)) ages.push({ us: now - correct(recording.correction, end), from: 'samples' });
  if (written !== undefined) ages.push({ us: now - written, from: 'files' });
  const [older] = ages.sort((a, b) => b.us - a.us);
  return older && { ...older, us: Math.max(0, older.us) };
}

/** Without a time, a channel is as old as the files that end no later than it does. */
function channelAge({ recording, files, now }: Present, { stats: { span } }: Channel): number {
  if (!span) return Infinity;
  if (hasTime(recording)) return now - correct(recording.correction, span.end);
  const endsBy = ({ channel = '' }: Written) =>
    (findChannel(recording, channel)?.stats.span?.end ?? Infinity) <= span.end + 1;
  return now - (lastWrite(files.filter(endsBy)) ?? now);
}

/** Files that are being written end unevenly, and that is no fault. */
export function isStillBeingWritten(
  { recording, files, now, maxAge }: Present,
  { kind, severity, places }: Finding,
): boolean {
  const recent = new Set(files.flatMap(({ path, at }) => (now - at <= maxAge ? path : [])));
  const isShort = ({ span }: Place) =>
    !span ||
    !hasTime(recording) ||
    correct(recording.correction, span.end) - correct(recording.correction, span.start) <= maxAge;
  return (
    kind === 'truncated' && severity !== 'info' && places.every((one) => recent.has(one.file ?? '') && isShort(one))
  );
}

function agedText(us: number): string {
  return plainDuration(Math.round(us / SECOND_US) * SECOND_US);
}

export function ageText({ us, from }: Age): string {
  return from === 'samples'
    ? `the newest sample is ${agedText(us)} old`
    : `the files were last written ${agedText(us)} ago`;
}

/** One for a recording that has stopped, or else one for all of these channels that have. */
export function staleReasons(present: Present, channels: readonly Channel[]): Reason[] {
  const { recording, now, maxAge } = present;
  const [age, allowed] = [ageOf(present), plainDuration(maxAge)];
  const common = { check: 'stale', level: 'check' } as const;
  if (!age || age.us > maxAge) {
    const end = endOf(recording);
    return [
      {
        ...common,
        text: age ? `No new data: ${ageText(age)}, and ${allowed} is allowed.` : 'No new data: nothing tells its age.',
        advice: `The writer or the link has stopped, or a clock is wrong. This computer's says ${plainTime(now - (now % SECOND_US))} UTC.`,
        channels: [],
        places: end === undefined ? [] : [{ span: { start: end, end } }],
      },
    ];
  }
  const stale = channels.filter((one) => channelAge(present, one) > maxAge);
  if (stale.length === 0) return [];
  const ids = stale.map(({ id }) => id);
  return [
    {
      ...common,
      text: `${fieldsText(ids)} stale: nothing new for over ${allowed}, while the rest goes on.`,
      advice: 'Its source has stopped, or the writer can no longer write its file.',
      channels: ids,
      places: stale.flatMap(({ stats: { span } }) => (span ? { span: { start: span.end, end: span.end } } : [])),
    },
  ];
}
