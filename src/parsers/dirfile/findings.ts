import type { InputFile } from '../../io/inputFile';
import { groupBy } from '../../model/collections';
import { type Finding, type FindingKind, MOST_PLACES, type Place, type Severity } from '../../model/finding';
import { plainDuration, plainMoment, SECOND_US } from '../../model/time';
import { counted, listed, plainCount } from '../../model/wording';
import type { FrameClock } from './clock';
import type { Planner, Results } from './planner';
import { SAMPLE_TYPES } from './sampleTypes';
import type { Field } from './schema';
import type { Fault } from './syntax/specification';

/** More remarks of one sort than this become one finding. */
const MOST_SEPARATE = 20;

/** One thing that is wrong in one place. */
interface Remark {
  kind: FindingKind;
  severity: Severity;
  message: string;
  place: Place;
  channels?: string[];
  /** What many of its sort are, after their number. */
  sort: string;
}

const FAULT_SORTS: Partial<Record<FindingKind, string>> = {
  syntax: 'lines of the format are faulty',
  'missing-file': 'files that the format names are absent',
  unsupported: 'lines of the format ask for something that cannot be read',
  header: 'fields are not encoded as declared',
};

/** A file's path from the dirfile's folder, since every fragment may be called `format`. */
export function nameWithin(root: InputFile, file: InputFile): string {
  if (root.folder === '') return file.path;
  return file.path.startsWith(`${root.folder}/`) ? file.path.slice(root.folder.length + 1) : file.name;
}

export function faultSeverity({ kind }: Fault): Severity {
  return kind === 'header' || kind === 'syntax' ? 'warning' : 'error';
}

function merged(remarks: readonly Remark[]): Finding[] {
  const groups = [...groupBy(remarks, ({ kind, severity, sort }) => `${kind} ${severity} ${sort}`).values()];
  return groups
    .flatMap((group) => (group.length > MOST_SEPARATE ? [group] : group.map((remark) => [remark])))
    .map((group) => {
      const { kind, severity, message, sort } = group[0]!;
      return {
        kind,
        severity,
        message: group.length > 1 ? `${plainCount(group.length)} ${sort}. The first: ${message}` : message,
        channels: group.flatMap(({ channels = [] }) => channels),
        count: group.length,
        places: group.slice(0, MOST_PLACES).map((remark) => ({ note: remark.message, ...remark.place })),
      };
    });
}

export function formatFindings(root: InputFile, faults: readonly Fault[]): Finding[] {
  const remarks = faults.map((fault): Remark => {
    const { kind, line, problem } = fault;
    return {
      kind,
      severity: faultSeverity(fault),
      message: `${nameWithin(root, line.file)}, line ${line.number}: ${problem}.`,
      place: { file: line.file.path, line: line.number },
      sort: FAULT_SORTS[kind] ?? 'files are damaged',
    };
  });
  // A fragment that is included many times has its faults once.
  return merged([...new Map(remarks.map((remark) => [remark.message, remark])).values()]);
}

/** What the sizes of RAW files, and the ends of their streams, show. */
export function dataFindings(root: InputFile, planner: Planner, results: Results): Finding[] {
  const unreadable = Array.from(planner.measures.failures, ([file, cause]): Remark => {
    const message = `${nameWithin(root, file)} could not be read: ${cause}.`;
    return {
      kind: 'unreadable',
      severity: 'error',
      message,
      place: { file: file.path },
      sort: 'files could not be read',
    };
  });
  const raws = [...planner.channels.idsOf.keys()].filter(
    (field) => field.entry.type === 'RAW' && planner.seriesOf(field),
  );
  return merged([...unreadable, ...raws.flatMap((field) => remarkOn(root, field, planner, results) ?? [])]);
}

function remarkOn(root: InputFile, field: Field, planner: Planner, results: Results): Remark | undefined {
  const { files, stores, streamed } = planner.recipe(field);
  const [file, { type, member }, series] = [files[0]!, stores[0]!, planner.seriesOf(field)!];
  const end = planner.endOf(field, results);
  if (end === undefined) return undefined;
  const { begin, rate } = field.expression;
  const { size } = planner.measures.of(file.id)!;
  const stream = streamed ? results.notes(series.pieces.at(-1)!)?.stream : undefined;
  const name = nameWithin(root, file) + (member ? ` (member ${member.name})` : '');
  const kept = `${counted(end - begin, 'whole sample is', 'whole samples are')} kept`;
  const remark = (kind: FindingKind, sort: string, message: string, offset: number, until = end / rate): Remark => ({
    kind,
    // Files that are being written always end unevenly.
    severity: kind !== 'truncated' ? 'error' : planner.measures.growing ? 'info' : 'warning',
    sort,
    message,
    channels: planner.channels.idsOf.get(field),
    place: { file: file.path, offset, span: { start: end / rate, end: until } },
  });

  if (stream?.fault) {
    const { kind, message, offset } = stream.fault;
    return remark(
      kind,
      'encoded files cannot be read to their end',
      `${name} ${message} at byte ${plainCount(offset)}; ${kept}.`,
      offset,
    );
  }
  const frames = planner.frames(results);
  const due = Math.min(series.referenceEnd ?? Infinity, frames?.end ?? 0);
  if (frames && due > frames.start && end < due * rate) {
    const short = `${counted(due * rate - end, 'sample')} before the last whole frame of ${planner.reference!.entry.code}`;
    const message = `${name} ${end === begin ? 'holds no samples, and so ends' : `ends at ${plainMoment(end / rate, 'frames')},`} ${short}.`;
    return remark('truncated', 'fields end before the reference field', message, size, due);
  }
  const spare = (streamed ? (stream?.bytes ?? 0) : size) % SAMPLE_TYPES[type].bytes;
  if (spare === 0) return undefined;
  return remark(
    'truncated',
    'files end inside a sample',
    `${name} ends ${counted(spare, 'byte')} into a sample; ${kept}.`,
    streamed ? size : size - spare,
  );
}

export function clockFindings(id: string, rate: number, { notes, jumps }: FrameClock): Finding[] {
  const finding = (severity: Severity, count: number, frames: number[], what: string): Finding[] => {
    if (count === 0) return [];
    const message = `${id} ${what}, ${count > 1 ? 'first ' : ''}at ${plainMoment(frames[0]!, 'frames')}.`;
    const places = frames.slice(0, MOST_PLACES).map((frame) => ({ span: { start: frame, end: frame } }));
    return [{ kind: 'clock', severity, message, channels: [id], count, places }];
  };
  const { invalid, backSteps, longestBackStep } = notes;
  const howFar = longestBackStep
    ? ` by ${backSteps.count > 1 ? 'up to ' : ''}${plainDuration(longestBackStep * SECOND_US)}`
    : '';
  const leaps = listed(
    jumps.map(({ seconds }) => plainDuration(seconds * SECOND_US)),
    4,
  );
  return [
    ...finding(
      'warning',
      invalid.count,
      [invalid.first / rate],
      `is zero or no date in ${counted(invalid.count, 'sample')}`,
    ),
    ...finding(
      'warning',
      backSteps.count,
      [backSteps.first / rate],
      `steps back ${counted(backSteps.count, 'time')}${howFar}`,
    ),
    ...finding(
      'warning',
      jumps.length,
      jumps.map(({ frame }) => frame),
      `jumps ahead by ${leaps}`,
    ),
  ];
}
