import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { judgedTogether } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { compareText } from '../../src/model/wording';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { fieldsOf, HALF_SPACE, LAYERED, miniseedStation, phoenixStation, TWO_D } from '../support/magnetotellurics';
import { holds } from '../support/property';
import { examined, seedFile } from './support';

const SECONDS = 840;
const RADIANS = Math.PI / 180;

async function judgedOf(files) {
  const judged = (await examined(files)).judged();
  const reasons = judged.verdict.reasons.filter(({ check }) => check !== 'rates');
  const labels = ({ channels }) => [...new Set(channels.map((id) => id.replace(/@.*|.*\./, '')))].sort(compareText);
  return {
    ...judged,
    ...judged.verdict,
    labels,
    checks: reasons.map(({ level, check }) => `${level} ${check}`),
    first: reasons[0],
  };
}

const phoenix = (options) => judgedOf(phoenixStation({ seconds: SECONDS, burstRate: 0, fileS: 420, ...options }));
const fluxgate = (options) => judgedOf(miniseedStation(options));

/** Changes each sample of some channels, by `change(value, seconds, all channels' values, the channel's usual size)`. */
const each =
  (names, change) =>
  (volts, { rate, startS }) => {
    const before = { ...volts };
    for (const name of names.split(' ')) {
      const size = Math.sqrt(
        before[name].reduce((sum, value, i, all) => sum + (value - (all[i - 1] ?? value)) ** 2, 0) /
          before[name].length,
      );
      volts[name] = before[name].map((value, i) => change(value, startS + i / rate, (other) => before[other][i], size));
    }
  };
const both =
  (...edits) =>
  (...args) =>
    edits.forEach((edit) => edit(...args));
const reversed = (names) => each(names, (value) => -value);
const swapped = (a, b) => (volts) => Object.assign(volts, { [a]: volts[b], [b]: volts[a] });
const hiss = (names, loudness, from = 0, to = Infinity) => {
  const random = seededRandom(5);
  return each(names, (value, s, _, size) => (s >= from && s < to ? loudness * size * gaussian(random) : value));
};
const hum = (volts, hz = 50.02) => each('ex ey hx hy hz', (value, s) => value + volts * Math.sin(2 * Math.PI * hz * s));
const withoutHz = (fields) => delete fields.hz;
const strike = (degrees, ratio) => ({ along: [{ ohmM: 10 * ratio }], across: [{ ohmM: 10 }], strike: degrees });
const secondsInto = ({ examination }, time) => (time - examination.deployed.whole.start) / 1e6;

const sites = fc.record({
  seed: fc.integer({ min: 1, max: 1e6 }),
  sourceSeed: fc.integer({ min: 1, max: 1e6 }),
  earth: fc.oneof(
    fc.constantFrom(HALF_SPACE, LAYERED, TWO_D),
    fc.tuple(fc.integer({ min: -90, max: 90 }), fc.constantFrom(3, 10, 30)).map((args) => strike(...args)),
  ),
  noise: fc.record({ electric: fc.constantFrom(0.02, 0.1, 0.4), magnetic: fc.constantFrom(0.02, 0.1, 0.3) }),
});
const shifts = fc.constantFrom(0.05, 0.4, 1, 3, 20);

