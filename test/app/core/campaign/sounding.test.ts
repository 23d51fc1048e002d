import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { campaignCsv } from '../../../../src/export/campaignCsv';
import { reportHtml } from '../../../../src/export/report';
import { parseCampaignFile } from '../../../../src/health/campaignFile';
import { measuresOf } from '../../../../src/model/campaign';
import { Desk } from './desk';

afterEach(() => vi.unstubAllGlobals());

const STORED = readFileSync('test/fixtures/stored/campaign-2-sounding.json', 'utf8');
const townOf = (rows) => rows.find(({ station }) => station === 'TOWN');

function deskWith(file) {
  const desk = new Desk();
  desk.merge(file);
  return desk;
}

test('a stored remote, correction, period and curve open whole, and survive a reload', () => {
  const desk = deskWith(STORED);
  desk.reload();
  expect(JSON.parse(desk.save()).rows).toEqual(expect.arrayContaining(JSON.parse(STORED).rows));
  expect(townOf(desk.rows)).toMatchObject({
    remote: { station: 'FAR' },
    corrections: { reverse: ['ex'] },
    neededPeriod: 1000,
  });
});

test('a remote and a correction that were taken back stay so at both desks, and rival periods are both kept', () => {
  const [mine, theirs] = [deskWith(STORED), deskWith(STORED)];
  theirs.type(townOf(theirs.rows), { remote: null, corrections: {}, neededPeriod: 300 });
  mine.type(townOf(mine.rows), { neededPeriod: 2000 });
  mine.merge(theirs.save());
  mine.merge(STORED);
  mine.reload();
  const { remote, corrections, neededPeriod, rivals } = townOf(mine.rows);
  expect([remote, corrections, neededPeriod, rivals.neededPeriod]).toEqual([null, {}, 2000, [300]]);
});

test('the table, the CSV and the report of a card that is out suit a magnetotelluric station', async () => {
  const row = townOf(parseCampaignFile(STORED));
  expect(measuresOf([row])).toContain('goodTo');
  expect(measuresOf([row])).not.toContain('driftPpm');
  const [header, line] = campaignCsv([row], new Map()).split('\r\n');
  expect(header).toMatch(/drift_ppm,.*,note,good_to_s,.*remote,corrected$/);
  expect(line).toMatch(/,FAR,Ex reversed$/);
  const entries = [{ row, snapshot: row.portrait, cardIsOut: true }];
  const report = await reportHtml({ entries, thresholds: [], version: '0', madeAt: 0 });
  expect(report).toContain('Corrected: Ex reversed. The files are unchanged. Remote reference: FAR.');
  expect(report.match(/class="point xy/g)).toHaveLength(2 * row.portrait.sounding.periods.length);
  expect(report).not.toContain('NaN');
});
