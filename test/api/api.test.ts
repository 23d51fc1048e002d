import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import * as api from '../../src/api';
import { encodeSamples } from '../../src/parsers/dirfile/writer';
import { hourCard, SPIKE } from '../../e2e/support/cards';
import { continuousFile, recmetaFile, START_US } from '../parsers/phoenix/fixtures';
import { liveFolder } from '../support/liveFolder';
import { holds } from '../support/property';

const { check, envelope, list, open, read } = api;
const small = (...more) => liveFolder([continuousFile({}, [0.25, -0.5, 0.125]), recmetaFile(['E1']), ...more]).root;

async function rowsOf(card, selection) {
  const rows = { times: [], values: [] };
  for await (const { times, values } of read(card, selection)) {
    rows.times = rows.times.concat(Array.from(times));
    rows.values = rows.values.concat(Array.from(values));
  }
  return rows;
}

test('the API is these functions', () => {
  expect(Object.keys(api).sort()).toEqual([
    'arrivals',
    'check',
    'coherence',
    'define',
    'deliver',
    'deployed',
    'edi',
    'envelope',
    'list',
    'moreHours',
    'noise',
    'open',
    'previewDelivery',
    'read',
    'setResponse',
    'sounding',
    'spectrogram',
    'spectrum',
  ]);
});

test('list gives plain data, and names the files that were skipped', async () => {
  const path = small({ path: 'sub/a.jpg', bytes: '' });
  const card = await open(path);
  expect(card).toEqual({ path, skipped: [{ path: 'sub/a.jpg', reason: 'It is empty.' }] });
  const [recording] = list(card);
  expect(recording).toMatchObject({
    id: 'phoenix-10421-663E0C52',
    name: '10421_2024-05-10-120018',
    format: 'phoenix-mtu',
    axis: 'time',
    start: Date.UTC(2024, 4, 10, 12, 0, 1) * 1000,
    findings: [],
  });
  expect(recording.channels[0]).toEqual({ id: 'E1@150', role: 'signal', unit: 'V', rate: 150, samples: 3 });
});

test('a zip opens like its folder', async () => {
  const files = [continuousFile({}, [0.25, -0.5]), recmetaFile(['E1'])];
  const bytes = zipSync(Object.fromEntries(files.map((file) => [file.path, file.bytes])));
  const card = await open(join(liveFolder([{ path: 'card.zip', bytes }]).root, 'card.zip'));
  expect((await rowsOf(card, { channel: 'E1@150' })).values).toEqual([0.25, -0.5]);
});

test('read gives the units and the clock that open was asked for, in arrays of its own', async () => {
  const path = small();
  const card = await open(path);
  for await (const { times, values } of read(card, { channel: 'E1@150' }))
    for (const one of [times, values]) one.fill(0);
  const { times, values } = await rowsOf(card, { channel: 'E1@150' });
  expect(values).toEqual([0.25, -0.5, 0.125]);
  expect(times[0]).toBe(START_US + 1e6);

  const other = await open(path, { units: 'field', clock: 'instrument' });
  const rows = await rowsOf(other, { recording: '10421_2024-05-10-120018', channel: 'E1@150' });
  expect(rows.values).toEqual([2500, -5000, 1250]);
  expect(rows.times[0]).toBe(START_US + 19e6);
  expect(list(other)[0].channels[0].unit).toBe('mV/km');
});

test('a dirfile counts frames, keeps 64 bits, and has its derived fields', async () => {
  const { root } = liveFolder([
    { path: 'format', bytes: '/ENDIAN little\nbig RAW INT64 1\nx RAW INT16 2\ny LINCOM x -2 1\n' },
    { path: 'big', bytes: new Uint8Array(BigInt64Array.of(2n ** 62n + 1n, -1n).buffer) },
    { path: 'x', bytes: encodeSamples('INT16', [1, 2, 3, 4]) },
  ]);
  const card = await open(root);
  expect(list(card)[0]).toMatchObject({ axis: 'frames', start: 0, end: 2 });
  expect((await rowsOf(card, { channel: 'big' })).values).toEqual([2n ** 62n + 1n, -1n]);
  const window = { channel: 'y', start: 0.5, end: 1.5 };
  expect(await rowsOf(card, window)).toEqual({ times: [0.5, 1], values: [-3, -5] });
  expect(await envelope(card, window)).toEqual([
    { first: 0.5, last: 0.5, min: -3, max: -3, joined: false },
    { first: 1, last: 1, min: -5, max: -5, joined: true },
  ]);
});

