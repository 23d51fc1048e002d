import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { parseManifest } from '../../../src/export/delivery/manifest';
import { openNodeSource } from '../../../src/io/nodeSource';
import { groupBy } from '../../../src/model/collections';
import { FORMATS } from '../../../src/parsers/formats';
import { Encoding } from '../../../src/parsers/miniseedWriter';
import { range, S, valuesOf } from '../../parsers/kum6d6/fixtures';
import { rowsOf, TINY } from '../../support/engine';
import { holds } from '../../support/property';
import { writeFile } from '../../support/writers/miniseed';
import {
  card,
  dayFilesOf,
  delivered,
  expectChecksums,
  inventoryIn,
  isDayFile,
  MIDNIGHT,
  memoryFolder,
  opened,
  readBack,
  samplesByCode,
} from './support';

const CODES = ['BDH', 'BH1', 'BH2', 'BHZ'];
const each = (station, samples) => Object.fromEntries(CODES.map((code) => [`XO.${station}..${code}`, samples]));
const stationsIn = async ({ files }) => (await inventoryIn(files.get('station-metadata.xml'))).stations;

function seismogram(path, fromS, seconds, channel = 'BHZ') {
  const values = Int32Array.from(range(20 * fromS, 20 * (fromS + seconds)));
  const codes = { network: 'XO', station: 'LAND', location: '', channel };
  return {
    path,
    bytes: writeFile({
      codes,
      rateHz: 20,
      encoding: Encoding.steim2,
      recordBytes: 512,
      startUs: MIDNIGHT + fromS * S,
      values,
    }),
  };
}

/** Delivers each batch of `[fromS, seconds, channel]` to one folder. */
async function expectEachOnce(batches) {
  const folder = memoryFolder();
  for (const batch of batches)
    await delivered(await opened(batch.map((file, i) => seismogram(`a/${i}`, ...file))), folder);
  const [counts, back] = [samplesByCode(folder), await readBack(folder)];
  for (const [channel, files] of groupBy(batches.flat(), (file) => file[2] ?? 'BHZ')) {
    const all = new Set(files.flatMap(([fromS, seconds]) => range(20 * fromS, 20 * (fromS + seconds))));
    expect(counts[`XO.LAND..${channel}`]).toBe(all.size);
    expect(new Set(back[`XO.LAND..${channel}`].values)).toEqual(all);
  }
}

test('every sample goes to its day file, and the manifest counts and hashes them', async () => {
  const engine = await opened([card('OBS01'), card('OBS02', { fromS: 100 })], {}, { tuning: TINY });
  const { folder, problems, manifest } = await delivered(engine);
  expect(problems).toEqual([]);
  expect(Object.keys(dayFilesOf(folder)).filter((name) => name.includes('BHZ'))).toEqual([
    '2025/XO/OBS01/BHZ.D/XO.OBS01..BHZ.D.2025.154',
    '2025/XO/OBS01/BHZ.D/XO.OBS01..BHZ.D.2025.155',
    '2025/XO/OBS02/BHZ.D/XO.OBS02..BHZ.D.2025.155',
  ]);
  expect(samplesByCode(folder)).toEqual({ ...each('OBS01', 1000), ...each('OBS02', 1000) });
  expect(manifest.files.slice(0, 2).map(({ samples }) => samples)).toEqual([500, 500]);
  expectChecksums(folder);
  const { times, values } = (await readBack(folder))['XO.OBS01..BHZ'];
  const source = await rowsOf(engine, engine.recordings()[0], 'Z');
  expect(values).toEqual(source.values);
  expect(Math.max(...times.map((time, i) => Math.abs(time - source.times[i])))).toBeLessThan(10);
});

