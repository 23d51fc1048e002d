import { SECOND_US } from '../../src/model/time';
import { COMPRESSED } from '../../src/parsers/bds/dataBody';
import { BdsWriter, infoItems, type PacketHead } from '../../src/parsers/bds/writer';
import { type Card, madeFile, type Order } from './card';
import { type Signal, signalFor } from './signal';

const START_US = Date.UTC(2024, 2, 14) * 1000;
const RATE_HZ = 100;
const STATIONS = 12;
const PACKET_S = 10;
const PACKET_SAMPLES = PACKET_S * RATE_HZ;
/** Packets a station in one block of signal. The file's blocks are filled up behind each, which wastes about 2 %. */
const PACKETS = 40;

/** Keeps the bodies of packets, so that they can be sent again under other times. */
class BodyWriter extends BdsWriter {
  readonly bodies: Uint8Array[] = [];

  override packet(_type: number, _head: PacketHead, body: Uint8Array) {
    this.bodies.push(body);
    return { from: 0, to: 0 };
  }
}

function bodiesOf(signal: Signal, block: number, compressed: boolean): Uint8Array[] {
  const writer = new BodyWriter();
  const stations = Array.from({ length: STATIONS }, (_, station) => signal.counts(block, station));
  for (let from = 0; from < signal.blockSamples; from += PACKET_SAMPLES)
    for (const [station, counts] of stations.entries())
      writer.data({
        channelNum: station + 1,
        format: 'Int32',
        packFormat: compressed ? COMPRESSED : undefined,
        series: [counts.subarray(from, from + PACKET_SAMPLES)],
      });
  return writer.bodies;
}

function writeBlock(block: number, bodies: readonly Uint8Array[]): Uint8Array {
  const writer = new BdsWriter();
  for (const [i, body] of bodies.entries()) {
    const sequence = block * PACKETS + Math.floor(i / STATIONS);
    const startUs = START_US + sequence * PACKET_S * SECOND_US;
    const head = { streamlet: 1 + (i % STATIONS), sequence, startUs, endUs: startUs + PACKET_S * SECOND_US };
    writer.packet(writer.dialect.types.data, head, body);
  }
  writer.fillBlock();
  return writer.take();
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

function encoder(signal: Signal, compressed: boolean) {
  const bodies = signal.reuse((block) => bodiesOf(signal, block, compressed));
  const size = signal.reuse((block) => writeBlock(block, bodies(block)).length);
  return { bodies, sizes: signal.eachBlock(size) };
}

/** An array of twelve stations in one file, with a checksum on every packet. */
export function bdsCard(order: Order, { compressed = false } = {}): Card {
  const signal = signalFor(order, PACKETS * PACKET_SAMPLES, (trial) => encoder(trial, compressed).sizes);
  const { bodies, sizes } = encoder(signal, compressed);
  const [head, tail] = [writeInfo(), new BdsWriter().close()];
  let last = { index: 0, bytes: head };
  const file = madeFile('TDA.bds', [head.length, ...sizes, tail.length], (index) => {
    if (index === 0 || index > signal.blocks) return index === 0 ? head : tail;
    if (index !== last.index) last = { index, bytes: writeBlock(index - 1, bodies(index - 1)) };
    return last.bytes;
  });
  return { files: [file], channels: STATIONS, samples: signal.samples };
}
