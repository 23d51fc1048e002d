import { SECOND_US } from '../../src/model/time';
import { COMPRESSED } from '../../src/parsers/bds/dataBody';
import { AT, HEADER_BYTES } from '../../src/parsers/bds/header';
import { BdsWriter, infoItems, type PacketHead } from '../../test/support/writers/bds';
import { viewOf } from '../../src/io/bytes';
import { type Card, madeFile, type Order } from './card';
import { Signal } from './signal';

const START_US = Date.UTC(2024, 2, 14) * 1000;
const RATE_HZ = 100;
const STATIONS = 12;
const PACKET_S = 10;
const PACKET_SAMPLES = PACKET_S * RATE_HZ;
/** Packets a station in one block of signal. Each ends with the file's block filled up. */
const PACKETS = 40;

function headOf(sequence: number): PacketHead {
  const startUs = START_US + sequence * PACKET_S * SECOND_US;
  return { sequence, startUs, endUs: startUs + PACKET_S * SECOND_US };
}

/** A block's packets, and for each of its times where the stations' packets start. */
function encode(signal: Signal, block: number, compressed: boolean) {
  const writer = new BdsWriter({ wholePackets: true });
  const stations = Array.from({ length: STATIONS }, (_, station) => signal.counts(block, station));
  const starts = Array.from({ length: PACKETS }, (_, turn) =>
    stations.map((counts, station) => {
      const series = [counts.subarray(turn * PACKET_SAMPLES, (turn + 1) * PACKET_SAMPLES)];
      const about = {
        streamlet: station + 1,
        channelNum: station + 1,
        packFormat: compressed ? COMPRESSED : undefined,
      };
      return writer.data({ ...headOf(turn), ...about, format: 'Int32', series }).from;
    }),
  );
  writer.fillBlock();
  return { bytes: writer.take(), starts };
}

/** Gives packets another number and time. Their checksum is a sum of words, so it moves by as much as those do. */
function restamp(view: DataView, starts: readonly number[], sequence: number): void {
  const writer = new BdsWriter({ blocks: undefined });
  writer.packet(0, headOf(sequence), new Uint8Array(0));
  const header = viewOf(writer.take());
  for (const start of starts) {
    let checksum = view.getUint32(start + AT.checksum, true);
    for (let at = AT.sequence; at < HEADER_BYTES; at += 4) {
      if (at === AT.checksum) continue;
      checksum += header.getUint32(at, true) - view.getUint32(start + at, true);
      view.setUint32(start + at, header.getUint32(at, true), true);
    }
    view.setUint32(start + AT.checksum, checksum, true);
  }
}

function writeInfo(): Uint8Array {
  const channels = Array.from({ length: STATIONS }, (_, i) => {
    const about = { network: 'XX', channel: 'HHZ', sampleRate: RATE_HZ, sampleFormat: 'Int32' };
    return { ...about, station: `TD${String(i + 1).padStart(2, '0')}`, streamlet: i + 1 };
  });
  const writer = new BdsWriter();
  writer.info(infoItems(START_US, channels, { 'bds.format': 'BDS-CM', array: 'TDA' }), { startUs: START_US });
  writer.fillBlock();
  return writer.take();
}

/** An array of twelve stations in one file, with a checksum on every packet. */
export function bdsCard(order: Order, { compressed = false } = {}): Card {
  const signal = new Signal(order, PACKETS * PACKET_SAMPLES);
  const encoded = signal.reuse((block) => encode(signal, block, compressed));
  const sizeOf = (block: number) => encoded(block).bytes.length;
  const sizes = signal.fit(sizeOf).eachBlock(sizeOf);
  const stamped = (block: number) => {
    const { bytes, starts } = encoded(block);
    for (const [turn, own] of starts.entries()) restamp(viewOf(bytes), own, block * PACKETS + turn);
    return bytes;
  };
  const [head, tail] = [writeInfo(), new BdsWriter().close()];
  const file = madeFile('TDA.bds', [head.length, ...sizes, tail.length], (index) =>
    index === 0 ? head : index > signal.blocks ? tail : stamped(index - 1),
  );
  return { files: [file], channels: STATIONS, samples: signal.samples };
}
