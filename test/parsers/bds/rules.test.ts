import { describe, expect, test } from 'vitest';
import { BdsWriter, infoItems } from '../../support/writers/bds';
import { scanFiles, scanOne, TINY } from '../../support/engine';
import { begin, channel, filesOf, findingOf, ramp, ramps, SECOND, START, upTo, Z } from './fixtures';

const DAY = 86_400 * SECOND;
const scanOf = (writer, options = { tuning: TINY }) => scanOne(filesOf(writer.close()), options);
const valuesOf = async (scan, id) => (await scan.rows(id)).values;

describe('channels', () => {
  test('of a streamlet go by rising number, 10 after 9', async () => {
    const channels = upTo(11).map((i) => channel({ channel: `C${i}` }));
    const writer = new BdsWriter();
    writer.info(Object.fromEntries(Object.entries(infoItems(START, channels)).reverse()));
    writer.data({ streamlet: 1, startUs: START, format: 'Int32', series: upTo(11).map(ramp) });
    const scan = await scanOf(writer);
    for (const i of upTo(11)) expect(await valuesOf(scan, `XX.ST1..C${i}`)).toEqual(ramp(i));
  });

  test('count up from channelNum where no streamlet matches', async () => {
    const { writer, second } = begin({}, { channels: [channel(), channel({ channel: 'BHN', streamlet: undefined })] });
    second(0, { streamlet: 7, channelNum: 0 });
    second(1, { streamlet: 8, channelNum: 2, series: [ramp(1), ramp(2)] });
    const scan = await scanOf(writer);
    expect(await valuesOf(scan, Z)).toEqual(ramp(0));
    expect(await valuesOf(scan, 'XX.ST1..BHN')).toEqual(ramp(1));
    expect(await valuesOf(scan, 'channel3')).toEqual(ramp(2));
    expect(findingOf(scan, 'header').channels).toEqual(['channel3']);
  });

  test.each([undefined, { tuning: TINY, workers: 3 }])('are defined anew by Info, not InfoExtra', async (options) => {
    const { writer, seconds, second } = begin();
    writer.extra(infoItems(START, [channel({ channel: 'NOT' })]));
    seconds(upTo(30));
    writer.info(infoItems(START, [channel({ source: 'Backup', sampleFormat: 'Int16' })]));
    for (const at of upTo(60)) second(at, { format: 'Int16' });
    const scan = await scanOne(filesOf(writer.close()), options);
    expect(scan.kinds).toEqual([]);
    expect(scan.recording.channels.map(({ id }) => id)).toEqual([Z, `${Z}@Backup`]);
    expect(await valuesOf(scan, Z)).toEqual(ramps(...upTo(30)));
    expect(await valuesOf(scan, `${Z}@Backup`)).toEqual(ramps(...upTo(60)));
  });

  test('without a known format take that of their first packet', async () => {
    const firsts = { Int16: ramp(0), Int32: ramp(0).with(3, -(2 ** 28)), Float32: ramp(0).with(0, 0.5) };
    const formats = Object.keys(firsts);
    const later = (format) => (format === 'Int32' ? ramp(1).with(0, 2 ** 30) : ramp(1));
    const channels = formats.map((name, i) => channel({ channel: name, streamlet: i + 1, sampleFormat: ['Int24'][i] }));
    const { writer, second } = begin({ dataPadding: 2 }, { channels });
    for (const [i, format] of formats.entries()) {
      second(0, { streamlet: i + 1, format, series: [firsts[format]] });
      second(1, { streamlet: i + 1, format, series: [later(format)] });
      // The last channel starts beyond the file's opening.
      if (i === 1) writer.extra({ filler: 'x'.repeat(300_000) });
    }
    const scan = await scanOf(writer, { tuning: { ...TINY, partBytes: () => 50_000 } });
    expect(scan.kinds).toEqual(['header']);
    for (const format of formats)
      expect(await valuesOf(scan, `XX.ST1..${format}`)).toEqual([...firsts[format], ...later(format)]);
  });

  test('clip only while they are Int16', async () => {
    const { writer, second } = begin();
    const series = [ramp(0).with(0, 32767)];
    for (const [at, format] of ['Int32', 'Int16', 'Int32'].entries()) {
      writer.info(infoItems(START, [channel({ sampleFormat: format })]));
      second(at, { format, series });
    }
    expect((await scanOf(writer, {})).recording.channels[0].stats.clipped).toBe(1);
  });

  test('may have no rate or no data; clipped and dead ones are reported', async () => {
    const channels = [
      channel({ sampleFormat: 'Int16' }),
      channel({ channel: 'BHN', streamlet: 2 }),
      channel({ channel: 'BHE', streamlet: 3 }),
      channel({ channel: 'LOG', streamlet: 4, sampleRate: 0 }),
    ];
    const { writer, second } = begin({}, { channels });
    second(0, { format: 'Int16', packFormat: 3, series: [ramp(0).with(1, 32767).with(2, -32768).with(3, 32766)] });
    second(0, { streamlet: 2, series: [ramp(0).fill(32767)] });
    const { recording } = await scanOf(writer);
    expect(recording.findings.map(({ message }) => message)).toEqual([
      'XX.ST1..BHN never changes from 32767 counts.',
      `${Z}: 2 samples (10 %) clipped at the limits of 16 bits.`,
    ]);
    expect(recording.channels.map(({ main }) => main)).toEqual([true, true, false, false]);
  });
});

