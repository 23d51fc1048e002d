import { expect, test } from 'vitest';
import { Encoding, Flag } from '../../../src/parsers/miniseed/layout';
import { scanFiles } from '../../support/engine';
import { ascii, codes, controlRecord, edited, fileOf, filled, nth, ramp, scanParts, withCrc } from './fixtures';

const ALL = [...ramp(30)];
const WITHOUT_SECOND = [...ramp(10), ...ramp(10, 20)];
const between = (...parts) => scanParts([nth(0), ...parts, nth(2)]);
const second = (edit, more) => edited(nth(1, more), edit);

test.each([
  ['zeros, FF and spaces', [filled(100, 0), filled(3, 0xff), filled(50, 0x20)]],
  ['a noise record', [ascii('000002'.padEnd(128))]],
  ['padding and a control record', [filled(5, 0), controlRecord('000002T*', 300)]],
])('%s between records are no fault', async (_, parts) => {
  expect(await between(...parts, nth(1))).toMatchObject({ kinds: [], values: ALL });
});

test('other bytes are skipped, and placed', async () => {
  const { kinds, values, finding } = await between(filled(10, 0), filled(37, 1), nth(1));
  expect([kinds, values]).toEqual([['corrupt'], ALL]);
  expect(finding('corrupt')).toMatchObject({
    message: 'Skipped 37 bytes of a.mseed, at byte 266: no record starts there.',
    places: [{ file: 'card/a.mseed', offset: 266, length: 37 }],
  });
});

test.each([
  ['47 other bytes', filled(47, 1), ['truncated']],
  ['48 other bytes', filled(48, 1), ['corrupt']],
  ['a little padding', filled(9, 0), []],
  ['most of a record', nth(1).subarray(0, 255), ['truncated']],
])('a file that ends in %s', async (_, tail, kinds) => {
  expect(await scanParts([nth(0), tail])).toMatchObject({ kinds, values: [...ramp(10)] });
});

test.each([
  ['a wiped quality letter', second((view) => view.setUint8(6, 0x20))],
  ['hour 24', second((view) => view.setUint8(24, 24))],
  ['too few Steim differences', second((view) => view.setUint16(30, 11))],
  ['too few plain samples', second((view) => view.setUint16(30, 49), { encoding: Encoding.int32 })],
  ['an illegal word of code 3', second((view) => view.setUint8(76, 0xc0))],
  ['an illegal word of code 2', second((view) => view.setUint8(80, 0))],
  ['a length of 32', second((view) => view.setUint8(54, 5))],
  ['a length of 2^17', second((view) => view.setUint8(54, 17))],
  ['a length past the end, before a sound record', second((view) => view.setUint8(54, 12))],
  ['data inside the header', second((view) => view.setUint16(44, 0))],
  ['data past the end', second((view) => view.setUint16(44, 300))],
  ['a length of 4 GB', second((view) => view.setInt32(36, -1), { version: 3 })],
  ['a count of 4 billion', withCrc(second((view) => view.setInt32(24, -1), { version: 3 }))],
  ['a rate of NaN', withCrc(second((view) => view.setFloat64(16, NaN), { version: 3 }))],
])('a record with %s is dropped', async (_, bytes) => {
  const { kinds, values, finding } = await between(bytes);
  expect([kinds, values]).toEqual([['corrupt', 'gap'], WITHOUT_SECOND]);
  expect(finding('corrupt')).toMatchObject({ count: 1, places: [{ offset: 256, length: bytes.length }] });
});

test('a wrong last Steim sample is kept, with its span', async () => {
  const { kinds, values, times, finding } = await between(second((view) => view.setInt32(72, 5)));
  expect([kinds, values]).toEqual([['checksum'], ALL]);
  expect(finding('checksum').places).toMatchObject([{ offset: 256, span: { start: times[10], end: times[20] } }]);
});

test.each([
  ['station', (view) => view.setUint8(48, 0x51)],
  ['length', (view) => view.setUint32(36, 200, true)],
])('a record whose CRC shows a changed %s is dropped, and no other', async (_, edit) => {
  expect(await between(second(edit, { version: 3 }))).toMatchObject({
    kinds: ['checksum', 'gap'],
    values: WITHOUT_SECOND,
  });
});

test('a file whose only record fails its CRC is skipped, with the reason', async () => {
  const engine = await scanFiles([fileOf([second((view) => view.setUint8(70, 1), { version: 3 })])]);
  expect([engine.recordings(), engine.skipped()[0].reason]).toEqual([[], expect.stringContaining('CRC')]);
});

test('a cut record names a station only where no whole one does', async () => {
  const cut = nth(1, { codes: codes({ station: 'B' }) }).subarray(0, 100);
  expect(await scanParts([nth(0), cut])).toMatchObject({ kinds: ['truncated'], recording: { name: 'XX.STA' } });
  expect(await scanParts([cut])).toMatchObject({ kinds: ['truncated'], recording: { name: 'XX.B' } });
});

test('a code that is not text is empty', async () => {
  expect(await between(second((view) => view.setUint8(13, 0xf0)))).toMatchObject({ kinds: ['header'], values: ALL });
});

test.each([2, 12, 19, 30, 33, 100])('encoding %d is unsupported', async (encoding) => {
  const bytes = second((view) => view.setUint8(52, encoding));
  expect(await between(bytes)).toMatchObject({ kinds: ['gap', 'unsupported'], values: WITHOUT_SECOND });
  expect(await scanParts([bytes])).toMatchObject({ kinds: ['unsupported'], recording: { channels: [] } });
});

const flags = (bits, version) => ({ version, stamp: () => ({ flags: bits }) });
const extra = (Flags) => ({ version: 3, extraHeaders: { FDSN: { Flags } } });

test.each([
  [flags(Flag.amplifierSaturated), ['saturation']],
  [flags(Flag.digitiserClipped), ['saturation']],
  [flags(Flag.dataMissing), ['lost-samples']],
  [flags(Flag.timeQuestionable), ['clock']],
  [flags(Flag.timeQuestionable, 3), ['clock']],
  [flags(Flag.spikes | Flag.glitches | Flag.telemetryError | Flag.filterCharging | Flag.calibration), []],
  [extra({ AmplifierSaturation: true }), ['saturation']],
  [extra({ DigitizerClipping: true, MissingData: true }), ['lost-samples', 'saturation']],
  [extra({ DigitizerClipping: false, Spikes: true }), []],
  [{ version: 3, extraHeaders: '{"FDSN":' }, ['syntax']],
])('flagged record %# is kept', async (more, kinds) => {
  expect(await between(nth(1, more))).toMatchObject({ kinds, values: ALL });
});

test('flagged records in a row make one place', async () => {
  const { finding, times } = await scanParts([0, 1, 2].map((n) => nth(n, flags(Flag.timeQuestionable))));
  const span = { start: times[0], end: times[0] + 300_000 };
  expect(finding('clock')).toMatchObject({ count: 3, places: [{ offset: 0, length: 768, span }] });
});
