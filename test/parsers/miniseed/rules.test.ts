import { describe, expect, test } from 'vitest';
import { Encoding, Flag } from '../../../src/parsers/miniseed/layout';
import { scanFiles, scanOne } from '../../support/engine';
import {
  ascii,
  codes,
  controlRecord,
  edited,
  fileOf,
  filled,
  ID,
  nth,
  ramp,
  record,
  scanParts,
  START_US,
  withoutBlockettes,
} from './fixtures';

describe('time', () => {
  test.each([
    ['a correction that is still to apply', (view) => view.setInt32(40, -15_000), -1_500_000],
    ['a correction that is applied', (view) => [view.setInt32(40, -15_000), view.setUint8(36, 2)], 0],
    ['negative microseconds', (view) => view.setInt8(61, -50), -50],
    ['a fraction of 10000', (view) => view.setUint16(28, 10_000), 1_000_000],
    ['second 60', (view) => view.setUint8(26, 60), 60_000_000],
  ])('with %s', async (_, edit, shiftUs) => {
    expect((await scanParts([edited(nth(0), edit)])).times[0]).toBe(START_US + shiftUs);
  });

  test("version 3's correction is not added again", async () => {
    const extraHeaders = { FDSN: { Time: { Correction: 1.5 } } };
    expect((await scanParts([nth(0, { version: 3, extraHeaders })])).times[0]).toBe(START_US);
  });

  test.each([
    [20, 5, 100],
    [20, -8, 2.5],
    [-10, 4, 0.4],
    [-10, -6, 1 / 60],
    [7, 0, 7],
  ])('factor %d and multiplier %d are %d Hz', async (factor, multiplier, rateHz) => {
    const bytes = edited(nth(0), (view) => [view.setInt16(32, factor), view.setInt16(34, multiplier)]);
    expect((await scanParts([bytes])).recording.channels[0].rate).toBe(rateHz);
  });

  test.each([
    [4000, [], 20],
    [-4000, [], 20],
    [6000, ['gap'], 20],
    [-6000, ['overlap'], 19],
  ])('a step of %d µs at 100 Hz', async (stepUs, expected, samples) => {
    const { kinds, times } = await scanParts([nth(0), nth(1, { startUs: START_US + 100_000 + stepUs })]);
    expect([kinds, times.length, times.at(-1)]).toEqual([expected, samples, START_US + 190_000 + stepUs]);
  });

  test('a record that is left out whole still counts towards the time covered', async () => {
    const parts = [nth(0), nth(0, { startUs: START_US + 4000 }), nth(1, { startUs: START_US + 108_000 })];
    const { kinds, values } = await scanParts(parts);
    expect([kinds, values]).toEqual([['overlap'], [...ramp(20)]]);
  });

  test('of two records with one start, the first by path wins, and the flags of the other count', async () => {
    const second = nth(0, { values: ramp(10, 7), stamp: () => ({ flags: Flag.dataMissing }) });
    const { kinds, rows, recording } = await scanOne([fileOf([second], 'b/1'), fileOf([nth(0)], 'a/2')]);
    expect(kinds).toEqual(['lost-samples', 'overlap']);
    expect((await rows(ID)).values).toEqual([...ramp(10)]);
    expect(recording.findings.find(({ kind }) => kind === 'overlap').message).toContain('10 of which differ');
  });

  test.each([
    [101, false],
    [102, true],
  ])("the rate is the earliest record's, with %d Hz later", async (rateHz, reported) => {
    const { recording, kinds } = await scanParts([nth(1, { rateHz }), nth(0)]);
    expect([recording.channels[0].rate, kinds.includes('header')]).toEqual([100, reported]);
  });
});

