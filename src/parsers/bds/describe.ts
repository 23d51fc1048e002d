import type { Disk } from '../../io/disk';
import { scale } from '../../model/channel';
import { NO_CORRECTION } from '../../model/correction';
import type { TimelineEvent } from '../../model/recording';
import type { Span } from '../../model/time';
import { counted, plainCount, plainRate } from '../../model/wording';
import { idPart } from '../contentId';
import { believedSpan, type Dated, epochFindings } from '../epochs';
import { factList } from '../facts';
import type { ChannelDraft, RecordingDraft, ScanView } from '../format';
import { seedVitals } from '../seedSensors';
import { INT16_RAILS } from './decode';
import { documentsOf } from './documents';
import { type Evidence, joinUses } from './evidence';
import { findingsOf } from './findings';
import { type ChannelUse, MAX_REMARKS, type Notes, type Params } from './notes';
import { offsetOf } from './stream';
import { formatText, stampedRateHz, summaryOf } from './summary';
import type { Profile } from './survey';

export const UNTESTED =
  "This reader has not met a real BDS file. The format's constants are unpublished, so it learns them from each file.";

/** What the files of one recording have in common. */
export function identityOf({ channels, array }: Profile): [network: string, place: string, source: string] {
  const { network = '', station = '', source = '' } = channels.definitions[0] ?? {};
  return [network, array || station, source];
}

export function describeRecording(files: Evidence[], scan: ScanView<Params, Notes>, disk: Disk): RecordingDraft {
  const identity = identityOf(files[0]!.profile);
  const [network, place, source] = identity;
  const uses = joinUses(files);
  const events = eventsOf(files);
  const channels = channelsOf(uses, scan);
  return {
    id: `bds-${idPart(identity.join('.'))}`,
    idNamesStation: true,
    name: `${[network, place].filter(Boolean).join('.') || 'BDS recording'}${source && ` (${source})`}`,
    site: { network: network || undefined, station: place || undefined },
    correction: NO_CORRECTION,
    clockNote:
      "Times are the packets' own UTC stamps, with each packet's samples spread evenly from its start to its end.",
    summary: summaryOf(files, uses),
    notes: notesOf(files, events),
    events,
    findings: [...findingsOf(files, uses, scan), ...epochFindings(datedFiles(files, ({ span }) => span))],
    vitals: seedVitals(channels),
    channels,
    documents: documentsOf(files, scan, disk),
    files: files.map(({ file, uses: own, span, profile }) => {
      const ids = [...new Set(own.map(({ definition }) => definition.id))];
      return { file, role: 'samples', channel: ids.length === 1 ? ids[0] : undefined, span: span ?? profile.span };
    }),
    expectedSpan: believedSpan(datedFiles(files, ({ profile }) => profile.span)),
  };
}

function datedFiles(files: Evidence[], spanOf: (file: Evidence) => Span | undefined): Dated[] {
  return files.flatMap((one) => {
    const span = spanOf(one);
    return span ? { file: one.file.path, span } : [];
  });
}

function channelsOf(uses: ChannelUse[], scan: ScanView<Params, Notes>): ChannelDraft[] {
  const named = uses.filter(({ definition }) => !definition.undeclared);
  const oneStation = new Set(named.map(({ definition }) => `${definition.network}.${definition.station}`)).size === 1;
  return uses.map((use): ChannelDraft => {
    const { id, network, station, source, rateHz, streamlet, undeclared } = use.definition;
    const stampedHz = stampedRateHz(use);
    const hasData = scan.stats(id).samples > 0;
    const isSampled = rateHz > 0 || hasData;
    const prefix = oneStation ? `${network}.${station}.` : `${network}.`;
    return {
      id,
      track: id,
      label: undeclared ? id : id.slice(prefix.length).replace(/^\./, '') || id,
      role: isSampled ? 'signal' : 'housekeeping',
      rate: undeclared ? (stampedHz ?? 0) : rateHz,
      sampling: isSampled ? 'continuous' : 'irregular',
      scales: { stored: scale('counts') },
      rails: use.format === 'Int16' ? INT16_RAILS : undefined,
      main: hasData || (rateHz > 0 && !scan.complete),
      type: use.format,
      details: factList({
        Source: source,
        Streamlet: streamlet !== undefined && String(streamlet),
        'Sample format': formatText(use),
        'Rate by the stamps': stampedHz && plainRate(stampedHz),
      }),
    };
  });
}

function eventsOf(files: Evidence[]): TimelineEvent[] {
  const events: TimelineEvent[] = [];
  for (const { file, profile, remarks } of files)
    for (const { time, text, position } of remarks.slice(0, MAX_REMARKS - events.length)) {
      const place = { file: file.path, offset: offsetOf(profile.layout.blocks, position) };
      events.push({ time, label: text, severity: 'info', place });
    }
  return events.sort((a, b) => a.time - b.time);
}

function notesOf(files: Evidence[], events: TimelineEvent[]): string[] {
  const notes = [UNTESTED, 'Values are counts: calibration is kept in the archive, not in its files.'];
  const unverified = files.filter(({ profile }) => !profile.layout.checksum).length;
  if (unverified > 0)
    notes.push(`Checksum not verified in ${counted(unverified, 'file')}: none is stored, or no known method fits.`);
  if (events.length === MAX_REMARKS)
    notes.push(`Only the first ${plainCount(MAX_REMARKS)} log entries are marked on the time axis.`);
  return notes;
}
