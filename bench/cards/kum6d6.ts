import { SECOND_US } from '../../src/model/time';
import { viewOf } from '../../src/io/bytes';
import { BLOCK_BYTES } from '../../src/parsers/kum6d6/header';
import { FrameWriter, makeHeader } from '../../src/parsers/kum6d6/writer';
import { type Card, madeFile, type Order } from './card';
import { Signal } from './signal';

const RATE_HZ = 250;
const CHANNELS = 4;
/** With its timestamps and housekeeping, a block of this length fills whole sectors. */
const BLOCK_S = 106;
const HOUSEKEEPING_EVERY_S = 20;
const SECONDS_AT = 4;

/** One file, stamped every second. With `gaps`, every other second is missing. */
export function kum6d6Card(order: Order, { gaps = false } = {}): Card {
  const first = makeHeader({ rateHz: RATE_HZ });
  const signal = new Signal(order, BLOCK_S * RATE_HZ).fit(() => BLOCK_S * RATE_HZ * CHANNELS * 4);
  const stretch = gaps ? 2 : 1;
  const encoded = signal.reuse((block) => {
    const counts = first.names.map((_, channel) => signal.counts(block, channel));
    const writer = new FrameWriter(first);
    const start = writer.offset;
    const stamps = Array.from({ length: BLOCK_S }, (_, second) => {
      const at = writer.offset - start;
      writer.timestamp(0);
      if (second % HOUSEKEEPING_EVERY_S === 0) writer.housekeeping(14.6, 18, 2.3).recordingId();
      writer.samples(RATE_HZ, (frame, channel) => counts[channel]![frame]!);
      return at;
    });
    return { bytes: writer.take(), stamps };
  });
  const stamped = (block: number) => {
    const { bytes, stamps } = encoded(block);
    const view = viewOf(bytes);
    for (const [second, at] of stamps.entries()) view.setUint32(at + SECONDS_AT, stretch * (block * BLOCK_S + second));
    return bytes;
  };

  const sizes = signal.eachBlock((block) => encoded(block).bytes.length);
  const ending = new FrameWriter(first);
  const second = ending.finish(first.timeUs + stretch * signal.blocks * BLOCK_S * SECOND_US, {
    written: signal.samples,
  });
  second.address += (signal.blocks * sizes[0]!) / BLOCK_BYTES;
  const [head, tail] = [new FrameWriter(first).file(second), ending.take()];
  const file = madeFile('OBS07.6d6', [head.length, ...sizes, tail.length], (index) =>
    index === 0 ? head : index > signal.blocks ? tail : stamped(index - 1),
  );
  return { files: [file], channels: CHANNELS, samples: signal.samples };
}
