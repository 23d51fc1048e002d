import { readFileSync } from 'node:fs';
import { afterEach, expect, test, vi } from 'vitest';
import { keepStationLists, waitingRows } from '../../../../src/app/core/campaign/stationLists';
import { linkText, parseLink } from '../../../../src/app/features/link/link';
import { parseWaitingRows } from '../../../../src/health/campaignFile';
import { sheetOf } from '../../../../src/model/campaignSheet';
import { Desk } from './desk';

// These need a browser.
vi.mock('../../../../src/app/core/opening/opening', () => ({ onStationXml: () => {} }));
vi.hoisted(() => Object.assign(globalThis, { addEventListener() {} }));

afterEach(() => vi.unstubAllGlobals());

const fixture = (name) => readFileSync(`test/fixtures/stored/${name}`, 'utf8');

test('a merged row opens whole from the browser and from its file, and still knows what was edited away', () => {
  const file = fixture('campaign-2-merged.json');
  const stored = Object.entries(JSON.parse(fixture('campaign-storage-1-merged.json')));
  const desks = [new Desk(Object.fromEntries(stored.map(([key, one]) => [key, JSON.stringify(one)]))), new Desk()];
  desks[1].merge(file);
  for (const desk of desks) {
    expect(JSON.parse(desk.save())).toEqual(JSON.parse(file));
    desk.merge(
      JSON.stringify({ ...JSON.parse(file), rows: [{ ...desk.rows[0], note: 'flag lsot', history: undefined }] }),
    );
    expect(desk.rows[0].note).toBe('flag lost | wet');
  }
});

test('a link to two visits of a station tells their lanes apart, and is written as it was read', () => {
  const text = fixture('link-1-visits.txt').trim();
  const link = parseLink(text);
  expect(new Set(link.lanes.map(({ channels }) => channels[0].recording)).size).toBe(2);
  expect(linkText(link)).toBe(text);
  expect(() => parseLink(text.replace('end:1718326800000000', 'end:1'))).toThrow('a start and an end');
});

test('a row keeps its typed window, the draft of another, and the shading of its envelopes', () => {
  const file = fixture('campaign-2-deployed.json');
  const desk = new Desk();
  desk.merge(file);
  expect(JSON.parse(desk.save())).toEqual(JSON.parse(file));
  const { typedDeployed, drafts, deployed } = desk.rows[0];
  expect(typedDeployed.start).toBe(Date.parse('2025-06-03T07:41Z') * 1000);
  expect([drafts.typedDeployed, deployed]).toEqual([expect.stringMatching(/^x\n/), expect.stringContaining('by hand')]);
});

test('the station sheet opens whole from the browser and from its file, with the row that waits', () => {
  const file = fixture('campaign-3.json');
  const stored = Object.entries(JSON.parse(fixture('campaign-storage-2.json')));
  const desks = [new Desk(), new Desk(Object.fromEntries(stored.map(([key, one]) => [key, JSON.stringify(one)])))];
  keepStationLists();
  desks[0].merge(file);
  for (const desk of desks) {
    expect(JSON.parse(desk.save())).toEqual({ ...JSON.parse(file), stations: undefined });
    expect(sheetOf(desk.rows[0])).toMatchObject({
      station: 'OB1',
      position: { latitude: 54.31 },
      skew: { skewUs: 4000 },
    });
    expect(desk.rows[0].rivals.typedElevation).toEqual([-2900]);
  }
  expect(parseWaitingRows(file)).toMatchObject([{ serial: '61600099', facts: { elevationM: -3000 } }]);
  expect(waitingRows()).toEqual(parseWaitingRows(file));
});
