import { recordingName } from '../../../src/parsers/phoenix/names';
import {
  dataPath,
  makeHeader,
  makeRecmeta,
  writeContinuous,
  writeSegmented,
} from '../../../src/parsers/phoenix/writer';
import { writeNative } from '../../support/writers/phoenix';
import { seededRandom } from '../../../src/signal/synthetic';

export const ID = makeHeader({ layout: 'native', rateHz: 24_000 }).recordingId;
/** The recording's start in UTC, for current firmware and 18 leap seconds. */
export const START_US = (ID - 18) * 1e6;

export function randomVolts(count, seed = count) {
  const random = seededRandom(seed);
  return Array.from({ length: count }, () => Math.fround(random() - 0.5));
}

export function randomCounts(count, seed = count) {
  return randomVolts(count, seed).map((value) => Math.round(value * 16e6) + 0);
}

export function nativeFile(changes, counts, frameOf) {
  const header = makeHeader({ layout: 'native', rateHz: 2000, periodS: 1, ...changes });
  return { path: dataPath(header), bytes: writeNative(header, counts, frameOf) };
}

export function continuousFile(changes, volts) {
  const header = makeHeader({ layout: 'continuous', rateHz: 150, periodS: 4, ...changes });
  return { path: dataPath(header), bytes: writeContinuous(header, volts) };
}

export function segmentedFile(changes, segments) {
  const header = makeHeader({ layout: 'segmented', rateHz: 2400, periodS: 60, ...changes });
  return { path: dataPath(header), bytes: writeSegmented(header, segments) };
}

/** `edit` may change the metadata before it is written. */
export function recmetaFile(tags, edit = () => {}, name = 'recmeta.json') {
  const header = makeHeader({ layout: 'native', rateHz: 24_000 });
  const recmeta = makeRecmeta(header, tags, 60);
  edit(recmeta);
  return {
    path: `recdata/${recordingName(header)}/${name}`,
    bytes: new TextEncoder().encode(JSON.stringify(recmeta, null, 1)),
  };
}

/** A `stats` of 2024, spelled out byte by byte. `channels` are `[id, saturated, lost]`. */
export function compactStats(minutes, recordingId = ID) {
  const head = Buffer.alloc(16);
  head.write('\x16\x0110421', 'latin1');
  head.writeUInt32LE(recordingId, 10);
  head[14] = minutes[0].channels.length;
  const entries = minutes.map(({ minute, batteryMv = 12_500, temperatureC = 20, channels }) => {
    const entry = Buffer.alloc(32 + 17 * channels.length);
    entry.writeUInt32LE(minute, 0);
    for (const [i, value] of [15.9214, -23.6137, 912].entries()) entry.writeFloatLE(value, 4 + 4 * i);
    entry[25] = 11;
    entry.writeInt8(temperatureC, 28);
    entry.writeUInt16LE(batteryMv, 29);
    for (const [i, [id, saturated = 0, lost = 0]] of channels.entries()) {
      const at = 32 + 17 * i;
      entry[at] = id;
      entry.writeFloatLE(-0.04, at + 1);
      entry.writeFloatLE(0.04, at + 5);
      entry.writeUInt16LE(saturated, at + 13);
      entry.writeUInt16LE(lost, at + 15);
    }
    return entry;
  });
  return {
    path: `recdata/${recordingName({ serial: '10421', recordingId })}/stats`,
    bytes: new Uint8Array(Buffer.concat([head, ...entries])),
  };
}

export const filled = ({ path, bytes }, byte, from, to) => ({ path, bytes: bytes.slice().fill(byte, from, to) });
export const cut = ({ path, bytes }, length) => ({ path, bytes: bytes.slice(0, length) });
