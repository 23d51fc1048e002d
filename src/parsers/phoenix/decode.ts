import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { InputFile } from '../../io/inputFile';
import { blankTailOf } from '../blankTail';
import { viewOf } from '../../io/bytes';
import type { DecodeRange } from '../format';
import type { Sink } from '../sink';
import { headerAfterCut } from './cut';
import { DecimatedDecoder, segmentAt } from './decodeDecimated';
import { NativeDecoder } from './decodeNative';
import { railsOf, trackOf } from './gain';
import { type Header, HEADER_BYTES, parseHeader, SEGMENT_HEADER_BYTES } from './header';
import type { Fault, Hints, Notes, Params } from './notes';
import { decodeStats } from './stats';

export async function readHeader(file: InputFile, disk: Disk, hints?: Hints): Promise<Header | undefined> {
  return headerOf(await disk.read(file, 0, HEADER_BYTES), file, hints);
}

function headerOf(bytes: Uint8Array, { name }: InputFile, hints?: Hints): Header | undefined {
  const header = parseHeader(bytes);
  return header && headerAfterCut(header, name, hints?.numberIsRight);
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
    if (params.kind === 'stats') return decodeStats(window, to, params.recording, notes);
    const header = from === 0 ? headerOf(await takeHead(window), file, params) : await readHeader(file, disk, params);
    if (!header) return;
    notes.header = header;
    const track = sink.track(trackOf(header), railsOf(header));
    if (header.layout === 'native')
      return new NativeDecoder(header, notes, sink, track, resume ?? params.after).decode(window, to);

    const decoder = new DecimatedDecoder(header, notes, sink, track, params);
    if (header.layout === 'continuous') return decoder.decodeContinuous(window, to);
    const open = resume ? segmentAt(viewOf(await disk.read(file, resume, SEGMENT_HEADER_BYTES)), 0, resume) : undefined;
    return decoder.decodeSegments(window, to, open);
  });
  const isUnusable = params.kind === 'stats' ? notes.isUnknownLayout : !notes.header;
  if (from === 0 && to === Infinity && (isUnusable || notes.faults.some((fault) => reachesEnd(fault, notes))))
    notes.blankFrom = await blankTailOf(file, disk);
  return notes;
}

async function takeHead(window: ByteWindow): Promise<Uint8Array> {
  await window.need(HEADER_BYTES);
  return window.bytes.subarray(window.at, (window.at += Math.min(HEADER_BYTES, window.available)));
}

/** Whether skipped bytes run to the end of the file, or to what is left of its last frame or entry. */
function reachesEnd({ kind, offset, length }: Fault, { size }: Notes): boolean {
  return (kind === 'erased' || kind.startsWith('bad-')) && size - offset - length < HEADER_BYTES;
}
