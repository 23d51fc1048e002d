import { describe, expect, test } from 'vitest';
import { rowOf } from '../../src/health/campaignRow';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import * as buoy from '../../src/parsers/gautebuoy/writer';
import * as phoenix from '../../src/parsers/phoenix/writer';
import { FAULTS, HOUR_US, seafloorCard, START_US } from './cards';
import { examined, groundNoise, noise, seedFile, siteCard } from './support';

/** A check's levels at several values of one threshold. */
const levels = ({ level }, check, name, values) => values.map((value) => level(check, { [name]: value }));
const rowFor = ({ judged }) => rowOf(judged(), DEFAULT_THRESHOLDS, 0);

describe('coverage', () => {
  test('a gap is a note, Check or Bad by its share, and lowers completeness', async () => {
    const card = await examined(seafloorCard({ rateHz: 1, ...FAULTS.gap }));
    expect(card.reason('gap').text).toContain('6 min missing in 1 gap (0.42 %)');
    expect(levels(card, 'gap', 'missingCheckPercent', [0.41, 0.42])).toEqual(['check', 'note']);
    expect(levels(card, 'gap', 'lossBadPercent', [0.41, 0.42])).toEqual(['bad', 'check']);
    expect(rowFor(card).completeness).toBeCloseTo(1 - 0.1 / 24, 6);
    expect(rowFor(card).coverage.map(({ end }) => Math.round((end - START_US) / HOUR_US))).toEqual([3, 24]);
  });

  test('a channel that ends before its like has lost that time', async () => {
    const card = await examined([seedFile('LHZ', noise(20_000)), seedFile('LHN', noise(20_000 - 900))]);
    expect(card.reason('short-channel').text).toBe('LHN ends 15 min before the other channels of its rate (4.5 %).');
    expect(levels(card, 'short-channel', 'shortfallMinutes', [14, 16])).toEqual(['check', undefined]);
  });

  test('a cut copy is Bad once it lacks more than the share', async () => {
    const { path, bytes } = seafloorCard({ hours: 1 });
    const card = await examined({ path, bytes: bytes.slice(0, bytes.length * 0.8) });
    expect(levels(card, 'truncated', 'lossBadPercent', [19, 21])).toEqual(['bad', 'check']);
    expect(rowFor(card).completeness).toBeCloseTo(0.8, 2);
  });

  test('headers without samples are Bad', async () => {
    expect((await examined(seafloorCard({ hours: 0 }))).level('no-samples')).toBe('bad');
  });

  test.each(['corrupt', 'checksum', 'lost-samples', 'missing-file', 'reboot'])(
    'even the mildest %s finding is not Good',
    async (kind) => {
      const { recording, examination } = (await examined(seedFile('LHZ', noise(500)))).judged();
      const gradeWith = (one) => {
        const findings = [{ kind: one, severity: 'info', message: '', channels: [], count: 1, places: [] }];
        return judge({ ...recording, findings }, examination, DEFAULT_THRESHOLDS).verdict.grade;
      };
      expect([gradeWith(kind), gradeWith('header')]).toEqual(['check', 'good']);
    },
  );
});

describe('signal', () => {
  test('clipping is graded by its share, and placed in its periods', async () => {
    const clips = (hour) => (hour >= 0.2 && hour < 0.21) || (hour >= 0.7 && hour < 0.71);
    const sample = (hour, channel, value) => (channel === 0 && clips(hour) ? Math.sign(value) * 2.14e9 : value);
    const card = await examined(seafloorCard({ hours: 1, sample }));
    expect(card.judged().verdict.reasons.map(({ text }) => text)).toEqual([
      expect.stringMatching(/^H clipped in 2 % .*in 2 periods/),
    ]);
    expect(levels(card, 'saturation', 'clipCheckPercent', [1.9, 2.1])).toEqual(['check', 'note']);
    expect(levels(card, 'saturation', 'clipBadPercent', [1.9, 2.1])).toEqual(['bad', 'check']);
  });

  test('without rails, only values that end exactly at a full word count as clipped', async () => {
    const peaking = (peak) => examined(seedFile('LHZ', noise(2000).fill(peak, 700, 705)));
    expect((await peaking(2 ** 23 - 1)).reason('saturation').text).toContain('full scale of 24 bits');
    expect((await peaking(2 ** 23 + 1)).grade()).toBe('good');
  });

  test('a constant seismometer is dead; a constant mass position, or a few equal samples, are not', async () => {
    const flat = (channel, count) =>
      examined([seedFile('LHN', noise(count)), seedFile(channel, new Int32Array(count).fill(7))]);
    expect((await flat('LHZ', 100)).reason('flatline')).toMatchObject({ level: 'bad', channels: ['XX.STA..LHZ'] });
    expect((await flat('LHZ', 99)).grade()).toBe('good');
    const mass = await flat('VMZ', 5000);
    expect([mass.grade(), mass.level('resting')]).toEqual(['good', 'note']);
  });

  test('a quiet sibling is a note by default, and other kinds of sensor are no siblings', async () => {
    const sizes = { LHZ: 1e5, LHN: 1e5, LHE: 1e5 / 30, LDH: 100 };
    const card = await examined(
      Object.entries(sizes).map(([channel, size], i) => seedFile(channel, groundNoise(5000, size, i))),
    );
    expect(card.judged().verdict.reasons).toMatchObject([
      { level: 'note', text: 'LHE is 30 times quieter than LHN and LHZ.' },
    ]);
    expect(levels(card, 'siblings', 'siblingNoteFactor', [29, 31])).toEqual(['note', undefined]);
    expect(levels(card, 'siblings', 'siblingCheckFactor', [29, 31])).toEqual(['check', 'note']);
  });
});

