import { damagedArchiveOf, type InputFile } from '../../io/inputFile';
import { sumOf } from '../../model/collections';
import { type Finding, FindingList } from '../../model/finding';
import { plainDuration, type Span } from '../../model/time';
import { counted, plainBytes, plainCount } from '../../model/wording';
import { type IdFiles, type Source, spanOf } from './arrange';
import { BATCH_SAMPLES, BATCH_US, BATCHES_PER_ID } from './batch';
import { batchCount } from './batchTable';
import type { Evidence } from './evidence';
import { FIRST_FIELD_VERSION, type Index, INDEX_BYTES, LAST_VERSION } from './indexFiles';
import type { Survey } from './notes';
import { BATCH_BYTES, SAMPLE_BYTES } from './walkCard';

/** Faults of whole files: absent, damaged, or at odds with their index. What `badCopies` lack is reported elsewhere. */
export function fileFindings(
  { ids, idLists }: Evidence,
  leftOpen: ReadonlySet<IdFiles>,
  badCopies: ReadonlySet<InputFile>,
): Finding[] {
  const list = new FindingList();
  const closed = ids.filter((files) => !leftOpen.has(files));
  reportMissing(closed, list);
  for (const files of closed) {
    if (files.benchVersion) reportBench(files, list);
    else reportId(files, badCopies, list);
  }
  for (const { file, list: idList } of idLists) {
    if (!idList?.unreadable) continue;
    const { lines, firstOffset } = idList.unreadable;
    const message = `${file.name} has ${counted(lines, 'line')} other than an ID with True or False. No samples depend on it.`;
    list.add({ kind: 'syntax', severity: 'info', message, place: { file: file.path, offset: firstOffset } });
  }
  return list.toArray();
}

function reportMissing(ids: IdFiles[], list: FindingList): void {
  const add = (message: string, amount: number, firstId: number, file?: string) =>
    list.add({
      kind: 'missing-file',
      severity: 'warning',
      topic: 'ids',
      message,
      amount,
      summary: (_, all) => `${plainCount(all)} IDs have no data file, first ID ${firstId}.`,
      place: { file },
    });
  let due: number | undefined;
  for (const files of ids) {
    const { id, data, indexes, benchVersion } = files;
    if (due !== undefined && id > due) {
      const which = id - due === 1 ? `ID ${due} has` : `IDs ${due} to ${id - 1} have`;
      add(
        `${which} no data file: up to ${plainDuration((id - due) * BATCHES_PER_ID * BATCH_US)} of samples.`,
        id - due,
        due,
      );
    }
    due = id + 1;
    if (data.length > 0 || benchVersion) continue;
    const { file, kind } = indexes[0]!.source;
    add(`${file.name} has no data beside it${kind === 'itt' ? ': the download has not begun' : ''}.`, 1, id, file.path);
  }
}

function reportBench({ id, indexes, benchVersion }: IdFiles, list: FindingList): void {
  list.add({
    kind: 'unsupported',
    severity: 'warning',
    topic: 'bench',
    message: `ID ${id} is left out: it has store version ${benchVersion}, from bench tests, and versions from ${FIRST_FIELD_VERSION} on are read.`,
    summary: (count) =>
      `${plainCount(count)} IDs are left out, first ID ${id}: their store versions are from bench tests, before ${FIRST_FIELD_VERSION}.`,
    place: { file: indexes[0]!.source.file.path, offset: 0, length: 2 },
  });
}

function reportId(files: IdFiles, badCopies: ReadonlySet<InputFile>, list: FindingList): void {
  const { data, indexes, stretches } = files;
  const isBadCopy = data.some(({ source }) => badCopies.has(source.file));
  for (const { source, survey } of data)
    if (survey) reportDamage(source, isBadCopy ? { skipped: survey.skipped } : survey, list);
  const card = data.find(({ source, survey }) => source.kind === 'dat' && survey?.size);
  const isUnindexed = card && !indexes.some(({ source }) => source.kind === 'ind');
  if (isUnindexed && !isBadCopy && !damagedArchiveOf(card.source.file.ref)) reportUnindexed(card.source, list);
  for (const { source, index } of indexes) {
    const fault =
      index &&
      !index.lack &&
      !isBadCopy &&
      data.every(({ survey }) => survey) &&
      indexFault(source, index, card?.survey);
    if (fault) reportIndexFault(source, fault, list);
  }
  const lagged = indexes.find(({ index }) => index?.cardLagged);
  if (lagged) reportLag(lagged.source, spanOf(stretches), list);
}

