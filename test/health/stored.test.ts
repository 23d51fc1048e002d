import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { campaignFile, parseCampaignFile } from '../../src/health/campaignFile';
import { DEFAULT_THRESHOLDS, parseThresholdsFile } from '../../src/health/thresholds';

const stored = (name) => readFileSync(new URL(`../fixtures/stored/${name}`, import.meta.url), 'utf8');

test.each([1, 2])('a campaign of version %i opens whole', (version) => {
  const text = stored(`campaign-${version}.json`);
  expect(JSON.parse(campaignFile(parseCampaignFile(text))).rows).toEqual(JSON.parse(text).rows);
});

test('thresholds of version 1 open whole', () => {
  expect(parseThresholdsFile(stored('thresholds-1.json'))).toEqual({ ...DEFAULT_THRESHOLDS, contactKilohms: 10 });
});
