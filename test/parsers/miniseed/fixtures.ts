import { joinBytes, viewOf } from '../../../src/io/bytes';
import { recordCrc } from '../../../src/parsers/miniseed/crc';
import { Encoding } from '../../../src/parsers/miniseed/layout';
import { writeRecords } from '../../support/writers/miniseed';
import { seededRandom } from '../../../src/signal/synthetic';
import { scanOne } from '../../support/engine';

export const START_US = Date.UTC(2024, 2, 1, 12) * 1000;
export const ID = 'XX.STA..HHZ';

export const codes = (more) => ({ network: 'XX', station: 'STA', location: '', channel: 'HHZ', ...more });
export const ascii = (text) => new TextEncoder().encode(text);
export const filled = (length, byte) => new Uint8Array(length).fill(byte);
export const ramp = (count, first = 0) => Int32Array.from({ length: count }, (_, i) => first + i);

/** Values whose size changes every few samples, up to `mostBits`, so that every packing occurs. */
export function counts(count, seed = 1, mostBits = 20) {
  const random = seededRandom(seed);
  let bits = 1;
  return Int32Array.from({ length: count }, (_, i) => {
    if (i % 11 === 0) bits = 1 + Math.floor(random() ** 2 * mostBits);
    return Math.floor((random() - 0.5) * 2 ** bits);
  });
}

export const series = (more) => ({
  codes: codes(),
  rateHz: 100,
  encoding: Encoding.steim2,
  recordBytes: 256,
  startUs: START_US,
  values: ramp(10),
  ...more,
});

export const records = (more) => [...writeRecords(series(more))];
export const record = (more) => records(more)[0];

/** Record `n` of an unbroken ramp, ten samples each. */
export const nth = (n, more) => record({ startUs: START_US + n * 100_000, values: ramp(10, 10 * n), ...more });

export function edited(bytes, edit) {
  const copy = bytes.slice();
  edit(viewOf(copy), copy);
  return copy;
}

export const withCrc = (bytes) => edited(bytes, (view) => view.setUint32(28, recordCrc(view, 0, bytes.length), true));
export const withoutBlockettes = (bytes) => edited(bytes, (view) => view.setUint16(46, 0));
export const controlRecord = (start, length) => ascii(`${start}010 0042 volume text~`.padEnd(length));

export const fileOf = (parts, path = 'card/a.mseed') => ({ path, bytes: joinBytes(parts) });

/** Scans one file of one station. `values` and `times` are those of `ID`, if it has samples. */
export async function scanParts(parts, options) {
  const scanned = await scanOne([fileOf(parts)], options);
  const has = scanned.recording.channels.some(({ id }) => id === ID);
  const finding = (kind) => scanned.recording.findings.find((one) => one.kind === kind);
  return { ...scanned, finding, ...(has ? await scanned.rows(ID) : { values: [], times: [] }) };
}
