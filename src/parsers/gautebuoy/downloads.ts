import type { Row, Table } from '../../model/document';
import { plainShare } from '../../model/wording';
import type { IdFiles } from './arrange';
import { BATCH_SAMPLES, BATCHES_PER_ID } from './batch';
import { batchCount, BatchFacts } from './batchTable';
import type { Evidence } from './evidence';
import type { Survey } from './notes';

/** How much of one ID has arrived by radio. */
export interface Download {
  id: number;
  state: 'complete' | 'partial' | 'not begun' | 'not on the buoy' | 'not read';
  batches: number;
  samples: number;
  expectedBatches: number;
  /** The path of its DTT, or else its ITT. */
  file?: string;
}

/** Every ID that a radio file or `indexes` names, in order. */
export function downloadsOf({ ids, idLists }: Evidence): Download[] {
  const downloads = new Map<number, Download>();
  for (const [id, onBuoy] of idLists.flatMap(({ list }) => [...(list?.onBuoy ?? [])])) {
    const state = onBuoy ? 'not begun' : 'not on the buoy';
    downloads.set(id, { id, state, batches: 0, samples: 0, expectedBatches: onBuoy ? BATCHES_PER_ID : 0 });
  }
  for (const files of ids) {
    const download = downloadOf(files);
    if (download) downloads.set(files.id, download);
  }
  return [...downloads.values()].sort((a, b) => a.id - b.id);
}

function downloadOf({ id, data, indexes }: IdFiles): Download | undefined {
  const dtt = data.find(({ source }) => source.kind === 'dtt');
  const file = (dtt ?? indexes.find(({ source }) => source.kind === 'itt'))?.source.file.path;
  if (file === undefined) return undefined;
  const { batches, samples } = receivedIn(dtt?.survey);
  // Until the buoy's index has arrived, an ITT counts nothing.
  const promised = indexes.map(({ index }) => index?.counts?.references).find(Boolean) ?? BATCHES_PER_ID;
  const expectedBatches = Math.max(batches, Math.min(promised, BATCHES_PER_ID));
  const download = { id, batches, samples, expectedBatches, file };
  if (dtt && !dtt.survey) return { ...download, state: 'not read' };
  if (samples === 0) return { ...download, state: 'not begun' };
  return { ...download, state: samples === expectedBatches * BATCH_SAMPLES ? 'complete' : 'partial' };
}

/** A batch that came twice counts once. */
function receivedIn(survey: Survey | undefined): { batches: number; samples: number } {
  const longest = new Uint16Array(BATCHES_PER_ID);
  const facts = new BatchFacts();
  for (let row = 0; survey && row < batchCount(survey.batches); row++) {
    const { number, samples } = facts.load(survey.batches, row);
    longest[number] = Math.max(longest[number]!, samples);
  }
  return { batches: longest.filter(Boolean).length, samples: longest.reduce((sum, samples) => sum + samples) };
}

export function downloadsTable(downloads: readonly Download[]): Table {
  const rowOf = ({ id, state, batches, samples, expectedBatches, file }: Download): Row => ({
    cells: [
      id,
      state,
      batches,
      expectedBatches,
      expectedBatches > 0 ? plainShare(samples / (expectedBatches * BATCH_SAMPLES)) : null,
    ],
    place: file === undefined ? undefined : { file },
    severity: state === 'partial' || state === 'not begun' ? 'info' : undefined,
  });
  return {
    columns: [
      { title: 'ID', type: 'number' },
      { title: 'Download' },
      { title: 'Batches received', type: 'number' },
      { title: 'Batches on the buoy', type: 'number' },
      { title: 'Samples received' },
    ],
    rows: downloads.map(rowOf),
  };
}
