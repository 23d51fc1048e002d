import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openNodeSource } from '../../../src/io/nodeSource';
import { joinBytes } from '../../../src/io/bytes';
import { Encoding, Flag } from '../../../src/parsers/miniseed/layout';
import { scanFiles, scanOne, TINY } from '../../support/engine';
import { follow, liveFolder } from '../../support/liveFolder';
import { holds } from '../../support/property';
import {
  ascii,
  codes,
  counts,
  edited,
  fileOf,
  filled,
  ID,
  nth,
  ramp,
  record,
  records,
  scanParts,
  START_US,
  withCrc,
  withoutBlockettes,
} from './fixtures';

const SECOND = 1e6;
const MIDNIGHT = Date.UTC(2017, 0, 1) * 1000;
const FILL = -(2 ** 31);
const upTo = (count) => Array.from({ length: count }, (_, i) => i);
const WAYS = [
  ['whole', undefined],
  ['in tiny parts', { tuning: TINY, workers: 2 }],
];

describe('leap seconds', () => {
  /** About 10 s at 10 Hz. Stamps step by `leap` at midnight, and those within an added second say 60, or else 59 again. */
  function across({ leap = 1, each = 9, lead = 43, version = 2, says60 = true, flagged = true, channel = 'HHZ' }) {
    return upTo(Math.ceil(100 / each)).map((n) => {
      const from = n * each - lead;
      const stepsAt = leap > 0 ? 0 : -10;
      const holdsIt = from <= stepsAt && stepsAt < from + each;
      const inLeap = leap > 0 && from >= 0 && from < 10;
      const hasStepped = from > stepsAt || (from === stepsAt && (leap < 0 || says60));
      const flags = holdsIt && flagged ? (leap > 0 ? Flag.leapSecondAdded : Flag.leapSecondRemoved) : 0;
      const bytes = record({
        version,
        codes: codes({ channel }),
        rateHz: 10,
        startUs: MIDNIGHT + from * 100_000 - (hasStepped ? leap * SECOND : 0),
        values: ramp(each, n * each),
        stamp: () => ({ flags }),
        extraHeaders: flags ? { FDSN: { Time: { LeapSecond: leap } } } : '',
      });
      if (!(inLeap && says60)) return bytes;
      const stamped = edited(bytes, (view) => view.setUint8(version === 2 ? 26 : 14, 60));
      return version === 2 ? stamped : withCrc(stamped);
    });
  }

  test('every sample is kept in order without a finding, however the records and files are cut', () =>
    holds(
      fc.record({
        leap: fc.constantFrom(1, -1),
        each: fc.constantFrom(3, 5, 9, 10, 25, 60),
        lead: fc.integer({ min: 30, max: 50 }),
        version: fc.constantFrom(2, 3),
        says60: fc.boolean(),
        split: fc.boolean(),
        way: fc.constantFrom(...WAYS),
      }),
      async (how) => {
        const all = across(how);
        const cut = how.split ? Math.floor(how.lead / how.each) + 1 : 0;
        const files = [fileOf(all.slice(0, cut), 'card/a'), fileOf(all.slice(cut), 'card/b')];
        const { kinds, rows } = await scanOne(
          files.filter(({ bytes }) => bytes.length > 0),
          how.way[1],
        );
        const { values, times } = await rows(ID);
        expect([kinds, values]).toEqual([[], upTo(all.length * how.each)]);
        const utcOf = (i) => MIDNIGHT + i * 100_000 - (i >= (how.leap > 0 ? 0 : -10) ? how.leap * SECOND : 0);
        expect(times).toEqual(values.map((i) => utcOf(i - how.lead)));
      },
      150,
    ));

  test('a flag on one channel serves its station, and a note says what happened', async () => {
    const { kinds, recording } = await scanParts([...across({}), ...across({ channel: 'HHN', flagged: false })]);
    expect(kinds).toEqual([]);
    expect(recording.notes).toEqual([expect.stringContaining('added a leap second')]);
  });

  test('without a flag the step is an overlap, and a flag excuses no other', async () => {
    expect((await scanParts(across({ flagged: false }))).kinds).toEqual(['overlap']);
    const all = across({});
    const twice = await scanParts([...all, all[9]]);
    expect([twice.finding('overlap').message, twice.values.length]).toEqual([
      expect.stringContaining('9 samples'),
      108,
    ]);
  });

  test('a flag that warns of the leap second hours ahead changes no time', async () => {
    const { kinds, recording } = await scanParts(
      upTo(3).map((n) => nth(n, { stamp: () => ({ flags: Flag.leapSecondAdded }) })),
    );
    expect([kinds, recording.correction]).toEqual([[], []]);
  });
});