test('files join by network, source, and array or else station', async () => {
  const file = (more, array = '') => begin({}, { channels: [channel(more)], items: { array } }).writer.close();
  const engine = await scanFiles(
    filesOf(
      file({}),
      file({ channel: 'BHN' }),
      file({ source: 'Tape' }),
      file({ network: 'YY' }),
      file({ station: 'A1' }, 'ARR'),
      file({ station: 'A2' }, 'ARR'),
    ),
  );
  expect(engine.recordings().map(({ name, fileCount }) => `${name} ${fileCount}`)).toEqual([
    'XX.ST1 (Main) 2',
    'XX.ST1 (Tape) 1',
    'YY.ST1 (Main) 1',
    'XX.ARR (Main) 2',
  ]);
});

test('a first packet without bds.version is not BDS', async () => {
  const writer = new BdsWriter();
  writer.info({ version: '1.2.0' });
  expect((await scanFiles(filesOf(writer.close()))).recordings()).toEqual([]);
});

describe.each([0, 1])('with 1 January as day %i', (dayBase) => {
  async function firstTime(startTime, ...startsUs) {
    const writer = new BdsWriter({ dayBase });
    writer.info(infoItems(0, [channel()], { startTime }));
    for (const startUs of startsUs) writer.data({ streamlet: 1, startUs, format: 'Int32', series: [ramp(0)] });
    const scan = await scanOf(writer);
    return [(await scan.rows(Z)).times[0], scan.kinds.includes('clock')];
  }
  const midnight = Date.UTC(1968, 4, 5) * 1000;

  test.each([
    ['1968-05-05 00:00:00', DAY - 61 * SECOND],
    ['1968-05-05T00:00:00.5Z', -59 * SECOND],
  ])('the text %s decides the base', async (text, afterUs) => {
    expect(await firstTime(text, midnight + afterUs)).toEqual([midnight + afterUs, false]);
  });

  test.each([2019, 2020])('without a text, a late stamp at the end of %i does', async (year) => {
    const startsUs = upTo(40).map((i) => Date.UTC(year, 11, 30) * 1000 + i * SECOND);
    expect(await firstTime('', ...startsUs, startsUs[0] + (2 - dayBase) * DAY)).toEqual([startsUs[0], false]);
  });

  test('without either, 0 is assumed and reported', async () => {
    expect(await firstTime('1999-01-01 00:00:00', midnight)).toEqual([midnight + dayBase * DAY, true]);
  });
});

describe('time', () => {
  test.each([
    [1.015, 50_750, []],
    [1.02, 51_000, []],
    [0.98, 49_000, []],
    [1.1, 55_000, ['clock']],
    [0.85, 42_500, ['clock']],
    [1.3, 50_000, ['clock']],
    [0, 50_000, ['clock']],
    [undefined, 50_000, []],
  ])('in a packet of 1 s that lasts %s s steps by %i µs', async (lastsS, stepUs, kinds) => {
    const { writer, second } = begin();
    second(0, { endUs: lastsS === undefined ? undefined : START + lastsS * SECOND });
    const scan = await scanOf(writer);
    expect((await scan.rows(Z)).times.map(Math.round)).toEqual(upTo(20).map((i) => START + i * stepUs));
    expect(scan.kinds).toEqual(kinds);
  });

  test('that is undefined leaves samples out, and says so', async () => {
    const { writer, second } = begin();
    second(0);
    second(1, { startUs: undefined });
    const scan = await scanOf(writer);
    expect(await valuesOf(scan, Z)).toEqual(ramp(0));
    expect(findingOf(scan, 'clock').message).toContain('20 samples left out');
  });

  test('covered twice keeps the earlier start, then the earlier path; backfill is no fault', async () => {
    const [a, b] = [begin(), begin({ dayBase: 1, checksum: 'XOR of words' })];
    a.seconds([0, 2]);
    b.second(2, { series: [ramp(9)] });
    b.seconds([1]);
    b.second(2.5, { series: [ramps(2, 3).slice(10, 30)] });
    const scan = await scanOne(filesOf(a.writer.close(), b.writer.close()));
    expect(await valuesOf(scan, Z)).toEqual(ramps(0, 1, 2, 3).slice(0, 70));
    expect(scan.kinds).toEqual(['overlap']);
    expect(findingOf(scan, 'overlap').message).toContain('30 samples left out, 20 of which differ');
  });
});