describe('records', () => {
  test('versions, encodings, orders, lengths and quality letters mix in one channel', async () => {
    const { kinds, values } = await scanParts([
      nth(0, { version: 3 }),
      nth(1, { encoding: Encoding.float64, headerLittle: true, quality: 'Q' }),
      nth(2, { encoding: Encoding.steim1, dataLittle: true, recordBytes: 65_536 }),
      nth(3, { encoding: Encoding.int16, recordBytes: 128 }),
    ]);
    expect([kinds, values]).toEqual([[], [...ramp(40)]]);
  });

  test('without blockette 1000 a record is Steim1 up to the next header', async () => {
    const old = (n, recordBytes) => withoutBlockettes(nth(n, { encoding: Encoding.steim1, recordBytes }));
    const leavingChain = edited(old(1, 256), (view) => view.setUint16(46, 256 + 48));
    const { kinds, values } = await scanParts([old(0, 512).subarray(0, 192), leavingChain, nth(2), old(3, 1024)]);
    expect([kinds, values]).toEqual([[], [...ramp(40)]]);
  });

  test.each([48, 56, 60_000])('a chain that goes on to offset %d stops', async (next) => {
    const { kinds, values } = await scanParts([edited(nth(0), (view) => view.setUint16(58, next)), nth(1)]);
    expect([kinds, values]).toEqual([[], [...ramp(20)]]);
  });

  test('the first difference is discarded, and anything may follow the count', async () => {
    const bytes = edited(nth(0), (view, all) => {
      view.setUint8(76, 0x87);
      view.setUint32(64, view.getUint32(64) | 0x3fffff);
      all.fill(0xff, 84);
    });
    expect(await scanParts([bytes])).toMatchObject({ kinds: [], values: [...ramp(10)] });
  });

  test('a version 3 record may hold more samples than any of version 2', async () => {
    const { values } = await scanParts([record({ version: 3, recordBytes: 1 << 17, values: ramp(70_000) })]);
    expect([values.length, values.at(-1)]).toEqual([70_000, 69_999]);
  });

  test('records without samples or a rate make no channel and no gap', async () => {
    const empty = edited(nth(50, { values: ramp(0) }), (view) => view.setUint16(44, 0));
    const { kinds, recording } = await scanParts([
      nth(0),
      empty,
      nth(9, { rateHz: 0, codes: codes({ channel: 'ACE' }) }),
    ]);
    expect([kinds, recording.channels.map(({ id }) => id)]).toEqual([[], [ID, `${ID}.timing`]]);
  });
});

describe('names', () => {
  test.each([
    ['FDSN:XX2025_LONGNAME_00_B_H_Z', 'XX2025.LONGNAME', 'XX2025.LONGNAME.00.BHZ'],
    ['FDSN:XX_A__U_KO_10', 'XX.A', 'XX.A..U_KO_10'],
    ['FDSN:XX_A_BHZ', '.FDSN:XX_A_BHZ', '.FDSN:XX_A_BHZ..'],
    ['urn:buoy/7', '.urn:buoy/7', '.urn:buoy/7..'],
  ])('of the identifier %s', async (identifier, name, id) => {
    const { recording } = await scanParts([nth(0, { version: 3, identifier })]);
    expect([recording.name, recording.channels[0].id]).toEqual([name, id]);
  });

  test('NULs in a code are padding', async () => {
    const { kinds, values } = await scanParts([nth(0), edited(nth(1), (_, bytes) => bytes.fill(0, 11, 15))]);
    expect([kinds, values.length]).toEqual([[], 20]);
  });

  test('a finding about a file goes to each station in it, and one about a record to its own', async () => {
    const of = (station, more) => nth(0, { codes: codes({ station }), ...more });
    const clipped = of('B', { stamp: () => ({ flags: Flag.digitiserClipped }) });
    const engine = await scanFiles([fileOf([of('A'), filled(99, 7), clipped], '1'), fileOf([of('C')], '2')]);
    expect(engine.recordings().map(({ id, findings }) => [id, findings.map(({ kind }) => kind)])).toEqual([
      ['miniseed-XX.A', ['corrupt']],
      ['miniseed-XX.B', ['corrupt', 'saturation']],
      ['miniseed-XX.C', []],
    ]);
  });
});