describe('a sound station', () => {
  test('is Good, and says what was checked', async () => {
    const { grade, checks, checked, unchecked } = await phoenix({ burstRate: 2400, edit: hum(2e-4) });
    expect([grade, checks]).toEqual(['good', []]);
    expect(checked).toEqual(
      expect.arrayContaining(['reversed or swapped leads', 'moved sensors', 'fence pulses', 'electrode drift']),
    );
    expect(unchecked).toEqual(['whether Hz is alive (it may be weak by nature)']);
  });

  test('stays Good over any earth, with static shift, a weak Hz, a substorm and a crew that walks away', () =>
    holds(
      fc.tuple(
        sites,
        fc.integer({ min: -90, max: 90 }),
        fc.constantFrom(1, 30, 100, 400),
        shifts,
        fc.integer({ min: 0, max: 12_000 }),
      ),
      async ([site, degrees, ratio, shift, stormAt]) => {
        const random = seededRandom(site.seed);
        const edit = both(
          each('ex', (value) => shift * value),
          each('hz', (value) => value / 300),
          each('ex ey hx hy hz', (value, s) => value * (1 + 20 * Math.exp(-(((s - stormAt) / 900) ** 2)))),
          each('ex hx hy', (value, s, _, size) => value + (s < 1500 ? 40 * size * gaussian(random) : 0)),
        );
        const { checks } = await fluxgate({ ...site, earth: ratio > 1 ? strike(degrees, ratio) : site.earth, edit });
        expect(checks.filter((check) => !/^note (coherence|outside)/.test(check))).toEqual([]);
      },
      25,
    ));

  test.each([45, 20, -8])('stays Good with coils over a strike of %d° and a contrast of 300', async (degrees) => {
    expect((await phoenix({ earth: strike(degrees, 300) })).checks).toEqual([]);
  });

  test('may be laid out in any declared way', async () => {
    for (const azimuths of [
      { ex: 180 },
      { ey: 270, hx: 180 },
      { ex: 40, ey: 130 },
      { ex: 90, ey: 0 },
      { hx: 300, hy: 30 },
    ]) {
      const { checks, checked } = await fluxgate({ azimuths, earth: TWO_D });
      expect([checks, checked.includes('reversed or swapped leads')]).toEqual([[], true]);
    }
    expect((await fluxgate({ azimuths: { ex: 180 }, xml: false })).checks).toEqual(['check reversed']);
  });

  test('with coils far below their corner is not taken for reversed', async () => {
    const coil = (hz) => [0, hz];
    expect((await fluxgate({ coil, xml: false })).checks).toEqual([]);
    expect((await fluxgate({ coil, xml: false, edit: reversed('hx') })).checks).toEqual(['check reversed']);
  });

  test('says when the wiring cannot be judged', async () => {
    const noisy = await fluxgate({ noise: { electric: 8 }, edit: reversed('ex') });
    expect([noisy.grade, noisy.first.text]).toEqual(['good', expect.stringContaining('too low to judge the wiring')]);
    expect(noisy.unchecked).toContain('reversed or swapped leads (coherence is too low)');
    const short = await phoenix({ seconds: 60 });
    expect([short.checks, short.unchecked]).toEqual([
      [],
      ['the wiring of dipoles and coils (the recording is too short)'],
    ]);
  });

  test('with noisy coils is advised a remote reference', async () => {
    const { checks, first } = await phoenix({ noise: { magnetic: 0.7 } });
    expect([checks, first.advice]).toEqual([['note coherence'], expect.stringContaining('remote reference')]);
  });
});

