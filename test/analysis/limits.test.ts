import { expect, test } from 'vitest';
import { Episodes } from '../../src/analysis/limits/episodes';
import { runAnalysis } from '../../src/analysis/run';
import { applyScale, scale, scaleOf } from '../../src/model/channel';
import { breach, limitsIn } from '../../src/model/limits';
import { FORMATS } from '../../src/parsers/formats';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { rowsOf } from '../support/engine';
import { simulatedFlight } from '../support/flight';
import { follow, liveFolder } from '../support/liveFolder';

const QUIET = 15;

function episodesOf(values, limits, partLength = values.length) {
  let all = [];
  for (let at = 0; at < values.length; at += partLength) {
    const episodes = new Episodes(limits, QUIET, all);
    episodes.add(values.slice(at, at + partLength), (i) => at + i);
    all = episodes.finish();
  }
  return all;
}

const zeros = (changes) => Array.from({ length: 1000 }, (_, i) => changes[i] ?? 0);

test('a spike, a NaN and a dip are an episode each, and a value on the limit is none', () => {
  expect(
    episodesOf(zeros({ 100: 7, 200: NaN, 300: -6, 400: 5, 990: 6, 999: -Infinity }), { min: -5, max: 5 }),
  ).toMatchObject([
    { breach: 'too high', start: 100, end: 100, worst: 7, samples: 1, state: 'over' },
    { breach: 'no number', start: 200, state: 'over' },
    { breach: 'too low', start: 300, worst: -6, state: 'over' },
    { breach: 'too high', start: 990, state: 'recent' },
    { breach: 'too low', start: 999, worst: -Infinity, state: 'standing' },
  ]);
});

test('a value that chatters or flaps about its limit does not raise alarm after alarm', () => {
  for (let seed = 1; seed <= 20; seed++) {
    const random = seededRandom(seed);
    const chatter = Array.from({ length: 5000 }, () => 4.9 + 0.1 * gaussian(random));
    expect(episodesOf(chatter, { max: 5 }).length).toBeLessThanOrEqual(2);
  }
  const flapping = Array.from({ length: 5000 }, (_, i) => (i % 25 === 0 ? 6 : 0));
  expect(episodesOf(flapping, { max: 5 })).toMatchObject([{ crossings: 1 }, { crossings: 199 }]);
});

test('episodes do not depend on how the samples are parted into looks', () => {
  for (let seed = 1; seed <= 30; seed++) {
    const random = seededRandom(seed);
    const values = Array.from({ length: 3000 }, (_, i) =>
      random() < 0.002 ? NaN : Math.sin(i / 200) + gaussian(random),
    );
    const limits = { min: -2.5 - random(), max: 2.5 + random() };
    const whole = episodesOf(values, limits);
    expect(episodesOf(values, limits, 1 + Math.floor(40 * random()))).toEqual(whole);
    expect(whole.reduce((sum, { samples }) => sum + samples, 0)).toBe(
      values.filter((one) => breach(one, limits)).length,
    );
  }
});

test('limits follow the units shown, also where the scale is negative', () => {
  const channel = { scales: { stored: scale('counts'), physical: scale('V', -1, 100) } };
  expect(limitsIn(channel, { min: 1, max: 2 }, 'stored')).toEqual({ min: -200, max: -100 });
  expect(limitsIn(channel, { max: 2 }, 'physical')).toEqual({ max: 2 });
});

test.each(FORMATS)('every sample of a growing $id is judged once', async (format) => {
  const files = await format.sample();
  const grows = ({ path, bytes }) => bytes.length > 20_000 && !/\.(json|xml|txt|log|format)$/i.test(path);
  const upTo = (file, share) => (grows(file) ? Math.floor(file.bytes.length * share) : file.bytes.length);
  const folder = liveFolder(files.map((file) => ({ ...file, bytes: file.bytes.subarray(0, upTo(file, 0.9)) })));
  const { engine, look } = await follow(folder);
  const recording = engine.recordings()[0];
  const channel = recording.channels.find(({ main }) => main);
  const ref = { recording: recording.id, channel: channel.id };
  engine.focus([ref], undefined, 'utc');
  const physical = (stored) => applyScale(scaleOf(channel, 'physical'), Number(stored));
  const limits = { max: physical(channel.stats.latest) };
  let [seen, samples, beyond] = [[], 0, 0];
  for (const [from, to] of [
    [0.9, 0.9],
    [0.9, 0.93],
    [0.93, 0.93],
    [0.93, 1],
  ]) {
    for (const file of files.filter((one) => grows(one) && to > from))
      folder.append(file.path, file.bytes.subarray(upTo(file, from), upTo(file, to)));
    await look();
    const result = await runAnalysis(engine, 'limits', { channel: ref, limits, seen });
    ({ seen } = result);
    samples += result.samples;
    for (const episode of result.episodes) beyond += episode.samples;
  }
  const { values } = await rowsOf(engine, engine.recordings()[0], channel.id);
  expect(values.length).toBeGreaterThan(channel.stats.samples);
  expect([samples, beyond]).toEqual([values.length, values.filter((one) => breach(one, limits)).length]);
});

test('a look at a long flight reads only its new samples, also of an equation', async () => {
  const flight = simulatedFlight({
    rows: 0,
    faults: [{ fields: /^az$/, kind: 'set', to: 300, frame: 3001.5, samples: 1 }],
  });
  const folder = liveFolder(flight.files(3000, '.'));
  const { engine, look } = await follow(folder);
  const channel = { recording: engine.recordings()[0].id, channel: 'err' };
  engine.equations.define([{ name: 'err', text: 'az - az_cmd' }]);
  engine.focus([channel], undefined, 'utc');
  await engine.settled();
  const settings = { channel, limits: { max: 1 } };
  const first = await runAnalysis(engine, 'limits', { ...settings, within: { start: 3000, end: Infinity } });
  expect(first).toMatchObject({ samples: 1, episodes: [] });
  flight.append(folder.root, 3000, 3003);
  await look();
  expect(await runAnalysis(engine, 'limits', { ...settings, seen: first.seen })).toMatchObject({
    samples: 60,
    episodes: [{ breach: 'too high', start: 3001.5, samples: 1, state: 'recent' }],
  });
});
