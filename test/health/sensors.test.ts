import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { holds } from '../support/property';
import {
  copy,
  earthquake,
  hiss,
  kumFile,
  NAMES,
  pulses,
  seedFiles,
  shots,
  simulate,
  START_US,
  tone,
  whale,
} from '../support/station';
import { examined, seedFile } from './support';

const SEISMOMETER = ['X', 'Y', 'Z'];

async function verdictOn(options, filesOf = kumFile) {
  const station = simulate({ rateHz: 10, ...options });
  const { verdict } = (await examined(filesOf(station))).judged();
  const faults = verdict.reasons.filter(({ level }) => level !== 'note');
  /** A reason's time, as shares of the recording. */
  const during = ({ places }) =>
    places.flatMap(({ span }) => [span.start, span.end].map((time) => (time - START_US) / 1e6 / station.seconds));
  return { ...verdict, faults, during, named: faults.map(({ check, channels }) => `${check} ${channels.join()}`) };
}

function expectNear(shares, expected, tolerance = 0.015) {
  expect(shares).toHaveLength(expected.length);
  for (const [i, share] of shares.entries()) expect(Math.abs(share - expected[i])).toBeLessThan(tolerance);
}

const powersOfTen = (min, max) => fc.integer({ min: 10 * min, max: 10 * max }).map((tenths) => 10 ** (tenths / 10));
const sites = {
  seed: fc.nat(1e6),
  sea: powersOfTen(-1, 1),
  storm: fc.constantFrom(1, 3, 20),
  peakHz: fc.constantFrom(0.13, 0.2, 0.3),
  gain: powersOfTen(-1, 1),
  floor: fc.constantFrom(4, 40),
};
const site = fc
  .tuple(
    fc.record(sites),
    fc.constantFrom({ rateHz: 1, hours: 24 }, { rateHz: 10, hours: 3 }, { rateHz: 20, hours: 2 }),
  )
  .map(([how, size]) => ({ ...how, ...size }));
const noise = fc.record({
  size: fc.oneof(fc.constant(0), powersOfTen(2, 7)),
  colour: fc.constantFrom('white', 'pink', 'brown'),
});

describe('no false alarm', () => {
  test('whatever the sea, the sensor, the gain and what goes on in the world', () =>
    holds(
      fc.tuple(
        site,
        fc.constantFrom('broadband', 'geophone'),
        fc.subarray([
          earthquake(),
          earthquake({ at: 0.2, decay: 200 }),
          shots(),
          shots({ every: 20, during: [0, 1] }),
          whale(),
          tone(NAMES, { hz: 3.3, size: 1e6 }),
        ]),
        fc.constantFrom(0.1, 1, 6),
      ),
      async ([how, sensor, all, leanDegrees]) => {
        // Shots and whales do not pass the filter of a channel at 1 Hz.
        const events = how.rateHz > 1 ? all : [earthquake()];
        expect((await verdictOn({ ...how, sensor, events, leanDegrees })).faults).toEqual([]);
      },
      8,
    ));

  test('from an accelerometer that shows only its digitiser, of which it says that it cannot tell', async () => {
    const codes = { H: 'BDH', X: 'BN1', Y: 'BN2', Z: 'BNZ' };
    const { grade, unchecked } = await verdictOn({ sensor: 'accelerometer' }, (station) => seedFiles(station, codes));
    expect(grade).toBe('good');
    expect(unchecked).toContainEqual(expect.stringMatching(/^whether BN1, BN2 and BNZ can hear/));
  });

  test('from a geophone that hears nothing but an earthquake', async () => {
    expect((await verdictOn({ sensor: 'accelerometer', events: [earthquake()] })).grade).toBe('good');
  });

  test('from geophones that show only their digitiser on the seafloor, and felt the recovery', async () => {
    const handling = { deck: 15, descent: 30, wait: 10, ascent: 30, after: 15 };
    const faultsAt = async (size) =>
      (await verdictOn({ hours: 8, handling, events: [hiss(SEISMOMETER, { size })] })).named;
    expect(await faultsAt(0)).toEqual([]);
    expect(await faultsAt(1e4)).toEqual(['electronic-noise X,Y,Z']);
  });

  test('from two seismometers side by side', async () => {
    const station = simulate({ rateHz: 10 });
    const files = [
      ...seedFiles(station, undefined, '00'),
      ...seedFiles(station, { X: 'BH1', Y: 'BH2', Z: 'BHZ' }, '10'),
    ];
    expect((await examined(files)).grade()).toBe('good');
  });

  test('from evenly spread random numbers, which no electronics give', async () => {
    const random = seededRandom(1);
    expect((await verdictOn({ sample: () => 1000 * random() }, seedFiles)).faults).toEqual([]);
  });

  test('from a few minutes of anything, which are said to be too short', async () => {
    const { grade, unchecked } = await verdictOn({ hours: 0.1, events: [hiss(NAMES, { size: 1000 }), copy('X', 'Y')] });
    expect([grade, unchecked[0]]).toEqual(['good', 'electronic noise, copies and bursts (the recording is too short)']);
  });

  test.each([
    ['a sine', (time) => 1e6 * Math.sin(7 * time)],
    ['a sawtooth', (time) => 20 * (Math.round(10 * time) % 500)],
    ['a square wave', (time) => (time % 4 < 2 ? 1e6 : -1e6)],
  ])('from %s on every channel', async (_, signal) => {
    expect((await verdictOn({ sample: signal })).faults).toEqual([]);
  });
});

