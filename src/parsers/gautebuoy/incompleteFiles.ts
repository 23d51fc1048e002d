import { sumOf } from '../../model/collections';
import { counted } from '../../model/wording';
import { blankState, type IncompleteFile } from '../incompleteCopy';
import { type IdFiles, type Source, spanOf } from './arrange';
import { BATCH_SAMPLES, BATCH_US } from './batch';
import { batchCount, BatchFacts } from './batchTable';
import { CHANNEL } from './channels';
import { FIRST_FIELD_VERSION } from './indexFiles';
import type { Survey } from './notes';
import { BATCH_BYTES } from './walkCard';

/** Tells the files that a copy left cut, empty or blank from those that a switch-off leaves so. */

/** An empty file counts as none. One that is not read yet may hold anything. */
function hasData({ data }: IdFiles): boolean {
  return data.some(({ survey }) => survey?.size !== 0);
}

/** How many batches the card's index counts. It is written only once its DAT is full. */
function promisedBatches({ id, indexes }: IdFiles): number {
  const { counts, layout } = indexes.find(({ source }) => source.kind === 'ind')?.index ?? {};
  return counts?.id === id && layout?.batchSamples === BATCH_SAMPLES ? counts.references : 0;
}

/** Switching off leaves an empty last DAT, and early firmware an index of zeros beside it. A download starts alike. */
export function leftOpenOf(ids: readonly IdFiles[]): Set<IdFiles> {
  const indexesLate = ids.some(({ indexes }) =>
    indexes.some(({ index }) => (index?.storeVersion ?? 0) > FIRST_FIELD_VERSION && !index?.lack),
  );
  const lasts = ['dat', 'dtt'].flatMap(
    (kind) => ids.findLast(({ data }) => data.some(({ source }) => source.kind === kind)) ?? [],
  );
  const promisesNothing = ({ indexes }: IdFiles) =>
    indexes.every(({ index }) => (index?.lack ? !indexesLate : !index?.counts?.references));
  return new Set(lasts.filter((files) => !hasData(files) && promisesNothing(files)));
}

function isCutShort({ size, batches, skipped }: Survey, promised: number): boolean {
  if (size >= promised * BATCH_BYTES) return false;
  const count = batchCount(batches);
  if (count === 0) return !skipped;
  // Bytes lost in the middle shorten a file too, but leave its last batch whole.
  const last = new BatchFacts().load(batches, count - 1);
  return last.number + 1 < promised || last.samples < BATCH_SAMPLES;
}

function incompleteData(files: IdFiles, source: Source, survey: Survey, typicalBytes: number): IncompleteFile[] {
  const { size, blankFrom } = survey;
  const promised = source.kind === 'dat' ? promisedBatches(files) : 0;
  const incomplete = (kind: IncompleteFile['kind'], state: string, offset: number) => {
    const missingBytes = (Math.max(size, promised * BATCH_BYTES) || typicalBytes) - offset;
    const start = spanOf(files.stretches.filter((stretch) => stretch.source === source))?.end;
    const lengthUs = source.kind === 'dat' ? (missingBytes / BATCH_BYTES) * BATCH_US : 0;
    const span = start === undefined ? undefined : { start, end: start + lengthUs };
    return [{ file: source.file, kind, state, offset, missingBytes, span, channels: [CHANNEL.hydrophone] }];
  };
  if (size === 0) return hasData(files) ? [] : incomplete('missing-file', 'is empty', 0);
  if (blankFrom !== undefined) return incomplete('corrupt', blankState(blankFrom), blankFrom);
  if (!isCutShort(survey, promised)) return [];
  return incomplete(
    'truncated',
    `ends before the ${counted(promised, 'batch', 'batches')} that its index counts`,
    size,
  );
}

export function incompleteFilesOf(ids: readonly IdFiles[], leftOpen: ReadonlySet<IdFiles>): IncompleteFile[] {
  const typicalBytes = ids.reduce((most, { data }) => Math.max(most, data[0]?.survey?.size ?? 0), 0);
  return ids.flatMap((files) => {
    if (files.benchVersion || leftOpen.has(files)) return [];
    const data = files.data.flatMap(({ source, survey }) =>
      survey ? incompleteData(files, source, survey, typicalBytes) : [],
    );
    if (data.length > 0) return data;
    return files.indexes.flatMap(({ source: { file }, index }): IncompleteFile[] =>
      index?.lack ? [{ file, kind: 'header', state: index.lack, offset: 0, missingBytes: 0, channels: [] }] : [],
    );
  });
}

export function soundBytesOf(ids: readonly IdFiles[]): number {
  return sumOf(ids, ({ data }) => sumOf(data, ({ survey }) => survey?.blankFrom ?? survey?.size ?? 0));
}