test.for(FORMATS.map((format) => [format.id, format]))(
  'the sample of %s comes back with all its values',
  async ([, format]) => {
    const engine = await opened(await format.sample(), {}, { scope: 'stored' });
    const { folder, told, manifest } = await delivered(engine, undefined, { stateOfHealth: true });
    expect(told('omitted').filter((text) => !text.includes('Only what could be read'))).toEqual([]);
    const [recording] = engine.recordings();
    const counts = samplesByCode(folder);
    const parts = manifest.files.flatMap(({ path, parts: own }) =>
      own.map(({ channel }) => [channel, path.split('/').at(-1).split('.D.')[0]]),
    );
    const codes = new Map(parts);
    const signals = recording.channels.filter(
      ({ role, stats, labelsOnly }) => role === 'signal' && stats.samples > 0 && !labelsOnly,
    );
    expect(signals.length).toBeGreaterThan(0);
    for (const { id, stats } of signals) expect(counts[codes.get(id)], id).toBe(stats.samples);
    for (const code of Object.keys(counts)) expect(code).toMatch(/^XO\.\w{1,5}\.\w{0,2}\.\w{3}$/);
  },
);

test('the state of health keeps its values and times, and finds its response', async () => {
  const engine = await opened([card('OBS01')]);
  const { folder } = await delivered(engine, undefined, { stateOfHealth: true });
  const back = await readBack(folder);
  const physical = (code) => {
    const { channel, values } = back[`XO.OBS01..${code}`];
    return [channel.scales.field.unit, values.length, Number((values[1] / channel.scales.field.per).toPrecision(6))];
  };
  expect(['LEP', 'LII', 'LKI', 'LM2'].map(physical)).toEqual([
    ['V', 10, 14.78],
    ['percent', 10, 22],
    ['degC', 10, -1.5],
    ['V', 10, -0.21],
  ]);
  const { times } = await rowsOf(engine, engine.recordings()[0], 'battery');
  expect(Math.max(...back['XO.OBS01..LEP'].times.map((time, i) => Math.abs(time - times[i])))).toBeLessThan(10);
});

describe('what an archive would refuse', () => {
  const none = {
    network: undefined,
    position: undefined,
    elevationM: undefined,
    seismometer: undefined,
    hydrophone: undefined,
  };

  test('is listed and not made up, and the samples are written all the same', async () => {
    const sheet = { BARE: none, DEEP: { elevationM: undefined }, DEAF: { hydrophone: undefined } };
    const { folder, told } = await delivered(
      await opened(
        Object.keys(sheet).map((name) => card(name)),
        sheet,
      ),
    );
    expect(told('lacking')).toEqual([
      'BARE: No network code. It is written as XX, which stands for none.',
      'BARE: No sensor for BDH, BH1, BH2 and BHZ, so no response.',
      'BARE: No position. StationXML demands one, so the station is not in it.',
      'DEAF: No sensor for BDH, so no response.',
      'DEEP: No elevation or water depth. StationXML demands one, so the station is not in it.',
    ]);
    expect(Object.values(samplesByCode(folder))).toEqual(Array(12).fill(1000));
    const { channels } = await inventoryIn(folder.files.get('station-metadata.xml'));
    expect(channels.map(({ codes, response }) => [codes.station, !!response])).toEqual(
      [false, true, true, true].map((has) => ['DEAF', has]),
    );
  });

  test('of two stations with one code at one time, neither is written', async () => {
    const { folder, told } = await delivered(await opened([card('A'), card('B'), card('C')], { B: { station: 'A' } }));
    expect(told('omitted')).toEqual(
      ['A', 'B'].map(
        (name) =>
          `${name}: XO.A is the code of 2 recordings (serials A and B) at the same time. Give each station a code of its own.`,
      ),
    );
    expect(samplesByCode(folder)).toEqual(each('C', 1000));
  });

  test('nor is one whose code the folder has given to another', async () => {
    const { folder } = await delivered(await opened([card('A')]));
    const { told } = await delivered(await opened([card('B')], { B: { station: 'A' } }), folder);
    expect(told('omitted')).toEqual([expect.stringMatching(/^B: XO.A is the code of A, which the folder holds/)]);
    expect(samplesByCode(folder)).toEqual(each('A', 1000));
  });

  test('a station that moved by over a kilometre needs another code', async () => {
    const sheet = { B: { station: 'A', position: { latitude: 54.4, longitude: -30.2 } } };
    const { told } = await delivered(await opened([card('A'), card('B', { fromS: 500 })], sheet));
    expect(told('lacking')).toEqual([expect.stringMatching(/^B: It lies 11 km from an earlier visit of A/)]);
  });

  test('a code of one letter gets three', async () => {
    const { folder, told } = await delivered(await opened([seismogram('a/z', 0, 10, 'Z')]));
    expect(samplesByCode(folder)).toEqual({ 'XO.LAND..BYZ': 200 });
    expect(told('note')).toEqual([expect.stringContaining('becomes BYZ')]);
  });
});

