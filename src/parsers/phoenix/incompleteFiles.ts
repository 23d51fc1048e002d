import { sumOf } from '../../model/collections';
import { plainDuration, SECOND_US } from '../../model/time';
import { blankState, type IncompleteFile } from '../incompleteCopy';
import { continuousStartUs } from './decodeDecimated';
import { frameTimeUs } from './decodeNative';
import { SAMPLE_BYTES } from './erased';
import type { Evidence } from './evidence';
import { FRAME_BYTES, type Header, HEADER_BYTES, periodStartUs, SAMPLES_PER_FRAME } from './header';
import { RECMETA_NAMES } from './names';
import type { Notes } from './notes';
import type { Member, Series } from './series';

/** Tells the files that a copy left cut, empty or blank from those that a stop or a power cut leaves so. */

/** The stated stop is a second or so past the data. */
const STOP_SLACK_US = 5 * SECOND_US;
const SECTOR_BYTES = 512;
/** Of a native file. A receiver that loses more says so in its headers. */
const MAX_UNCOUNTED_LOSS = 0.1;

type Flaw = Pick<IncompleteFile, 'kind' | 'state' | 'offset'> & {
  /** `short` files end between two samples, as at a normal stop. */
  sort: 'blank' | 'empty' | 'cut' | 'short';
};

/** What the whole recording shows about how it ended. */
interface Ending {
  /** The receiver rewrites its metadata as it goes, so a power cut tears one copy. */
  lostPower: boolean;
  statedUs: number | undefined;
  /** Of the latest sample in any file. */
  latestUs: number;
  /** Whether there are several series, and each ends in an empty file. */
  allEndEmpty: boolean;
}

function endingOf({ texts, copies: [metadata], series }: Evidence): Ending {
  const recmetas = texts.filter(({ file }) => RECMETA_NAMES.includes(file.name.toLowerCase()));
  const endsUs = series.map(({ members }) => members.findLast(({ notes }) => notes?.span)?.notes?.span?.end ?? 0);
  return {
    lostPower:
      recmetas.some(({ problem }) => problem?.kind === 'syntax') && recmetas.some(({ text }) => text.includes('{')),
    statedUs: metadata?.stop && metadata.stop * SECOND_US,
    latestUs: Math.max(...endsUs),
    allEndEmpty: series.length > 1 && series.every(({ members }) => members.at(-1)!.notes?.size === 0),
  };
}

/** Where the samples of a file end, or would begin. */
function dataEndUs({ identity, notes }: Member, header: Header): number {
  return notes?.span?.end ?? periodStartUs(header, identity.sequence);
}

/** How much of its period an unbroken file lacks at its end, where that is not the receiver's loss. */
function shortfallUs({ header, notes }: Member, next: Member | undefined): number {
  if (!header || !notes || header.layout === 'segmented') return 0;
  const endUs = periodStartUs(header, header.sequence + 1);
  if (header.layout === 'continuous')
    return (
      endUs - continuousStartUs(header) - (((notes.size - HEADER_BYTES) / SAMPLE_BYTES) * SECOND_US) / header.rateHz
    );
  if (notes.last === undefined || notes.faults.length > 0) return 0;
  const lackUs = endUs - frameTimeUs(header, notes.last + 1);
  const isExplained = header.lostFrames > 0 || next?.header?.lostFrames || next?.notes?.first === notes.last + 1;
  const looksCut = notes.size % SECTOR_BYTES === 0 || lackUs > MAX_UNCOUNTED_LOSS * header.periodS * SECOND_US;
  return looksCut && !isExplained ? lackUs : 0;
}

function flawOf(member: Member, notes: Notes, next: Member | undefined): Flaw | undefined {
  const cut = (sort: Flaw['sort'], state: string): Flaw => ({ sort, kind: 'truncated', state, offset: notes.size });
  if (notes.size < HEADER_BYTES) return cut('empty', notes.size === 0 ? 'is empty' : 'ends inside its header');
  const { blankFrom } = notes;
  if (blankFrom !== undefined)
    return { sort: 'blank', kind: 'corrupt', state: blankState(blankFrom), offset: blankFrom };
  if (notes.faults.at(-1)?.kind.startsWith('part-')) return cut('cut', 'is cut short');
  const lackUs = shortfallUs(member, next);
  const isShort = member.header && lackUs >= SECOND_US / member.header.rateHz / 2;
  return isShort ? cut('short', next ? `ends ${plainDuration(lackUs)} early` : 'is cut short') : undefined;
}

