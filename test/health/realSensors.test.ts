import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { seededRandom } from '../../src/signal/synthetic';
import { scanOne } from '../support/engine';
import { CASES, WITHOUT_CASES } from '../support/sharedCases';
import { copy, hiss, NAMES, pulses, seedFiles, START_US } from '../support/station';
import { examined } from './support';

const FIELD = join(CASES, '../field');
const CODES = { 'real-seafloor-day': { H: 'LDH', X: 'LH1', Y: 'LH2', Z: 'LHZ' }, 'real-land-day': { Z: 'LHZ' } };
const days = new Map();

function filesOf(day) {
  const folder = join(FIELD, day, 'data');
  return readdirSync(folder).map((path) => ({ path, bytes: new Uint8Array(readFileSync(join(folder, path))) }));
}

async function samplesOf(day) {
  const { recording, rows } = await scanOne(filesOf(day));
  const valuesOf = async (code) => (await rows(recording.channels.find(({ label }) => label === code).id)).values;
  return Promise.all(NAMES.map(async (name) => (CODES[day][name] ? valuesOf(CODES[day][name]) : [])));
}

/** The faults of some hours of a real day, after `events` have changed it. */
async function faultsOf(day, events, [from, to] = [0, 24]) {
  if (!days.has(day)) days.set(day, await samplesOf(day));
  const channels = days.get(day).map((values) => Float64Array.from(values.slice(3600 * from, 3600 * to)));
  const count = channels[3].length;
  const station = { channels, count, seconds: count, rateHz: 1, random: seededRandom(1) };
  for (const event of events) event(station);
  const { reasons } = (await examined(seedFiles(station, CODES[day]))).judged().verdict;
  return reasons
    .filter(({ level }) => level !== 'note')
    .map(({ check, channels, places }) => {
      const hours = [places[0].span.start, places.at(-1).span.end].map((time) =>
        Math.round((time - START_US) / 3600e6),
      );
      return `${check} ${channels.map((id) => id.slice(-3)).join()} ${hours.join('-')}`;
    });
}

describe.skipIf(!existsSync(FIELD))(existsSync(FIELD) ? 'real days' : WITHOUT_CASES, () => {
  test.each(Object.keys(CODES))('%s is Good, and within the noise models by its response', async (day) => {
    const { grade, reasons, checked } = (await examined(filesOf(day))).judged().verdict;
    expect([grade, reasons.filter(({ check }) => check !== 'timing-quality')]).toEqual(['good', []]);
    expect(checked).toContain("noise against Peterson's models");
  });

  test('a response that is a hundred times too sensitive puts the noise below the low model', async () => {
    const files = filesOf('real-land-day').map(({ path, bytes }) => {
      if (!path.endsWith('.xml')) return { path, bytes };
      const text = new TextDecoder().decode(bytes);
      return { path, bytes: text.replace(/(<StageGain>\s*<Value>)([^<]*)/, (_, tag, gain) => tag + 100 * gain) };
    });
    expect((await examined(files)).reason('noise-level')).toMatchObject({
      level: 'note',
      text: expect.stringMatching(/LHZ lies up to 3\d dB below Peterson's low model/),
    });
  });

  test.each(Object.keys(CODES))('any two hours of %s are sound', async (day) => {
    for (let hour = 0; hour < 24; hour += 2) expect(await faultsOf(day, [], [hour, hour + 2])).toEqual([]);
  });

  const [SEA, LAND] = Object.keys(CODES);
  test.each([
    [SEA, hiss(['Y'], { size: 400 }), 'electronic-noise LH2 0-24'],
    [SEA, hiss(['X'], { size: 200, colour: 'pink', during: [0.75, 1] }), 'electronic-noise LH1 18-24'],
    [SEA, hiss(['Z'], { size: 30, colour: 'pink', during: [0.25, 0.5] }), 'electronic-noise LHZ 6-12'],
    [SEA, hiss(['H'], { size: 2e4, colour: 'pink', during: [0.5, 1] }), 'electronic-noise LDH 12-24'],
    [SEA, hiss(['X', 'Y', 'Z'], { size: 50 }), 'electronic-noise LH1,LH2,LHZ 0-24'],
    [SEA, hiss(['X', 'Y', 'Z'], { size: 300, during: [0.5, 1] }), 'electronic-noise LH1,LH2,LHZ 12-24'],
    [SEA, copy('X', 'Y', { times: -0.7 }), 'copy LH1,LH2 0-24'],
    [SEA, copy('Z', 'X', { during: [0.5, 1] }), 'copy LH1,LHZ 12-24'],
    [SEA, pulses(['Z'], { every: 3600, size: 2e4 }), 'bursts LHZ 0-24'],
    [LAND, hiss(['Z'], { size: 2000, colour: 'pink' }), 'electronic-noise LHZ 0-24'],
    [LAND, hiss(['Z'], { size: 2000, during: [0.875, 1] }), 'electronic-noise LHZ 21-24'],
    [LAND, pulses(['Z'], { every: 900, size: 1e5, decay: 5, ringHz: 0.3 }), 'bursts LHZ 0-24'],
  ])('a fault planted in %s is found: %#', async (day, event, fault) => {
    expect(await faultsOf(day, [event])).toEqual([fault]);
  });
});