describe('electronic noise', () => {
  test('of any loudness and colour is found on its channel, and placed in time', () =>
    holds(
      fc.tuple(
        site,
        noise,
        fc.constantFrom(...NAMES),
        fc.constantFrom([0, 1], [0.37, 1], [0.88, 1], [0.5, 0.75]),
        fc.boolean(),
      ),
      async ([how, kind, name, during, hums]) => {
        const hum = hums && how.rateHz > 1 ? [tone([name], { hz: 3.1, size: 5 * kind.size + 200, during })] : [];
        const { named, faults, ...verdict } = await verdictOn({
          ...how,
          events: [hiss([name], { ...kind, during }), ...hum],
        });
        expect(named).toEqual([`electronic-noise ${name}`]);
        expectNear(verdict.during(faults[0]), during, 0.025);
      },
      8,
    ));

  test('is found in twelve minutes at 2 kHz, where the windows are short', async () => {
    const { named } = await verdictOn({ rateHz: 2000, hours: 0.2, events: [hiss(['Y'], { size: 5e4 })] });
    expect(named).toEqual(['electronic-noise Y']);
  });

  test('on a whole seismometer is one reason, which rests on the hydrophone', async () => {
    const { faults } = await verdictOn({ events: [hiss(SEISMOMETER)] });
    expect(faults).toMatchObject([
      {
        text: 'X, Y and Z give only electronic noise throughout, without a trace of the sea that H hears.',
        proof: { view: 'spectra', channels: ['X', 'Y', 'Z', 'H'] },
      },
    ]);
  });

  test('on a whole seismometer from some hour on is one reason too', async () => {
    const { named } = await verdictOn({ events: [hiss(SEISMOMETER, { during: [0.6, 1] })] });
    expect(named).toEqual(['electronic-noise X,Y,Z']);
  });

  test('on all sensors from one moment on is one reason, which points to the logger', async () => {
    const { faults } = await verdictOn({ events: [hiss(NAMES, { during: [0.6, 1] })] });
    expect(faults).toMatchObject([{ channels: NAMES, advice: expect.stringContaining('common supply') }]);
  });

  test.each([
    ['after a storm', { seed: 111, sea: 0.21, storm: 20 }, { size: 355_500 }],
    [
      'that is as loud as the sea was',
      { seed: 35, sea: 0.37, storm: 1, peakHz: 0.13, gain: 0.44 },
      { size: 15_000, colour: 'pink' },
    ],
  ])('%s is found in the few bands of 1 Hz', async (_, how, kind) => {
    const events = [hiss(['H'], { ...kind, during: [0.37, 1] })];
    expect((await verdictOn({ ...how, rateHz: 1, hours: 24, events })).named).toEqual(['electronic-noise H']);
  });

  test('that swells and fades is found', async () => {
    const random = seededRandom(3);
    const sample = (time, channel, value) =>
      channel === 0 && time > 5400 ? 1e6 * (1 + 0.3 * Math.sin(time / 800)) * gaussian(random) : value;
    expect((await verdictOn({ hours: 3, sample })).named).toEqual(['electronic-noise H']);
  });

  test('is found beside siblings that show only their digitiser', async () => {
    const events = [hiss(SEISMOMETER), hiss(['Y'], { size: 5000 })];
    const { named } = await verdictOn({ events }, (station) => kumFile(station, { names: SEISMOMETER }));
    expect(named).toEqual(['electronic-noise Y']);
  });

  test('on a seismometer without a hydrophone is a fault only if it was handled and felt nothing', async () => {
    const alone = (station) => kumFile(station, { names: SEISMOMETER });
    const handling = { deck: 15, descent: 30, wait: 10, ascent: 30, after: 15 };
    const moved = await verdictOn({ hours: 8, handling, events: [], sample: deaf() }, alone);
    expect(moved.faults).toMatchObject([{ channels: SEISMOMETER, text: expect.stringContaining('handled') }]);
    const still = await verdictOn({ sample: deaf() }, alone);
    expect([still.grade, still.reasons[0].check]).toEqual(['good', 'electronic-noise']);
  });

  test.each([
    ['BHZ', 'check'],
    ['BDH', 'check'],
    ['SHZ', 'good'],
    ['BPZ', 'good'],
    ['BDF', 'good'],
  ])('on a lone %s is %s, by what its kind must hear', async (code, grade) => {
    const events = [hiss(['Z'], { size: 5000, colour: 'pink' })];
    expect((await verdictOn({ events }, (station) => seedFiles(station, { Z: code }))).grade).toBe(grade);
  });
});