describe('dates', () => {
  test.each([2, 3])('version %i is read up to the year 2200', async (version) => {
    const startUs = Date.UTC(2200, 5, 1) * 1000;
    expect((await scanParts([record({ version, startUs })])).times[0]).toBe(startUs);
  });

  test.each([1, 256, 257].flatMap((day) => [true, false].map((little) => [day, little])))(
    'day %i of 2056, a date in both byte orders, is read with little-endian %s',
    async (day, headerLittle) => {
      const startUs = Date.UTC(2056, 0, day, 3) * 1000;
      const { times, values } = await scanParts([record({ startUs, headerLittle })]);
      expect([times[0], values]).toEqual([startUs, upTo(10)]);
    },
  );

  test.each(['1900-01-01T00:00:10Z', '1970-01-01T00:00:00Z', '1980-01-06T05:00:00Z'])(
    'a start at %s is doubted',
    async (date) => {
      const { finding } = await scanParts([record({ startUs: Date.parse(date) * 1000 })]);
      expect(finding('clock').message).toContain('never set');
    },
  );

  test('an archive that passes through an epoch is not', async () => {
    const days = records({ startUs: Date.UTC(1980, 0, 5) * 1000, rateHz: 0.01, values: counts(2000) });
    expect((await scanParts(days)).kinds).toEqual([]);
  });

  test('an impossible date is named as the cause', async () => {
    const misdated = edited(nth(1), (view) => view.setUint16(20, 9999));
    expect((await scanParts([nth(0), misdated, nth(2)])).finding('corrupt').message).toContain('date');
    const engine = await scanFiles([fileOf([misdated, misdated])]);
    expect(engine.skipped()[0].reason).toContain('the date in its records is impossible');
  });
});

test.each(WAYS)('records of 64 bytes are read %s', async (_, options) => {
  const small = (n) =>
    edited(
      record({ encoding: Encoding.int32, startUs: START_US + n * 20_000, values: ramp(2) }).slice(0, 64),
      (view) => {
        view.setUint16(44, 56);
        view.setUint16(50, 0);
        view.setUint8(54, 6);
        view.setInt32(56, 2 * n);
        view.setInt32(60, 2 * n + 1);
      },
    );
  const { kinds, values } = await scanParts(upTo(60).map(small), options);
  expect([kinds, values]).toEqual([[], upTo(120)]);
});

describe.each(WAYS)('fill values, read %s', (_, options) => {
  const withFills = () => counts(2000, 1, 10).fill(FILL, 700, 1200);

  test.each([Encoding.int32, Encoding.steim1, Encoding.steim2, Encoding.float32])(
    'in encoding %i are kept, named, and left out of the range and the picture',
    async (encoding) => {
      const written = withFills();
      const all = records({ encoding, values: written });
      const { engine, recording, values, finding } = await scanParts([...all, ...all.slice(0, -1)], options);
      expect(values).toEqual([...written]);
      const { message, places } = finding('lost-samples');
      expect(message).toContain('fill value');
      expect(places[0].span).toEqual({ start: START_US + 7 * SECOND, end: START_US + 12 * SECOND });
      const { stats } = recording.channels[0];
      expect([stats.min, stats.fill]).toEqual([Math.min(...written.filter((value) => value !== FILL)), FILL]);
      for (const columns of [20, 2000]) {
        const request = {
          recording: recording.id,
          channel: ID,
          window: stats.span,
          columns,
          clock: 'utc',
          units: 'stored',
        };
        expect(Math.min(...(await engine.trace(request)).min.filter(Number.isFinite))).toBe(stats.min);
      }
    },
  );

  test('are not what a 32-bit digitiser gives when it clips, even for whole records', async () => {
    const wave = Int32Array.from(upTo(2000), (i) => Math.max(FILL, -3e9 * Math.sin((i * Math.PI) / 2000)));
    const { kinds, recording } = await scanParts(records({ encoding: Encoding.int32, values: wave }), options);
    const { min, fill } = recording.channels[0].stats;
    expect([kinds, min, fill]).toEqual([[], FILL, undefined]);
  });
});

