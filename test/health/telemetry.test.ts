import { describe, expect, test } from 'vitest';
import { examine } from '../../src/health/examine';
import { judge } from '../../src/health/judge';
import { DEFAULT_THRESHOLDS } from '../../src/health/thresholds';
import { dirfile } from '../../src/parsers/dirfile/format';
import { gaussian, redNoise, seededRandom } from '../../src/signal/synthetic';
import { scanOne } from '../support/engine';
import { simulatedFlight } from '../support/flight';
import { follow, liveFolder } from '../support/liveFolder';
import { writeDirfile } from '../support/writers/dirfile';

const SEEDS = Array.from({ length: Number(process.env.TRACEDROP_RUNS ?? 6) }, (_, i) => i + 1);

async function verdictIn(engine) {
  const [recording] = engine.recordings();
  return judge(recording, await examine(engine, recording.id), DEFAULT_THRESHOLDS).verdict;
}

const verdictOn = async (files, options) => verdictIn((await scanOne(files, { scope: 'stored', ...options })).engine);
const faults = ({ reasons }) => reasons.filter(({ level }) => level !== 'note');
const texts = (verdict) => faults(verdict).map(({ text }) => text);

/** Fields of one sample a frame, without a time field, and with names that say nothing. */
function nameless(shapes, frames) {
  const fields = Object.values(shapes).map(([type, value, rate = 1], i) => ({
    name: `${'q'.repeat(i + 1)}`,
    type,
    rate,
    value,
  }));

  return { files: writeDirfile({ folder: 'flight', fields, frames }) };
}

