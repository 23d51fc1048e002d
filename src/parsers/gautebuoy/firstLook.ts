import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { mapConcurrently, spread } from '../../model/collections';
import type { Finding } from '../../model/finding';
import { type Span, unite } from '../../model/time';
import { causeOf } from '../../model/wording';
import { contentHash } from '../contentId';
import { isHosted } from '../isHosted';
import { BATCH_US, BATCHES_PER_ID, slotOf } from './batch';
import { type Position, positionOf } from './gps';
import { holdsBatches, type FileKind } from './names';
import { isPlausible } from './repair';
import { linesOf } from './textLines';
import { walkBatches } from './walk';
import { BATCH_BYTES } from './walkCard';

const FILES_AT_START = 8;
const FILES_ACROSS = 6;
/** A card ends in an empty file, and often in a damaged one before it. */
const FILES_AT_END = 3;
const LOOK_BYTES = 4 * BATCH_BYTES;

export interface NumberedFile {
  file: InputFile;
  id: number;
  kind: FileKind;
}

/** What a few small reads tell of a folder before the scan. */
export interface FirstLook {
  recordingId: string;
  /** A read that failed, and so may have given the recording another file's id. */
  unread: Finding[];
  /** Whether a plausible stamp was seen. */
  dated: boolean;
  position?: Position;
  span?: Span;
  /** When an ID should lie, if the buoy never stopped after the nearest stamp seen. */
  spanOf(id: number): Span | undefined;
}

/** The error of each file that could not be read. */
type Failures = Map<InputFile, unknown>;

interface Glimpse {
  file: InputFile;
  slot: number;
  stampUs: number;
  position?: Position;
  /** The same for a batch on the card and by radio. */
  fingerprint: string;
}

/** `numbered` is sorted by ID. */
export async function takeFirstLook(
  numbered: NumberedFile[],
  all: readonly InputFile[],
  disk: Disk,
): Promise<FirstLook> {
  const data = numbered.filter(({ kind }) => holdsBatches(kind));
  const failures: Failures = new Map();
  const glimpses = await glimpsesOf(data, disk, failures);
  const dated = glimpses.filter(({ stampUs }) => isPlausible(stampUs));
  const guides = dated.length > 0 ? dated : glimpses;
  const spanOf = (id: number) => {
    const guide = guides.findLast(({ slot }) => slot < slotOf(id + 1, 0)) ?? guides[0];
    if (!guide) return undefined;
    const start = guide.stampUs + (slotOf(id, 0) - guide.slot) * BATCH_US;
    return { start, end: start + BATCHES_PER_ID * BATCH_US };
  };
  const spans = glimpses.map(({ slot }) => spanOf(Math.floor(slot / BATCHES_PER_ID)));
  const fingerprint = glimpses[0]?.fingerprint ?? (await firstText(numbered[0]?.file ?? all[0]!, disk, failures));
  const named = data.findIndex(({ file }) => file === glimpses[0]?.file);
  const passedOver = named < 0 ? all : data.slice(0, named).map(({ file }) => file);
  const unread = passedOver.find((file) => failures.has(file));
  return {
    recordingId: `gautebuoy-${contentHash(fingerprint)}`,
    unread: unread ? [unreadFinding(unread, failures.get(unread))] : [],
    dated: dated.length > 0,
    position: glimpses.find(({ position }) => position)?.position,
    span: spans.reduce(unite, undefined),
    spanOf,
  };
}

function unreadFinding({ name, path }: InputFile, error: unknown): Finding {
  const message = `${name} could not be read: ${causeOf(error)}.`;
  return { kind: 'unreadable', severity: 'error', message, channels: [], count: 1, places: [{ file: path }] };
}

/** In the order of the files. The first gives the recording its id, so it is the same however few are read. */
async function glimpsesOf(data: readonly NumberedFile[], disk: Disk, failures: Failures): Promise<Glimpse[]> {
  const look = async (...chosen: NumberedFile[]) => {
    const sample = [...new Set(chosen)].sort((a, b) => data.indexOf(a) - data.indexOf(b));
    return (await mapConcurrently(sample, (file) => glimpse(file, disk, failures))).filter((one) => one !== undefined);
  };
  const [first] = data;
  const last = data.slice(1).slice(-FILES_AT_END);
  const early = first && isHosted(first.file) ? await look(first) : [];
  if (early.length > 0) return [...early, ...(await look(...last))];
  return look(...data.slice(0, FILES_AT_START), ...spread(data, FILES_ACROSS), ...last);
}

async function glimpse({ file, id }: NumberedFile, disk: Disk, failures: Failures): Promise<Glimpse | undefined> {
  let first: Glimpse | undefined;
  await walkBatches(file, 0, LOOK_BYTES, disk, {
    batch(batch) {
      const { number, stampUs, status, checksum } = batch;
      const position = positionOf(batch);
      const fingerprint = [id, number, stampUs, status, checksum, position?.latitude, position?.longitude].join();
      first ??= { file, slot: slotOf(id, number), stampUs, position, fingerprint };
    },
  }).catch((error: unknown) => failures.set(file, error));
  return first;
}

/** The only identity that a folder without batches has. */
async function firstText(file: InputFile, disk: Disk, failures: Failures): Promise<string> {
  const head = await disk.read(file, 0, LOOK_BYTES).catch((error: unknown) => {
    failures.set(file, error);
    return new Uint8Array(0);
  });
  return [file.name.toLowerCase(), ...Array.from(linesOf(head), ({ fields }) => fields.join())].join('\n');
}
