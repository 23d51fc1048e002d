import { splitLines } from '../../io/text';
import { type Correction } from '../../model/correction';
import type { TimelineEvent } from '../../model/recording';
import { SECOND_US, type Span, unite } from '../../model/time';
import { counted, hex } from '../../model/wording';
import { idPart } from '../contentId';
import type { DocumentDraft, FileDraft, RecordingDraft, ScanView } from '../format';
import { calibrationCurves } from './calibration';
import { housekeepingChannels, type SignalChannel, signalChannels } from './channels';
import { type Evidence, statusesOf, tagOf } from './evidence';
import { findingsOf } from './findings';
import { type Header, isHeader, periodStartUs, stampsAreEarly } from './header';
import { logLines } from './log';
import { recordingName } from './names';
import type { Notes, Params } from './notes';
import { siteOf, summaryOf } from './summary';
import type { TextFile } from './textFiles';
import { vitalsOf } from './vitals';

const FIRST_SECOND_OF_2017 = 1_483_228_800;

export function describeRecording(
  evidence: Evidence,
  events: TimelineEvent[],
  scan: ScanView<Params, Notes>,
): RecordingDraft {
  const statuses = statusesOf(evidence).map(({ status }) => status);
  const header = evidence.series.find((series) => series.header)?.header ?? statuses.find(isHeader);
  const signals = signalChannels(evidence);
  const site = siteOf(
    evidence,
    header,
    statuses.find(({ latitude, longitude }) => latitude || longitude),
  );
  return {
    id: `phoenix-${idPart(evidence.serial)}-${hex(evidence.recordingId, 8)}`,
    name: recordingName(evidence),
    site,
    ...clockOf(evidence, header),
    summary: summaryOf(evidence, site, header),
    notes: notesOf(evidence, signals),
    events,
    findings: findingsOf(evidence, signals, scan),
    vitals: vitalsOf(evidence, signals),
    channels: [...signals, ...housekeepingChannels(evidence, [...new Set(statuses.map(({ channel }) => channel))])],
    documents: documentsOf(evidence),
    files: filesOf(evidence, signals),
    expectedSpan: expectedSpan(evidence),
  };
}

function clockOf(
  { recordingId, copies: [metadata] }: Evidence,
  header?: Header,
): { correction: Correction; clockNote: string } {
  const early = header !== undefined && stampsAreEarly(header);
  const leap = metadata?.leapSeconds ?? (recordingId >= FIRST_SECOND_OF_2017 ? 18 : 17);
  const from = recordingId * SECOND_US;
  const source = metadata?.leapSeconds === undefined ? 'by the date' : 'from the metadata';
  return {
    correction: [{ from, to: from + (Number(early) - leap) * SECOND_US, scale: 1 }],
    clockNote: `UTC is the receiver's GPS time less ${leap} leap seconds (${source})${early ? ', plus the 1 s by which firmware before 2.0 stamps early' : ''}.`,
  };
}

function notesOf({ series, stats }: Evidence, signals: SignalChannel[]): string[] {
  const notes = [];
  if (signals.some(({ rate }) => rate === 150))
    notes.push(
      "The 150 Hz data lags the 24 kHz data by the receiver's filter delay, about 115 ms. It is not corrected, as in other readers.",
    );
  if (series.some(({ members }) => members.some(({ header }) => header?.cut)))
    notes.push("It was cut from a longer recording by Phoenix's script, so its files are dated by their names.");
  if (stats.some(({ notes: read }) => read?.isUnknownLayout && read.blankFrom !== 0))
    notes.push("The stats file has a layout that is not known, and is skipped. Readings come from the files' headers.");
  const copies = series.flatMap(({ duplicates }) => duplicates).length;
  if (copies > 0) notes.push(`${counted(copies, 'file')} came twice. The fuller copy of each is used.`);
  if (signals.some(({ id }) => /-\d+$/.test(id)))
    notes.push(
      'A channel has files of one rate with different gains or layouts. They are listed apart, with a number after the id.',
    );
  return notes;
}

function documentsOf({ texts, calibrations, recordingId }: Evidence): DocumentDraft[] {
  const of = ({ file }: TextFile) => ({ id: file.path, title: file.name, file: file.path });
  const plain = (source: TextFile): DocumentDraft => {
    const { file, text, json } = source;
    if (json) return { ...of(source), kind: 'tree', load: () => Promise.resolve({ kind: 'tree', value: json }) };
    const kind = /\.log$/i.test(file.name) ? 'log' : 'text';
    const lines = () =>
      kind === 'log' ? logLines(text, recordingId * SECOND_US) : splitLines(text).map((line) => ({ text: line }));
    return { ...of(source), kind, load: () => Promise.resolve({ kind, lines: lines() }) };
  };
  const curves = calibrations
    .filter(({ source }) => source.json)
    .map(
      (calibration): DocumentDraft => ({
        id: `${calibration.source.file.path} curves`,
        title: `Calibration of ${calibration.of} ${calibration.serial}`,
        kind: 'curves',
        load: () => Promise.resolve({ kind: 'curves', curves: calibrationCurves(calibration) }),
      }),
    );
  return [...texts.map(plain), ...calibrations.map(({ source }) => plain(source)), ...curves];
}

function filesOf(evidence: Evidence, signals: SignalChannel[]): FileDraft[] {
  const { series, stats, texts, calibrations } = evidence;
  return [
    ...series.flatMap(({ identity, members, duplicates }) => {
      const signal = signals.find(({ input, rate }) => input === identity.channel && rate === identity.rateHz);
      const channel = signal?.id ?? tagOf(evidence, identity.channel);
      return [
        ...members.map(({ file, notes }) => ({ file, role: 'samples', channel, span: notes?.span })),
        ...duplicates.map(({ file }) => ({ file, role: 'duplicate', channel })),
      ];
    }),
    ...stats.map(({ file }) => ({ file, role: 'housekeeping' })),
    ...texts.map(({ file }) => ({ file, role: /\.log$/i.test(file.name) ? 'log' : 'metadata' })),
    ...calibrations.map(({ source }) => ({ file: source.file, role: 'calibration' })),
  ];
}

function expectedSpan({ series, copies: [metadata] }: Evidence): Span | undefined {
  let span: Span | undefined;
  for (const { header, members } of series) {
    if (!header) continue;
    const start = periodStartUs(header, members[0]!.identity.sequence);
    const end = periodStartUs(header, members.at(-1)!.identity.sequence + 1);
    const stop = (metadata?.stop ?? 0) * SECOND_US;
    span = unite(span, { start, end: stop > end - header.periodS * SECOND_US ? Math.min(end, stop) : end });
  }
  return span;
}
