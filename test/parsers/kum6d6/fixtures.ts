import { FrameWriter, makeHeader } from '../../../src/parsers/kum6d6/writer';
import { scanOne } from '../../support/engine';

export const S = 1_000_000;
export const START = makeHeader().timeUs;
export const OLD_START = START - 400 * 86_400 * S;

/** Tells its frame and channel, and is never 0. */
export const sampleAt = (frame, channel) => 2 * (frame + 1) * (channel % 2 ? -1 : 1) + 200_000 * channel;
export const range = (from, to) => Array.from({ length: to - from }, (_, i) => from + i);
export const valuesOf = (frames, channel = 0) => frames.map((frame) => sampleAt(frame, channel));

/** 50 Hz and four channels, so that a second is 816 bytes with its timestamp. */
export const writerOf = (changes = {}) => new FrameWriter(makeHeader({ rateHz: 50, ...changes }));

/** A timestamp and a second of samples for each of `stamps`, in seconds. */
export function seconds(writer, stamps) {
  for (const stamp of stamps) writer.timestamp(Math.round(stamp * S)).samples(writer.first.rateHz, sampleAt);
  return writer;
}

export const closed = (writer, changes) => writer.file(writer.finish(writer.first.timeUs + 100 * S, changes));
export const joined = (...parts) => new Uint8Array(Buffer.concat(parts));
export const filesOf = (bytes) => [{ path: 'card/obs.6d6', bytes }];

/** Frames that an earlier deployment left on the card. */
export function oldFrames(count = 6) {
  const writer = writerOf({ timeUs: OLD_START }).recordingId();
  return seconds(writer, range(4, 4 + count)).take();
}

/** `own` gives rows on the logger's clock, in microseconds from the start. */
export async function read(bytes, options) {
  const scanned = await scanOne(filesOf(bytes), options);
  const own = async (id = 'H') => {
    const { times, values } = await scanned.rows(id, { clock: 'instrument' });
    return { times: times.map((time) => time - START), values };
  };
  const finding = (kind) => scanned.recording.findings.find((one) => one.kind === kind);
  return { ...scanned, own, finding };
}