describe('clock', () => {
  test('drift and an early stop are judged by their thresholds', async () => {
    const card = await examined(seafloorCard({ hours: 0.1, driftPpm: -12, syncAfterHours: 30 }));
    expect(card.judged().verdict.reasons.map(({ check }) => check)).toEqual(['drift', 'early-stop']);
    expect(levels(card, 'drift', 'driftPpm', [11.9, 12.1])).toEqual(['check', undefined]);
    expect(levels(card, 'early-stop', 'earlyStopHours', [29.9, 30.1])).toEqual(['check', undefined]);
  });

  test('the true rate comes from the stamps, however the records are filed', async () => {
    const records = Array.from({ length: 40 }, (_, i) =>
      seedFile('LHZ', noise(100, 1000, i), { startUs: START_US + i * 100.3e6 }),
    );
    const card = await examined(records);
    const slow = await examined({
      path: 'all.mseed',
      bytes: new Uint8Array(Buffer.concat(records.map(({ bytes }) => bytes))),
    });
    expect(levels(slow, 'rate', 'ratePercent', [0.25, 0.35])).toEqual(['check', 'note']);
    expect(card.reason('rate')?.text).toBe(slow.reason('rate').text);
  });

  test('timing quality is a note unless the user says otherwise', async () => {
    const stamp = (startUs) => ({ timingQuality: startUs > START_US + HOUR_US ? 40 : 100 });
    const card = await examined(seedFile('LHZ', noise(7200), { stamp }));
    expect(levels(card, 'timing-quality', 'timingNotePercent', [41, 40])).toEqual(['note', undefined]);
    expect(levels(card, 'timing-quality', 'timingCheckPercent', [41, 40])).toEqual(['check', 'note']);
  });

  test('a clock that was never set is Check', async () => {
    expect((await examined(seedFile('LHZ', noise(500), { startUs: 60e6 }))).level('clock')).toBe('check');
  });
});

