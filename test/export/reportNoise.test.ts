import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { noiseSection } from '../../src/export/reportNoise';
import { parseCampaignFile } from '../../src/health/campaignFile';

const STORED = readFileSync('test/fixtures/stored/campaign-2-noise.json', 'utf8');
const { noise } = parseCampaignFile(STORED)[0].portrait;

test('stored noise opens whole, and is drawn with the models', () => {
  expect(noise).toEqual(JSON.parse(STORED).rows[0].portrait.noise);
  const { source } = noiseSection(noise);
  expect(source).toContain('6 of 47 windows of 1 h');
  expect(source.match(/class="(model|spread|median)"/g)).toHaveLength(4);
  expect(source).not.toContain('NaN');
});

test('counts get no models, and names stay text', () => {
  const { source } = noiseSection([{ ...noise[0], unit: 'counts', name: '"><script>' }]);
  expect(source).not.toMatch(/class="model"|Peterson|<script/);
});
