import type { Disk } from '../../io/disk';
import { mapConcurrently } from '../../model/collections';
import { blankTailOf } from '../blankTail';
import type { Planner, Results } from './planner';
import { SAMPLE_TYPES } from './sampleTypes';
import type { Field } from './schema';

// Plain samples have no framing, and a field may really rest at zero or on its upper rail. So blank bytes count as a
// bad copy only where no instrument would have written them.

const MIN_BLANK_BYTES = 512;
/** Copies are written in multiples of this, and an instrument falls silent there only by chance. */
const COPY_BLOCK_BYTES = 4096;
/** A field was lively if its last samples took this many values. */
const LIVELY = { samples: 32, values: 8 };
const MAX_LOOKS = 32;

/** The end of a field's file, from its first blank sample on. */
interface BlankEnd {
  field: Field;
  offset: number;
  bytes: number;
  isErased: boolean;
}

/**
 * The RAW fields whose files a bad copy has left blank at the end, each with the offset where that starts. An encoded
 * file has the offset where decoding it fails.
 */
export async function findBlankTails(planner: Planner, results: Results, disk: Disk): Promise<Map<Field, number>> {
  const raws = planner.rawFields;
  const ends = raws.flatMap((field) => blankEndOf(field, planner, results) ?? []);
  const long = ends.filter(({ bytes }) => bytes >= MIN_BLANK_BYTES);
  const timeField = planner.channels.fieldOf(planner.time.chosen(planner, results)?.id ?? '');
  const livelyAmong = async (some: BlankEnd[]) => {
    const looked = some.filter(({ offset }) => offset > 0).slice(0, MAX_LOOKS);
    const lively = await mapConcurrently(
      looked,
      async (end) => end.field === timeField || wasLively(end, planner, disk),
    );
    return looked.filter((_, i) => lively[i]);
  };

  const areAllBlank = ends.length === raws.length && long.length > 0 && raws.length > 1;
  const stopped = areAllBlank ? await livelyAmong(long) : [];
  const isAllLost =
    areAllBlank &&
    (stopped.length > 1 ||
      stopped.some(({ field }) => field === timeField) ||
      ends.every(({ offset }) => offset === 0));
  const blank = isAllLost
    ? ends
    : [
        // No computation gives the NaN whose bits are all set.
        ...long.filter(({ field, isErased }) => isErased && SAMPLE_TYPES[field.entry.sampleType!].kind !== 'integer'),
        ...(await livelyAmong(long.filter(({ offset }) => offset % COPY_BLOCK_BYTES === 0))),
      ];
  const encoded = await mapConcurrently(
    raws.filter((field) => planner.streamEndOf(field, results)?.fault),
    async (field) => {
      const { offset } = planner.streamEndOf(field, results)!.fault!;
      const blankFrom = await blankTailOf(planner.recipe(field).files[0]!, disk).catch(() => undefined);
      return blankFrom === undefined ? [] : [{ field, offset }];
    },
  );
  return new Map([...blank, ...encoded.flat()].map(({ field, offset }) => [field, offset]));
}

function blankEndOf(field: Field, planner: Planner, results: Results): BlankEnd | undefined {
  const pieces = planner.seriesOf(field)?.pieces ?? [];
  const tails = pieces.flatMap((piece) => results.notes(piece)?.tail ?? []);
  if (pieces.length === 0 || tails.length < pieces.length) return undefined;
  const { sampleBytes } = planner.recipe(field);
  const contentTo = tails.findLast((tail) => tail.contentTo > 0)?.contentTo ?? 0;
  const offset = Math.ceil(contentTo / sampleBytes) * sampleBytes;
  const bytes = pieces.at(-1)!.to - offset;
  return bytes > 0 ? { field, offset, bytes, isErased: tails.at(-1)!.lastByte === 0xff } : undefined;
}

async function wasLively({ field, offset }: BlankEnd, planner: Planner, disk: Disk): Promise<boolean> {
  const { files, sampleBytes } = planner.recipe(field);
  const from = Math.max(0, offset - LIVELY.samples * sampleBytes);
  // A read that fails here proves nothing.
  const bytes = await disk.read(files[0]!, from, offset - from).catch(() => new Uint8Array(0));
  const values = new Set<string>();
  for (let at = 0; at < bytes.length; at += sampleBytes) values.add(bytes.subarray(at, at + sampleBytes).join());
  return values.size >= LIVELY.values;
}
