/** A balloon's telemetry. Each sample follows from the seed and its number, so any frames can be written at any time. */

import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { gaussian, seededRandom } from '../../src/signal/synthetic';
import { writeDirfile, writeFrames } from './writers/dirfile';

export const FLIGHT_START_S = Date.UTC(2025, 11, 21, 3) / 1000;

/** Each makes a faulty `value(n)` of a sound one, from sample `first` on. */
const FAULTS = {
  frozen: (value, first) => (n) => value(Math.min(n, first)),
  nan: (value, first) => (n) => (n < first ? value(n) : NaN),
  /** Holds the value `to`, for `samples` or for good. One sample is a spike. */
  set:
    (value, first, { to, samples = Infinity }) =>
    (n) =>
      n < first || n >= first + samples ? value(n) : to,
  skip:
    (value, first, { by }) =>
    (n) =>
      value(n < first ? n : n + by),
};

/**
 * Fields: time, frame_count, az, az_cmd, el, gyro_1 to 3, t_cpu (^oC), v_bus, some that rest by nature, det_rRcC in `rows`
 * of `columns`, and hk_N up to `fieldCount` in all. A fault is `{ fields: RegExp, kind, frame }`, with a kind of `FAULTS`.
 */
export function simulatedFlight({
  seed = 1,
  start = FLIGHT_START_S,
  framesPerSecond = 1,
  fastRate = 20,
  rows = 4,
  columns = 8,
  fieldCount = 0,
  faults = [],
} = {}) {
  const random = seededRandom(seed);
  const between = (low, high) => low + (high - low) * random();
  const fields = [];
  const add = (name, type, rate, at) => {
    const salt = Math.floor(random() * 2 ** 30);
    const sound = (n) => at(n / rate / framesPerSecond, gaussian(seededRandom(salt + n)), n);
    const value = faults
      .filter((fault) => fault.fields.test(name))
      .reduce((before, fault) => FAULTS[fault.kind](before, Math.round(fault.frame * rate), fault), sound);
    fields.push({ name, type, rate, value });
  };
  const [scanSeconds, heaterSeconds, parkedAt] = [between(40, 120), between(60, 300), between(100, 500)];
  const scan = (second) => 180 + 20 * Math.sin((2 * Math.PI * second) / scanSeconds);
  const isHeating = (second) => second % heaterSeconds < heaterSeconds / 3;

  add('time', 'FLOAT64', 1, (second) => start + second);
  add('frame_count', 'UINT16', 1, (_, __, n) => (65_400 + n) % 65_536);
  add('az', 'FLOAT32', fastRate, (second, noise) => scan(second - 0.05) + 0.005 * noise);
  add('az_cmd', 'FLOAT32', fastRate, scan);
  add('el', 'INT32', fastRate, (second) => Math.round(3000 + 61.7 * Math.min(second, parkedAt)));
  for (const axis of [1, 2, 3])
    add(`gyro_${axis}`, 'FLOAT32', fastRate, (second, noise) => 0.3 * Math.sin(second / 3 + axis) + 0.02 * noise);
  add('t_cpu', 'FLOAT32', 1, (second, noise) => 41 + 2 * Math.sin(second / 400) + 0.05 * noise);
  add('v_bus', 'FLOAT32', 1, (second, noise) => 28 - 0.3 * isHeating(second) + 0.01 * noise);
  add('mode', 'UINT8', 1, (second) => Number(second > 30) + Number(second > parkedAt));
  add('heater', 'UINT8', 1, (second) => 200 * isHeating(second));
  add('t_set', 'FLOAT32', 1, (second) => Math.min(20, second / 10));
  for (let row = 0; row < rows; row++)
    for (let column = 0; column < columns; column++) {
      const level = between(1500, 2500);
      add(`det_r${row}c${column}`, 'INT16', fastRate, (second, noise) =>
        Math.round(level + 80 * Math.sin(second / 50) + 25 * noise),
      );
    }
  for (let i = 0; fields.length < fieldCount; i++) {
    const [level, seconds, size] = [between(100, 4000), between(200, 4000), [0, 0.1, 3, 20][i % 4]];
    add(`hk_${i}`, 'UINT16', 1, (second, noise) => Math.round(level + 3 * Math.sin(second / seconds) + size * noise));
  }
  const units = {
    az: 'deg',
    az_cmd: 'deg',
    gyro_1: 'deg/s',
    gyro_2: 'deg/s',
    gyro_3: 'deg/s',
    t_cpu: '^oC',
    v_bus: 'V',
  };
  const lines = Object.entries(units).map(([name, unit]) => `${name}/units STRING ${unit}`);
  return {
    fields,
    lines,
    /** The dirfile after so many frames. */
    files: (frames, folder = 'flight') => writeDirfile({ folder, fields, lines, frames }),
    /** Appends the frames `from` up to `to` in the dirfile's folder, to all fields or those that `takes` accepts. */
    append(root, from, to, takes = (_name) => true) {
      for (const field of fields)
        if (takes(field.name)) appendFileSync(join(root, field.name), writeFrames(field, from, to));
    },
  };
}
