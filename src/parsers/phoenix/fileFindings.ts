import type { InputFile } from '../../io/inputFile';
import type { FindingDraft, FindingList } from '../../model/finding';
import { plainDuration, SECOND_US } from '../../model/time';
import { counted, hex, plainBytes, plainCount } from '../../model/wording';
import { continuousStartUs } from './decodeDecimated';
import { frameTimeUs } from './decodeNative';
import { FRAME_BYTES, firstSequence, HEADER_BYTES, periodStartUs } from './header';
import { extensionOf, nameNumber } from './names';
import type { Fault, Notes } from './notes';
import type { Member, Series } from './series';

type Report = (draft: Omit<FindingDraft, 'channels'>) => void;

/** The faults that do not come from the end of an incomplete copy, whose bytes are sound up to `soundTo`. */
export function faultsBefore({ faults }: Notes, soundTo = Infinity): Fault[] {
  return faults.filter(({ offset, length }) => offset + length < soundTo);
}

/**
 * What is wrong with the files of one series. `label` names it, and `channels` are its ids. `soundTo` holds the files
 * that are incomplete copies, whose ends are reported elsewhere.
 */
export function reportSeries(
  series: Series,
  label: string,
  channels: string[],
  soundTo: ReadonlyMap<InputFile, number>,
  findings: FindingList,
): void {
  const report: Report = ({ topic, summary, ...draft }) =>
    findings.add({
      ...draft,
      channels,
      topic: `${label} ${topic}`,
      summary: summary && ((count, amount) => `${label}: ${summary(count, amount)}`),
    });
  for (const [i, member] of series.members.entries()) {
    const before = series.members[i - 1];
    reportMissing(series, before?.identity.sequence, member.identity.sequence, label, report);
    if (!member.notes) continue;
    const isWhole = !soundTo.has(member.file);
    if (isWhole) reportHeader(member, report);
    for (const fault of faultsBefore(member.notes, soundTo.get(member.file))) {
      report(faultFinding(member.file, fault));
      if (fault.kind === 'erased' && member.identity.layout === 'segmented') report(gapInBurst(member.file, fault));
    }
    if (isWhole && i < series.members.length - 1) reportShort(member, report);
    const counting = member.notes.first === undefined ? undefined : memberLeadingTo(series.members, i);
    if (counting && !soundTo.has(counting.file)) reportJumpBetween(counting, member, report);
  }
}

/** The file whose frames the one at `index` should count on from: bare headers are passed, absent files are not. */
function memberLeadingTo(members: Member[], index: number): Member | undefined {
  for (let i = index - 1; i >= 0 && members[i]!.identity.sequence === members[i + 1]!.identity.sequence - 1; i--)
    if (!members[i]!.header || members[i]!.notes?.size !== HEADER_BYTES) return members[i];
  return undefined;
}

function reportMissing(
  { identity, header }: Series,
  before: number | undefined,
  next: number,
  label: string,
  report: Report,
) {
  const from = before === undefined ? firstSequence(identity.layout) : before + 1;
  if (next <= from) return;
  const number = (sequence: number) => hex(nameNumber({ layout: identity.layout, sequence }), 8);
  const extension = extensionOf(identity);
  const which =
    next - from === 1
      ? `file ${number(from)}.${extension} is`
      : `files ${number(from)} to ${number(next - 1)}.${extension} are`;
  report({
    kind: 'missing-file',
    severity: 'error',
    topic: 'sequence',
    message: `${label}: ${which} missing.`,
    amount: next - from,
    summary: (count, files) =>
      `${counted(files, 'file')} are missing in ${count} places, the first ${number(from)}.${extension}.`,
    place: header && { span: { start: periodStartUs(header, from), end: periodStartUs(header, next) } },
  });
}

function reportHeader({ file, notes }: Member, report: Report): void {
  if (!notes || notes.header) return;
  const cut = notes.size < HEADER_BYTES;
  const fault = !cut
    ? 'has no valid header, and was skipped'
    : notes.size === 0
      ? 'is empty'
      : 'ends inside its header';
  report({
    kind: cut ? 'truncated' : 'corrupt',
    severity: cut ? 'warning' : 'error',
    topic: 'header',
    message: `${file.name} ${fault}.`,
    summary: (count) => `${counted(count, 'file')} have no ${cut ? 'whole' : 'valid'} header, the first ${file.name}.`,
    place: { file: file.path, offset: 0, length: Math.min(notes.size, HEADER_BYTES) },
  });
}

