import { baseName } from '../../io/inputFile';
import type { Channel } from '../../model/channel';
import { groupBy } from '../../model/collections';
import { correctSpan, uncorrect } from '../../model/correction';
import { type Finding, FindingList, hasFailedRead, worstFirst } from '../../model/finding';
import type { Recording, ScanState, Skipped } from '../../model/recording';
import { DAY_US, isoTime, type Span, unite } from '../../model/time';
import { plainCount } from '../../model/wording';
import type { ChannelDraft, RecordingDraft } from '../../parsers/format';
import type { Entry } from './catalogue';
import { contentsOf } from './contents';
import { continuityFindings } from '../scan/continuity';
import type { Failure } from '../pool/jobs';
import { damagedArchiveFindings, lostFileFindings } from './lostFiles';
import type { Scan } from '../scan/scan';

const MAX_MAIN_CHANNELS = 16;
/** A logger or a laptop may be set to local time. */
const DATE_SLACK_US = 2 * DAY_US;

/** Completes what a format says of a recording with what the scan measured. */
export function describeRecording({ draft, id, scan }: Entry, state: ScanState, lost: readonly Skipped[]): Recording {
  const { channels: drafts, documents, files, expectedSpan: _, withSync: __, scalars: ___, ...info } = draft;
  const main = mainChannels(drafts);
  const channels = drafts.map(({ track, report: _, ...channel }): Channel => {
    return { ...channel, main: main.has(channel.id), stats: scan.timeline(track).stats };
  });
  const losses = [...unreadableFindings(draft, scan), ...lostFileFindings(lost), ...damagedArchiveFindings(draft)];
  const isPartlyUnread = hasFailedRead([...losses, ...info.findings]);
  const timelines = drafts.map((channel) => ({ info: channel, timeline: scan.timeline(channel.track) }));
  const continuity = scan.complete ? continuityFindings(timelines, isPartlyUnread) : [];
  const extent = extentOf(draft, scan);
  return {
    ...info,
    id,
    format: scan.format.id,
    formatTitle: scan.format.title,
    axis: scan.format.axis,
    state,
    channels,
    documents: documents.map(({ load: _, ...document }) => document),
    findings: worstFirst([...losses, ...info.findings, ...futureFindings(draft, extent), ...continuity]),
    extent,
    fileCount: files.length,
    contents: contentsOf(draft, scan),
  };
}

/** The format's own choice, or else the signal channels of one rate: unbroken, numerous and fast, in that order. */
export function mainChannels(channels: readonly ChannelDraft[]): Set<string> {
  const chosen = channels.filter(({ main }) => main);
  const signals = channels.filter(({ role, hidden }) => role === 'signal' && !hidden);
  const unbroken = (group: ChannelDraft[]) => Number(group[0]!.sampling === 'continuous');
  const [best = channels] = [
    ...groupBy(signals, ({ rate, sampling }) => `${rate.toPrecision(3)} ${sampling}`).values(),
  ].sort((a, b) => unbroken(b) - unbroken(a) || b.length - a.length || b[0]!.rate - a[0]!.rate);
  return new Set((chosen.length > 0 ? chosen : best).slice(0, MAX_MAIN_CHANNELS).map(({ id }) => id));
}

function extentOf({ channels, expectedSpan, correction }: RecordingDraft, scan: Scan): Recording['extent'] {
  const timelines = channels.map(({ track, role }) => ({ role, timeline: scan.timeline(track) }));
  const signals = timelines.filter(({ role, timeline }) => role === 'signal' && timeline.stats.span);
  let own: Span | undefined;
  let written: Span | undefined;
  for (const { timeline } of signals.length > 0 ? signals : timelines) {
    own = unite(own, timeline.stats.span);
    written = unite(written, timeline.writtenSpan);
  }
  if (!scan.complete) [own, written] = [unite(own, expectedSpan), unite(written, expectedSpan)];
  return { instrument: written, utc: own && correctSpan(correction, own.start, own.end) };
}

function futureFindings({ correction }: RecordingDraft, { utc }: Recording['extent']): Finding[] {
  // By the day, so that the finding is the same each time it is made.
  const now = Math.floor((Date.now() * 1000) / DAY_US) * DAY_US;
  if (!utc || !(utc.end > now + DATE_SLACK_US)) return [];
  const [verb, time] = utc.start > now ? ['begins', utc.start] : ['ends', utc.end];
  const span = { start: uncorrect(correction, Math.max(now, utc.start)), end: uncorrect(correction, utc.end) };
  const message = `The recording ${verb} on ${isoTime(time).split('T')[0]}, which by this computer's clock is in the future. That date cannot be right.`;
  return [{ kind: 'clock', severity: 'warning', message, channels: [], count: 1, places: [{ span }] }];
}

export function failuresOf(scan: Scan): Failure[] {
  return [...scan.failures, ...scan.pieces.flatMap((piece) => scan.results.of(piece)?.failure ?? [])];
}

function unreadableFindings({ files, findings: own }: RecordingDraft, scan: Scan): Finding[] {
  const failures = groupBy(failuresOf(scan), ({ path }) => path);
  if (failures.size === 0) return [];
  for (const { kind, places } of own) if (kind === 'unreadable') failures.delete(places[0]?.file ?? '');
  const findings = new FindingList();
  for (const path of ['', ...files.map(({ file }) => file.path)]) {
    const [failure] = failures.get(path) ?? [];
    if (!failure) continue;
    const { offset, cause } = failure;
    const name = baseName(path) || 'The recording';
    findings.add({
      kind: 'unreadable',
      severity: 'error',
      topic: path ? cause : undefined,
      message: `${name} could not be read${offset ? ` from byte ${plainCount(offset)} on` : ''}: ${cause}.`,
      summary: (count) => `${plainCount(count)} files could not be read, first ${name}: ${cause}.`,
      place: path ? { file: path, offset } : undefined,
    });
  }
  return findings.toArray();
}
