import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { arrival, gaussian, seededRandom } from '../../src/signal/synthetic';
import { scanOne } from '../support/engine';
import { holds } from '../support/property';
import { earthquake, hiss, kumFile, pulses, seedFiles, simulate, stagesOf, START_US } from '../support/station';

const HANDLING = { deck: 20, descent: 40, wait: 25, ascent: 40, after: 25 };
const WARM = { deck: 24, water: 24, lagMinutes: 20 };
const random = seededRandom(5);

/** The window that is found, in minutes from the start, and the verdict by it, without the checks that read samples. */
async function found(files) {
  const card = await scanOne([files].flat());
  const examination = await examine(card.engine, card.recording.id, { atOnce: true });
  const { verdict } = judge(card.recording, examination, DEFAULT_THRESHOLDS);
  const reason = (check) => verdict.reasons.find((one) => one.check === check);
  const { span, source, signs } = examination.deployed;
  const minutes = [span.start, span.end].map((time) => (time - START_US) / 60e6);
  const faults = verdict.reasons.filter(({ level }) => level !== 'note');
  return { ...card, minutes, source, signs, faults, reason, ...verdict };
}

const obs = (how) => simulate({ hours: 10, rateHz: 5, handling: HANDLING, ...how });
const atSea = (how) => found(kumFile(obs(how)));

/** Within the true window, and short of it by no more than `slack` minutes at either end. */
function expectWindow([start, end], [trueStart, trueEnd], slack = 3) {
  expect(start).toBeGreaterThanOrEqual(trueStart);
  expect(start).toBeLessThanOrEqual(trueStart + slack);
  expect(end).toBeLessThanOrEqual(trueEnd + 0.01);
  expect(end).toBeGreaterThanOrEqual(trueEnd - slack);
}

/** Replaces the samples of some channels between two minutes. */
const during = (from, to, channels, change) => (seconds, channel, value) =>
  seconds >= 60 * from && seconds < 60 * to && channels.includes(channel) ? change(value, seconds - 60 * from) : value;
const railed = () => 3e9;
const roaring = () => 1.2e9 * gaussian(random);
const named = (faults) => [...new Set(faults.flatMap(({ channels }) => channels))].sort((a, b) => a.localeCompare(b));

