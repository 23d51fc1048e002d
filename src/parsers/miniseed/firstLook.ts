import type { Disk } from '../../io/disk';
import { type InputFile, isSummarised } from '../../io/inputFile';
import { isReadInOrder } from '../../io/zip/source';
import { mapConcurrently, spread } from '../../model/collections';
import { isHosted } from '../isHosted';
import type { Sink } from '../sink';
import { decode } from './decode';
import { HEADER_2_BYTES, MAX_RECORD_2_BYTES } from './layout';
import type { StreamNotes } from './notes';
import { appendStreams } from './pieces';
import { findHeader, isControlRecord, isMisdatedHeader } from './signature';

const SEARCHED_HEAD_BYTES = 64 * 1024;
const SEARCH_STEP_BYTES = 128;

/** A header at a multiple of 128 bytes, in the first 64 KiB or anywhere behind the control records of a SEED volume. */
export function recognise(head: Uint8Array, file: InputFile, disk: Disk): boolean | Promise<boolean> {
  const stop = Math.min(head.length, SEARCHED_HEAD_BYTES);
  if (findHeader(head, 0, stop, head.length, SEARCH_STEP_BYTES) < stop) return true;
  // Such a file may give no recording, but the user learns why.
  if (isMisdatedHeader(head, 0, head.length)) return true;
  if (head.length <= SEARCHED_HEAD_BYTES || !isControlRecord(head, 0, head.length)) return false;
  return disk.walk(file, SEARCHED_HEAD_BYTES, Infinity, async (window) => {
    while (await window.need(HEADER_2_BYTES)) {
      const { bytes, at, end, position } = window;
      const last = end - HEADER_2_BYTES + 1;
      if (findHeader(bytes, at, last, end, SEARCH_STEP_BYTES) < last) return true;
      window.seek(position + Math.ceil((last - at) / SEARCH_STEP_BYTES) * SEARCH_STEP_BYTES);
    }
    return false;
  });
}

/** Hosts limit the requests in a minute. */
const MAX_SPOTS = { local: 192, hosted: 8 };
const MAX_SPOTS_PER_FILE = 16;
const SPOT_BYTES = 8192;

const NOWHERE: Sink = {
  track: () => ({ record() {}, write() {} }),
  points: () => ({ point() {} }),
  mark() {},
};

/**
 * The channels at the start, the end and a few places between of some of the files. They stand in until the scan has
 * read those files, so they carry no faults.
 */
export async function sampleStreams(files: readonly InputFile[], disk: Disk): Promise<Map<InputFile, StreamNotes[]>> {
  const maxSpots = MAX_SPOTS[files.some(isHosted) ? 'hosted' : 'local'];
  const chosen = spread(files, files.every(({ ref }) => isSummarised(ref)) ? 2 : maxSpots / 2);
  const spotsEach = Math.min(MAX_SPOTS_PER_FILE, Math.floor(maxSpots / chosen.length));
  // A file that cannot be read is reported by the scan.
  const sampled = await mapConcurrently(chosen, (file) => sampleFile(file, spotsEach, disk).catch(() => []));
  return new Map(chosen.map((file, i) => [file, sampled[i]!]));
}

async function sampleFile(file: InputFile, mostSpots: number, disk: Disk): Promise<StreamNotes[]> {
  const size = await disk.size(file);
  const spots = Math.min(
    isReadInOrder(file.ref) || isSummarised(file.ref) ? 1 : mostSpots,
    Math.ceil(size / SPOT_BYTES),
  );
  const streams = new Map<string, StreamNotes>();
  const look = async (from: number, length: number) => {
    const range = { files: [file], from, to: from + length, params: { timingStepUs: 0 } };
    const found = (await decode(range, disk, NOWHERE)).streams;
    appendStreams(streams, found);
    return found.length > 0;
  };
  for (let spot = 0; spot < spots; spot++) {
    const startOf = (length: number) => Math.floor((Math.max(0, size - length) * spot) / Math.max(1, spots - 1));
    const wideBytes = MAX_RECORD_2_BYTES + SPOT_BYTES;
    if (!(await look(startOf(SPOT_BYTES), SPOT_BYTES))) await look(startOf(wideBytes), wideBytes);
  }
  return Array.from(streams.values(), (stream) => ({ ...stream, tallies: {} }));
}
