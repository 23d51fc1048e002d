import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planDelivery, problemsOf, stationXmlOf } from '../../../src/export/delivery/plan';
import { archiveResponse } from '../../../src/export/stationXml/archiveResponse';
import { stationElement, stationXmlDocument } from '../../../src/export/stationXml/stationXml';
import { applyScale, scale } from '../../../src/model/channel';
import { doubtsAbout, responseCurve } from '../../../src/model/responseCurve';
import { builtInSensor } from '../../../src/model/sensors';
import { MAGNETIC_SETTINGS } from '../../../src/parsers/phoenix/writer';
import { coilCalibration, receiverCalibration, toneCard } from '../../analysis/spectra/cards';
import { S } from '../../parsers/kum6d6/fixtures';
import { nativeFile, randomCounts, recmetaFile } from '../../parsers/phoenix/fixtures';
import { stationData, XML } from '../../parsers/responses/fixtures';
import { scanFiles } from '../../support/engine';
import { CASES, hasCases, WITHOUT_CASES } from '../../support/sharedCases';
import { card, FACTS, inventoryIn, MIDNIGHT, opened } from './support';

const REAL = join(CASES, '../field/real-responses/data');
const COUNTS = { scales: { stored: scale('counts') } };

async function described(engine) {
  const plan = await planDelivery(engine, {});
  const text = stationXmlOf(plan);
  return { text, problems: problemsOf(plan), ...(await inventoryIn(text)) };
}

/** The largest difference in gain and phase together, as a share. */
function misfit(response, reference, hz, factor = 1) {
  const [a, b] = [responseCurve(response, hz), responseCurve(reference, hz)];
  return Math.max(
    ...hz.map(
      (_, k) =>
        Math.hypot(a.real[k] / factor - b.real[k], a.imaginary[k] / factor - b.imaginary[k]) /
        Math.hypot(b.real[k], b.imaginary[k]),
    ),
  );
}

const upTo = (topHz) => Array.from({ length: 200 }, (_, k) => (topHz * (k + 1)) / 200).concat(topHz / 1e3, topHz / 1e4);

/** Writes a channel with this response, and reads it again. */
async function roundTrip(response, rateHz) {
  const place = { position: FACTS.position, elevationM: 0, span: { start: MIDNIGHT, end: MIDNIGHT + S } };
  const codes = { network: 'XO', station: 'A', location: '', channel: 'BHZ' };
  const channels = [{ ...place, codes, rateHz, comments: [], types: [], response }];
  const xml = stationElement({ ...place, ...codes, comments: [], logger: {}, channels });
  return (await inventoryIn(stationXmlDocument([{ ...place, ...codes, xml }]))).channels[0].response;
}

async function expectPassedOn(text) {
  for (const { response, rateHz = 20 } of (await inventoryIn(text)).channels.filter((one) => one.response)) {
    const written = archiveResponse(response, COUNTS, rateHz);
    const back = await roundTrip(written, rateHz);
    expect({ ...back, of: response.of, description: response.description }).toEqual(written);
    expect(
      misfit(
        back,
        response,
        upTo(0.4 * rateHz).filter((hz) => Number.isFinite(responseCurve(response, [hz]).real[0])),
      ),
    ).toBeLessThan(1e-5);
    expect(doubtsAbout(back)).toEqual([]);
  }
}

test('a response with every kind of stage is read back equal', () => expectPassedOn(XML));

test('so are those of makers and data centres', async ({ skip }) => {
  skip(!hasCases, WITHOUT_CASES);
  for (const file of readdirSync(REAL)) await expectPassedOn(readFileSync(join(REAL, file)));
});

test.for([
  ['6D6-Trillium-50sps.resp', 50, { seismometer: 'trillium-compact-120' }, 'BHZ'],
  ['6D6-Trillium-250sps.resp', 250, { seismometer: 'trillium-compact-120' }, 'CHZ'],
  ['6D6-HTI-04-PCA-ULF-INA200M-250sps.resp', 250, { hydrophone: 'hti-04-200m' }, 'CDH'],
  ['6D6-HTI-04-PCA-ULF-INA3M-100sps.resp', 100, { hydrophone: 'hti-04-3m' }, 'EDH'],
  ['6D7-Geophone-4.5Hz-500sps.resp', 500, { seismometer: 'geophone-4.5' }, 'DHZ'],
])(
  'a built-in sensor is within a hundredth of %s up to 0.42 of the rate',
  async ([file, rateHz, facts, code], { skip }) => {
    skip(!hasCases, WITHOUT_CASES);
    const { channels } = await described(await opened([card('A', { rateHz, seconds: 2 })], { A: facts }));
    const [theirs] = (await inventoryIn(readFileSync(join(REAL, file)))).channels;
    expect(
      misfit(channels.find(({ codes }) => codes.channel === code).response, theirs.response, upTo(0.42 * rateHz)),
    ).toBeLessThan(0.01);
  },
);