describe('an ocean-bottom station', () => {
  test('is deployed from levelling to release, whatever the water, the housing and the sensor', () => {
    const minutes = (min, max) => fc.integer({ min, max });
    const stations = fc.record({
      seed: minutes(1, 1e6),
      handling: fc.record({
        deck: minutes(3, 40),
        descent: minutes(4, 70),
        wait: minutes(0, 100),
        ascent: minutes(4, 70),
        after: minutes(3, 40),
      }),
      temperature: fc.record({ deck: minutes(-5, 28), water: minutes(1, 24), lagMinutes: minutes(3, 40) }),
      sensor: fc.constantFrom('broadband', 'geophone'),
      tilt: fc.constantFrom(null, () => 0.2),
    });
    const check = async (how) => {
      const station = obs(how);
      const { level, release } = stagesOf(station);
      const { minutes, faults } = await found(kumFile(station));
      expectWindow(minutes, [level / 60, release / 60]);
      expect(faults).toEqual([]);
    };
    return holds(stations, check, 8);
  });

  test('has one note on all that happened outside, which names the channels', async () => {
    const { reasons, signs, reason } = await atSea();
    expect(signs).toEqual(['temperature', 'signal']);
    expect(reasons.filter(({ text }) => /clip|rail|stuck/.test(text))).toEqual([reason('outside')]);
    expect(reason('outside')).toMatchObject({ level: 'note', channels: ['H', 'X', 'Y', 'Z'] });
  });

  test('may spend most of its time on deck', async () => {
    const { minutes, faults } = await atSea({ handling: { ...HANDLING, deck: 300 } });
    expectWindow(minutes, [365, 535]);
    expect(faults).toEqual([]);
  });

  test('that never left the deck is judged whole, and is not Good', async () => {
    const { source, faults } = await atSea({ hours: 3, handling: { deck: 180 } });
    expect(source).toBe('whole');
    expect(named(faults)).toEqual(['X', 'Y', 'Z']);
  });

  test('that stopped on the seafloor is deployed to its end, and noise from its dying supply counts', async () => {
    const handling = { deck: 20, descent: 40, wait: 25 };
    const { minutes, faults } = await atSea({ handling, sample: during(570, 600, [0, 1, 2, 3], roaring) });
    expectWindow(minutes, [85, 600]);
    expect(named(faults)).toEqual(['H', 'X', 'Y', 'Z']);
  });

  test('may level again later, which is a note', async () => {
    const { minutes, faults, reason } = await atSea({ sample: during(300, 302, [1, 2, 3], railed) });
    expectWindow(minutes, [85, 535]);
    expect([faults, reason('saturation').level]).toEqual([[], 'note']);
  });

  test('is levelled when its tilt says so, though no mass lay on a stop', async () => {
    const tilt = (seconds) => (seconds < 120 * 60 ? 3.5 : 0.2);
    const { minutes, signs } = await atSea({ handling: { ...HANDLING, wait: 0 }, tilt });
    expectWindow(minutes, [120, 535]);
    expect(signs).toContain('tilt');
  });

  test('is found by its rocking in warm water, for longer than the signal alone may tell', async () => {
    const tilt = (seconds) => (seconds < 200 * 60 || seconds >= 535 * 60 ? 3 + 2 * Math.sin(seconds / 17) : 0.2);
    const { minutes } = await atSea({ handling: { ...HANDLING, deck: 160, wait: 0 }, temperature: WARM, tilt });
    expectWindow(minutes, [200, 535]);
  });

  test('may have only one horizontal on its stop until it is levelled', async () => {
    const { minutes, faults } = await atSea({
      handling: { ...HANDLING, wait: 0 },
      sample: during(60, 100, [1], railed),
    });
    expectWindow(minutes, [100, 535]);
    expect(faults).toEqual([]);
  });

  test('may have its seismometer switched off until levelling, and from just before the release', async () => {
    const isOff = (seconds, channel) => channel > 0 && (seconds < 120 * 60 || seconds >= 529 * 60);
    const sample = (seconds, channel, value) => (isOff(seconds, channel) ? 40 * gaussian(random) : value);
    const { minutes, faults } = await atSea({ sample });
    expectWindow(minutes, [120, 529]);
    expect(faults).toEqual([]);
  });

  test('is found without its seismometer', async () => {
    const { minutes } = await atSea({ sample: during(0, 600, [1, 2, 3], () => 40 * gaussian(random)) });
    expectWindow(minutes, [60, 535]);
  });

  describe.each([
    ['deep', undefined],
    ['warm', WARM],
  ])('in %s water', (_, temperature) => {
    const station = (how) => atSea({ ...(temperature && { temperature }), ...how });

    test.for([
      ['one component rails before release', during(490, 600, [3], railed), ['Z']],
      ['the seismometer rails before release', during(490, 600, [1, 2, 3], railed), ['X', 'Y', 'Z']],
      ['the seismometer turns loud before release', during(490, 600, [1, 2, 3], roaring), ['X', 'Y', 'Z']],
      ['the seismometer turns loud halfway', during(300, 600, [1, 2, 3], roaring), ['X', 'Y', 'Z']],
      ['the hydrophone rails before release', during(490, 600, [0], railed), ['H']],
      ['one mass stays on its stop after levelling', during(60, 170, [2], railed), ['Y']],
    ])('a fault stays in sight: %s', async ([, sample, channels]) => {
      const { minutes, faults } = await station({ sample });
      // In warm water, a seismometer that fails for good leaves nothing to tell the release by.
      const isBlind = temperature && channels.length === 3 && minutes[1] === 600;
      expectWindow(minutes, [85, isBlind ? 600 : 535]);
      expect(named(faults)).toEqual(isBlind ? ['H', 'X', 'Y', 'Z'] : channels);
    });

    test('a seismometer that never levels is Bad', async () => {
      const { minutes, grade } = await station({ sample: during(60, 535, [1, 2, 3], railed) });
      expect(minutes[0]).toBeLessThan(63);
      expect(grade).toBe('bad');
    });

    test('a storm and shots next to the release are not handling', async () => {
      const storm = (seconds, _, value) => value * (seconds < 535 * 60 ? 1 + 25 * (seconds / 535 / 60) ** 8 : 1);
      const shots = pulses(['H', 'X', 'Y', 'Z'], { every: 60, size: 5e8, decay: 0.3, ringHz: 1, during: [0.75, 0.9] });
      expectWindow((await station({ sample: storm })).minutes, [85, 535]);
      expectWindow((await station({ events: [shots] })).minutes, [85, 535]);
    });
  });
});

