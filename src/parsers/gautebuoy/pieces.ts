import type { InputFile } from '../../io/inputFile';
import { contentHash } from '../contentId';
import type { Piece } from '../format';
import { eachBatch, type IdFiles, type Stretch } from './arrange';
import { BATCH_SAMPLES, BATCHES_PER_ID } from './batch';
import { batchCount, BatchFacts } from './batchTable';
import { CHANNEL } from './channels';
import type { FirstLook, NumberedFile } from './firstLook';
import { holdsBatches } from './names';
import type { Params } from './notes';
import { BATCH_BYTES } from './walkCard';

const CHANNEL_IDS = Object.values(CHANNEL);
const TYPICAL_LINE_BYTES = 9;
/** Sizes are guessed, since asking for 50,000 of them would hold up the first picture. */
const TYPICAL_BYTES = {
  dat: BATCHES_PER_ID * BATCH_BYTES,
  dtt: BATCHES_PER_ID * BATCH_SAMPLES * TYPICAL_LINE_BYTES,
  metadata: 1024,
};

export function metadataPiece(file: InputFile, kind: 'index' | 'idList'): Piece<Params> {
  return { files: [file], from: 0, to: Infinity, params: { kind }, weight: TYPICAL_BYTES.metadata, channels: [] };
}

export function wholeFilePiece({ file, id, kind }: NumberedFile, look: FirstLook): Piece<Params> {
  if (!holdsBatches(kind)) return metadataPiece(file, 'index');
  return {
    files: [file],
    from: 0,
    to: Infinity,
    params: { kind: 'survey', datedOnly: look.dated },
    variant: look.dated ? 'dated' : 'all',
    weight: TYPICAL_BYTES[kind],
    channels: CHANNEL_IDS,
    span: look.spanOf(id),
  };
}

/** An ID's pieces in row order. A file is read a second time only if its survey did not write the right rows. */
export function piecesOf({ data, indexes, benchVersion, stretches }: IdFiles): Piece<Params>[] {
  const withoutRows = data.filter(({ survey }) => (survey ? batchCount(survey.batches) === 0 : !benchVersion));
  return [...stretches.map(pieceOf), ...[...withoutRows, ...indexes].map(({ source }) => source.piece)];
}

function pieceOf(stretch: Stretch): Piece<Params> {
  const { source, survey, from, to, repairsUs } = stretch;
  const count = batchCount(survey.batches);
  if (to - from === count && !repairsUs && survey.heldBack === 0) return source.piece;

  const repairs = new Map<number, number>();
  eachBatch([stretch], ({ offset, repairUs }) => {
    if (repairUs !== 0) repairs.set(offset, repairUs);
  });
  const offsetOf = (row: number) => (row < count ? new BatchFacts().load(survey.batches, row).offset : Infinity);
  return {
    ...source.piece,
    from: offsetOf(from),
    to: offsetOf(to),
    params: { kind: 'stretch', repairs },
    variant: contentHash([...repairs].join()),
    weight: Math.min(survey.size, offsetOf(to)) - offsetOf(from),
  };
}