describe('a 6D6', () => {
  test('has its place, dips and units, and no azimuth for its horizontals', async () => {
    const { stations, channels } = await described(await opened([card('A')], { A: { seismometer: 'geophone-4.5' } }));
    const place = {
      position: FACTS.position,
      elevationM: -2950,
      span: { start: MIDNIGHT - 10 * S, end: MIDNIGHT + 12 * S },
    };
    expect([...stations, ...channels]).toMatchObject(Array(5).fill(place));
    expect(
      channels.map(({ codes, azimuth, dip, response }) => [
        codes.channel,
        azimuth,
        dip,
        response.input,
        response.sensitivity.hz,
      ]),
    ).toEqual([
      ['BDH', 0, -90, 'Pa', 1],
      ['SH1', undefined, 0, 'm/s', 10],
      ['SH2', undefined, 0, 'm/s', 10],
      ['SHZ', 0, -90, 'm/s', 10],
    ]);
  });

  test('states its syncs, and says so where one was typed', async () => {
    const sync = (instrument, reference) =>
      `<Sync><Instrument>${instrument}Z</Instrument><Reference>${reference}Z</Reference></Sync>`;
    const lone = card('A', { skewUs: 20, second: { syncTag: '' } });
    const skew = { timeUs: MIDNIGHT + 3600 * S, skewUs: -250_000 };
    const { text } = await described(await opened([lone], { A: { skew } }));
    const syncs =
      sync('2025-06-03T22:59:50.000000', '2025-06-03T22:59:50.000020') +
      sync('2025-06-04T01:00:00.000000', '2025-06-04T00:59:59.750000');
    expect(text).toContain(
      `<![CDATA[<ClockDrift><DriftCorrection><Type>PiecewiseLinear</Type>${syncs}</DriftCorrection></ClockDrift>]]>`,
    );
    expect(text).toContain('was typed by the user');
    expect((await described(await opened([card('A')]))).text).not.toContain('typed');
    expect((await described(await opened([lone]))).text).not.toContain('ClockDrift');
  });

  test("says that a position from its header is the ship's", async () => {
    const logged = card('A', { latitude: '5418.0000N', longitude: '03012.0000W' });
    const { text, problems } = await described(await opened([logged], { A: { position: undefined } }));
    expect(problems).toMatchObject([
      { level: 'note', text: expect.stringContaining('where the logger was synchronised') },
    ]);
    expect(text).toContain(problems[0].text);
  });

  test('keeps text from its header and the sheet as text', async () => {
    const { text, damage, channels } = await described(
      await opened([card('A', { serial: '<b>&\u0001]]>' })], { A: { cruise: '"M 1" </Network>' } }),
    );
    expect([damage, channels.length]).toEqual([undefined, 4]);
    expect(text).toContain('&#60;b&#62;&#38;\\u0001]]&#62;');
  });
});

test("miniSEED passes on its StationXML's epochs, depth and orientation, under the sheet's codes", async () => {
  const data = stationData();
  const { extent } = (await scanFiles([data])).recordings()[0];
  const turnedAt = Math.round((extent.utc.start + extent.utc.end) / 2 / S) * S;
  const date = new Date(turnedAt / 1000).toISOString();
  const [first] = /<Channel code="BHZ".*?<\/Channel>/s.exec(XML);
  const buried = first.replace(/(<Depth[^>]*>)[^<]*/, '$1145');
  const epochs =
    buried.replace(' locationCode', ` endDate="${date}" locationCode`) +
    buried.replace(/startDate="[^"]*"/, `startDate="${date}"`).replace(/(<Dip[^>]*>)[^<]*/, '$190');
  const engine = await scanFiles([data, { path: 'meta/station.xml', bytes: XML.replace(first, epochs) }]);
  engine.stations.set(engine.recordings()[0].id, { network: 'XO', station: 'NEW' });
  const vertical = (await described(engine)).channels.filter(({ codes }) => codes.channel === 'BHZ');
  expect(vertical).toMatchObject([
    { codes: { network: 'XO', station: 'NEW' }, depthM: 145, dip: -90, span: { end: turnedAt } },
    { depthM: 145, dip: 90, span: { start: turnedAt } },
  ]);
});

describe("Phoenix's responses", () => {
  const channelsOf = async (...files) => {
    const engine = await opened([...toneCard(), ...files]);
    const { visits } = await planDelivery(engine, {});
    const { channels } = await described(engine);
    return visits[0].channels.map(([{ channel }], i) => ({ ...channels[i], source: channel }));
  };

  test('lead from the field through dipole or coil and receiver to the stored values', async () => {
    const channels = await channelsOf(receiverCalibration(), coilCalibration());
    expect(channels.map(({ codes, response, azimuth }) => [codes.channel, response.input, azimuth])).toEqual([
      ['HQ1', 'mV/km', undefined],
      ['HF2', 'nT', undefined],
      ['FQ1', 'mV/km', undefined],
      ['FF2', 'nT', undefined],
    ]);
    for (const { response, source } of channels) {
      const { physical, field = physical } = source.scales;
      expect(misfit(response, source.calibration.responses[0], [0.5, 5, 50], 1 / applyScale(field, 1))).toBeLessThan(
        1e-9,
      );
    }
  });

  test("end in counts for native files, and take a coil's type where its calibration is missing", async () => {
    const withKnownCoil = (recmeta) =>
      Object.assign(recmeta, JSON.parse(JSON.stringify(recmeta).replaceAll('MTC-150', 'MTC-155')));
    const files = [nativeFile({ settings: MAGNETIC_SETTINGS }, randomCounts(2000)), recmetaFile(['H1'], withKnownCoil)];
    const engine = await opened(files);
    const { channels, problems } = await described(engine);
    const countsPerVolt = 1 / applyScale(engine.recordings()[0].channels[0].scales.physical, 1);
    expect(channels).toMatchObject([{ sensor: 'Phoenix MTC-155 coil, nominal', response: { output: 'counts' } }]);
    expect(misfit(channels[0].response, builtInSensor('mtc-155').response, upTo(500), countsPerVolt)).toBeLessThan(
      1e-9,
    );
    expect(problems.map(({ text }) => text)).toContainEqual(
      expect.stringMatching(/No calibration of (a )?coil.*Nominal/),
    );
  });
});
