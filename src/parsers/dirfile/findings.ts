import type { InputFile } from '../../io/inputFile';
import { groupBy, sumOf } from '../../model/collections';
import { type Finding, type FindingKind, MAX_PLACES, type Place, type Severity } from '../../model/finding';
import { plainDuration, plainMoment, SECOND_US } from '../../model/time';
import { counted, listed, plainCount } from '../../model/wording';
import type { ScanView } from '../format';
import type { FrameClock } from './clock';
import type { Notes, Params } from './pieces';
import type { Planner } from './planner';
import type { Fault } from './syntax/specification';

/** More remarks of one sort than this become one finding. */
const MAX_SEPARATE = 20;

/** One thing that is wrong in one place. */
export interface Remark {
  kind: FindingKind;
  severity: Severity;
  message: string;
  place: Place;
  channels?: string[];
  /** What many of its sort are, after their number. */
  sort: string;
  incompleteCopy?: true;
  /** Of the bytes of all RAW fields, where it is known what is lost. */
  share?: number;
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

export function merged(remarks: readonly Remark[]): Finding[] {
  const groups = [
    ...groupBy(
      remarks,
      ({ kind, severity, sort, incompleteCopy }) => `${kind} ${severity} ${sort} ${incompleteCopy}`,
    ).values(),
  ];
  return groups
    .flatMap((group) =>
      group.length > MAX_SEPARATE || group.some(({ share }) => share) ? [group] : group.map((remark) => [remark]),
    )
    .map((group) => {
      const { kind, severity, message, sort, incompleteCopy } = group[0]!;
      return {
        kind,
        severity,
        message: group.length > 1 ? `${plainCount(group.length)} ${sort}. The first: ${message}` : message,
        channels: group.flatMap(({ channels = [] }) => channels),
        count: group.length,
        incompleteCopy,
        share: sumOf(group, ({ share = 0 }) => share) || undefined,
        places: group.slice(0, MAX_PLACES).map((remark) => ({ note: remark.message, ...remark.place })),
      };
    });
}

export function formatFindings(root: InputFile, faults: readonly Fault[]): Finding[] {
  const remarks = faults.map((fault): Remark => {
    const { kind, line, problem, incompleteCopy } = fault;
    return {
      kind,
      severity: faultSeverity(fault),
      incompleteCopy,
      message: `${nameWithin(root, line.file)}, line ${line.number}: ${problem}.`,
      place: { file: line.file.path, line: line.number },
      sort: FAULT_SORTS[kind] ?? 'files are damaged',
    };
  });
  // A fragment that is included many times has its faults once.
  return merged([...new Map(remarks.map((remark) => [remark.message, remark])).values()]);
}

/** The `blank` samples at the field's end are a bad copy's, and no fault of the clock. */
export function clockFindings(id: string, rate: number, { notes, jumps }: FrameClock, blank: number): Finding[] {
  const finding = (severity: Severity, count: number, frames: number[], what: string): Finding[] => {
    if (count === 0) return [];
    const message = `${id} ${what}, ${count > 1 ? 'first ' : ''}at ${plainMoment(frames[0]!, 'frames')}.`;
    const places = frames.slice(0, MAX_PLACES).map((frame) => ({ span: { start: frame, end: frame } }));
    return [{ kind: 'clock', severity, message, channels: [id], count, places }];
  };
  const { invalid, backSteps, longestBackStep } = notes;
  const undated = Math.max(0, invalid.count - blank);
  const howFar = longestBackStep
    ? ` by ${backSteps.count > 1 ? 'up to ' : ''}${plainDuration(longestBackStep * SECOND_US)}`
    : '';
  const leaps = listed(
    jumps.map(({ seconds }) => plainDuration(seconds * SECOND_US)),
    4,
  );
  return [
    ...finding('warning', undated, [invalid.first / rate], `is zero or no date in ${counted(undated, 'sample')}`),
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

/** A field that should tell the time and is zero throughout. A blank tail has a finding of its own. */
export function zeroClockFindings({ channels, blankTails }: Planner, scan: ScanView<Params, Notes>): Finding[] {
  const id = channels.timeIds.find((one) => {
    const { info, field } = channels.byId.get(one)!;
    const { samples, min, max } = scan.stats(info.track);
    return samples > 1 && Number(min) === 0 && Number(max) === 0 && !blankTails.has(field);
  });
  if (!scan.complete || id === undefined) return [];
  const message = `${id} is zero throughout, so no frame has a date. The clock was never set, or the copy left this file blank.`;
  const places = [{ span: scan.stats(channels.byId.get(id)!.info.track).span }];
  return [{ kind: 'clock', severity: 'warning', message, channels: [id], count: 1, places }];
}
