import fc from 'fast-check';
import { CHECKSUMS } from '../../../src/parsers/bds/checksum';
import { BdsWriter, infoItems } from '../../support/writers/bds';
import { seededRandom } from '../../../src/signal/synthetic';
import { rowsOf, scanFiles } from '../../support/engine';

export const SECOND = 1e6;
export const START = Date.UTC(2021, 6, 15, 12) * 1000;
export const Z = 'XX.ST1..BHZ';
const SMALL_BLOCKS = { magic: 0xfeedc0de, bytes: 512 };

export const channel = (more = {}) => ({
  network: 'XX',
  station: 'ST1',
  channel: 'BHZ',
  sampleRate: 20,
  sampleFormat: 'Int32',
  streamlet: 1,
  ...more,
});

/** The samples of second `second`, unlike those of any other. */
export const ramp = (second) => Array.from({ length: 20 }, (_, i) => 1000 + second * 20 + i);
export const ramps = (...seconds) => seconds.flatMap(ramp);
export const upTo = (count) => Array.from({ length: count }, (_, i) => i);
export const filesOf = (...all) => all.map((bytes, i) => ({ path: `card/${'abcdef'[i]}.bds`, bytes }));

/** A writer that has written its Info packet. `second` adds a packet of 20 samples, and gives its place in the file. */
export function begin(dialect = {}, { channels = [channel()], startUs = START, items = {} } = {}) {
  const writer = new BdsWriter({ blocks: SMALL_BLOCKS, ...dialect });
  const info = () => writer.info(infoItems(startUs, channels, items), { startUs });
  const second = (at, more = {}) =>
    writer.data({
      streamlet: 1,
      format: 'Int32',
      series: [ramp(at)],
      startUs: startUs + at * SECOND,
      endUs: startUs + (at + 1) * SECOND,
      ...more,
    });
  return { writer, info, second, opening: info(), seconds: (list) => list.map((at) => second(at)) };
}

export const findingOf = ({ recording }, kind) => recording.findings.find((finding) => finding.kind === kind);

const code = fc.oneof(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 2 ** 32 - 1 }), fc.constant(0x10000));
const blockBytes = fc.oneof(fc.integer({ min: 256, max: 1500 }), fc.constantFrom(256, 4096, 65_536, 100_001));

export const dialects = fc.record(
  {
    blocks: fc.option(fc.record({ magic: fc.oneof(code, fc.constant(0)), bytes: blockBytes }), {
      nil: undefined,
      freq: 4,
    }),
    lengthHasHeader: fc.boolean(),
    nul: fc.constantFrom('counted', 'uncounted', 'none'),
    paddedStrings: fc.boolean(),
    dataPadding: fc.constantFrom(0, 2),
    alignment: fc.constantFrom('none', 'inside the length', 'between packets'),
    wholePackets: fc.boolean(),
    types: fc.uniqueArray(code, { minLength: 3, maxLength: 3 }).map(([info, extra, data]) => ({ info, extra, data })),
    sampleCodes: fc.record({ Int16: fc.nat(255), Int32: fc.nat(255), Float32: fc.nat(255) }),
    dayBase: fc.constantFrom(0, 1),
    checksum: fc.constantFrom(undefined, ...CHECKSUMS),
    byteCounts: fc.boolean(),
  },
  { noNullPrototype: true },
);

/** Two streamlets in any packing, with logs, extras, appends and backfill. `expected` holds each channel's rows. */
export function randomFile(dialect, seed) {
  const random = seededRandom(seed);
  const below = (count) => Math.floor(random() * count);
  const startUs = (Date.UTC(1960 + below(80), below(12), 1 + below(28)) + below(86_400_000)) * 1000 + below(1000);
  const streamlets = [1, 256].map((streamlet) => {
    const format = ['Int16', 'Int32', 'Float32'][below(3)];
    const sampleRate = [0.1, 20, 125][below(3)];
    const names = upTo(1 + below(3)).map((i) => `S${streamlet}_${i}`);
    const packFormat = format !== 'Float32' && random() < 0.5 ? 3 : undefined;
    return { streamlet, format, sampleRate, names, packFormat };
  });
  const channels = streamlets.flatMap(({ names, format, sampleRate, streamlet }) =>
    names.map((name) => channel({ channel: name, sampleFormat: format, sampleRate, streamlet })),
  );

  const expected = new Map(channels.map((one) => [`XX.ST1..${one.channel}`, { times: [], values: [] }]));
  const packets = streamlets.flatMap(({ names, sampleRate, ...packing }) => {
    let timeUs = startUs;
    return upTo(10).map(() => {
      const count = 1 + below(70);
      const size = 2 ** (1 + below(packing.format === 'Int16' ? 14 : 31));
      const value = () => (packing.format === 'Float32' ? Math.fround : (x) => x | 0)((random() * 2 - 1) * size);
      const series = names.map(() => upTo(count).map(value));
      for (const [i, name] of names.entries()) {
        const rows = expected.get(`XX.ST1..${name}`);
        rows.values.push(...series[i]);
        rows.times.push(...upTo(count).map((k) => timeUs + k * (SECOND / sampleRate)));
      }
      const items = random() < 0.2 ? { level: 'x'.repeat(below(9)) } : {};
      const stamps = { startUs: timeUs, endUs: (timeUs += count * (SECOND / sampleRate)) };
      return { ...packing, ...stamps, series, items, turn: random() };
    });
  });

  const { writer, info } = begin(dialect, { channels, startUs });
  for (const packet of packets.sort((a, b) => a.turn - b.turn)) {
    writer.data(packet);
    const event = below(16);
    if (event === 0) writer.log('x'.repeat(below(600)), { streamlet: 9, startUs });
    if (event === 1) writer.extra({ 'errors[0]': 'x'.repeat(below(9)) });
    if (event === 2) {
      writer.endMark();
      if (random() < 0.5 && dialect.blocks?.bytes < 5000) writer.fillBlock();
      info();
    }
  }
  if (random() < 0.5) writer.endMark();
  return { bytes: writer.take(), expected };
}

/** All that a user could tell two readings apart by. */
export async function outcome(files, options) {
  const engine = await scanFiles(files, options);
  const all = [];
  for (const recording of engine.recordings()) {
    const rows = [];
    for (const { id } of recording.channels) {
      const { times, values } = await rowsOf(engine, recording, id);
      rows.push({ id, times: times.map(Math.round).join(), values: values.join() });
    }
    all.push({ rows, findings: recording.findings, events: recording.events });
  }
  return all;
}
