import { zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { responseOf } from '../../src/model/calibration';
import { unitOf } from '../../src/model/responseCurve';
import * as kum from '../parsers/kum6d6/fixtures';
import { flatXml, RESP, START_US, stationData, XML } from '../parsers/responses/fixtures';
import { listingOf, makeEngine, scanOne } from '../support/engine';

const beside = (bytes, name = 'station.xml') => ({ path: `card/${name}`, bytes });
const channelOf = (engine, label = 'BHZ') => engine.recordings()[0].channels.find((one) => one.label === label);
const reasonsOf = (engine) => engine.skipped().map(({ reason }) => reason);
const fileOf = (name, text) => ({ name, size: text.length, bytes: new TextEncoder().encode(text) });

async function dropped(...drops) {
  const engine = makeEngine();
  for (const files of drops) {
    await engine.open(listingOf(files));
    await engine.settled();
  }
  return engine;
}

describe('response files', () => {
  const zipped = zipSync({ 'a.mseed': stationData().bytes, meta: new TextEncoder().encode(XML) });
  test.each([
    ['with the data', [[stationData(), beside(XML)]]],
    ['before it', [[beside(XML)], [stationData()]]],
    ['after it', [[stationData()], [beside(XML, 'notes.txt')]]],
    ['twice', [[stationData(), beside(XML)], [beside(XML, 'copy.xml')]]],
    ['in a zip', [[{ path: 'all.zip', bytes: zipped }]]],
    ['as RESP and as StationXML', [[stationData(), beside(RESP, 'RESP'), beside(XML)]]],
  ])('give responses and a position when dropped %s', async (_, drops) => {
    const engine = await dropped(...drops);
    const [{ id, site, channels }] = engine.recordings();
    expect(channels.flatMap(({ scales }) => scales.field?.unit ?? []).sort()).toEqual(['Pa', 'm/s', 'm/s']);
    expect(channelOf(engine)).toMatchObject({ calibration: { notes: [] }, orientation: { azimuth: 0, dip: -90 } });
    expect(channelOf(engine).scales.field.per).toBe(5.96e8);
    expect(site).toMatchObject({ latitude: 54.3, longitude: -30.2, elevation: -2950 });
    expect(unitOf(responseOf(engine.source({ recording: id, channel: 'XX.TEST..BDH' }, 'utc').channel))).toBe('Pa');
    expect(engine.skipped()).toEqual([]);
  });

  test.each(['--', '  ', '??'])('take the location "%s" as blank', async (location) => {
    expect(responseOf(channelOf(await dropped([stationData(), beside(flatXml({ location }))])))).toBeDefined();
  });

  test.each(
    [
      [flatXml({ location: '00' }), /holds responses for XX\.TEST\.00\.BHZ, but the open channels are XX\.TEST\.\.B/],
      [
        flatXml({ end: '2021-01-01' }),
        /another time than the recording's: XX\.TEST\.\.BHZ for 2020-01-01 to 2021-01-01/,
      ],
      [flatXml({ gain: 0 }), /Its response for XX\.TEST\.\.BHZ cannot be used: stage 1 has a gain of 0/],
      [XML.slice(0, 300), /It is cut short/],
    ].map(([text, reason]) => [reason, text]),
  )('cost only themselves: %s', async (reason, text) => {
    const { engine, recording } = await scanOne([stationData(), beside(text)]);
    expect(reasonsOf(engine)).toEqual([expect.stringMatching(reason)]);
    expect([recording.findings, responseOf(channelOf(engine))]).toEqual([[], undefined]);
  });

  test('name a sensor that they leave out', async () => {
    const engine = await dropped([stationData(), beside(flatXml({}))]);
    expect(channelOf(engine, 'BHN').calibration.notes).toEqual([
      'station.xml lists XX.TEST..BHZ, but not XX.TEST..BHN.',
    ]);
  });

  test('give a channel that spans two epochs the response of each, and then no one scale', async () => {
    const epochs = (gain) => flatXml({ end: '2024-05-10T00:03:59' }, { start: '2024-05-10T00:04:00', gain });
    const changed = channelOf(await dropped([stationData(), beside(epochs(2e9))]));
    const gainAt = (minute) =>
      responseOf(changed, { start: START_US + minute * 6e7, end: START_US + (minute + 2) * 6e7 }).sensitivity.value;
    expect([gainAt(0), gainAt(3.5), gainAt(8), changed.scales.field]).toEqual([1e9, 2e9, 2e9, undefined]);
    expect(changed.calibration.notes[0]).toBe('The response changes at 2024-05-10 00:04:00.');
    const same = channelOf(await dropped([stationData(), beside(epochs(1e9))]));
    expect([same.calibration.responses.length, same.calibration.notes]).toEqual([1, []]);
  });

  test('say which time no epoch covers', async () => {
    const channel = channelOf(await dropped([stationData(), beside(flatXml({ start: '2024-05-10T00:05:00Z' }))]));
    expect(channel.calibration.notes).toEqual(['No epoch covers 2024-05-10 to 2024-05-10 00:05:00.']);
    expect(responseOf(channel, { start: START_US, end: START_US + 6e7 })).toBeUndefined();
  });

  test('that disagree are named, and the later drop wins', async () => {
    const engine = await dropped(
      [stationData(), beside(flatXml({}), 'a.xml')],
      [beside(flatXml({ gain: 2e9 }), 'b.xml')],
    );
    expect(channelOf(engine).scales.field.per).toBe(2e9);
    expect(channelOf(engine).calibration.notes).toEqual([
      'b.xml and a.xml disagree on its response. That of b.xml is used.',
    ]);
    expect(engine.sensors.newsOf(2)).toBe('b.xml gave a response to 1 channel and a position to 1 station.');
  });
});

describe('a chosen sensor', () => {
  const card = () => scanOne(kum.filesOf(kum.closed(kum.seconds(kum.writerOf(), [0, 1, 2]))));
  const unitsOf = (engine) => ['H', 'X', 'Y', 'Z'].map((label) => channelOf(engine, label).scales.field?.unit);

  test('serves a kind or one channel, and can be taken away', async () => {
    const { engine, recording } = await card();
    const before = engine.status().recordings[0].revision;
    engine.sensors.choose(recording.id, [{ kind: 'ground motion', sensor: 'trillium-compact-120' }, { channel: 'Y' }]);
    expect(unitsOf(engine)).toEqual([undefined, 'm/s', undefined, 'm/s']);
    expect(engine.status().recordings[0].revision).not.toBe(before);
    engine.sensors.choose(recording.id, []);
    expect(engine.recording(recording.id)).toEqual(recording);
  });

  test("from a file is the channel's like, and is doubted if made for another rate or quantity", async () => {
    const { engine, recording } = await card();
    const from = (text, ...ids) =>
      engine.sensors.choicesFrom(
        fileOf('mine', text),
        ids.map((channel) => ({ recording: recording.id, channel })),
      );
    engine.sensors.choose(recording.id, [
      ...(await from(XML, 'H', 'Z')),
      ...(await from(flatXml({ unit: 'Pa' }), 'Y')),
    ]);
    expect(unitsOf(engine)).toEqual(['Pa', undefined, 'Pa', 'm/s']);
    expect(channelOf(engine, 'Z').calibration.notes).toEqual([
      'Its filters are those for 20 Hz, but the channel has 50 Hz.',
    ]);
    expect(channelOf(engine, 'Y').calibration.notes).toEqual(['It is for Pa, but the channel measures ground motion.']);
    await expect(from(XML, 'X')).rejects.toThrow(/mine: Its responses for XX\.TEST\.\.BHZ and XX\.TEST\.\.BHN differ/);
    await expect(from('a letter', 'X')).rejects.toThrow('mine: It is neither StationXML nor RESP.');
  });

  test.each([
    ['trilium', 'Z', /Those are trillium-compact-120, geophone-4\.5, hti-04-200m/],
    ['mtc-155', 'Z', /ends in volts, and lacks the digitiser/],
    ['geophone-4.5', 'battery', /battery is no sensor's channel/],
  ])('%s is refused for %s', async (sensor, channel, message) => {
    const { engine, recording } = await card();
    await expect(engine.sensors.choicesFrom({ sensor }, [{ recording: recording.id, channel }])).rejects.toThrow(
      message,
    );
  });
});
