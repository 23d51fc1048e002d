import type { Disk } from '../../io/disk';
import { blankTailOf } from '../blankTail';
import type { DecodeRange } from '../format';
import type { Sink, TrackWriter } from '../sink';
import { type Batch, BATCH_SAMPLES, RATE_HZ } from './batch';
import { BatchTableBuilder } from './batchTable';
import { BATCH_RATE_HZ, CHANNEL } from './channels';
import { type Position, positionOf } from './gps';
import { readIdList, readIndex } from './indexFiles';
import { parseName } from './names';
import type { Damage, Notes, Params, Survey } from './notes';
import { isPlausible } from './repair';
import { MAX_LINE_BYTES } from './textLines';
import { walkBatches } from './walk';

const MAX_PLACES_PER_FILE = 40;

export async function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { files, from, to, params } = range;
  if (params.kind === 'index') return { index: await readIndex(files[0]!, disk) };
  if (params.kind === 'idList') return { idList: await readIdList(files[0]!, disk) };
  const write = batchWriter(sink);
  if (params.kind === 'survey') return { survey: await survey(range, params.datedOnly, disk, write) };
  await walkBatches(files[0]!, from, to, disk, {
    batch: (batch) => write(batch, positionOf(batch), params.repairs.get(batch.offset) ?? 0),
  });
  return {};
}

type WriteBatch = (batch: Batch, position: Position | undefined, repairUs: number) => void;

function batchWriter(sink: Sink): WriteBatch {
  const hydrophone = sink.track(CHANNEL.hydrophone);
  const status = sink.track(CHANNEL.status);
  const latitude = sink.track(CHANNEL.latitude);
  const longitude = sink.track(CHANNEL.longitude);
  const cell = new Float64Array(1);
  const writeOne = (track: TrackWriter, value: number, stampUs: number, repairUs: number) => {
    cell[0] = value;
    track.record(stampUs, BATCH_RATE_HZ, 0, repairUs);
    track.write(cell, 0, 1);
  };
  return (batch, position, repairUs) => {
    sink.mark(batch.offset);
    hydrophone.record(batch.stampUs, RATE_HZ, 0, repairUs);
    hydrophone.write(batch.values, 0, batch.samples);
    writeOne(status, batch.status, batch.stampUs, repairUs);
    if (!position) return;
    writeOne(latitude, position.latitude, batch.stampUs, repairUs);
    writeOne(longitude, position.longitude, batch.stampUs, repairUs);
  };
}

async function survey(range: DecodeRange<Params>, datedOnly: boolean, disk: Disk, write: WriteBatch): Promise<Survey> {
  const file = range.files[0]!;
  const table = new BatchTableBuilder();
  const found: Omit<Survey, 'size' | 'batches'> = { heldBack: 0 };
  const size = await disk.size(file);
  let endsShort = false;
  let skippedTailAt: number | undefined;
  await walkBatches(file, range.from, range.to, disk, {
    batch(batch) {
      endsShort = batch.samples < BATCH_SAMPLES;
      const position = positionOf(batch);
      table.add(batch, position);
      if (datedOnly && !isPlausible(batch.stampUs)) found.heldBack += 1;
      else write(batch, position, 0);
    },
    skipped(offset, length) {
      if (offset + length === size) skippedTailAt = offset;
      else found.skipped = withPlace(found.skipped, offset, length);
    },
    cut: (offset) => (found.cut = withPlace(found.cut, offset)),
  });
  // Zeros at the end of a DAT may be samples, but never in a text.
  const mayBeBlank = skippedTailAt !== undefined || (endsShort && parseName(file.name)?.kind === 'dtt');
  const blankFrom = mayBeBlank ? await blankTailOf(file, disk) : undefined;
  if (blankFrom !== undefined) found.blankFrom = Math.max(blankFrom, skippedTailAt ?? 0);
  // What is left of the line or reference in which the blank bytes begin is no damage of its own.
  if (skippedTailAt !== undefined && (blankFrom === undefined || blankFrom - skippedTailAt > MAX_LINE_BYTES))
    found.skipped = withPlace(found.skipped, skippedTailAt, (blankFrom ?? size) - skippedTailAt);
  return { ...found, size, batches: table.finish() };
}

function withPlace(earlier: Damage | undefined, offset: number, length?: number): Damage {
  const damage = earlier ?? { bytes: 0, places: [] };
  damage.bytes += length ?? 0;
  if (damage.places.length < MAX_PLACES_PER_FILE) damage.places.push({ offset, length });
  return damage;
}