test('an envelope keeps a spike, breaks at a gap, and has the extremes of what read gives', async () => {
  const card = await open(liveFolder(hourCard()).root);
  const whole = await envelope(card, { channel: 'E1@150', columns: 100 });
  expect(whole).toHaveLength(100);
  expect(whole.filter(({ max }) => max > 0.011).map(({ max }) => max)).toEqual([SPIKE.volts]);
  expect((await envelope(card, { channel: 'H1@150' })).filter(({ joined }) => !joined)).toHaveLength(2);

  const windows = fc.record({
    at: fc.nat(3600 * 150),
    length: fc.nat(9000),
    columns: fc.integer({ min: 1, max: 300 }),
  });
  await holds(windows, async ({ at, length, columns }) => {
    const [start, end] = [at, at + length].map((sample) => START_US + (sample * 1e6) / 150);
    const selection = { channel: 'H1@150', start, end };
    const { times, values } = await rowsOf(card, selection);
    const cells = await envelope(card, { ...selection, columns });
    // The time of a bin's edge is worked out apart from that of its sample, and may round differently.
    const held = cells.map(({ first, last }) => values.filter((_, i) => times[i] > first - 1 && times[i] < last + 1));
    expect(cells.map(({ min, max }) => [min, max])).toEqual(held.map((one) => [Math.min(...one), Math.max(...one)]));
    expect(held.flat()).toHaveLength(values.length);
  });
});

test('check gives the verdict of the command line, and takes thresholds', async () => {
  const { root } = liveFolder(hourCard());
  const card = await open(root);
  const { stdout } = spawnSync(process.execPath, ['dist/cli/tracedrop.js', 'check', root, '--json']);
  const [expected] = JSON.parse(stdout.toString()).recordings;
  const [verdict] = await check(card);
  expect([verdict.recording, verdict.verdict]).toEqual([expected.id, expected.verdict]);
  expect(verdict.reasons.map(({ text }) => text)).toEqual(expected.reasons.map(({ text }) => text));
  expect(verdict.reasons[0].places[0].start).toBe(Date.parse(expected.reasons[0].places[0].start) * 1000);
  expect((await check(card, { thresholds: { lossBadPercent: 50 } }))[0].verdict).toBe('check');
  expect((await check(card, { thresholds: { lossBadPercent: 1 } }))[0].verdict).toBe('bad');
});

test('a wrong call says what is right', async () => {
  const path = small();
  const card = await open(path);
  const channel = 'E1@150';
  await expect(open(join(path, 'absent'))).rejects.toThrow('absent cannot be opened: it is not there.');
  await expect(open(liveFolder([{ path: 'a', bytes: '' }]).root)).rejects.toThrow('no recording.\n  a: It is empty.');
  await expect(open(path, { units: 'volts' })).rejects.toThrow('units must be one of physical, stored, field.');
  expect(() => list(path)).toThrow('Pass what "await open(path)" gives.');
  await expect(rowsOf(card, { channel: 'Z' })).rejects.toThrow(/no channel "Z".* has E1@150/);
  await expect(rowsOf(card, { recording: 'x', channel })).rejects.toThrow('from phoenix-10421-663E0C52.');
  await expect(rowsOf(card, { channel, start: new Date() })).rejects.toThrow('microseconds since 1970');
  await expect(envelope(card, { channel, start: 2, end: 1 })).rejects.toThrow('end lies before start.');
  await expect(envelope(card, { channel, columns: 1e9 })).rejects.toThrow('from 1 to 100000');
  await expect(check(card, { thresholds: { drift: 1 } })).rejects.toThrow('"drift" is no threshold');

  rmSync(path, { recursive: true });
  await expect(rowsOf(card, { channel })).rejects.toThrow('it is not there');
  await expect(envelope(card, { channel })).rejects.toThrow('E1@150 could not be read again');
});

test('the built API scans a large card on threads, and lets the program end', () => {
  const fields = ['a', 'b', 'c', 'd'];
  const { root } = liveFolder([
    { path: 'format', bytes: fields.map((name) => `${name} RAW INT32 1\n`).join('') },
    ...fields.map((path) => ({ path, bytes: new Uint8Array(16_000_000) })),
  ]);
  const program = `import { list, open, read } from 'tracedrop';
    let [threads, crashes, rows] = [0, 0, 0];
    process.on('worker', (thread) => (threads++, thread.on('error', () => crashes++)));
    const card = await open(process.argv[1]);
    for await (const { times } of read(card, { channel: 'd' })) rows += times.length;
    const expected = (await import('node:os')).availableParallelism() > 1;
    console.log(threads > 0 === expected, crashes, rows, list(card)[0].findings.some(({ kind }) => kind === 'unreadable'));`;
  const options = { encoding: 'utf8', timeout: 60_000 };
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', program, root], options)).toBe(
    'true 0 4000000 false\n',
  );
});
