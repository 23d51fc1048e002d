import { CHECKSUMS } from '../../src/parsers/bds/checksum';
import { joinBytes, viewOf } from '../../src/io/bytes';
import { recordCrc } from '../../src/parsers/miniseed/crc';
import { CRC_AT, Encoding, HEADER_3_BYTES } from '../../src/parsers/miniseed/layout';
import * as bds from '../../test/parsers/bds/fixtures';
import * as buoy from '../../test/parsers/gautebuoy/fixtures';
import * as kum from '../../test/parsers/kum6d6/fixtures';
import * as seed from '../../test/parsers/miniseed/fixtures';
import * as mtu from '../../test/parsers/phoenix/fixtures';
import { fileOf, type Input } from '../target';

export function kumSeeds(): Input[] {
  const headers = [{}, { version: 1 }, { names: ['H'], rateHz: 10, comment: 'Station 4' }, { names: ['X', 'Y', 'Z'] }];
  return headers.flatMap((changes) => {
    const write = () => {
      const writer = kum.seconds(kum.writerOf(changes).recordingId(), [0, 1]).housekeeping(12.1, 30, 4);
      writer.loss(kum.START + 2 * kum.S, 5).log(kum.START, 1, 2);
      return kum.seconds(writer.reboot(kum.START + 3 * kum.S, 11.9), [4, 5, 7]);
    };
    const closed = kum.closed(write(), { syncTag: 'skew', syncTimeUs: kum.START + 200 * kum.S, skewUs: 900 });
    const images = [closed, kum.joined(write().file(), kum.oldFrames(2)), kum.joined(new Uint8Array(512), closed)];
    return images.map(kum.filesOf);
  });
}

export function phoenixSeeds(): Input[] {
  const recmeta = mtu.recmetaFile(['H1', 'E1']);
  const beside = (name: string, text: string) => fileOf(recmeta.path.replace('recmeta.json', name), text);
  const table = { freq_Hz: [1, 10, 100], magnitude: [1, 2, 3], phs_deg: [90, 45, 0] };
  const calibration = (about: object) => JSON.stringify({ ...about, cal_data: [{ tag: 'H1', chan_data: [table] }] });
  const texts = [
    recmeta,
    beside('backend.log', 'May 10 12:00:05 r b: {17}<1> No time\nMay 10 12:00:09 r b: {17}<1> CLEARED: No time\n'),
    beside('53870_1.scal.json', calibration({ file_type: 'sensor calibration', sensor_serial: '53870' })),
    beside('10421_1.rxcal.json', calibration({ file_type: 'receiver calibration', inst_serial: '10421' })),
  ];
  const native = (version: number) =>
    [0, 1].map((sequence) => mtu.nativeFile({ version, sequence, rateHz: 200 }, mtu.randomCounts(200)));
  const continuous = (version: number) =>
    [0, 1].flatMap((channel) =>
      [1, 2].map((sequence) => mtu.continuousFile({ version, channel, sequence, periodS: 2 }, mtu.randomVolts(150))),
    );
  const bursts = [2, 30].map((second) => ({ stamp: mtu.ID + second, volts: mtu.randomVolts(48) }));
  const data = [native(4), native(3), continuous(3), continuous(2), [mtu.segmentedFile({}, bursts)]];
  return data.flatMap((files) => [files, [...files, recmeta], [...files, ...texts]]);
}

export function buoySeeds(): Input[] {
  const [first, second] = [buoy.batches(1, 2), buoy.batches(2, 1)];
  return [
    buoy.card(1, first).slice(0, 1),
    [...buoy.card(1, first), ...buoy.card(2, second, { cardLagged: true })],
    buoy.card(1, first, { storeVersion: 8 }),
    buoy.radio(1, first),
    [...buoy.radio(2, second, {}, 6), fileOf('One/indexes', '1,1\n2,1\n')],
    [...buoy.card(2, second), ...buoy.radio(2, second), fileOf('One/LASTID.LON', Uint8Array.of(2, 0, 0, 0))],
  ];
}

export function bdsSeeds(): Input[] {
  const dialects = [
    { blocks: undefined },
    { lengthHasHeader: false, nul: 'none', alignment: 'between packets' },
    { nul: 'uncounted', paddedStrings: true, dataPadding: 2, wholePackets: true, dayBase: 1 },
    { alignment: 'inside the length', byteCounts: true },
  ];
  return dialects.flatMap((dialect, i) => {
    const { writer, seconds } = bds.begin({ ...dialect, checksum: undefined });
    seconds([0, 1, 3]);
    const mixed = (checksum: unknown, number: number) => bds.randomFile({ ...dialect, checksum }, number).bytes;
    return [writer.take(), mixed(undefined, i + 1), mixed(CHECKSUMS[i], i + 9)].map((bytes) => bds.filesOf(bytes));
  });
}

export function miniseedSeeds(): Input[] {
  const extraHeaders = {
    FDSN: { Time: { Quality: 35, Correction: 1.5 }, Flags: { Spikes: true }, Logger: { Model: 'A' } },
  };
  const variants = [{}, { headerLittle: true, dataLittle: true }, { version: 3, extraHeaders }];
  const files = variants.flatMap((variant) =>
    Object.values(Encoding).map((encoding) => {
      const log = {
        rateHz: 0,
        values: seed.ascii('GPS lock lost\r\n'.repeat(20)),
        codes: seed.codes({ channel: 'LOG' }),
      };
      const samples = encoding === Encoding.text ? log : { values: seed.counts(250, 1, 14) };
      return seed.fileOf(seed.records({ ...variant, encoding, ...samples }), `card/${encoding}.mseed`);
    }),
  );
  const volume = [seed.controlRecord('000001V ', 256), seed.nth(0), seed.withoutBlockettes(seed.nth(1)), seed.nth(2)];
  const slow = [0, 1].map((n) => seed.nth(n, { rateHz: 0.1, codes: seed.codes({ station: `S${n}` }) }));
  return [
    ...files.map((file) => [file]),
    files.slice(0, 3),
    [seed.fileOf(volume)],
    [fileOf('card/day', joinBytes(slow))],
  ];
}

export function resealMiniseed(bytes: Uint8Array): void {
  const view = viewOf(bytes);
  for (let at = 0; at + HEADER_3_BYTES <= bytes.length; at++) {
    if (bytes[at] !== 0x4d || bytes[at + 1] !== 0x53 || bytes[at + 2] !== 3) continue;
    const length = HEADER_3_BYTES + bytes[at + 33]! + view.getUint16(at + 34, true) + view.getUint32(at + 36, true);
    if (at + length <= bytes.length) view.setUint32(at + CRC_AT, recordCrc(view, at, length), true);
  }
}
