import { SECOND_US } from '../../src/model/time';
import { joinBytes, viewOf } from '../../src/io/bytes';
import { recordCrc } from '../../src/parsers/miniseed/crc';
import { CRC_AT } from '../../src/parsers/miniseed/layout';
import { writeTime } from '../../src/parsers/miniseed/recordWriter';
import { type Series, writeRecords } from '../../test/support/writers/miniseed';
import { type Card, madeFile, type Order } from './card';
import { Signal } from './signal';

const START_US = Date.UTC(2025, 0, 1) * 1000;
const RATE_HZ = 100;
const DAY_S = 86_400;
const TIME_AT = { 2: 20, 3: 8 };
/** A borehole with four sensors. */
const CODES = ['00', '10', '20', '30'].flatMap((location) =>
  ['HHZ', 'HHN', 'HHE'].map((channel) => ({ network: 'XX', station: 'DEEP', location, channel })),
);

export interface Layout extends Pick<Series, 'version' | 'encoding' | 'recordBytes'> {
  /** The length of a block of signal, and of a file. */
  blockS?: number;
  fileS?: number;
  /** Time left out behind each block. */
  gapS?: number;
}

/** A block's records, and each one's place and whole seconds since the block's start. */
function encode(signal: Signal, block: number, channel: number, layout: Layout) {
  const startsUs: number[] = [];
  const stamp = (startUs: number) => (startsUs.push(startUs), {});
  const values = signal.counts(block, channel);
  const written = [...writeRecords({ ...layout, codes: CODES[channel]!, rateHz: RATE_HZ, startUs: 0, values, stamp })];
  let at = 0;
  const records = written.map(({ length }, i) => {
    at += length;
    return { at: at - length, length, sinceUs: Math.floor(startsUs[i]! / SECOND_US) * SECOND_US };
  });
  return { bytes: joinBytes(written), records };
}

/** Twelve channels, each in day files. */
export function miniseedCard(order: Order, layout: Layout): Card {
  const { version = 2, blockS = 900, fileS = DAY_S, gapS = 0 } = layout;
  const signal = new Signal(order, blockS * RATE_HZ);
  const encoders = CODES.map((_, channel) => signal.reuse((block) => encode(signal, block, channel, layout)));
  signal.fit((block) => CODES.length * encoders[0]!(block).bytes.length);
  const files = CODES.flatMap((codes, channel) => {
    const encoded = encoders[channel]!;
    const stamped = (block: number) => {
      const { bytes, records } = encoded(block);
      const view = viewOf(bytes);
      for (const { at, length, sinceUs } of records) {
        writeTime(view, at + TIME_AT[version], START_US + block * (blockS + gapS) * SECOND_US + sinceUs, version === 3);
        if (version === 3) view.setUint32(at + CRC_AT, recordCrc(view, at, length), true);
      }
      return bytes;
    };
    const sizes = signal.eachBlock((block) => encoded(block).bytes.length);
    const each = fileS / blockS;
    return Array.from({ length: Math.ceil(signal.blocks / each) }, (_, i) => {
      const path = `${codes.location}.${codes.channel}/${Object.values(codes).join('.')}.${String(i + 1).padStart(5, '0')}`;
      return madeFile(path, sizes.slice(i * each, (i + 1) * each), (index) => stamped(i * each + index));
    });
  });
  return { files, channels: CODES.length, samples: signal.samples };
}