test('a card that is unreadable, or fails later, does not stop the rest', async () => {
  const files = [
    card('A'),
    card('B'),
    card('C'),
    { path: 'cruise/D.6d6', bytes: 'no header' },
    { path: 'cruise/notes.txt', bytes: 'Calm sea.' },
  ];
  let isOut = false;
  const openSource = async (ref) => {
    const source = await openNodeSource(ref);
    const read = (...range) =>
      isOut && ref.bytes === files[1].bytes ? Promise.reject(new Error('the card is out')) : source.read(...range);
    return { size: source.size, read };
  };
  const engine = await opened(files, {}, { openSource });
  isOut = true;
  const { folder, told } = await delivered(engine);
  expect(told('omitted')).toEqual([
    expect.stringMatching(/^D.6d6: /),
    expect.stringMatching(/^B: 8 day files could not be written.*the card is out/),
  ]);
  expect(samplesByCode(folder)).toEqual({ ...each('A', 1000), ...each('C', 1000) });
  isOut = false;
  expect((await delivered(engine, folder)).kept).toBe(16);
  expect(samplesByCode(folder)).toMatchObject(each('B', 1000));
});

describe('no sample is lost or doubled', () => {
  const whole = card('OBS01');
  const copy = (bytes) => ({ path: 'spare/OBS01.6d6', bytes });
  const blanked = (from, to) => whole.bytes.slice().fill(0xff, from, to);

  test.for([
    ['the same card twice', () => [whole, copy(whole.bytes)]],
    ['a cut copy beside the whole', () => [{ ...whole, bytes: whole.bytes.slice(0, 9000) }, copy(whole.bytes)]],
    [
      'two copies with holes in different places',
      () => [{ ...whole, bytes: blanked(3072, 4096) }, copy(blanked(10_240, 11_264))],
    ],
    [
      'a cut copy, and a whole one from before the second sync',
      () => [{ ...whole, bytes: whole.bytes.slice(0, 9000) }, copy(card('OBS01', { second: { syncTag: '' } }).bytes)],
    ],
  ])('of %s', async ([, files]) => {
    const { folder } = await delivered(await opened(files()));
    expect(samplesByCode(folder)).toEqual(each('OBS01', 1000));
    expect((await readBack(folder))['XO.OBS01..BDH'].values).toEqual(valuesOf(range(0, 1000)));
    expect(await stationsIn(folder)).toHaveLength(1);
  });

  test('of two visits on one day, whether they come together or in turn', async () => {
    const [first, second] = [card('A', { fromS: 100 }), card('B', { fromS: 121 })];
    const sheet = { B: { station: 'A' } };
    const { folder: together } = await delivered(await opened([first, second], sheet));
    const { folder } = await delivered(await opened([second], sheet));
    await delivered(await opened([first], sheet), folder);
    expect(samplesByCode(together)).toEqual(each('A', 2000));
    expect(dayFilesOf(folder)).toEqual(dayFilesOf(together));
    const [one, other] = await stationsIn(together);
    expect(one.span.end).toBeLessThanOrEqual(other.span.start);
    expect(await stationsIn(folder)).toHaveLength(2);
    expectChecksums(folder);
  });

  test('when a cut copy comes after the whole', async () => {
    const { folder } = await delivered(await opened([whole]));
    const { told } = await delivered(await opened([copy(whole.bytes.slice(0, 9000))]), folder);
    expect(told('note')).toEqual(['OBS01: The folder holds a fuller copy of it, which stays.']);
    expect(samplesByCode(folder)).toEqual(each('OBS01', 1000));
  });

  test('nor when it has another skew', async () => {
    const lone = card('OBS01', { second: { syncTag: '' } });
    const skew = { timeUs: MIDNIGHT + 3600 * S, skewUs: 1_500_000 };
    const { folder } = await delivered(await opened([lone], { OBS01: { skew } }));
    await delivered(await opened([copy(lone.bytes.slice(0, 9000))]), folder);
    expect(samplesByCode(folder)).toEqual(each('OBS01', 1000));
  });

  test.for([
    [
      'the middle first',
      [
        [[10, 5]],
        [
          [0, 10],
          [15, 10],
        ],
      ],
    ],
    [
      'the middle last',
      [
        [
          [0, 10],
          [15, 10],
        ],
        [[10, 5]],
      ],
    ],
    ['channel by channel', [[[0, 5]], [[0, 20, 'BHN']]]],
  ])("when a station's files come in turn, %s", ([, batches]) => expectEachOnce(batches));

  test('or in any batches, which may overlap', () => {
    const file = fc.tuple(fc.integer({ min: -40, max: 40 }), fc.integer({ min: 1, max: 40 }));
    return holds(
      fc.array(
        file.map((one) => [one]),
        { minLength: 2, maxLength: 4 },
      ),
      expectEachOnce,
      12,
    );
  });

  test('across a leap second', async () => {
    const fromS = (Date.UTC(2017, 0, 1) * 1000 - MIDNIGHT) / S - 10;
    const leaping = card('OBS01', { fromS, second: { skewUs: -1_000_000 } });
    const { manifest, problems } = await delivered(await opened([leaping, copy(leaping.bytes)]));
    expect(manifest.files.filter(({ path }) => path.includes('BHZ')).map(({ samples }) => samples)).toEqual([550, 450]);
    expect(problems.map(({ level }) => level)).toEqual(['note']);
  });
});

