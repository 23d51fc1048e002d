import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { campaignCsv } from '../../src/export/campaignCsv';
import { reportHtml } from '../../src/export/report';
import { campaignFile, parseCampaignFile } from '../../src/health/campaignFile';
import { rowOf } from '../../src/health/campaignRow';
import { outliersOf } from '../../src/health/outliers';
import { openEntry } from '../../src/health/reportSnapshot';
import {
  DEFAULT_THRESHOLDS,
  parseThresholdsFile,
  THRESHOLD_NAMES,
  thresholdsFile,
  thresholdText,
} from '../../src/health/thresholds';
import { FAULTS, seafloorCard } from './cards';
import { examined } from './support';

const open = (
  await examined(seafloorCard({ name: `<img src=x onerror="a">'`, rateHz: 1, position: [36.2, -10.5], ...FAULTS.leak }))
).judged();
const row = rowOf(open, DEFAULT_THRESHOLDS, 1000);

test('a campaign survives its file, which is refused whole if it is damaged or newer', () => {
  const rows = [row, { ...row, note: 'Ünder "ice"\n', typedPosition: { latitude: -90, longitude: 180 } }];
  const text = campaignFile(rows);
  expect(parseCampaignFile(text)).toEqual(rows);
  expect(() => parseCampaignFile(text.slice(0, -9))).toThrow('not JSON');
  expect(() => parseCampaignFile(text.replace('"version":2', '"version":99'))).toThrow('newer Tracedrop');
  expect(() => parseCampaignFile(text.replace('"latitude":-90', '"latitude":-91'))).toThrow(
    'row 2 has no valid "typedPosition"',
  );
  expect(() => parseCampaignFile(thresholdsFile(DEFAULT_THRESHOLDS))).toThrow('"campaign"');
});

test('a row can be loaded again even if its recording gave impossible numbers', () => {
  const { recording } = open;
  const vitals = { ...recording.vitals, drift: { value: NaN, place: {} }, track: [{ latitude: 99, longitude: 0 }] };
  const odd = rowOf(
    { ...open, recording: { ...recording, vitals, site: { latitude: 5, longitude: 400 } } },
    DEFAULT_THRESHOLDS,
    0,
  );
  expect(parseCampaignFile(campaignFile([odd]))).toMatchObject([
    { driftPpm: undefined, position: undefined, track: [] },
  ]);
});

test('outliers stand out among four or more like instruments', () => {
  const marked = (volts, last = {}) => {
    const rows = volts.map((batteryVolts, i) => ({ ...row, batteryVolts, ...(i === volts.length - 1 && last) }));
    return [...outliersOf(rows)].map(([{ batteryVolts }, usual]) => [batteryVolts, usual]);
  };
  expect(marked([14, 14, 14, 13.2])).toEqual([[13.2, { batteryVolts: '14.00 V' }]]);
  expect(marked([14, 14, 14, 13.4])).toEqual([]);
  expect(marked([14, 14, 11])).toEqual([]);
  expect(marked([15, 14, 13, 12, 11])).toEqual([]);
  expect(marked([14, 14, 14, 14, 11], { instrument: 'other' })).toEqual([]);
});

test('text from files and notes stays text in the report and the CSV', async () => {
  const noted = { ...row, serial: '@SUM(A1)', note: '=HYPERLINK("x");+1</p><script>', driftPpm: -0.5 };
  const report = await reportHtml({
    entries: [openEntry(noted, open), { row: noted, cardIsOut: true }],
    thresholds: [],
    version: '1',
    madeAt: 0,
  });
  expect(report).not.toMatch(/<script|<img|NaN|undefined/);
  expect(report).toContain('&#60;img src=x');
  const [, line] = campaignCsv([noted], new Map()).split('\r\n');
  expect(line).toContain(`,'@SUM(A1),`);
  expect(line).toContain(',-0.5,');
  expect(line).toContain(`"'=HYPERLINK(""x"");'+1</p><script>"`);
});

test('the CSV calls a station what the table does', () => {
  const [, line] = campaignCsv([{ ...row, name: 'OBS07' }], new Map()).split('\r\n');
  expect([row.station, line.split(',')[1]]).toEqual([undefined, 'OBS07']);
});

test('a thresholds file may leave some out, but nothing in it may be wrong', () => {
  const file = (thresholds) => JSON.stringify({ tracedrop: 'thresholds', version: 1, thresholds });
  const changed = { ...DEFAULT_THRESHOLDS, driftPpm: 3 };
  expect(parseThresholdsFile(file({ driftPpm: 3 }))).toEqual(changed);
  expect(parseThresholdsFile(thresholdsFile(changed))).toEqual(changed);
  expect(() => parseThresholdsFile(file({ drift: 3 }))).toThrow('"drift" is no threshold');
  for (const value of [-1, 101, '5', null])
    expect(() => parseThresholdsFile(file({ lossBadPercent: value }))).toThrow('from 0 to 100');
});

test('the field guide gives every threshold with its default', () => {
  const guide = readFileSync('docs/field-guide.md', 'utf8');
  for (const name of THRESHOLD_NAMES)
    expect(guide).toContain(`| \`${name}\` | ${thresholdText(name, DEFAULT_THRESHOLDS[name])} |`);
});