const CUT_UNITS = { 'part-frame': 'frame', 'part-sample': 'sample', 'part-segment': 'burst' };

export function faultFinding(file: InputFile, { kind, offset, length, span, frames = 0 }: Fault): FindingDraft {
  const common = { topic: kind, place: { file: file.path, offset, length, span } };
  const at = `at byte ${plainCount(offset)}`;
  const first = `the first in ${file.name}`;
  switch (kind) {
    case 'lost-frames':
      return {
        ...common,
        kind: 'lost-samples',
        severity: 'error',
        message: `The frame counter of ${file.name} jumps ${at}: ${counted(frames, 'frame')} of 20 samples lost.`,
        amount: frames,
        summary: (count, lost) =>
          `the frame counter jumps ${count} times, ${first}: ${plainCount(lost)} frames of 20 samples lost.`,
      };
    case 'bad-frames':
    case 'bad-segment':
    case 'erased':
    case 'bad-header': {
      const what = {
        'bad-frames': `${counted(frames, 'frame')} out of sequence`,
        'bad-segment': 'an impossible burst header',
        erased: 'an erased sector',
        'bad-header': 'a damaged entry',
      };
      return {
        ...common,
        kind: 'corrupt',
        severity: kind === 'bad-header' ? 'warning' : 'error',
        message: `${file.name} has ${what[kind]} ${at}; ${plainBytes(length)} skipped.`,
        amount: length,
        summary: (count, bytes) => `${plainBytes(bytes)} that make no sense were skipped in ${count} places, ${first}.`,
      };
    }
    default:
      return {
        ...common,
        kind: 'truncated',
        severity: 'warning',
        message: `${file.name} ends inside a ${CUT_UNITS[kind]}; what is whole was kept.`,
        summary: (count) => `${count} files end inside a ${CUT_UNITS[kind]}, the first ${file.name}.`,
      };
  }
}

/** The engine finds no gaps between bursts, where pauses are planned. */
function gapInBurst(file: InputFile, { offset, length, span }: Fault): FindingDraft {
  const lengthUs = span!.end - span!.start;
  return {
    kind: 'gap',
    severity: 'warning',
    topic: 'burst',
    message: `${plainDuration(lengthUs)} missing in a burst of ${file.name}.`,
    amount: lengthUs,
    summary: (count, allUs) => `${plainDuration(allUs)} missing in ${count} gaps inside bursts.`,
    place: { file: file.path, offset, length, span },
  };
}

function reportShort({ file, header, notes }: Member, report: Report): void {
  if (header?.layout !== 'continuous' || !notes || notes.faults.length > 0) return;
  const start = continuousStartUs(header) + (notes.samples * SECOND_US) / header.rateHz;
  const end = periodStartUs(header, header.sequence + 1);
  if (end - start < SECOND_US / header.rateHz / 2) return;
  report({
    kind: 'truncated',
    severity: 'warning',
    topic: 'short',
    message: `${file.name} ends ${plainDuration(end - start)} early, and is not the last file.`,
    amount: end - start,
    summary: (count, missing) =>
      `${count} files end early, by ${plainDuration(missing)} in all, the first ${file.name}.`,
    place: { file: file.path, offset: notes.size, span: { start, end } },
  });
}

/** Frames that were skipped or cut off at the border are no loss of the instrument's. */
function reportJumpBetween({ notes: before }: Member, { file, header, notes }: Member, report: Report): void {
  if (header?.layout !== 'native' || before?.last === undefined || notes?.first === undefined) return;
  const [tail, head] = [before.faults.at(-1), notes.faults[0]];
  if (tail?.kind === 'part-frame') return;
  const skippedAtEnd = tail?.kind === 'bad-frames' && tail.offset + tail.length === before.size ? tail.frames! : 0;
  const skippedAtStart = head?.kind === 'bad-frames' && head.offset === HEADER_BYTES ? head.frames! : 0;
  const frames = notes.first - before.last - 1 - skippedAtEnd - skippedAtStart;
  if (frames <= 0) return;
  const span = { start: frameTimeUs(header, before.last + 1), end: frameTimeUs(header, notes.first) };
  report(faultFinding(file, { kind: 'lost-frames', offset: HEADER_BYTES, length: FRAME_BYTES, frames, span }));
}
