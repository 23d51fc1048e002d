import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { viewOf } from '../fields';
import type { DecodeRange } from '../format';
import type { Sink } from '../sink';
import { DecimatedDecoder, segmentAt } from './decodeDecimated';
import { NativeDecoder } from './decodeNative';
import { railsOf, trackOf } from './gain';
import { type Header, HEADER_BYTES, parseHeader, SEGMENT_HEADER_BYTES } from './header';
import type { Notes, Params } from './notes';

export async function readHeader(file: InputFile, disk: Disk): Promise<Header | undefined> {
  return parseHeader(await disk.read(file, 0, HEADER_BYTES));
}

export async function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { files, from, to, params, resume } = range;
  const notes: Notes = { size: 0, samples: 0, faults: [] };
  if (params.kind === 'readings') {
    for (const { key, holdUs, points } of params.tracks) {
      const writer = sink.points(key, holdUs);
      for (let i = 0; i < points.length; i += 2) writer.point(points[i]!, points[i + 1]!);
    }
    return notes;
  }

  const file = files[0]!;
  await disk.walk(file, from, to, async (window) => {
    notes.size = window.size;
    if (params.kind === 'stats') return decodeStats(window, to, notes);
    const header = from === 0 ? await takeHeader(window) : await readHeader(file, disk);
    if (!header) return;
    notes.header = header;
    const track = sink.track(trackOf(header), railsOf(header));
    if (header.layout === 'native')
      return new NativeDecoder(header, notes, sink, track, resume ?? params.after).decode(window, to);

    const decoder = new DecimatedDecoder(header, notes, sink, track);
    if (header.layout === 'continuous') return decoder.decodeContinuous(window, to);
    const open = resume ? segmentAt(viewOf(await disk.read(file, resume, SEGMENT_HEADER_BYTES)), 0, resume) : undefined;
    return decoder.decodeSegments(window, to, params.after, open);
  });
  return notes;
}

async function takeHeader(window: ByteWindow): Promise<Header | undefined> {
  if (!(await window.need(HEADER_BYTES))) return undefined;
  window.at += HEADER_BYTES;
  return parseHeader(window.bytes.subarray(window.at - HEADER_BYTES, window.at));
}

/** `stats` is one native header for each channel and minute. */
async function decodeStats(window: ByteWindow, to: number, notes: Notes): Promise<void> {
  notes.minutes = [];
  while (window.position < to && (await window.need(HEADER_BYTES))) {
    const offset = window.position;
    const header = await takeHeader(window);
    const previous = notes.faults.at(-1);
    if (header) notes.minutes.push(header);
    else if (previous && previous.offset + previous.length === offset) previous.length += HEADER_BYTES;
    else notes.faults.push({ kind: 'bad-header', offset, length: HEADER_BYTES });
  }
}
