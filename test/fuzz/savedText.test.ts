import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { buoySeeds, phoenixSeeds } from '../../fuzz/seeds/loggers';
import { dirfileSeeds } from '../../fuzz/seeds/dirfiles';
import { parseLayoutText } from '../../src/app/core/layout/layout';
import { parseMarkerCsv } from '../../src/app/features/markers/markerCsv';
import { parseCampaignFile } from '../../src/health/campaignFile';
import { parseThresholdsFile } from '../../src/health/thresholds';
import { decodeText } from '../../src/io/text';
import { expectValues, open, range } from '../parsers/dirfile/support';
import { continuousFile, recmetaFile } from '../parsers/phoenix/fixtures';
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

test.each(SAVINGS)('a text-encoded field reads the same %s', async (_, save) => {
  const numbers = range(20_000, (i) => i - 0.25);
  await expectValues({ format: 'x RAW FLOAT64 1', 'x.txt': save(`${numbers.join('\n')}\n`) }, { x: numbers });
});

test('a table with decimal commas is named, whether or not rows are left', async () => {
  const messages = async (table) => (await open({ format: 'x RAW UINT8 1\ny LINTERP x t', x: 'a', t: table })).messages;
  expect(await messages('0 1\n1 2,5\n')).toEqual([expect.stringContaining('t has a decimal comma in line 2')]);
  expect(await messages('0,5 1\n1,5 2\n')).toEqual([expect.stringContaining('t has a decimal comma in line 1')]);
  expect(await messages('0 1, cold\n1 2\n')).toEqual([]);
});

test.each([
  ['"driftPpm": 2,', 'a comma after the last entry'],
  ['"driftPpm": 2 // ours', 'a comment'],
  ['“driftPpm”: 2', 'quotation marks other than "'],
  ['"driftPpm": 2,5', 'a decimal comma'],
])('a threshold typed as %s is refused with its line', (entry, slip) => {
  const text = `{ "tracedrop": "thresholds", "version": 1, "by": "O'Neil, #2", "thresholds": {\n${entry}\n} }`;
  expect(() => parseThresholdsFile(text)).toThrow(`line 2 has ${slip}`);
});

test('so is a slip in the metadata of a Phoenix receiver', async () => {
  const edited = { ...recmetaFile(['E1']), bytes: '{\n"bat_ext": NaN\n}' };
  const [{ findings }] = (await scanFiles([continuousFile({}, [1, 2]), edited])).recordings();
  expect(findings.map(({ message }) => message)).toContainEqual(expect.stringContaining('line 2 has NaN'));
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