describe('wrong wiring', () => {
  const FAULTS = [
    [reversed('ex'), 'check reversed', ['LFE', 'LQN'], { swap: [], reverse: ['ex'] }],
    [reversed('hx'), 'check reversed', ['LFN', 'LQE'], { swap: [], reverse: ['ey'] }],
    [reversed('ex ey'), 'check reversed', ['LFE', 'LFN', 'LQE', 'LQN'], { swap: [], reverse: ['ex', 'ey'] }],
    [swapped('ex', 'ey'), 'check swapped', ['LQE', 'LQN'], { swap: [['ex', 'ey']], reverse: [] }],
    [swapped('hx', 'hy'), 'check swapped', ['LFE', 'LFN'], { swap: [['hx', 'hy']], reverse: [] }],
  ];

  test('is found over any earth, with its correction', () =>
    holds(
      fc.tuple(sites, fc.constantFrom(...FAULTS), shifts),
      async ([site, [fault, check, channels, corrections], shift]) => {
        const { checks, first, labels } = await fluxgate({
          ...site,
          edit: both(
            each('ey', (value) => shift * value),
            fault,
          ),
        });
        expect([checks[0], labels(first), first.corrections]).toEqual([check, channels, corrections]);
        expect(first.proof.view).toBe('sounding');
      },
      25,
    ));

  test.each([
    [
      'bursts beside a rate without any field',
      {
        rate: 30,
        burstRate: 2400,
        edit: (volts, at) => both(reversed('ey'), at.rate === 30 ? hiss('ex ey', 1) : () => {})(volts, at),
      },
    ],
    [
      'native files',
      {
        native: true,
        rate: 2400,
        seconds: 130,
        fileS: 60,
        edit: both(
          reversed('ey'),
          each('ex ey hx hy', (value) => 30 * value),
        ),
      },
    ],
  ])('is found in %s', async (_, options) => {
    const { checks, first, labels } = await phoenix(options);
    expect([checks, labels(first)]).toEqual([['check reversed'], ['E2', 'H1']]);
  });

  test.each([
    [{ hy: 6 }, ['H1', 'H2'], 'H2 (Hy) is the wrong one'],
    [{ hx: 270 }, ['H1', 'H2'], 'H1 (Hx) is the wrong one'],
    [{ ey: 5 }, ['E1', 'E2'], 'E2 (Ey) is the wrong one'],
  ])('laid as %o is parallel', async (azimuths, channels, text) => {
    const { checks, first, labels } = await phoenix({ azimuths });
    expect([checks, labels(first), first.text]).toEqual([['bad parallel'], channels, expect.stringContaining(text)]);
  });

  test('that the crew noted is a note on that channel', async () => {
    const files = phoenixStation({ seconds: 240, burstRate: 0, edit: reversed('hy') });
    const recmeta = JSON.parse(files.at(-1).bytes);
    recmeta.chconfig.chans.find(({ tag }) => tag === 'H2').polInv = 1;
    files.at(-1).bytes = JSON.stringify(recmeta);
    const { checks, first } = await judgedOf(files);
    expect([checks, first.corrections]).toEqual([['note reversed'], { swap: [], reverse: ['hy'] }]);
  });

  test('that copies a channel exactly is parallel', async () => {
    for (const [a, b] of [
      ['ex', 'ey'],
      ['hy', 'hx'],
    ])
      expect((await fluxgate({ earth: TWO_D, edit: (fields) => (fields[b] = fields[a]) })).checks).toEqual([
        'bad parallel',
      ]);
  });
});