describe('what cannot be judged', () => {
  test.each([Encoding.steim2, Encoding.int32, Encoding.float32])('encoding %i labelled as text', async (encoding) => {
    const all = records({ encoding, values: ramp(960, 1000) }).map((bytes) =>
      edited(bytes, (view) => view.setUint8(52, 0)),
    );
    const { kinds, finding, recording } = await scanParts(all);
    expect([kinds, recording.documents, finding('unsupported').count]).toEqual([['unsupported'], [], all.length]);
    expect(finding('unsupported').message).toContain('100 Hz channel is labelled as text');
  });

  test('a log that states a rate is still a log', async () => {
    const log = record({
      codes: codes({ channel: 'LOG' }),
      rateHz: 1,
      encoding: Encoding.text,
      values: ascii('GPS locked\r\n'),
    });
    const { kinds, recording } = await scanParts([log]);
    expect([kinds, recording.documents.length]).toEqual([[], 1]);
  });

  test('an encoding that is not read', async () => {
    const { finding } = await scanParts([edited(nth(0), (view) => view.setUint8(52, 30))]);
    expect(finding('unsupported').message).toMatch(/\(SRO\).*cannot judge/);
  });
});

describe('a bad copy', () => {
  const whole = (more) => joinBytes(upTo(100).map((n) => nth(n, more)));

  test('that is blank from any byte on gives one finding, about the copy', () =>
    holds(
      fc.tuple(
        fc.constantFrom(2, 3),
        fc.integer({ min: 600, max: 3000 }),
        fc.constantFrom(0, 0xff),
        fc.constantFrom(...WAYS),
      ),
      async ([version, from, byte, [, options]]) => {
        const bytes = joinBytes([whole({ version }), filled(20_000, 0)]).fill(byte, from);
        const { recording, values } = await scanParts([bytes], options);
        expect(recording.findings).toMatchObject([{ kind: 'truncated', incompleteCopy: true, channels: [ID] }]);
        expect(recording.findings[0].share).toBeGreaterThan(0.8);
        expect(values.slice(0, -10)).toEqual(upTo(values.length - 10));
      },
      150,
    ));

  test('shows behind records that state no length too', async () => {
    const old = withoutBlockettes(nth(0, { encoding: Encoding.steim1 }));
    const { values, finding } = await scanParts([old, filled(20_000, 0)]);
    expect([values, finding('truncated').incompleteCopy]).toEqual([upTo(10), true]);
  });

  test('is not padding of up to 16 kB or four records', async () => {
    expect((await scanParts([whole(), filled(16_384, 0)])).kinds).toEqual([]);
    expect((await scanParts([record({ recordBytes: 8192 }), filled(32_768, 0)])).kinds).toEqual([]);
  });

  test('is not a file that is seen to grow', async () => {
    const folder = liveFolder([fileOf([whole().subarray(0, 1000)], 'a.mseed')]);
    const { engine, look } = await follow(folder);
    folder.append('a.mseed', whole().subarray(1000, 2000));
    await look();
    expect(engine.recordings()[0].findings).toMatchObject([{ severity: 'info', incompleteCopy: undefined }]);
  });

  test('may end inside a record', async () => {
    const { recording } = await scanParts([whole().subarray(0, 1000)]);
    expect(recording.findings).toMatchObject([{ kind: 'truncated', incompleteCopy: true }]);
  });
});

test('a file that cannot be read once it is recognised is reported to the station beside it', async () => {
  const files = upTo(3).map((n) => fileOf([nth(n)], `card/${n}.mseed`));
  let reads = 0;
  const openSource = async (ref) => {
    const source = await openNodeSource(ref);
    const read = (offset, length) => (reads++ > 0 ? Promise.reject(new Error('gone')) : source.read(offset, length));
    return ref.bytes === files[2].bytes ? { ...source, read } : source;
  };
  expect((await scanOne(files, { openSource })).kinds).toEqual(['unreadable']);
});
