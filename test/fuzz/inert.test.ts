import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { campaignCsv } from '../../src/export/campaignCsv';
import { rowOf } from '../../src/health/campaignRow';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { parseTable } from '../../src/io/typed/table';
import * as bds from '../parsers/bds/fixtures';
import * as buoy from '../parsers/gautebuoy/fixtures';
import * as kum from '../parsers/kum6d6/fixtures';
import * as seed from '../parsers/miniseed/fixtures';
import { continuousFile, recmetaFile } from '../parsers/phoenix/fixtures';
import { scanFiles } from '../support/engine';
import { liveFolder } from '../support/liveFolder';

/** A formula, markup, three ways to steer a terminal, and a forged line. */
const TEXT = '=A1<xmp a="b">\x1b[2J\x9b\u202e\nForged';
const STEERING = /[^\P{Cc}\n]|\u202e|^Forged/mu;

function cards() {
  const array = bds.begin({}, { channels: [bds.channel({ station: TEXT, channel: TEXT })], items: { array: TEXT } });
  array.seconds([0, 2]);
  array.writer.log(TEXT, { streamlet: 9, startUs: bds.START });
  const obs = kum.writerOf({ names: [TEXT, 'X'], comment: TEXT, recorderId: TEXT });
  const recmeta = recmetaFile([TEXT], (json) => (json.layout.Station_Name = TEXT));
  const escaped = Array.from(Buffer.from(TEXT), (byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');
  const format = `x RAW UINT8 1\nx/units STRING ${escaped}\n/INCLUDE ${escaped}\n/${escaped}\n<xmp>\x9b PHASE x 0`;
  return [
    { path: 'a.bds', bytes: array.writer.take() },
    { path: `${TEXT}.6d6`, bytes: kum.closed(kum.seconds(obs, [0, 2])) },
    { path: 'a.mseed', bytes: seed.nth(0, { version: 3, identifier: `FDSN:XX_${TEXT}__H_H_Z` }) },
    continuousFile({}, [1, 2]),
    recmeta,
    { path: recmeta.path.replace('recmeta.json', 'backend.log'), bytes: `May 10 12:00:30 r b: {17}<2> ${TEXT}` },
    ...buoy.card(1, buoy.batches(1, 1)).map(({ path, bytes }) => ({ path: path.replace('One', `${TEXT}1`), bytes })),
    { path: `${TEXT}2/format`, bytes: format },
    { path: `${TEXT}2/x`, bytes: 'ab' },
    { path: TEXT, bytes: '' },
  ];
}

function printed(...args) {
  const { stdout, stderr } = spawnSync(process.execPath, ['dist/cli/tracedrop.js', ...args], { encoding: 'utf8' });
  return stdout + stderr;
}

// Windows allows none of this in a file's name.
const onDisk = test.skipIf(process.platform === 'win32');

onDisk.for([['info'], ['check'], ['export', '--to', 'csv']])(
  '%s prints text from all formats as text',
  ([name, ...flags]) => {
    const output = printed(name, liveFolder(cards()).root, ...flags);
    expect(output).toContain('<xmp');
    expect(output).not.toMatch(STEERING);
  },
);

onDisk('so does the refusal of a folder', () => {
  const output = printed('info', liveFolder([{ path: TEXT, bytes: '' }]).root);
  expect(output).toContain('\\u001b[2J');
  expect(output).not.toMatch(STEERING);
});

onDisk('JSON gives the text back as it was, and a report holds no markup of it', () => {
  const report = join(liveFolder([]).root, 'report.html');
  const output = printed('check', liveFolder(cards()).root, '--json', '--report', report);
  expect(output).not.toMatch(/[^\P{Cc}\n]/u);
  const { recordings, skipped } = JSON.parse(output);
  expect([recordings.length, skipped[0].path]).toEqual([6, TEXT]);
  expect(readFileSync(report, 'utf8')).toContain('&#60;xmp');
  expect(readFileSync(report, 'utf8')).not.toContain('<xmp');
});

test('no cell of the campaign table is a formula', async () => {
  const engine = await scanFiles(cards());
  const rows = engine.recordings().map((recording) => {
    return rowOf(judge(recording, engine.examiner.examine(recording.id), DEFAULT_THRESHOLDS), DEFAULT_THRESHOLDS, 0);
  });
  const cells = parseTable(campaignCsv(rows, new Map())).flatMap((row) => row.cells);
  expect(cells).toContain(`'${TEXT}`);
  expect(cells.filter((cell) => /^\s*[=+@]/.test(cell))).toEqual([]);
});
