import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buoySeeds, phoenixSeeds } from '../../fuzz/seeds/loggers';
import { dirfileSeeds } from '../../fuzz/seeds/dirfiles';
import { parseLayoutText } from '../../src/app/layouts/layout';
import { parseMarkerCsv } from '../../src/app/markers/markerCsv';
import { parseCampaignFile } from '../../src/health/campaignFile';
import { parseThresholdsFile } from '../../src/health/thresholds';
import { decodeText } from '../../src/io/text';
import { rowsOf, scanFiles } from '../support/engine';

const crlf = (text) => text.replaceAll('\n', '\r\n');
const utf16 = (text) => Buffer.from(`\ufeff${crlf(text)}`, 'utf16le');

const SAVINGS = Object.entries({
  'with CRLF': crlf,
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'with a byte order mark': (text) => `\ufeff${crlf(text)}`,
  'as UTF-16': utf16,
  'as big-endian UTF-16': (text) => utf16(text).swap16(),
  'with spaces at the ends of lines': (text) => text.replaceAll('\n', ' \t\n'),
  'with blank lines at the end': (text) => `${text}\n\n\n`,
  'with the end mark of DOS': (text) => `${crlf(text)}\x1a`,
}).map(([how, save]) => [how, (text) => new Uint8Array(Buffer.from(save(text)))]);

const TEXT_FILE = /(format|\.lut|\.json|\.log|\.[DI]TT|indexes)$/;
const CARDS = [dirfileSeeds()[2], dirfileSeeds()[8], phoenixSeeds()[8], buoySeeds()[3], buoySeeds()[4]];

async function outcome(files) {
  const engine = await scanFiles(files);
  const [recording] = engine.recordings();
  const { id, name, site, channels, findings, events } = recording;
  const rows = [];
  for (const channel of channels) rows.push([channel.id, await rowsOf(engine, recording, channel.id)]);
  const labels = events.map(({ time, label }) => [time, label]);
  return { id, name, site, rows, labels, kinds: findings.map(({ kind }) => kind), skipped: engine.skipped().length };
}

test.each(SAVINGS)('the text files of a card read the same %s', async (_, save) => {
  for (const files of CARDS) {
    const saved = files.map(({ path, bytes }) => ({
      path,
      bytes: TEXT_FILE.test(path) ? save(decodeText(bytes)) : bytes,
    }));
    expect(await outcome(saved)).toEqual(await outcome(files));
  }
});

const stored = (name) => readFileSync(`test/fixtures/stored/${name}.json`, 'utf8');

test.each(SAVINGS)('layouts, campaigns, thresholds and marker lists read the same %s', (_, save) => {
  for (const [text, read] of [
    [stored('layout-2'), parseLayoutText],
    [stored('campaign-2'), parseCampaignFile],
    [stored('thresholds-1'), parseThresholdsFile],
    ['start,end,note\n2024-05-10T12:05:00Z,,"Bø, north"\n', (csv) => parseMarkerCsv(csv, 'time', () => true)],
  ])
    expect(read(decodeText(save(text)))).toEqual(read(text));
});