describe('going on', () => {
  const files = [card('A'), card('B', { fromS: 30 }), card('C')];
  const names = ['H', 'Z'];
  const small = [
    card('A', { names, fromS: -1, seconds: 2 }),
    card('B', { names, fromS: 30, seconds: 2 }),
    card('C', { names, fromS: 0, seconds: 2 }),
  ];
  const visits = { B: { station: 'A' } };
  const swapped = { A: { station: 'C' }, B: { station: 'B', seismometer: 'geophone-4.5' }, C: { station: 'A' } };

  test.for([
    ['the first delivery', undefined, visits],
    ['one after codes were swapped', visits, swapped],
  ])('after a kill at any step of %s gives the same files', async ([, before, sheet]) => {
    const start = before ? (await delivered(await opened(small, before))).folder.files : [];
    const engine = await opened(small, sheet);
    const { folder: straight, manifest } = await delivered(engine);
    for (let steps = 0, isKilled = true; isKilled; steps++) {
      const folder = memoryFolder(new Map(start), steps);
      isKilled = await delivered(engine, folder).then(
        () => false,
        (error) => error.message.includes('killed'),
      );
      if (folder.files.has('manifest.sha256')) expectChecksums(folder);
      const resumed = await delivered(engine, memoryFolder(folder.files));
      expect(dayFilesOf(folder), `after ${steps} steps`).toEqual(dayFilesOf(straight));
      expect(resumed.manifest).toEqual(manifest);
      expect(new Set(folder.files.keys())).toEqual(new Set(straight.files.keys()));
    }
  });

  test('a kill costs nothing of a card that is no longer open', async () => {
    const { folder: start } = await delivered(await opened([files[1]], visits));
    const engine = await opened([files[0]]);
    for (let steps = 0; steps < 30; steps++) {
      const folder = memoryFolder(new Map(start.files), steps);
      await delivered(engine, folder).catch(() => undefined);
      expect((await delivered(engine, memoryFolder(folder.files))).problems).toEqual([]);
      expect(samplesByCode(folder)).toEqual(each('A', 2000));
    }
  });

  test('verifies finished files without reading the card, and writes only what is damaged or changed', async () => {
    const engine = await opened([card('A'), card('B', { second: { syncTag: '' } })]);
    const { folder, files: listed } = await delivered(engine);
    const rewritten = async () => (await delivered(engine, memoryFolder(folder.files))).folder.kept.filter(isDayFile);
    const { path } = listed[0];
    const sound = Buffer.from(folder.files.get(path));
    const { executor } = engine.source({ recording: engine.recordings()[0].id, channel: 'H' }, 'utc');
    const perform = vi.spyOn(executor, 'perform');
    expect(await rewritten()).toEqual([]);
    expect(perform).not.toHaveBeenCalled();

    folder.files.get(path)[100] ^= 1;
    expect(await rewritten()).toEqual([path]);
    expect(folder.files.get(path)).toEqual(sound);

    const { id, sheet } = engine.recordings()[1];
    engine.stations.set(id, { ...sheet, elevationM: -3000 });
    expect(await rewritten()).toEqual([]);
    expect((await stationsIn(folder))[1].elevationM).toBe(-3000);
    engine.stations.set(id, { ...sheet, skew: { timeUs: MIDNIGHT + 3600 * S, skewUs: 500_000 } });
    expect(await rewritten()).toEqual(Array(8).fill(expect.stringContaining('XO.B.')));
  });

  test('a stop keeps what is finished, and no checksums', async () => {
    const [folder, stop] = [memoryFolder(), new AbortController()];
    const engine = await opened(files);
    const progress = (_, name) => name === 'B' && stop.abort();
    await expect(delivered(engine, folder, { signal: stop.signal, progress })).rejects.toThrow(/abort/);
    expect([samplesByCode(folder), folder.files.has('manifest.sha256')]).toEqual([each('A', 1000), false]);
    expect((await delivered(engine, folder)).kept).toBe(8);
  });

  test('says when the files of a card that is not open are gone', async () => {
    const { folder, files: listed } = await delivered(await opened([card('A')]));
    folder.files.delete(listed[0].path);
    expect((await delivered(await opened([card('C')]), folder)).told('omitted')).toEqual([
      expect.stringMatching(/^A: Not all of it/),
    ]);
  });
});