describe('magnetotelluric sites', () => {
  const edited = (tag, changes) => (recmeta) =>
    Object.assign(
      recmeta.chconfig.chans.find((one) => one.tag === tag),
      changes,
    );

  test('a sound site is Good, and absent optional metadata is a note', async () => {
    expect((await examined(siteCard())).judged().verdict).toMatchObject({ grade: 'good', reasons: [] });
    expect((await examined(siteCard().slice(0, -1))).grade()).toBe('good');
    expect((await examined(siteCard({ edit: edited('E1', { length1: 0, length2: 0 }) }))).level('dipole')).toBe('note');
    expect((await examined(siteCard({ edit: edited('H1', { serial: 0 }) }))).level('coil')).toBe('note');
  });

  test('contacts and coils are checked', async () => {
    const dry = await examined(siteCard({ edit: edited('E1', { pot_n: 8000 }) }));
    expect(levels(dry, 'contact', 'contactKilohms', [7.9, 8])).toEqual(['check', undefined]);
    const coil = async (type) =>
      (await examined(siteCard({ edit: edited('H1', { type_name_detected: type }) }))).reason('coil')?.text;
    expect(await coil('Not Present')).toBe('No coil was detected on H1.');
    expect(await coil('MTC-185')).toContain('MTC-185, not MTC-150');
    expect([await coil('mtc 150'), await coil('')]).toEqual([undefined, undefined]);
  });

  test('a channel that was switched on and left no files is Bad', async () => {
    const card = await examined(siteCard().slice(1));
    expect(card.judged().verdict.reasons).toMatchObject([{ level: 'bad', text: expect.stringContaining('E1') }]);
    expect(rowFor(card).completeness).toBe(0.5);
  });

  test('metadata copies that disagree are a note', async () => {
    const files = siteCard();
    const { path, bytes } = files.at(-1);
    const copy = {
      path: path.replace('recmeta', 'empower_recmeta'),
      bytes: bytes.replace('"length1":50', '"length1":40'),
    };
    expect((await examined([...files, copy])).reason('metadata')).toMatchObject({
      level: 'note',
      text: expect.stringContaining('90 m'),
    });
  });

  test('a low battery and few satellites follow their thresholds', async () => {
    const card = await examined(
      siteCard({ files: 15, header: (i) => (i >= 3 ? { batteryMv: 10_800, satellites: 3 } : {}) }),
    );
    expect(levels(card, 'battery', 'batteryLowVolts', [10.9, 10.8])).toEqual(['check', undefined]);
    expect(levels(card, 'satellites', 'leastSatellites', [4, 3])).toEqual(['check', undefined]);
    expect(levels(card, 'satellites', 'trendHours', [1, 1.2])).toEqual(['check', 'note']);
  });

  test('dusk on a solar panel is no falling battery', async () => {
    expect((await examined(siteCard({ files: 15, header: (i) => ({ batteryMv: 14_400 - 130 * i }) }))).grade()).toBe(
      'good',
    );
  });

  test('pauses between bursts are no fault, but bursts that stop are', async () => {
    const withBursts = (files) => {
      const header = phoenix.makeHeader({ layout: 'segmented', rateHz: 2400, channel: 1 });
      const volts = Array.from(noise(2400), (count) => count / 1e6);
      const segments = [30, 150, 270].map((second) => ({ stamp: header.recordingId + second, volts }));
      return examined([
        ...siteCard({ files }),
        { path: phoenix.dataPath(header), bytes: phoenix.writeSegmented(header, segments) },
      ]);
    };
    const sound = await withBursts(1);
    expect([sound.grade(), sound.reason('rates').text]).toEqual([
      'good',
      'Recorded 5 min 59 s at 30 Hz and 3 s at 2400 Hz in bursts.',
    ]);
    expect((await withBursts(4)).level('short-channel')).toBe('check');
  });
});

test('a buoy has a track, and is Bad without any true date', async () => {
  const card = (startUs) => {
    const batches = Array.from({ length: 40 }, (_, number) => ({
      number,
      stampUs: startUs + number * 4_096_000,
      status: 15,
      latitude: buoy.nmeaText(85 + number / 100, 'NS'),
      longitude: buoy.nmeaText(3, 'EW'),
      words: noise(1024, 1e5, number).map(buoy.wordOf),
    }));
    return examined([
      { path: 'b/1.DAT', bytes: buoy.writeDat(batches) },
      { path: 'b/1.IND', bytes: buoy.writeInd({ id: 1 }) },
    ]);
  };
  const { grade, track } = rowFor(await card(START_US));
  expect([grade, track.length, track.at(-1)]).toEqual(['good', 40, { latitude: 85.39, longitude: 3 }]);
  expect(rowFor(await card(5e6))).toMatchObject({ grade: 'bad', span: undefined });
});

test("a dirfile's flat, stepping and NaN fields leave it Good, and a short field does not", async () => {
  const field = (name, valueAt, length = 5000) => ({
    path: `d/${name}`,
    bytes: new Uint8Array(Float64Array.from({ length }, (_, i) => valueAt(i)).buffer),
  });
  const format = {
    path: 'd/format',
    bytes: `/ENDIAN little\n${['ramp', 'flat', 'step', 'nan'].map((name) => `${name} RAW FLOAT64 1\n`).join('')}`,
  };
  const fields = [format, field('ramp', (i) => i * 1e6), field('flat', () => 3), field('nan', () => NaN)];
  const sound = await examined([...fields, field('step', (i) => Math.floor(i / 2000))]);
  expect(sound.judged().verdict).toMatchObject({
    grade: 'good',
    reasons: [{ check: 'resting' }, { check: 'resting' }],
  });
  expect((await examined([...fields, field('step', (i) => i, 4000)])).level('truncated')).toBe('check');
});