test.each([
  ['at the last multiple of 128 in 64 KiB', [filled(65_408, 0)], true],
  ['past 64 KiB', [filled(65_536, 0)], false],
  ['at no multiple of 128', [filled(100, 0)], false],
  ['behind long control records', [controlRecord('000001V ', 4096), controlRecord('000002S*', 200_704)], true],
])('a file with its first header %s', async (_, before, recognised) => {
  const engine = await scanFiles([fileOf([...before, nth(0)])]);
  expect(engine.recordings().map(({ findings }) => findings)).toEqual(recognised ? [[]] : []);
});

describe('what is shown', () => {
  const text = (n, words, version) =>
    nth(n, { version, codes: codes({ channel: 'LOG' }), rateHz: 0, encoding: Encoding.text, values: ascii(words) });

  test('text records make a log in order of time', async () => {
    const { engine, recording } = await scanParts([text(5, 'später\r\n', 3), nth(0), text(1, 'one\r\ntwo\r\n', 2)]);
    const { lines } = await engine.inspector.document(recording.id, recording.documents[0].id);
    expect(lines).toEqual([
      { text: 'one', time: START_US + 100_000 },
      { text: 'two', time: START_US + 100_000 },
      { text: 'später', time: START_US + 500_000 },
    ]);
  });

  test('timing quality is a channel, and extra headers name the logger', async () => {
    const extraHeaders = { FDSN: { Time: { Quality: 35 }, Logger: { Model: 'DM24', Serial: 'A45' } } };
    const { rows, recording } = await scanParts([
      nth(0, { stamp: () => ({ timingQuality: 90 }) }),
      nth(1, { version: 3, extraHeaders }),
    ]);
    expect(await rows(`${ID}.timing`)).toEqual({ times: [START_US, START_US + 100_000], values: [90, 35] });
    expect(recording.site).toEqual({ network: 'XX', station: 'STA', instrument: 'DM24', serial: 'A45' });
  });

  test('the main channels are the fastest full set of ground motion, with the hydrophone', async () => {
    const rates = { BHZ: 50, BH1: 50, BH2: 50, HDH: 200, HNZ: 200, LHZ: 1, LH1: 1, LH2: 1, LDO: 1, VM1: 0.1 };
    const parts = Object.entries(rates).map(([channel, rateHz]) => nth(0, { codes: codes({ channel }), rateHz }));
    const { channels } = (await scanParts(parts)).recording;
    expect(channels.filter(({ main }) => main).map(({ label }) => label)).toEqual(['BH1', 'BH2', 'BHZ', 'HDH']);
  });

  test('a flagged leap second is an event', async () => {
    const { recording } = await scanParts([nth(0), nth(1, { stamp: () => ({ flags: Flag.leapSecondAdded }) })]);
    expect(recording.events).toMatchObject([{ time: START_US + 100_000, label: `${ID}: leap second` }]);
  });

  test('the table lists records and what lies between, and the inspector gives true offsets', async () => {
    const extraHeaders = { FDSN: { Time: { Quality: 35 } } };
    const { engine, recording } = await scanParts([nth(0), filled(77, 9), nth(1, { version: 3, extraHeaders })]);
    const { rows } = await engine.inspector.structures(recording.id, 'card/a.mseed', 0);
    expect(rows.map(({ cells, severity }) => [cells[0], cells[2], cells[9], severity])).toEqual([
      [0, ID, '1000, 1001', undefined],
      [256, null, null, 'error'],
      [333, ID, JSON.stringify(extraHeaders), undefined],
    ]);
    const at = (offset) => engine.inspector.structureAt(recording.id, 'card/a.mseed', offset);
    const field = async (offset, name) => (await at(offset)).fields.find((one) => one.name === name);
    expect(await field(200, 'Encoding')).toMatchObject({ value: '11 (Steim2)', offset: 52, length: 1 });
    expect(await at(300)).toMatchObject({ title: 'Bytes without a record', offset: 256, length: 77 });
    expect(await field(400, 'Number of samples')).toMatchObject({ value: '10', offset: 357, length: 4 });
    expect((await field(400, 'CRC')).value).toContain('correct');
    expect((await field(400, 'FDSN.Time.Quality')).value).toBe('35');
  });
});