describe('a sensor that fails', () => {
  const CODES = { ex: 'LQN', ey: 'LQE', hx: 'LFN', hy: 'LFE' };

  test('is among those named, over any earth and at any loudness', () =>
    holds(
      fc.tuple(
        sites,
        fc.constantFrom('ex', 'ey', 'hx', 'hy'),
        fc.constantFrom(0.02, 1, 200),
        fc.constantFrom(0, 5000, 11_000),
      ),
      async ([site, lead, loudness, from]) => {
        const { checks, first, labels } = await fluxgate({ ...site, edit: hiss(lead, loudness, from) });
        expect(checks.filter((check) => check !== 'note coherence')).toEqual(['bad no-field']);
        expect(labels(first)).toContain(CODES[lead]);
        if (from > 0 && loudness > 1) expect(labels(first)).toHaveLength(1);
      },
      25,
    ));

  test('by a cut wire is named alone, with its time', async () => {
    const judged = await phoenix({ burstRate: 2400, edit: both(hiss('ey', 300, 500), hum(1e-3)) });
    expect([judged.checks, judged.labels(judged.first)]).toEqual([['bad no-field'], ['E2']]);
    expect(Math.abs(secondsInto(judged, judged.first.places[0].span.start) - 500)).toBeLessThan(30);
    expect(judged.first.text).not.toContain('E1');
  });

  test('is Hz only if it turns loud', async () => {
    const cut = await phoenix({ edit: hiss('hz', 300, 500) });
    expect([cut.checks, cut.labels(cut.first)]).toEqual([['check no-field'], ['H3']]);
    expect((await phoenix({ edit: hiss('hz', 0.05) })).checks).toEqual([]);
  });

  test.each(['ex ey', 'hx hy', 'ex ey hx hy hz'])('as %s from the start is not Good', async (dead) => {
    for (const station of [phoenix, fluxgate]) {
      const { grade, first } = await station({ edit: hiss(dead, 1) });
      expect([grade, first.text]).toEqual(['check', expect.stringContaining('nothing in common at any period')]);
    }
  });

  test('together with its sibling is one reason', async () => {
    const { checks, first, labels } = await fluxgate({ edit: hiss('ex ey', 100, 8000) });
    expect([checks, labels(first)]).toEqual([['bad no-field'], ['LQE', 'LQN']]);
  });

  test.each([
    [
      'a turned coil',
      each('hy', (value, s, at) =>
        s < 500 ? value : value * Math.cos(25 * RADIANS) - at('hx') * Math.sin(25 * RADIANS),
      ),
      /turns by about 2\d°/,
    ],
    ['a shortened dipole', each('ex', (value, s) => (s < 500 ? value : 0.6 * value)), /factor of 0\.(59|6)/],
    [
      'a lead that is plugged back reversed',
      each('ex', (value, s) => (s < 500 ? value : -value)),
      /turns by about 1[78]\d°/,
    ],
  ])('by %s was moved', async (_, edit, text) => {
    const judged = await phoenix({ edit });
    expect([judged.checks, judged.labels(judged.first)]).toEqual([['check moved'], ['E1', 'H2']]);
    expect(judged.first.text).toMatch(text);
    expect(Math.abs(secondsInto(judged, judged.first.places[0].span.start) - 500)).toBeLessThan(30);
  });
});

describe('a disturbed site', () => {
  test.each([
    ['ex ey', 1.1, ['E1', 'E2']],
    ['ey', 1.9, ['E2']],
    ['ex ey hx hy', 0.83, ['E1', 'E2', 'H1', 'H2']],
  ])('with a fence on %s, under hum, has one reason', async (names, period, channels) => {
    const fence = each(names, (value, s, _, size) => value + 300 * size * Math.exp(-(s % period) / 0.02));
    const { checks, first, labels } = await phoenix({ edit: both(fence, hum(2e-3, 59.97)) });
    expect([checks, labels(first)]).toEqual([['check fence'], channels]);
    expect(Number(/every ([\d.]+) s/.exec(first.text)[1])).toBeCloseTo(period, 1);
  });

  test('by one strong source is not taken for wrong wiring', () =>
    holds(
      fc.tuple(sites, fc.array(fc.constantFrom(-8, -3, -1, 0, 1, 2, 6), { minLength: 4, maxLength: 4 })),
      async ([site, shares]) => {
        const source = fieldsOf(16_384, 1, { seed: 77, sourceSeed: -site.sourceSeed, earth: HALF_SPACE });
        const edits = ['ex', 'ey', 'hx', 'hy'].map((lead, i) => {
          const own = i < 2 ? source.ex : source.hy;
          return each(lead, (value, s) => value + shares[i] * own[s]);
        });
        const { checks } = await fluxgate({ ...site, earth: HALF_SPACE, edit: both(...edits) });
        expect(checks.filter((check) => /parallel|swapped|reversed|moved/.test(check))).toEqual([]);
      },
      25,
    ));

  test('with lightning has no fence', async () => {
    const random = seededRandom(3);
    const gains = Array.from({ length: SECONDS * 150 }, () => (random() < 0.01 ? 60 * random() : 1));
    const edit = each('ex ey hx hy', (value, s) => value * gains[Math.round(150 * s)]);
    expect((await phoenix({ edit })).grade).toBe('good');
  });

  test('with hum has a note, until the hum fills the range', async () => {
    const { checks, first } = await phoenix({ edit: hum(0.1) });
    expect([checks, first.text]).toEqual([['note hum'], expect.stringContaining('at 50 Hz: 0.1 V')]);
    const clipped = await phoenix({
      edit: both(
        hum(1e-3),
        each('ex', (value, s) => Math.max(-2.5, Math.min(2.5, value + 2.6 * Math.sin(314.2 * s)))),
      ),
    });
    expect(clipped.checks).toEqual(['check hum']);
  });

  test.each([
    [(s) => (0.9 * s) / SECONDS, ['check electrode'], /drifts by 0\.[78]\d* V/],
    [(s) => (s > 300 ? -0.7 : 0), ['check electrode'], /steps by 0\.7 V/],
    [(s) => 0.03 * Math.exp(-s / 200), [], undefined],
  ])('with an electrode whose level follows %s', async (level, expected, text) => {
    const { checks, first } = await phoenix({ edit: each('ey', (value, s) => value + level(s)) });
    expect(checks).toEqual(expected);
    if (text) expect(first.text).toMatch(text);
  });
});