describe.each(SEEDS)('flight %i', (seed) => {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const noise = (size) => size * gaussian(random);
  const frames = Math.round(between(4000, 9000));
  const stop = Math.round(between(0.2, 0.75) * frames);
  const until = (value, after) => {
    let last = 0;
    return (n) => (n < stop ? (last = value(n)) : (after ?? last));
  };
  const tuning = { binSamples: () => [128, 256, 512][seed % 3], chunkBytes: [3000, 500_000][seed % 2] };

  test('fields that step or rest by nature are no faults, whatever they are called', async () => {
    const [period, speed, hold] = [between(300, 900), between(0.1, 30), Math.round(between(8, 200))];
    let [held, events, timer] = [0, 0, 0];
    const { files } = nameless(
      {
        mode: ['UINT8', (n) => Math.min(3, Math.floor((4 * n) / stop))],
        flag: ['UINT8', until(() => Number(random() < 0.5), 0)],
        command: ['FLOAT32', until((n) => 180 + 30 * Math.sin(n / period))],
        fastCommand: ['FLOAT64', until((n) => Math.sin(n / 5))],
        triangle: ['FLOAT32', until((n) => 0.013 * Math.abs((n % period) - period / 2) - 1)],
        ramp: ['FLOAT32', until((n) => 0.01 * n)],
        encoder: ['INT32', until((n) => Math.round(speed * n))],
        encoderInDegrees: ['FLOAT32', until((n) => (Math.round(4000 * Math.sin(n / period)) * 360) / 65_536)],
        heaterCurrent: ['FLOAT32', until((n) => (n % 1000 < 500 || stop < 2000 ? 0 : 2 + noise(0.05)), 0)],
        sampleAndHold: ['FLOAT32', until((n) => (n % hold === 0 ? (held = 20 + noise(1)) : held))],
        coarseThermometer: ['UINT16', (n) => Math.round(900 + 40 * Math.exp((-8 * n) / stop) + noise(0.12))],
        solarCurrent: ['FLOAT32', (n) => Math.max(0, (5 * (stop - n)) / stop + noise(0.2))],
        starCamera: ['FLOAT32', (n) => (n % 1200 < 500 && n < frames - 600 ? noise(1) : NaN)],
        lateStart: ['INT16', (n) => (n < stop ? 0 : Math.round(noise(30)))],
        events: ['UINT32', () => (events += Math.floor(3 * random()))],
        timer: ['UINT16', () => (timer = random() < 0.004 ? 0 : timer + 1)],
        multiplexer: ['UINT8', (n) => n % 12],
        microseconds: ['UINT32', (n) => (n % 5) * 200_000],
        checksum: ['UINT8', () => Math.floor(256 * random())],
        byteCounter: ['UINT8', (n) => (n + seed) % 256],
        decimalCounter: ['UINT16', (n) => (n + 17 * seed) % 1000],
        signedCounter: ['INT16', (n) => ((n + 65_000) % 65_536) - 32_768],
        heldCounter: ['UINT32', (n) => Math.floor(n / 5), 5],
      },
      frames,
    );
    expect(texts(await verdictOn(files, { tuning }))).toEqual([]);
  });

  test('each measurement that stops is found by its values, to the sample', async () => {
    const drift = redNoise(random, 1, 0.01);
    const shapes = {
      gyro: ['FLOAT32', until((n) => Math.sin(n / 40) + noise(0.01))],
      zeroed: ['FLOAT32', until(() => noise(0.3), 0)],
      counts: ['INT32', until(() => Math.round(8e6 + noise(3)))],
      red: ['FLOAT64', until(drift)],
      rail: ['INT16', until(() => Math.round(noise(200)), 32_767)],
      nan: ['FLOAT32', until((n) => Math.sin(n / 40), NaN)],
      afterPowerOn: ['INT16', until((n) => (n < stop / 2 ? 0 : Math.round(500 + noise(20))), 7)],
    };
    for (const [shape, field] of Object.entries(shapes)) {
      const [reason, ...others] = faults(await verdictOn(nameless({ field }, frames).files, { tuning }));
      expect(others).toEqual([]);
      expect(reason?.text, shape).toContain({ rail: 'rail at 32767', nan: 'turned NaN' }[shape] ?? 'froze');
      expect(Math.abs(reason.places[0].span.start - stop), shape).toBeLessThan(4);
    }
  });

  test('a signal that drifts into its rail is railed', async () => {
    const drifting = (n) => Math.min(65_535, Math.round(60_000 + (5535 * n) / stop + noise(150)));
    const verdict = await verdictOn(nameless({ drifting: ['UINT16', drifting] }, frames).files, { tuning });
    expect(texts(verdict)).toEqual([expect.stringContaining('went to the rail at 65535')]);
  });

  test('a counter that skips is found by its values, also across its wrap', async () => {
    const by = Math.ceil(between(0, 40));
    const frame = (n) => (n < stop ? n : n + by);
    const shapes = {
      wide: ['UINT32', (n) => 1e6 + frame(n)],
      byte: ['UINT8', (n) => (frame(n) + 10_340 - stop) % 256],
      decimal: ['UINT16', (n) => (frame(n) + 10_500 - stop) % 1000],
      acrossTheWrap: ['UINT16', (n) => (frame(n) + 65_536 - stop) % 65_536],
      held: ['FLOAT64', (n) => frame(Math.floor(n / 5)), 5],
      withBlankFrames: ['UINT32', (n) => (n % 700 > 696 ? 0 : 5000 + frame(n))],
    };
    for (const [shape, field] of Object.entries(shapes))
      expect(texts(await verdictOn(nameless({ field }, frames).files, { tuning })), shape).toEqual([
        `The counter q skips ${by} frame${by > 1 ? 's' : ''}, at frame ${stop}.`,
      ]);
  });
});