/** The seismometer's inputs give the digitiser's noise, wherever it is. */
function deaf(random = seededRandom(5)) {
  return (_time, channel, value) => (channel > 0 ? 40 * gaussian(random) : value);
}

describe('a copy', () => {
  test('is found at any size and sign, with noise of its own, and placed in time', () =>
    holds(
      fc.tuple(
        site,
        fc.shuffledSubarray(NAMES, { minLength: 2, maxLength: 2 }),
        fc.constantFrom(1, -1, 0.5, -3),
        fc.constantFrom([0, 1], [0.6, 1]),
      ),
      async ([how, [from, to], times, during]) => {
        const events = [earthquake({ at: 0.3 }), copy(from, to, { times, during })];
        const { named, faults, ...verdict } = await verdictOn({ ...how, gain: 3, events });
        expect(named).toEqual([`copy ${NAMES.filter((name) => name === from || name === to).join()}`]);
        expect(faults[0].text.includes('inverted')).toBe(times < 0);
        expectNear(verdict.during(faults[0]), during, 0.025);
      },
      8,
    ));

  test.each([
    ['X, Y and Z carry the same signal as H throughout.', 'Z', ['H', 'X', 'Y'], [0, 1]],
    ['Y and Z carry the same signal as X for about the last', 'X', ['Y', 'Z'], [0.5, 1]],
    ['Z carries the same signal as H throughout.', 'Z', ['H'], [0, 1]],
  ])('is one reason, however many channels share it: %s', async (text, from, others, during) => {
    const { faults } = await verdictOn({
      rateHz: 20,
      floor: 2000,
      events: others.map((to) => copy(from, to, { during })),
    });
    expect(faults).toMatchObject([{ text: expect.stringContaining(text) }]);
  });

  test('is found where only the microseism stands above its own noise', async () => {
    const { faults } = await verdictOn({ rateHz: 20, floor: 2000, events: [copy('X', 'Y', { times: -0.5 })] });
    expect(faults.map(({ text }) => text)).toEqual([
      'Y carries the same signal as X, inverted and at 0.5 times the size, throughout.',
    ]);
  });
});

