import type { Disk } from '../../io/disk';
import type { FactSection } from '../../model/recording';
import { plainDuration, plainTime, type Span, unite } from '../../model/time';
import { plainCount, plainRate } from '../../model/wording';
import { idPart } from '../contentId';
import { believedSpan, type Dated, epochFindings } from '../epochs';
import { factList } from '../facts';
import type { DocumentDraft, FileDraft, RecordingDraft } from '../format';
import { seedVitals } from '../seedSensors';
import { channelsOf, encodingsText, labeller, qualityText, rangeText } from './channels';
import { channelId } from './codes';
import { stationEvents, stationFindings } from './findings';
import { type Leap, leapCorrection, uniteLeaps } from './leapSeconds';
import { loadLog } from './log';
import { appendTraits, noTraits, type Params, type Traits } from './notes';
import type { Source, Station } from './stations';

export function describeStation(station: Station, params: Params, disk: Disk): RecordingDraft {
  const { name, codes, sources } = station;
  const all = noTraits();
  for (const { traits } of sources) appendTraits(all, traits);
  const channels = channelsOf(sources, params);
  const timingQuality = channels.filter(({ role }) => role === 'housekeeping').map(({ id }) => id);
  const records = Object.fromEntries(sources.map(({ id, traits }) => [id, traits.seriesRecords]));
  const parts = sources.flatMap((source) => source.parts);
  const leaps = uniteLeaps(parts.flatMap(({ stream }) => stream.leaps ?? []));
  const dated = parts.flatMap(({ file, stream }): Dated[] => {
    const span = spanOf(stream.traits);
    return span ? [{ file: file.path, span }] : [];
  });
  return {
    id: `miniseed-${idPart(name)}`,
    idNamesStation: true,
    name,
    site: {
      network: codes.network || undefined,
      station: codes.station || undefined,
      instrument: all.equipment?.logger,
      serial: all.equipment?.loggerSerial,
    },
    correction: leapCorrection(leaps),
    clockNote: 'UTC as each record states it, with any time correction that its header holds.',
    summary: summaryOf(station, all),
    notes: [...notesOf(station, all, params), ...leaps.map(leapNote)],
    events: stationEvents(station),
    findings: [...stationFindings(station), ...epochFindings(dated)],
    vitals: { ...seedVitals(channels), timingQuality, records },
    channels,
    documents: sources.filter(hasText).map((source) => logOf(source, disk)),
    files: filesOf(station),
    expectedSpan: believedSpan(dated),
  };
}

function notesOf({ sources }: Station, all: Traits, { timingStepUs }: Params): string[] {
  const notes = [];
  if (all.seriesRecords === 0 && sources.some(hasText)) notes.push('Its records hold log text and no samples.');
  if (timingStepUs > 0 && all.timingQuality.max >= 0)
    notes.push(`With this much data, timing quality is drawn from one record every ${plainDuration(timingStepUs)}.`);
  return notes;
}

function leapNote({ midnightUs, seconds }: Leap): string {
  const what = seconds > 0 ? 'added a leap second, whose samples are shown as a second 23:59:59' : 'left out a second';
  return `Just before ${plainTime(midnightUs)}, UTC ${what}. No sample is lost.`;
}

function spanOf({ timeUs, seriesRecords }: Traits): Span | undefined {
  return seriesRecords > 0 ? { start: timeUs.min, end: timeUs.max } : undefined;
}

function hasText({ parts }: Source): boolean {
  return parts.some(({ stream }) => stream.text);
}

function isUnread({ parts }: Source): boolean {
  return parts.some(({ stream: { tallies } }) => tallies.unsupported ?? tallies.mislabelled);
}

function logOf(source: Source, disk: Disk): DocumentDraft {
  return { id: `log-${source.id}`, title: `Log ${source.id}`, kind: 'log', load: () => loadLog(source, disk) };
}

function filesOf({ files }: Station): FileDraft[] {
  return Array.from(files, ([{ file }, streams]) => {
    const series = streams.filter(({ traits }) => traits.seriesRecords > 0);
    return {
      file,
      role:
        series.length > 0
          ? 'samples'
          : streams.some(({ text }) => text)
            ? 'log'
            : streams.length > 0
              ? 'no samples'
              : 'unread',
      channel: series.length === 1 ? channelId(series[0]!.codes) : undefined,
      span: series.reduce<Span | undefined>((span, { traits }) => unite(span, spanOf(traits)), undefined),
    };
  });
}

function summaryOf({ codes, sources }: Station, all: Traits): FactSection[] {
  const facts = factList({
    Network: codes.network,
    Station: codes.station,
    Location: [...new Set(sources.map((source) => source.codes.location))].filter(Boolean).join(', '),
    Logger: [all.equipment?.logger, all.equipment?.loggerSerial].filter(Boolean).join(', serial '),
    'miniSEED version': rangeText(all.version)?.replace('to', 'and'),
    Records: plainCount(all.records),
    'Record length': rangeText(all.recordBytes)?.concat(' bytes'),
    Quality: all.qualities.map(qualityText).sort().join(', '),
  });
  const labelOf = labeller(sources);
  const rows = sources.map((source) => {
    const { traits } = source;
    return [
      labelOf(source),
      traits.seriesRecords > 0 ? plainRate(traits.firstRateHz) : '',
      encodingsText(traits) || (hasText(source) ? 'text' : isUnread(source) ? 'not read' : 'no samples'),
      plainCount(traits.records),
      rangeText(traits.timingQuality)?.concat(' %') ?? '',
    ];
  });
  return [
    { title: 'Station', facts },
    { title: 'Channels', columns: ['Channel', 'Rate', 'Encoding', 'Records', 'Timing quality'], rows },
  ];
}