test('like fields share a reason, and a sound flight is Good', async () => {
  const sound = await verdictOn(simulatedFlight({ fastRate: 5 }).files(900));
  expect(sound).toMatchObject({ grade: 'good', checked: expect.arrayContaining(['skips of frame_count']) });
  const flight = simulatedFlight({
    fastRate: 5,
    rows: 2,
    columns: 32,
    faults: [
      { fields: /^gyro_[12]/, kind: 'frozen', frame: 600 },
      { fields: /^det_r1/, kind: 'set', to: -32_768, frame: 300 },
      { fields: /^(az|az_cmd)$/, kind: 'frozen', frame: 750 },
      { fields: /frame_count/, kind: 'skip', by: 3, frame: 135 },
    ],
  });
  expect(texts(await verdictOn(flight.files(900)))).toEqual([
    '32 fields (det_r1c0, det_r1c1, det_r1c2 and 29 more) went to the rail at -32768, and stayed so for 10 min (67 %).',
    'gyro_1 and gyro_2 froze, and stayed so for 5 min (33 %).',
    expect.stringMatching(/^az froze at [\d.]+ deg, and stayed so for 2 min 30 s/),
    'The counter frame_count skips 3 frames, at 2025-12-21 03:02:15.',
  ]);
});

test("a servo's noisy output may be switched off, and a counter named for frames may not step back", async () => {
  const random = seededRandom(1);
  const noisy = (n) => (n < 1000 ? 3 + gaussian(random) : 0);
  const fields = ['dac_el', 'motorCurrent', 'heater_2', 'heater_temp'].map((name) => ({ name, value: noisy }));
  fields.push({ name: 'frame', value: (n) => n % 1234 });
  const files = writeDirfile({
    folder: 'f',
    fields: fields.map((one) => ({ ...one, type: 'FLOAT32', rate: 1 })),
    frames: 2000,
  });
  const verdict = await verdictOn(files);
  expect(texts(verdict)).toEqual([
    expect.stringMatching(/^heater_temp froze at 0/),
    'The counter frame steps back once, at frame 1234.',
  ]);
  expect(verdict.reasons.at(-1).text).toBe('dac_el, motorCurrent and heater_2 moved, and then came to rest for good.');
});

test('the sample has one dead row', async () => {
  const { reasons } = await verdictOn(await dirfile.sample());
  expect(reasons.filter(({ check }) => /frozen|counter/.test(check)).map(({ channels }) => channels)).toEqual([
    Array.from({ length: 8 }, (_, i) => `det_r2c${i}`),
  ]);
});

test('of a thousand dead fields only some are read, and asking again reads none', async () => {
  const faulty = [{ fields: /^(det|gyro_3)/, kind: 'frozen', frame: 250 }];
  const files = simulatedFlight({ fastRate: 1, rows: 30, columns: 32, faults: faulty }).files(500);
  const { engine, recording } = await scanOne(files, { scope: 'stored' });
  expect(await examine(engine, recording.id, { atOnce: true })).toMatchObject({ pending: true });
  expect(faults(await verdictIn(engine)).map(({ channels }) => channels.length)).toEqual([960, 1]);
  const { telemetry, pending, outdated } = await examine(engine, recording.id, { atOnce: true });
  expect(pending ?? outdated).toBeUndefined();
  expect(telemetry.endings.filter(({ motion }) => motion)).toHaveLength(200);
});

test('while following, the patrol finds faults in fields that are not in use, and leaves the sound ones unread', async () => {
  const flight = simulatedFlight({
    fastRate: 4,
    faults: [
      { fields: /gyro_2/, kind: 'set', to: 0, frame: 450, samples: 1200 },
      { fields: /frame_count/, kind: 'skip', by: 2, frame: 500 },
    ],
  });
  const folder = liveFolder(flight.files(400, '.'));
  const { engine, look } = await follow(folder, { wanted: ['az'] });
  const grow = async (from, to) => {
    flight.append(folder.root, from, to);
    await look();
    while (!(await engine.patrol(1)));
    await engine.settled();
    return faults(await verdictIn(engine)).map(({ channels }) => channels.join());
  };
  expect((await verdictIn(engine)).grade).toBe('good');
  expect(await grow(400, 440)).toEqual([]);
  expect(await grow(440, 600)).toEqual(['gyro_2', 'frame_count']);
  expect(await grow(600, 900)).toEqual(['frame_count']);
  expect(engine.recordings()[0].channels.find(({ id }) => id === 'gyro_1').stats.samples).toBe(1600);
});
