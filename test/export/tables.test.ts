import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { safeName } from '../../src/export/job';
import { f64, i16, open } from '../parsers/dirfile/support';
import { closed, read, S, seconds, START, valuesOf, range, writerOf } from '../parsers/kum6d6/fixtures';
import * as miniseed from '../parsers/miniseed/fixtures';
import { scanOne, TINY } from '../support/engine';
import { requireProgram } from '../support/outsideProgram';
import { exported, plan, WAV } from './support';

const withGap = (options) =>
  read(closed(seconds(seconds(writerOf().housekeeping(14.6, 18, 2.3), [0, 1]).reboot(START, 12), [5])), options);
const csv = async (scanned, more) => (await exported(scanned, { kind: 'csv' }, more)).all.toString();

test('channels that share their times are columns, with units in the header', async () => {
  const window = { start: START + 20_000, end: START + 60_000 };
  expect(await csv(await withGap(), { channels: ['X', 'H'], window })).toBe(
    'time,X (counts),H (counts)\n2024-03-01T12:00:00.020000Z,199996,4\n2024-03-01T12:00:00.040000Z,199994,6\n',
  );
});

test('channels that do not are never resampled, and a notice says so', async () => {
  const dirfile = await open({
    format: '=a,b RAW INT16 2\nslow RAW FLOAT64 1\nslow/units STRING "°C"\n',
    '=a,b': i16(1, 2, 3, 4),
    slow: f64(0.5, NaN),
  });
  const { all, job } = await exported(dirfile, { kind: 'csv' }, { channels: ['=a,b', 'slow'] });
  expect(all.toString()).toBe('time,"\'=a,b",slow (°C)\n0,1,0.5\n0.5,2,\n1,3,NaN\n1.5,4,\n');
  expect(job.notices.join()).toContain('Nothing is resampled');
});

/** The chunks of a WAV file by their ids. */
function chunksOf(bytes) {
  expect(bytes.readUint32LE(4)).toBe(bytes.length - 8);
  const chunks = {};
  for (let at = 12, size; at < bytes.length; at += 8 + size + (size % 2))
    chunks[bytes.toString('latin1', at, at + 4)] = bytes.subarray(at + 8, at + 8 + (size = bytes.readUint32LE(at + 4)));
  return chunks;
}

test.each([
  ['float32', 4, 1e-4],
  ['pcm16', 2, 0.01],
  ['pcm24', 3, 1e-4],
  ['pcm32', 4, 1e-4],
])(
  '%s WAV states the scale that gives the values back, and fills a gap with silence',
  async (encoding, size, error) => {
    const { all, remarks } = await exported(await withGap(), { ...WAV, encoding, speed: 160 }, { channels: ['H'] });
    const { 'fmt ': layout, LIST: info, data } = chunksOf(all);
    expect([layout.readUint16LE(0), layout.readUint32LE(4), data.length]).toEqual([
      encoding === 'float32' ? 3 : 1,
      8000,
      300 * size,
    ]);
    expect(info.toString()).toContain(remarks[0]);
    expect(remarks[0]).toContain('1 gap of 150 samples in all, filled with silence');
    const [zero, full] = /Value in counts = (\S+) \+ (\S+) \* sample/.exec(remarks[0]).slice(1).map(Number);
    const levels = range(0, 300).map((i) =>
      encoding === 'float32' ? data.readFloatLE(4 * i) : data.readIntLE(size * i, size) / 2 ** (8 * size - 1),
    );
    expect(levels.splice(100, 150)).toEqual(Array(150).fill(0));
    for (const [i, value] of valuesOf(range(0, 150)).entries())
      expect(Math.abs(zero + full * levels[i] - value)).toBeLessThan(error);
  },
);

test('SciPy reads a WAV with gaps skipped and values as they are', async (context) => {
  requireProgram(context, '/usr/bin/python3', ['-c', 'import scipy']);
  const { all } = await exported(await withGap(), { ...WAV, gaps: 'skip', fullScale: 1 }, { channels: ['H'] });
  const script =
    'import io, sys, scipy.io.wavfile as w; r, x = w.read(io.BytesIO(sys.stdin.buffer.read())); print([r, x.tolist()])';
  const { stdout, stderr } = spawnSync('/usr/bin/python3', ['-c', script], { input: all, encoding: 'utf8' });
  expect([JSON.parse(stdout), stderr]).toEqual([[50, valuesOf(range(0, 150))], '']);
});

test('WAV refuses what it cannot hold before it begins', async () => {
  const scanned = await read(closed(seconds(seconds(writerOf().housekeeping(1, 2, 3), [0]).reboot(START, 12), [3e7])));
  expect(() => plan(scanned, WAV)).toThrow(/H would take 6 GB.*skip the gaps/);
  expect(() => plan(scanned, WAV, { channels: ['battery'] })).toThrow('evenly spaced');
  expect(() => plan(scanned, { ...WAV, speed: 0.001 })).toThrow('would play at 0.05 Hz');
  expect(() => plan(scanned, { ...WAV, gaps: 'skip', name: 'a.wav' })).toThrow('Put %C in it');
  expect(() => plan(scanned, WAV, { window: { start: START + 5 * S, end: START + 6 * S } })).toThrow(
    /no samples of H, .* in that window/,
  );
});

test('WAV leaves out a channel that has no samples in the window, and says so', async () => {
  const late = { codes: miniseed.codes({ channel: 'HHN' }) };
  const scanned = await scanOne([miniseed.fileOf([miniseed.nth(0), miniseed.nth(50, late)])]);
  const { job, names } = await exported(scanned, WAV, {
    window: { start: miniseed.START_US, end: miniseed.START_US + S },
  });
  expect([job.files, names]).toEqual([[expect.stringMatching(/Z\.wav$/)], job.files]);
  expect(job.notices).toEqual([expect.stringMatching(/no samples of \S+HHN in that window/)]);
});

test('JSON holds the findings and both headers', async () => {
  const json = JSON.parse((await exported(await withGap(), { kind: 'json' })).all.toString());
  expect(json.findings.map(({ kind }) => kind).sort()).toEqual(['gap', 'reboot']);
  expect(json.headers.map(({ file, offset }) => [file, offset])).toEqual([
    ['obs.6d6', 0],
    ['obs.6d6', 512],
  ]);
  expect(json.headers[0].fields).toContainEqual(expect.objectContaining({ value: '61600042' }));
});

test.each([{ kind: 'csv' }, { kind: 'json' }, WAV])(
  '$kind does not depend on how the card is read, and is as large as was said',
  async (options) => {
    const [usual, tiny] = [
      await exported(await withGap(), options),
      await exported(await withGap({ tuning: TINY }), options),
    ];
    expect(tiny.all.equals(usual.all)).toBe(true);
    expect(usual.names).toEqual(usual.job.files.toSorted());
    expect(Math.abs((await usual.job.estimateBytes()) / usual.all.length - 1)).toBeLessThan(0.05);
  },
);

test('text from a file names no folder, hidden file or device', () => {
  expect(['../../etc/passwd', '..', 'aux', 'C:\\x', 'E1@150', '-rf'].map(safeName)).toEqual([
    '_.._etc_passwd',
    '_',
    '_aux',
    'C_x',
    'E1@150',
    'rf',
  ]);
});
