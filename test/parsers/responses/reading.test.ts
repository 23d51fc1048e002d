import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { doubtsAbout, gainAndPhase, sensitivityOf } from '../../../src/model/responseCurve';
import { wrapDegrees } from '../../../src/model/responseTable';
import { channelId } from '../../../src/model/seed';
import { builtInSensor } from '../../../src/model/sensors';
import { readResponseFile } from '../../../src/parsers/responseFile';
import { CASES, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { fixture, flatXml, RESP, read, XML } from './fixtures';

function expectCurve(response, { hz, amplitude, degrees }, share = 0.001, angle = 0.1) {
  const curve = gainAndPhase(response, hz);
  for (const k of hz.keys()) {
    expect(Math.abs(curve.gain[k] / amplitude[k] - 1), `gain at ${hz[k]} Hz`).toBeLessThan(share);
    expect(Math.abs(wrapDegrees(curve.degrees[k] - degrees[k])), `phase at ${hz[k]} Hz`).toBeLessThan(angle);
  }
}

describe.each([
  ['StationXML', XML],
  ['RESP', RESP],
])('%s', (_, text) => {
  test.each(JSON.parse(fixture('reference.json')))('$channel agrees with evalresp', async (row) => {
    const { channels } = await read(text);
    expectCurve(channels.find(({ codes }) => channelId(codes) === `XX.TEST..${row.channel}`).response, row);
  });

  test.each([
    ['CRLF', (all) => all.replaceAll('\n', '\r\n')],
    ['a byte order mark and empty lines', (all) => `\ufeff\n\n${all}\n\n`],
    ['UTF-16', (all) => Buffer.from(`\ufeff${all}`, 'utf16le')],
    ['Latin-1', (all) => Buffer.from(all, 'latin1')],
    ['decimal commas', (all) => all.replace(/(?<=[> ]-?\d+)\.(?=\d)/g, ',')],
  ])('reads the same with %s', async (_how, change) => {
    expect(await read(change(text))).toEqual(await read(text));
  });

  test('cut anywhere, it gives no channel a wrong response', async () => {
    const whole = (await read(text)).channels.map(({ response }) => gainAndPhase(response, [0.3]).gain[0]);
    for (let end = 0; end < text.length; end += Math.ceil(text.length / 300))
      for (const [i, { response }] of (await read(text.slice(0, end))).channels.entries())
        if (response) expect(gainAndPhase(response, [0.3]).gain[0] / whole[i], `cut at ${end}`).toBeCloseTo(1, 1);
  });
});

describe('the files of makers and data centres', () => {
  const folder = join(CASES, '../field/real-responses');
  const rows = () => JSON.parse(readFileSync(join(folder, 'expected.json'), 'utf8')).responses;
  const first = async (file) => (await read(readFileSync(join(folder, 'data', file)))).channels[0];

  test('agree with evalresp within 0.1 % and 0.1°', async ({ skip }) => {
    skip(!hasCases, WITHOUT_CASES);
    expect(rows()).toHaveLength(11);
    for (const row of rows()) {
      const { codes, span, response } = await first(row.file);
      expect([channelId(codes), span.start]).toEqual([row.channel, Date.parse(row.start) * 1000]);
      expectCurve(response, row);
    }
  });

  test.for([
    ['trillium-compact-120', '6D6-Trillium-250sps.resp'],
    ['hti-04-200m', '6D6-HTI-04-PCA-ULF-INA200M-250sps.resp'],
    ['hti-04-3m', '6D6-HTI-04-PCA-ULF-INA3M-100sps.resp'],
    ['geophone-4.5', '6D7-Geophone-4.5Hz-500sps.resp'],
  ])("%s is within 1 % of KUM's file in the pass band", async ([name, file], { skip }) => {
    skip(!hasCases, WITHOUT_CASES);
    const hz = [0.003, 0.03, 0.3, 3, 15];
    const { gain, degrees } = gainAndPhase((await first(file)).response, hz);
    expectCurve(builtInSensor(name).response, { hz, amplitude: gain, degrees }, 0.01);
  });
});

test('StationXML gives the place, the orientation and the sensor', async () => {
  const { stations, channels } = await read(XML);
  const place = { position: { latitude: 54.3, longitude: -30.2 }, elevationM: -2950 };
  expect(stations).toMatchObject([{ network: 'XX', station: 'TEST', ...place }]);
  const span = { start: Date.UTC(2020, 0, 1) * 1000, end: Infinity };
  expect(channels[0]).toMatchObject({ ...place, span, azimuth: 0, dip: -90, rateHz: 20, sensor: 'Sensor à tester' });
});

test('RESP that was copied from a web page has spaces that do not break', async () => {
  expect(await read(RESP.replaceAll(' ', '\u00a0'))).toEqual(await read(RESP));
});

test('any namespace prefix is read', async () => {
  const prefixed = XML.replace(/<(\/?)(?=[A-Z])/g, '<$1fdsn:').replace('xmlns=', 'xmlns:fdsn=');
  expect(await read(prefixed)).toEqual(await read(XML));
});

test('a bare ampersand costs nothing, and an entity is never expanded', async () => {
  expect((await read(XML.replace('à', '&'))).channels[0].sensor).toBe('Sensor & tester');
  const declared = XML.replace('?>', '?><!DOCTYPE x [<!ENTITY secret "expanded">]>').replace('à', '&secret;');
  const { channels, damage } = await read(declared);
  expect(channels.map(({ codes }) => codes.channel)).toEqual(['BHN', 'BDH', 'BNE']);
  expect(damage).toMatch(/broken at line \d+: it uses an entity/);
});

test('a cut file keeps the channels before the cut', async () => {
  const { channels, stations, damage } = await read(XML.slice(0, XML.indexOf('code="BDH"')));
  expect([channels.length, stations.length]).toEqual([2, 1]);
  expect(damage).toMatch(/^It is cut short, at line \d+\.$/);
});

test.each(
  [
    [XML.replace('<Value>1500.0', '<Value>high'), /<Value> in <StageGain> is "high", which is no number/],
    [XML.replace('<Value>1500.0', '<Value>0'), /stage 1 has a gain of 0/],
    [XML.replace('<PolesZeros>', '<Polynomial/><PolesZeros>'), /polynomial/],
    [
      XML.replace('<FIR>', `<FIR>${'<NumeratorCoefficient>1</NumeratorCoefficient>'.repeat(20_001)}`),
      /limit of 20,000/,
    ],
    [RESP.replace(/B053F15-18 2 .*\n/, ''), /line 8 states 3 rows, and has 2/],
    [RESP.replace('2020,001', 'last spring'), /date "last spring" is not understood/],
    [
      RESP.replace(/B057.*\n/g, (line, at) => (at < RESP.indexOf('BHN') ? '' : line)),
      /stage 3 is digital, and states no/,
    ],
  ].map(([text, flaw]) => [flaw, text]),
)('a flaw costs only its channel: %s', async (flaw, text) => {
  const [first, ...others] = (await read(text)).channels;
  expect([first.response, first.flaw]).toEqual([undefined, expect.stringMatching(flaw)]);
  expect(others.map(({ response }) => Boolean(response))).toEqual([true, true, true]);
});

test('a huge file is refused unread, and deep nesting at once', async () => {
  const huge = await readResponseFile('all.xml', 2e9, () => Promise.reject(new Error('read')));
  expect(huge.damage).toMatch(/It has 2 GB, and the limit for a response file is 50 MB/);
  expect((await read(`<FDSNStationXML>${'<a>'.repeat(1e5)}`)).damage).toMatch(/nested deeper than the limit/);
});

test('a file is read only up to its limits', async () => {
  const xml = await read(XML.replace('</Station>', '<a/>'.repeat(500_000)));
  expect([xml.channels.length, xml.damage]).toEqual([4, expect.stringContaining('limit of 500,000 elements')]);
  const resp = await read(RESP + 'B052F04 Channel: BHZ\n'.repeat(100_000));
  expect([resp.channels.length, resp.damage]).toEqual([100_000, expect.stringContaining('limit of 100,000 channel')]);
});

test('the stages win over a sensitivity that disagrees, and the user is told', async () => {
  const responseWith = async (value) => (await read(flatXml({}).replace('1000000000', value))).channels[0].response;
  const [near, far] = [await responseWith('1.04e9'), await responseWith('1.06e9')];
  expect([sensitivityOf(near).value, doubtsAbout(near)]).toEqual([1.04e9, []]);
  expect([sensitivityOf(far).value, doubtsAbout(far)]).toEqual([
    1e9,
    [
      'Its stated sensitivity, 1.06e9 counts per m/s at 1 Hz, disagrees with its stages, which give 1e9. The stages are used.',
    ],
  ]);
});

test('a sensitivity alone is a flat response, and says so', async () => {
  const [{ response }] = (await read(flatXml({ gain: 2, unit: 'hPa' }).replace(/<Stage .*<\/Stage>/, ''))).channels;
  expect([...gainAndPhase(response, [0.001, 50]).gain]).toEqual([0.02, 0.02]);
  expect(doubtsAbout(response)).toEqual([expect.stringContaining('flat')]);
});