/** Whether the receiver itself may have left this flaw in the last file of a series. */
function isLeftByStop({ sort }: Flaw, endUs: number, periodUs: number, ending: Ending): boolean {
  const { lostPower, statedUs, latestUs, allEndEmpty } = ending;
  // After a power cut, each channel lacks what it had not yet flushed.
  const goesOn = (untilUs: number) => untilUs - endUs > STOP_SLACK_US + (lostPower ? periodUs : 0);
  if (sort === 'short') return !(goesOn(statedUs ?? 0) && goesOn(latestUs));
  if (goesOn(statedUs ?? latestUs)) return false;
  return lostPower || sort === 'cut' || (sort === 'empty' && (statedUs !== undefined || allEndEmpty));
}

function wholeFileBytes({ header, members }: Series): number {
  if (!header || header.layout === 'segmented')
    return members.reduce((most, { notes }) => Math.max(most, notes?.size ?? 0), 0);
  const sampleBytes = header.layout === 'native' ? FRAME_BYTES / SAMPLES_PER_FRAME : SAMPLE_BYTES;
  return header.periodS * header.rateHz * sampleBytes;
}

function incompleteMembers(series: Series, ending: Ending, channels: string[]) {
  const { header, members } = series;
  const periodUs = (header?.periodS ?? 0) * SECOND_US;
  const wholeBytes = wholeFileBytes(series);
  // A power cut may leave one file behind the last samples, but not several.
  const lastWithData = members.findLastIndex(({ notes }) => notes?.samples !== 0);
  const firstAtStop = members.length - lastWithData <= 2 ? lastWithData : Infinity;
  return members.flatMap((member, i): IncompleteFile[] => {
    const { file, identity, notes } = member;
    const next = members[i + 1];
    const flaw = notes && flawOf(member, notes, next);
    if (!flaw) return [];
    const start = header ? dataEndUs(member, header) : NaN;
    // A file is finished before the next is opened.
    const isAtStop = i >= firstAtStop && (!next || ending.lostPower);
    if ((isAtStop || (!next && flaw.sort === 'short')) && isLeftByStop(flaw, start, periodUs, ending)) return [];

    const periodEnd = header ? periodStartUs(header, identity.sequence + 1) : NaN;
    const end = Math.max(start, next ? periodEnd : Math.min(periodEnd, ending.statedUs ?? ending.latestUs));
    const missingBytes = Math.max(notes.size - flaw.offset, header ? (wholeBytes * (end - start)) / periodUs : 0);
    const { kind, state, offset } = flaw;
    return [{ file, kind, state, offset, missingBytes, span: header && { start, end }, channels }];
  });
}

/** `channelsOf` gives the ids of a series. */
export function incompleteFilesOf(evidence: Evidence, channelsOf: (series: Series) => string[]): IncompleteFile[] {
  const ending = endingOf(evidence);
  const inSeries = evidence.series.flatMap((series) => {
    // Where all files of a channel are blank, another channel tells their times.
    const alike = ({ identity }: Series) => identity.layout === series.identity.layout;
    const header = series.header ?? evidence.series.find((other) => other.header && alike(other))?.header;
    return incompleteMembers({ ...series, header }, ending, channelsOf(series));
  });
  const inStats = evidence.stats.flatMap(({ file, notes }): IncompleteFile[] => {
    const from = ending.lostPower ? undefined : notes?.blankFrom;
    if (from === undefined) return [];
    return [{ file, kind: 'corrupt', state: blankState(from), offset: from, missingBytes: 0, channels: [] }];
  });
  return [...inSeries, ...inStats];
}

export function soundBytesOf({ series }: Evidence): number {
  return sumOf(series, ({ members }) => sumOf(members, ({ notes }) => notes?.blankFrom ?? notes?.size ?? 0));
}