test('an electrode that steps is found in the counts of miniSEED, where a strong signal is no drift', async () => {
  const fields = fieldsOf(16_384, 1, {});
  const checksWith = async (gain, level) => {
    const codes = { LQN: fields.ex, LQE: fields.ey, LFN: fields.hx, LFE: fields.hy };
    const files = Object.entries(codes).map(([code, values]) => {
      const peak = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      return seedFile(
        code,
        Int32Array.from(values, (value, s) => (gain * value) / peak + (code === 'LQE' ? level(s) : 0)),
      );
    });
    return (await judgedOf(files)).checks;
  };
  expect(await checksWith(1e5, (s) => (s > 9000 ? 3e6 : 0))).toEqual(['check electrode']);
  expect(await checksWith(7e6, () => 0)).toEqual([]);
});

describe('a neighbour', () => {
  const beside = async (edit, neighbour = {}) => {
    const alone = await fluxgate({ edit: both(withoutHz, edit) });
    const other = await fluxgate({ name: 'NEXT', seed: 9, earth: TWO_D, parts: [[700, 15_000]], ...neighbour });
    const [{ verdict }, same] = judgedTogether([alone, other], DEFAULT_THRESHOLDS);
    expect([verdict.grade, same.verdict]).toEqual([alone.grade, other.verdict]);
    return { alone: alone.labels(alone.first), together: alone.labels(verdict.reasons[0]), reason: verdict.reasons[0] };
  };
  const turned = (lead, other, sign) =>
    each(lead, (value, s, at) => (s < 8000 ? value : 0.8 * value + sign * 0.6 * at(other)));

  test.each([
    ['a reversed dipole', reversed('ex'), 'LQN'],
    ['a reversed coil', reversed('hy'), 'LFE'],
    ['a dead dipole', hiss('ex', 1), 'LQN'],
    ['a dead coil', hiss('hy', 1), 'LFE'],
    ['a turned dipole', turned('ex', 'ey', 1), 'LQN'],
    ['a turned coil', turned('hy', 'hx', -1), 'LFE'],
  ])('tells %s, and is named', async (_, edit, code) => {
    const { alone, together, reason } = await beside(edit);
    expect([alone, together, reason.text]).toEqual([['LFE', 'LQN'], [code], expect.stringContaining('NEXT')]);
  });

  test('changes the correction to the true one', async () => {
    expect((await beside(reversed('hy'))).reason.corrections).toEqual({ swap: [], reverse: ['hy'] });
    const { reason } = await beside(both(swapped('ex', 'ey'), reversed('ex ey')));
    expect(reason.corrections).toEqual({ swap: [['ex', 'ey']], reverse: ['ex', 'ey'] });
  });

  test('tells nothing if it saw another field, or is miswired itself', async () => {
    for (const neighbour of [{ sourceSeed: 2 }, { edit: reversed('hy') }])
      for (const edit of [reversed('ex'), hiss('ex', 1)])
        expect((await beside(edit, neighbour)).together).toEqual(['LFE', 'LQN']);
  });
});
