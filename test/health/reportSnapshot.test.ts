import { expect, test } from 'vitest';
import { reportHtml } from '../../src/export/report';
import { campaignFile, parseCampaignFile } from '../../src/health/campaignFile';
import { rowOf } from '../../src/health/campaignRow';
import { openEntry, smallSnapshot } from '../../src/health/reportSnapshot';
import { sharpened } from '../../src/health/sharpen';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { BLANK, HEIGHTS } from '../../src/model/reportSnapshot';
import { FAULTS, seafloorCard } from './cards';
import { examined, noise, seedFile } from './support';

const rowFor = (judged) => rowOf(judged, DEFAULT_THRESHOLDS, 0);
const report = (entries) => reportHtml({ entries, thresholds: [], version: '1', madeAt: 0 });
const columnsWith = (text, character) => [...text.matchAll(/./g)].flatMap(([one], i) => (one === character ? i : []));

const faulty = (
  await examined(
    seafloorCard({
      rateHz: 2,
      position: [36.2, -10.5],
      ...FAULTS.leak,
      lost: (hour) => hour >= 18 && hour < 19,
      sample: (hour, channel, value) => (channel === 1 && Math.abs(hour - 3.05) < 1e-4 ? 1e7 : value),
    }),
  )
).judged();

test('a small snapshot keeps a spike, a gap and the time of a fault', () => {
  const { signals, housekeeping } = smallSnapshot(faulty);
  expect(columnsWith(signals[1].top, HEIGHTS.at(-1))).toEqual([30]);
  const blank = columnsWith(signals[1].top, BLANK);
  expect([blank[0], blank.at(-1)].map((column) => Math.round(column / 10))).toEqual([18, 19]);
  const humidity = housekeeping.find(({ name }) => name === 'humidity');
  expect(humidity).toMatchObject({ low: '18', high: '70', unit: '%' });
  expect(humidity.faults.flatMap(({ start, end }) => [start, end]).map((part) => Math.round(part * 0.024))).toEqual([
    6, 10,
  ]);
});

test('a small snapshot stays small whatever the recording holds, and says what it leaves out', async () => {
  const codes = Array.from({ length: 36 }, (_, i) => `LH${i.toString(36).toUpperCase()}`);
  const judged = (await examined(codes.map((code) => seedFile(code, noise(500))))).judged();
  const findings = codes.map(() => ({ severity: 'info', kind: 'header', message: 'long '.repeat(9000) }));
  const snapshot = smallSnapshot({ ...judged, recording: { ...judged.recording, findings } });
  expect(JSON.stringify(snapshot).length).toBeLessThanOrEqual(10_000);
  expect(snapshot.omitted).toContain(`${72 - snapshot.signals.length - snapshot.readings.length} channels`);
  expect(snapshot.omitted).toContain(`${36 - snapshot.findings.length} findings`);
});

test('a short channel is drawn from its samples, or from its bins if the card is gone', async () => {
  const { engine, judged } = await examined(seedFile('LHZ', new Int32Array(960).fill(1000, 301, 302)));
  const peak = (one) => columnsWith(openEntry(rowFor(one), one).snapshot.signals[0].top, HEIGHTS.at(-1));
  expect(peak(await sharpened(judged(), (request) => engine.trace(request)))).toEqual([150]);
  expect(peak(await sharpened(judged(), () => Promise.reject(new Error('gone')))).length).toBeGreaterThan(50);
});

test('a campaign file carries snapshots, and its report has them with the map and the timeline', async () => {
  const saved = { ...rowFor(faulty), portrait: smallSnapshot(faulty) };
  const text = campaignFile([
    saved,
    { ...saved, station: 'Lisbon', position: { latitude: 38.7, longitude: -9.1 }, portrait: undefined },
  ]);
  const page = await report(parseCampaignFile(text).map((row) => ({ row, snapshot: row.portrait, cardIsOut: true })));
  for (const part of ['Envelope of Z', 'Envelope of humidity', 'Coverage of Lisbon', 'No envelopes were kept'])
    expect(page).toContain(part);
  expect(page).toMatch(/<svg class="map".*class="land" d="M.*>Lisbon<.*\d km</s);
  expect(page).not.toMatch(/"[^"]*NaN[^"]*"\/>|undefined/);
  expect(() => parseCampaignFile(text.replace('"faults":[', '"faults":[1,'))).toThrow('row 1 has no valid "portrait"');
});