describe.each([
  ['a 6D6', kumFile],
  ['a land station', (station) => seedFiles(station, { X: 'BHE', Y: 'BHN', Z: 'BHZ' })],
  ['a hydrophone', (station) => seedFiles(station, { H: 'BDH' })],
])('%s that nobody touched', (_, filesOf) => {
  const all = [0, 1, 2, 3];
  const shots = (share) => pulses(['H', 'X', 'Y', 'Z'], { every: 60, size: 5e8, decay: 0.3, during: share });

  test.for([
    ['nothing', {}],
    ['an earthquake in its first minutes', { events: [earthquake({ at: 0.008, size: 3e8 })] }],
    ['an earthquake in its last minutes', { events: [earthquake({ at: 0.98, size: 3e8 })] }],
    ['shots in its first minutes', { events: [shots([0, 0.06])] }],
    ['shots in its last minutes', { events: [shots([0.94, 1])] }],
    ['a storm at its end', { sample: (seconds, _, value) => value * (1 + 30 * (seconds / 10_800) ** 6) }],
    ['all sensors dying near its end', { events: [hiss(['H', 'X', 'Y', 'Z'], { during: [0.95, 1] })] }],
    ['all sensors railing near its end', { sample: during(170, 180, all, railed) }],
    ['all sensors loud for its last tenth', { sample: during(162, 180, all, roaring) }],
  ])('is whole with %s', async ([, how]) => {
    expect((await found(filesOf(simulate({ ...how, rateHz: 10, storm: 1 })))).source).toBe('whole');
  });
});

describe('a land station', () => {
  const stepping = (seed) => {
    const next = seededRandom(seed);
    const steps = Array.from({ length: 90 }, () => ({ at: 720 * next(), size: 10 ** (7.5 + 2 * next()) }));
    return (value, since) =>
      value + steps.reduce((sum, { at, size }) => sum + size * arrival(since - at, 0.1, 0.6), 0) * gaussian(next);
  };
  const visited = (channels, seed) => {
    const [first, last] = [during(0, 12, channels, stepping(seed)), during(172, 180, channels, stepping(seed + 1))];
    const sample = (seconds, channel, value) => last(seconds, channel, first(seconds, channel, value));
    return found(seedFiles(simulate({ sample }), { X: 'BHE', Y: 'BHN', Z: 'BHZ' }));
  };

  test.for([1, 3, 5])("is without its crew's first and last minutes (%i)", async (seed) => {
    const { minutes, faults } = await visited([1, 2, 3], seed);
    expectWindow(minutes, [11, 173], 2);
    expect(faults).toEqual([]);
  });

  test('is whole if one component does not hear them', async () => {
    expect((await visited([1, 2], 1)).source).toBe('whole');
  });
});

describe('a window that the user set', () => {
  const judgedBy = async ({ engine, recording }, [from, to]) => {
    const typed = { start: START_US + from * 60e6, end: START_US + to * 60e6 };
    return judge(recording, await examine(engine, recording.id, { typed, atOnce: true }), DEFAULT_THRESHOLDS);
  };

  test('decides the verdict, as far as the recording reaches into it', async () => {
    const card = await atSea({ sample: during(490, 600, [3], railed) });
    const hasFault = ({ reasons }) => reasons.some(({ level }) => level !== 'note');
    expect([hasFault(card), hasFault((await judgedBy(card, [90, 480])).verdict)]).toEqual([true, false]);
    const { examination, verdict } = await judgedBy(card, [-100, 480]);
    expect(examination.deployed).toMatchObject({ source: 'typed', span: { start: START_US } });
    expect(hasFault(verdict)).toBe(true);
    expect((await judgedBy(card, [700, 800])).examination.deployed.source).toBe('found');
  });

  test('leaves damaged bytes outside it a fault', async () => {
    const file = kumFile(obs());
    file.bytes.fill(0xff, 20_480, 24_576);
    const { minutes, faults } = await found(file);
    expectWindow(minutes, [85, 535]);
    expect(faults.map(({ check }) => check)).toEqual(['corrupt']);
  });
});