function reportDamage({ file }: Source, { skipped, cut }: Pick<Survey, 'skipped' | 'cut'>, list: FindingList): void {
  for (const [i, place] of skipped?.places.entries() ?? []) {
    // The last place that is listed stands for those that are not.
    const isLast = i === skipped!.places.length - 1;
    const unlisted = isLast ? skipped!.bytes - sumOf(skipped!.places, ({ length = 0 }) => length) : 0;
    list.add({
      kind: 'corrupt',
      severity: 'error',
      topic: 'skipped',
      message: `${file.name}: ${plainBytes(place.length!)} from byte ${plainCount(place.offset)} on make no sound batch, and are skipped.`,
      amount: place.length! + unlisted,
      summary: (_, bytes) =>
        `${plainBytes(bytes)} in several places make no sound batch, and are skipped; first in ${file.name} at byte ${plainCount(place.offset)}.`,
      place: { file: file.path, ...place },
    });
  }
  for (const place of cut?.places ?? [])
    list.add({
      kind: 'truncated',
      severity: 'warning',
      topic: 'reference',
      message: `${file.name}: the batch at byte ${plainCount(place.offset)} stops before its first sample.`,
      summary: (count) => `${plainCount(count)} batches stop before their first sample, first in ${file.name}.`,
      place: { file: file.path, ...place },
    });
}

function reportUnindexed({ file }: Source, list: FindingList): void {
  list.add({
    kind: 'header',
    severity: 'warning',
    topic: 'no index',
    message: `${file.name} has no index, as when the power is cut before a file is full. Its batches are read.`,
    summary: (count) => `${plainCount(count)} card files have no index, first ${file.name}. Their batches are read.`,
    place: { file: file.path },
  });
}

/** What is wrong with an index, as the rest of a sentence that starts with its name. */
function indexFault(
  { id, kind }: Source,
  { counts, layout, storeVersion = 0 }: Index,
  card?: Survey,
): string | undefined {
  if (!counts)
    return kind === 'ind' ? `is not ${INDEX_BYTES} or ${INDEX_BYTES + 1} bytes long` : 'has no header of a known form';
  if (layout && counts.references === 0 && counts.samples === 0) return 'has zero counts: it was never finalised';
  if (counts.id !== id) return `says that it belongs to ID ${counts.id}`;
  if (!layout) return undefined;
  if (storeVersion < FIRST_FIELD_VERSION || storeVersion > LAST_VERSION)
    return `has the unknown store version ${storeVersion}`;
  if (layout.sampleBytes !== SAMPLE_BYTES || layout.batchSamples !== BATCH_SAMPLES)
    return `gives batches of ${counted(layout.batchSamples, 'sample')} of ${counted(layout.sampleBytes, 'byte')}, which no buoy writes`;
  // Damage already explains a difference.
  const found = card && !card.skipped && card.size % BATCH_BYTES === 0 ? batchCount(card.batches) : counts.references;
  if (found !== counts.references)
    return `counts ${counted(counts.references, 'batch', 'batches')}, but its data file holds ${plainCount(found)}`;
  return undefined;
}

function reportIndexFault({ file }: Source, fault: string, list: FindingList): void {
  list.add({
    kind: 'header',
    severity: 'warning',
    topic: 'index',
    message: `${file.name} ${fault}. The batches are read without it.`,
    summary: (count) =>
      `${plainCount(count)} indexes are faulty; the first, ${file.name}, ${fault}. The batches are read without them.`,
    place: { file: file.path, offset: 0 },
  });
}

function reportLag({ file, kind }: Source, span: Span | undefined, list: FindingList): void {
  const outcome = 'so batches may be lost or overwritten';
  list.add({
    kind: 'lost-samples',
    severity: 'warning',
    topic: 'lag',
    message: `${file.name} says that the card could not keep up, ${outcome}.`,
    summary: (count) => `The card could not keep up in ${plainCount(count)} IDs, ${outcome}; first in ${file.name}.`,
    place: { file: file.path, span, ...(kind === 'ind' && { offset: INDEX_BYTES, length: 1 }) },
  });
}
