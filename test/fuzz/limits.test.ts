import { mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { walkBothWays } from '../../src/io/browserWalk';
import { MAX_FILES } from '../../src/io/dropLimits';
import { listPath } from '../../src/io/nodeListing';
import { Cursor } from '../../src/parsers/dirfile/encodings/cursor';
import { Input } from '../../src/parsers/dirfile/encodings/input';
import { encodeSamples } from '../../src/parsers/dirfile/writer';
import { join, open, range, u8 } from '../parsers/dirfile/support';
import { nth, scanParts } from '../parsers/miniseed/fixtures';
import { continuousFile, recmetaFile } from '../parsers/phoenix/fixtures';
import { makeEngine, scanFiles, scanOne } from '../support/engine';
import { liveFolder } from '../support/liveFolder';

const TOO_DEEP = 'it lies more than 100 folders deep';
const nested = (depth, name) => `${'d/'.repeat(depth)}${name}`;

test('a drop of too many files is refused whole, before any is opened', async () => {
  const engine = makeEngine({ openSource: () => expect.unreachable() });
  const files = Array.from({ length: MAX_FILES + 1 }).fill({ path: 'a', ref: { kind: 'path', path: 'a' } });
  await expect(engine.open({ files, skipped: [] })).rejects.toThrow('More than 500,000 files');
  expect(engine.isSettled).toBe(true);
});

test('files are read down to 100 folders, in a listing, on a disk and in a browser', async () => {
  const engine = await scanFiles([100, 101].map((depth) => ({ path: nested(depth, 'a'), bytes: nth(0) })));
  expect(engine.recordings()[0].fileCount).toBe(1);
  expect(engine.skipped()).toEqual([{ path: nested(101, 'a'), reason: `It is not read: ${TOO_DEEP}.` }]);

  const { root } = liveFolder([]);
  mkdirSync(`${root}/${nested(110, '')}`, { recursive: true });
  for (const depth of [99, 100]) writeFileSync(`${root}/${nested(depth, 'a')}`, '');
  const { files, skipped } = listPath(root);
  expect([files.length, skipped.map(({ reason }) => reason)]).toEqual([1, [expect.stringContaining(TOO_DEEP)]]);

  const endless = { kind: 'directory', name: 'd', values: () => [{ kind: 'file', name: 'a' }, endless] };
  const { found, failed } = await walkBothWays(endless, undefined);
  expect([found.size, [...failed.values()]]).toEqual([100, [TOO_DEEP]]);
});

test('a browser stops listing a folder without end', async () => {
  const litter = { kind: 'file', name: '._' };
  const values = function* () {
    for (;;) yield litter;
  };
  await expect(walkBothWays({ kind: 'directory', name: 'd', values }, undefined)).rejects.toThrow('500,000 files');
});

const lines = (count, line) => range(count, line).join('\n');
const includes = (count, prefix = 'p') => lines(count, (i) => `/INCLUDE f ${prefix}${i}_`);

test.each([
  ['passes 100,000 fields', lines(100_000, (i) => `s${i} STRING a`), ''],
  [
    'passes 10,000 vector fields from fragments that are included again',
    includes(12),
    lines(1000, (i) => `v${i} PHASE INDEX 0`),
  ],
  ['passes 10,000 vector fields', includes(12), `s STRING a\n${lines(1000, (i) => `s/v${i} PHASE INDEX 0`)}`],
  [
    'more than 2,000,000 list elements',
    `s SARRAY ${'a '.repeat(100_000)}\n${lines(21, (i) => `v${i} SINDIR x s`)}`,
    '',
  ],
  ['an MPLEX of INDEX alone past frame 16,777,216', 'm MPLEX INDEX INDEX 3\np PHASE m 1e12', ''],
  ['passes 1,500,000 names and numbers', includes(400), `s SARRAY ${'a '.repeat(4000)}`],
  ['passes 64 MB with its includes', includes(700), `#${'a'.repeat(100_000)}`],
  ['passes 64 MB with its includes', includes(1, 'p'.repeat(100_000)), lines(300, (i) => `s${i} STRING a`)],
  ['longer than 2 MB', `s STRING ${'a'.repeat(2e6)}`, ''],
  ['passes 32 MB', `#${'a'.repeat(1e6)}\n`.repeat(33), ''],
  [
    'more than 5,000,000 inputs in all',
    `d0 PHASE x 0\n${lines(12, (i) => `d${i + 1} MULTIPLY d${i} d${i}`)}\n${lines(700, (i) => `e${i} PHASE d11 0`)}\n${lines(200, (i) => `g${i} PHASE d11 0`)}`,
    '',
  ],
])('a dirfile names the limit, and keeps what came before: %s', async (words, more, f) => {
  const contents = { format: `x RAW UINT8 1\n${more}`, x: u8(1, 2), f };
  const { messages, values } = await open(contents, { scope: 'wanted', wanted: ['x'] });
  expect(messages).toEqual([expect.stringContaining(words)]);
  expect(await values('x')).toEqual([1, 2]);
});

test('a limit that is met before the first RAW field is named too', async () => {
  const { messages } = await open({ format: `${'\n'.repeat(500_001)}x RAW UINT8 1`, x: u8(1) });
  expect(messages).toContainEqual(expect.stringContaining('passes 500,000 lines'));
});

test('a format is given up after 20,000 faulty lines', async () => {
  const { messages } = await open({ format: `x RAW UINT8 1\n${'?\n'.repeat(30_000)}`, x: u8(1) });
  expect(messages).toContainEqual(expect.stringContaining('line 20002: the format passes 20,000 faulty lines'));
});

test('a cycle of many fields is named by its first ones', async () => {
  const { messages } = await open({
    format: `x RAW UINT8 1\n${lines(20, (i) => `c${i} PHASE c${(i + 1) % 20} 0`)}`,
    x: u8(1),
  });
  expect(messages).toEqual([expect.stringContaining('"c6" and 13 more are computed from each other')]);
});

test('a run that would unpack past the limit is refused before it is unpacked', async () => {
  const record = (last, value) => join(encodeSamples('INT64', [last]), encodeSamples('FLOAT64', [value]));
  const sie = join(record(1, 5), record(2 ** 29, 6));
  const { messages, values } = await open({ format: 'x RAW FLOAT64 1', 'x.sie': sie });
  expect(messages).toEqual([expect.stringContaining('unpacks to more than 129 MB, the limit')]);
  expect(await values('x')).toEqual([5, 5]);
});

test('a constant field may be as long as the reference makes likely', async () => {
  const run = join(encodeSamples('INT64', [17e6 - 1]), encodeSamples('FLOAT64', [5]));
  const contents = { format: 't RAW UINT8 1\nx RAW FLOAT64 1000', t: new Uint8Array(17_000), 'x.sie': run };
  const { messages, channel } = await open(contents);
  expect([messages, channel('x').stats.samples]).toEqual([[], 17e6]);
});

test('any decoder is stopped at the limit', async () => {
  const zeros = new Uint8Array(65_536);
  const endless = { next: () => Promise.resolve({ done: false, value: zeros }) };
  const cursor = new Cursor('', new Input(undefined, 0, 100), endless, 128e6);
  await cursor.read(2 ** 31, 1);
  expect(cursor.ended).toMatchObject({ bytes: 128e6 + 15 * 65_536, fault: { kind: 'unsupported' } });
});

test('JSON that is nested without end is refused, and the samples are kept', async () => {
  const deep = `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
  const { recording } = await scanOne([continuousFile({}, [1]), { ...recmetaFile(['E1']), bytes: deep }]);
  expect(recording.findings.map(({ message }) => message)).toContainEqual(
    expect.stringContaining('more than 100 deep'),
  );
  const { kinds, values } = await scanParts([nth(0, { version: 3, extraHeaders: deep })]);
  expect([kinds, values.length]).toEqual([['syntax'], 10]);
});
