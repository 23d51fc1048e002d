import { sumOf } from '../../model/collections';
import { NO_CORRECTION } from '../../model/correction';
import type { Table } from '../../model/document';
import type { FactSection } from '../../model/recording';
import { counted, listed, plainCount, plainNumber, plainShare } from '../../model/wording';
import { factList, positionText } from '../facts';
import type { DocumentDraft, FileDraft, RecordingDraft } from '../format';
import { incompleteCopyFindings } from '../incompleteCopy';
import { type IdFiles, spanOf } from './arrange';
import { batchFindings } from './batchFindings';
import { batchCount } from './batchTable';
import { Census } from './census';
import { CHANNEL, CHANNELS } from './channels';
import { type Download, downloadsOf, downloadsTable } from './downloads';
import type { Evidence } from './evidence';
import { fileFindings } from './fileFindings';
import { distanceKm } from '../../model/distance';
import type { Position } from './gps';
import { incompleteFilesOf, leftOpenOf, soundBytesOf } from './incompleteFiles';
import { batchesTable, repairsTable } from './tables';
import { vitalsOf } from './vitals';

export function describeRecording(evidence: Evidence): RecordingDraft {
  const { name, station, look, ids, unnumbered, complete } = evidence;
  const stretches = ids.flatMap((files) => files.stretches);
  const leftOpen = leftOpenOf(ids);
  const incomplete = incompleteFilesOf(ids, leftOpen);
  const badCopies = new Set(incomplete.map(({ file }) => file));
  const census = new Census(stretches, badCopies);
  const downloads = downloadsOf(evidence);
  return {
    id: look.recordingId,
    name,
    site: { station, instrument: 'Gautebøye', ...siteOf(census, evidence) },
    correction: NO_CORRECTION,
    clockNote: clockNote(census, evidence),
    summary: summaryOf(ids, census, downloads).filter(({ facts }) => facts.length > 0),
    notes: notesOf(evidence, census),
    events: [],
    findings: [
      ...look.unread,
      ...incompleteCopyFindings(incomplete, soundBytesOf(ids)),
      ...fileFindings(evidence, leftOpen, badCopies),
      ...batchFindings(census, complete),
    ],
    vitals: vitalsOf(census, stretches, complete),
    channels: CHANNELS,
    documents: [
      tableDocument('batches', 'Batches', () => batchesTable(stretches)),
      ...(census.repaired.batches > 0
        ? [tableDocument('repairs', 'Repaired stamps', () => repairsTable(stretches))]
        : []),
      ...(downloads.length > 0 ? [tableDocument('downloads', 'Radio downloads', () => downloadsTable(downloads))] : []),
    ],
    files: [...ids.flatMap(filesOf), ...unnumbered.map((file) => ({ file, role: 'metadata' }))],
    expectedSpan: look.span,
  };
}

/** The first fix, to the five decimals that it holds. */
function siteOf({ firstFix }: Census, { look, complete }: Evidence): Partial<Position> {
  const fix = firstFix ?? (complete ? undefined : look.position);
  return fix ? { latitude: Number(fix.latitude.toFixed(5)), longitude: Number(fix.longitude.toFixed(5)) } : {};
}

function tableDocument(id: string, title: string, table: () => Table): DocumentDraft {
  return { id, title, kind: 'table', load: () => Promise.resolve({ kind: 'table', table: table() }) };
}

function clockNote({ batches, plausible, repaired }: Census, { complete }: Evidence): string {
  if (complete && batches > 0 && plausible === 0)
    return 'No stamp has a plausible date, so times are as the buoy wrote them.';
  const rule = 'Each batch starts at its own stamp, which is UTC from the GPS receiver';
  if (!complete) return `${rule}; wrong stamps are repaired once all files are read.`;
  return `${rule}; ${repaired.batches > 0 ? plainCount(repaired.batches) : 'none'} needed repair.`;
}

function summaryOf(ids: IdFiles[], census: Census, downloads: Download[]): Extract<FactSection, { facts: unknown }>[] {
  const { batches, firstFix, lastFix } = census;
  const share = (count: number) => batches > 0 && `${plainCount(count)} (${plainShare(count / batches)})`;
  const inState = (state: Download['state']) => downloads.filter((one) => one.state === state).length;
  const idsIn = (state: Download['state']) => inState(state) && counted(inState(state), 'ID');
  const versions = new Set(ids.flatMap(({ indexes }) => indexes.flatMap(({ index }) => index?.storeVersion ?? [])));
  return [
    {
      title: 'Store',
      facts: factList({
        IDs: ids.length > 1 ? `${ids[0]!.id} to ${ids.at(-1)!.id}` : ids[0]?.id.toString(),
        'Store version': listed([...versions].sort((a, b) => a - b).map(String)),
        Batches: plainCount(batches),
        'Failed checksums': share(census.badChecksum.batches),
        'Batches that clip': share(census.clipped.batches),
      }),
    },
    {
      title: 'GPS',
      facts: factList({
        'Healthy batches': share(census.healthy),
        'Repaired stamps': share(census.repaired.batches),
        'First position': firstFix && positionText(firstFix),
        'Last position': lastFix && positionText(lastFix),
        'Net drift': firstFix && lastFix && `${plainNumber(distanceKm(firstFix, lastFix), 3)} km`,
      }),
    },
    {
      title: 'Radio',
      facts: factList({ Complete: idsIn('complete'), Partial: idsIn('partial'), 'Not begun': idsIn('not begun') }),
    },
  ];
}

function notesOf({ ids, complete }: Evidence, { batches }: Census): string[] {
  const read = ids.flatMap(({ data, benchVersion }) => (benchVersion ? [] : data));
  const twice = sumOf(read, ({ survey }) => (survey ? batchCount(survey.batches) : 0)) - batches;
  if (twice > 0) return [`${counted(twice, 'batch', 'batches')} came twice. The better copy of each is used.`];
  return complete && batches === 0 ? ['The folder holds no samples that can be read.'] : [];
}

function filesOf({ data, indexes, stretches, benchVersion }: IdFiles): FileDraft[] {
  return [
    ...data.map(({ source, survey }): FileDraft => {
      const { file } = source;
      const own = stretches.filter((stretch) => stretch.source === source);
      if (benchVersion) return { file, role: 'unsupported' };
      if (survey?.size === 0) return { file, role: 'empty' };
      const replaced = survey && batchCount(survey.batches) > 0 && own.length === 0;
      return { file, role: replaced ? 'duplicate' : 'samples', channel: CHANNEL.hydrophone, span: spanOf(own) };
    }),
    ...indexes.map(({ source }) => ({ file: source.file, role: 'index' })),
  ];
}