test('a copy is found between geophones that barely rise above their digitisers', async () => {
  const how = { sensor: 'geophone', rateHz: 20, floor: 300 };
  expect((await verdictOn({ ...how, events: [copy('X', 'Y')] })).named).toEqual(['copy X,Y']);
  expect((await verdictOn(how)).named).toEqual([]);
});

describe('regular bursts', () => {
  test.each([
    ['a spike every second', { rateHz: 50, hours: 1 }, NAMES, { every: 1 }],
    ['a spike on the hydrophone', { rateHz: 50, hours: 2 }, ['H'], { every: 37, during: [0.5, 1] }],
    ['a burst that the hydrophone misses', {}, SEISMOMETER, { every: 45, decay: 1, ringHz: 3, during: [0.2, 0.6] }],
    ['a burst on all channels, for ever', {}, NAMES, { every: 120, decay: 1, ringHz: 3 }],
    ['a write whenever the buffer is full', { hours: 8 }, NAMES, { every: 700, decay: 3, ringHz: 2, jitter: 0.02 }],
    ['a burst every three hours', { rateHz: 2, hours: 72 }, ['Z'], { every: 10_800, decay: 8, ringHz: 0.6 }],
  ])('from the instrument are a fault: %s', async (_, how, names, train) => {
    const { named, faults, during } = await verdictOn({
      ...how,
      events: [pulses(names, { size: 1e6, ...train }), earthquake({ decay: 8 })],
    });
    expect(named).toEqual([`bursts ${names.join()}`]);
    expectNear(during(faults[0]), train.during ?? [0, 1], 0.03);
    expect(faults[0].proof.span.end - faults[0].proof.span.start).toBeGreaterThan(4 * train.every * 1e6);
  });

  test('that may be shots from a ship that lies still are a note', async () => {
    const events = [pulses(NAMES, { every: 60, size: 1e7, decay: 0.5, ringHz: 3, during: [0.3, 0.7] })];
    expect((await verdictOn({ events })).reasons).toMatchObject([
      { check: 'bursts', level: 'note', text: expect.stringContaining('every 1 min') },
    ]);
  });

  test.each([
    ['15 min', { rateHz: 1, hours: 24 }, { every: 900 }],
    ['2 min 7 s', { rateHz: 50, hours: 2 }, { every: 127, decay: 0.05, ringHz: 0 }],
  ])('are told once, with their period of %s and no multiple of it', async (period, how, train) => {
    const { reasons } = await verdictOn({ ...how, events: [pulses(['H'], { size: 2e7, ...train })] });
    expect(reasons).toMatchObject([{ level: 'check', text: expect.stringContaining(`every ${period} throughout`) }]);
  });

  test.each([
    ['shots that slowly change in size', {}, NAMES, { every: 40, ringHz: 3, sizeAt: (share) => 1 + 0.3 * share }],
    [
      'a song that only the seismometer hears',
      { rateHz: 50, hours: 2 },
      SEISMOMETER,
      { every: 14, ringHz: 20, during: [0.2, 0.7] },
    ],
  ])('from the world are a note: %s', async (_, how, names, train) => {
    const { reasons } = await verdictOn({ ...how, events: [pulses(names, { size: 1e6, decay: 0.4, ...train })] });
    expect(reasons.filter(({ check }) => check === 'bursts')).toMatchObject([{ level: 'note' }]);
  });

  test('are not seen in knocks at random times', () =>
    holds(
      fc.tuple(fc.nat(1e6), fc.constantFrom(8, 90, 900)),
      async ([seed, every]) => {
        const events = [pulses(['Z'], { every, size: 1e6, decay: 0.5, ringHz: 3, jitter: 0.9 })];
        expect((await verdictOn({ seed, hours: 6, events })).reasons).toEqual([]);
      },
      4,
    ));
});