describe("other people's files", () => {
  const path = '2025/XO/A/BHZ.D/XO.A..BHZ.D.2025.155';

  test('are replaced only by force', async () => {
    const engine = await opened([card('A')]);
    const folder = memoryFolder(new Map([[path, Buffer.from('theirs')]]));
    expect((await delivered(engine, folder)).told('omitted')).toEqual([
      expect.stringContaining('which no delivery wrote'),
    ]);
    expect(folder.files.get(path).toString()).toBe('theirs');
    await delivered(engine, folder, { force: true });
    expect(samplesByCode(folder)).toEqual(each('A', 1000));
  });

  test.for([
    ['manifest.json', '{"name":"theirs"}', /does not say "tracedrop": "delivery"/],
    ['manifest.json', '{"tracedrop":"delivery","version":2}', /newer Tracedrop/],
    ['station-metadata.xml', '<theirs/>', /but no manifest.json/],
  ])('such as a %s stop a delivery before it writes', async ([name, text, message]) => {
    const folder = memoryFolder(new Map([[name, Buffer.from(text)]]));
    await expect(delivered(await opened([card('A')]), folder)).rejects.toThrow(message);
    expect([...folder.files.keys()]).toEqual([name]);
  });
});

test('a manifest of version 1 opens, and can name nothing but day files', () => {
  const text = readFileSync('test/fixtures/stored/delivery-1.json', 'utf8');
  const { tracedrop: _, version: __, ...content } = JSON.parse(text);
  expect(parseManifest(text)).toEqual(content);
  expect(() => parseManifest(text.replace('"path": "2025', '"path": "../2025'))).toThrow(
    'files[0].path should be the path of a day file',
  );
});
