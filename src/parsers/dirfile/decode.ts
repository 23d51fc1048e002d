import type { ByteWindow } from '../../io/byteWindow';
import type { Disk } from '../../io/disk';
import type { DecodeRange } from '../format';
import type { Sink, TrackWriter } from '../sink';
import { decodeRaw, extendTail, isPlain } from './decodeRaw';
import { partOf } from './evaluate/arithmetic';
import { type Block, doublesOf } from './evaluate/block';
import { Evaluator, type ReadStore } from './evaluate/evaluator';
import { StoreReader } from './evaluate/storeReader';
import { type Notes, type Params, trackOf } from './pieces';
import { PARTS } from './syntax/names';
import { TimeWatcher } from './timeNotes';

const SAMPLES_PER_MARK = 1024;
const ONE_NAN = Float64Array.of(NaN);

/** Chunks of streams and links of chains take turns, so that each finds what the one before it left. */
let lastTurn: Promise<unknown> = Promise.resolve();

export function decode(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const { streamed, tellsTime, chainKeys } = range.params;
  const { operation } = range.params.expression;
  if (!streamed && operation.kind === 'raw')
    return disk.walk(range.files[0]!, range.from, range.to, (window) => {
      window.readsPastEnd = false;
      return isPlain(operation.store) && !tellsTime
        ? decodeRaw(range, operation.store, window, sink)
        : decodeInPlace(range, window, sink);
    });
  const takesTurns = chainKeys !== undefined || (streamed && (range.resume !== undefined || range.to !== Infinity));
  if (!takesTurns) return decodeStores(range, disk, sink);
  const turn = lastTurn.then(() => decodeStores(range, disk, sink));
  lastTurn = turn.catch(() => undefined);
  return turn;
}

async function decodeInPlace(range: DecodeRange<Params>, window: ByteWindow, sink: Sink): Promise<Notes> {
  const tail = { contentTo: 0, lastByte: 0 };
  const read: ReadStore = async (_, position, length) => {
    window.seek(position);
    await window.need(length);
    const bytes = window.bytes.subarray(window.at, Math.min(window.end, window.at + length));
    extendTail(tail, bytes, position);
    return bytes;
  };
  return { ...(await writeSamples(range, read, sink)), tail };
}

async function decodeStores(range: DecodeRange<Params>, disk: Disk, sink: Sink): Promise<Notes> {
  const stores = new StoreReader(range.files, range.params, disk);
  const notes = await writeSamples(range, (store, position, length) => stores.read(store, position, length), sink);
  stores.release();
  return range.params.streamed ? { ...notes, stream: stores.ended, checkpoints: stores.checkpoints } : notes;
}

async function writeSamples(range: DecodeRange<Params>, readStore: ReadStore, sink: Sink): Promise<Notes> {
  const { code, expression, first, sampleBytes, tellsTime, unitsPerSecond } = range.params;
  const [from, to] = [first + Math.ceil(range.from / sampleBytes), first + Math.ceil(range.to / sampleBytes)];
  const evaluator = new Evaluator(range.params, readStore);
  const parts = expression.complex ? PARTS : [undefined];
  const tracks = parts.map((part) => sink.track(trackOf(code, part)));
  for (const track of tracks) track.record(0, expression.rate, from);
  const before =
    tellsTime && from > first && from < to ? doublesOf(await evaluator.block(from - 1, from))[0] : undefined;
  const watcher = tellsTime ? new TimeWatcher(before, unitsPerSecond) : undefined;

  let sample = from;
  while (sample < to) {
    const block = await evaluator.block(sample, to);
    const { length } = block.re;
    if (length === 0) break;
    watcher?.add(doublesOf(block), sample);
    const blocks = parts.map((part) => (part ? partOf(block, part) : block));
    for (let at = 0; at < length; at += SAMPLES_PER_MARK) {
      sink.mark((sample + at - first) * sampleBytes);
      for (let i = 0; i < tracks.length; i++)
        write(tracks[i]!, blocks[i]!, at, Math.min(length, at + SAMPLES_PER_MARK));
    }
    sample += length;
  }
  return { end: sample, time: watcher?.finish() };
}

function write(track: TrackWriter, { re, invalid }: Block, from: number, to: number): void {
  for (let at = from; invalid && at < to; at++) {
    if (!invalid[at]) continue;
    track.write(re, from, at);
    track.write(ONE_NAN, 0, 1);
    from = at + 1;
  }
  track.write(re, from, to);
}