describe('levelling', () => {
  test('a toppled seismometer is one reason, with its mass and its dead component', async () => {
    const { faults, during } = await verdictOn({
      tilt: (time) => (time > 5400 ? 35 : 0.2),
      masses: (time) => [140, -210, time > 5400 ? 4300 : 80],
      events: [hiss(['Z'], { during: [0.5, 1] })],
    });
    expect(faults).toMatchObject([
      { check: 'toppled', level: 'bad', text: expect.stringMatching(/35°.*4300 mV.*Z gives only/) },
    ]);
    expect(faults[0].proof.channels).toEqual(expect.arrayContaining(['Z', 'stage.tilt', 'mass3']));
    expectNear(during(faults[0]).slice(0, 2), [0.5, 1]);
  });

  test('a mass on its stop is a fault, but not for the minutes of a levelling', async () => {
    const stopped = (seconds) => ({ masses: (time) => [time > 4000 && time < 4000 + seconds ? -4400 : 0, 10, 20] });
    expect((await verdictOn(stopped(3600))).named).toEqual(['mass X,Y,Z,mass1']);
    expect((await verdictOn(stopped(300))).reasons).toEqual([]);
  });

  test('a miniSEED mass position counts only if it stays at the end of its word', async () => {
    const withMass = (counts) => (station) => [
      ...seedFiles(station),
      seedFile('VMZ', new Int32Array(1080).fill(counts), { station: 'SIM', rateHz: 0.1, startUs: START_US }),
    ];
    expect((await verdictOn({}, withMass(127))).faults).toMatchObject([
      { check: 'mass', text: expect.stringContaining('VMZ reads 127') },
    ]);
    const sound = await verdictOn({}, withMass(90));
    expect([sound.grade, sound.unchecked.at(-1)]).toEqual(['good', 'mass positions (their scale is unknown)']);
  });

  test('a lean is a note with its angle', async () => {
    const { reasons } = await verdictOn({ rateHz: 1, hours: 24, sea: 0.3, leanDegrees: 4 });
    expect(reasons).toMatchObject([
      { level: 'note', text: expect.stringMatching(/^Z leans by about (3\.[6-9]|4(\.[1-4])?)°/) },
    ]);
  });
});

test('hum and strumming are notes with their frequencies', async () => {
  const hum = await verdictOn({ rateHz: 200, hours: 0.3, events: [tone(['H', 'Z'], { hz: 50, size: 2e4 })] });
  expect(hum.reasons).toMatchObject([
    { level: 'note', text: expect.stringMatching(/^H and Z have mains hum at 50 Hz/) },
  ]);
  const events = [tone(['X'], { hz: 5, size: 1e5, wander: 0.1, during: [0.5, 1] })];
  const { reasons } = await verdictOn({ rateHz: 20, events });
  expect(reasons).toMatchObject([{ text: expect.stringMatching(/^X has a tone at 4.5 to 5.5 Hz.*50 %/) }]);
});

test('a sensor that stops early does not keep the others from being checked', async () => {
  const files = (station) => [
    ...seedFiles(station, { X: 'BH1', Y: 'BH2', Z: 'BHZ' }),
    ...seedFiles(simulate({ rateHz: 10, hours: 0.2 }), { H: 'BDH' }),
  ];
  expect((await verdictOn({ events: [hiss(['Y'])] }, files)).named).toContain('electronic-noise XX.SIM..BH2');
});

test('Good lists what was checked and what could not be', async () => {
  const { checked, unchecked } = await verdictOn({ tilt: null });
  expect(checked).toEqual(
    expect.arrayContaining(['electronic noise on H, X, Y and Z (22 windows)', 'copied channels', 'mass positions']),
  );
  expect(unchecked).toEqual(["noise against Peterson's models (no response)", 'tilt (not recorded)']);
});
