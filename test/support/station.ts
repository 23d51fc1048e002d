import { FRAME } from '../../src/parsers/kum6d6/frames';
import { FrameWriter, makeHeader } from '../../src/parsers/kum6d6/writer';
import { Encoding } from '../../src/parsers/miniseed/layout';
import { writeFile } from '../../src/parsers/miniseed/writer';
import { arrival, bandNoise, gaussian, redNoise, seededRandom } from '../../src/signal/synthetic';

/** A seeded station with a hydrophone and three components, made of resonators. Times are seconds from its start. */

export const START_US = Date.UTC(2025, 2, 1, 6) * 1000;
export const NAMES = ['H', 'X', 'Y', 'Z'];

/** In counts: the microseism of an ordinary sea, local noise above 1 Hz, and the tilt that currents cause. */
const SENSORS = {
  broadband: { microseism: 60_000, local: 600, currents: 6000 },
  geophone: { microseism: 60, local: 150, currents: 0 },
  accelerometer: { microseism: 0, local: 0, currents: 0 },
};

const USUAL = {
  seed: 1,
  hours: 3,
  rateHz: 20,
  sensor: 'broadband',
  /** Scales the microseism. */
  sea: 1,
  peakHz: 0.2,
  /** How many times stronger the microseism is at the height of a storm, a third of the way through. */
  storm: 2,
  /** Scales all that the sensors give. */
  gain: 1,
  /** The digitiser's noise, in counts. */
  floor: 40,
  leanDegrees: 0.1,
  /** Minutes on deck, sinking, waiting to level, rising and on deck again: `{ deck, descent, wait, ascent, after }`. */
  handling: undefined,
  temperature: { deck: 19, water: 2.5, lagMinutes: 20 },
  /** What happens at the site, in order. Each changes the station's `channels`. */
  events: [],
  /** The last word on each sample. */
  sample: undefined,
  /** Degrees and millivolts by time, or null for a logger without those frames. */
  tilt: (_seconds) => 0.2,
  masses: (_seconds) => [140, -210, 80],
};

/** Two resonators in a row, whose skirts fall as steeply as the microseism's. */
function hump(random, rateHz, centreHz) {
  const source = bandNoise(random, rateHz, centreHz, 3);
  const memory = Math.exp((-2 * Math.PI * 1.5 * centreHz) / rateHz);
  let value = 0;
  return () => (value = memory * value + (1 - memory) * source());
}

export function simulate(options = {}) {
  const how = { ...USUAL, ...options };
  const { rateHz, gain, sea, storm, peakHz } = how;
  const random = seededRandom(how.seed);
  const count = Math.round(how.hours * 3600 * rateHz);
  const channels = NAMES.map(() => new Float64Array(count));
  const [h, x, y, z] = channels;
  const sensor = SENSORS[how.sensor];
  const swell = NAMES.map(() => hump(random, rateHz, peakHz));
  const local = NAMES.map(() => bandNoise(random, rateHz, Math.min(4, rateHz / 4), 1));
  const slow = NAMES.map(() => hump(random, rateHz, 0.012));
  const lean = Math.tan((how.leanDegrees * Math.PI) / 180);
  for (let i = 0, weather = 0; i < count; i++) {
    if (i % 64 === 0) weather = sea * (1 + (storm - 1) * Math.exp(-(((i / count - 0.33) / 0.1) ** 2)));
    const [vertical, size] = [swell[3](), weather * sensor.microseism];
    h[i] = gain * (2e5 * weather * (0.8 * vertical + 0.6 * swell[0]()) + 3e4 * slow[0]() + 900 * local[0]());
    x[i] = gain * (1.4 * size * swell[1]() + 30 * sensor.currents * slow[1]() + 2 * sensor.local * local[1]());
    y[i] = gain * (1.4 * size * swell[2]() + 20 * sensor.currents * slow[2]() + 2 * sensor.local * local[2]());
    z[i] = gain * (size * vertical + sensor.local * local[3]()) + lean * x[i];
  }
  const station = { ...how, random, count, channels, seconds: count / rateHz };
  for (const event of how.events) event(station);
  if (how.handling) handle(station);
  for (const [c, values] of channels.entries())
    for (let i = 0; i < count; i++) {
      const value = values[i] + 3000 * c + how.floor * gaussian(random);
      values[i] = Math.max(-(2 ** 31), Math.min(2 ** 31 - 2, how.sample ? how.sample(i / rateHz, c, value) : value));
    }
  return station;
}

/** When it leaves the deck, lands, is level, is released and is back on deck. */
export function stagesOf({ handling, seconds }) {
  const { deck = 0, descent = 0, wait = 0, ascent = 0, after = 0 } = handling ?? {};
  const [launch, landing, surface] = [60 * deck, 60 * (deck + descent), seconds - 60 * after];
  return { launch, landing, level: landing + 60 * wait, release: surface - 60 * ascent, surface };
}

function handle(station) {
  const { channels, rateHz, random, count } = station;
  const { launch, landing, level, release, surface } = stagesOf(station);
  const sway = NAMES.map(() => bandNoise(random, rateHz, 0.12, 4));
  for (let i = 0; i < count; i++) {
    const time = i / rateHz;
    if (time >= level && time < release) continue;
    const moving = time < landing || time >= release;
    if (moving) channels[0][i] = time < launch || time >= surface ? channels[0][i] / 300 : 3e9;
    for (const c of [1, 2, 3]) channels[c][i] = moving ? 1.5e9 * sway[c]() + 1e8 * gaussian(random) : (-1) ** c * 3e9;
  }
}

/** Calls `change` for each sample of the named channels, between two shares of the station's time. */
function over({ channels, count }, names, [from, to], makeChange) {
  for (const name of names) {
    const values = channels[NAMES.indexOf(name)];
    const change = makeChange(values, name);
    for (let i = Math.round(from * count); i < Math.round(to * count); i++) values[i] = change(values[i], i);
  }
}

const ALWAYS = [0, 1];

/** Electronics in place of the sensor. `colour` is white, pink or brown; a size of 0 leaves the digitiser's noise. */
export const hiss =
  (names, { size = 0, colour = 'white', during = ALWAYS } = {}) =>
  (station) =>
    over(station, names, during, () => {
      const { random, rateHz } = station;
      const corners = { white: [], pink: [0.003, 0.015, 0.075, 0.4, 2, 10, 50], brown: [0.003] }[colour];
      const parts = corners.filter((hz) => hz < rateHz / 4).map((hz) => redNoise(random, rateHz, hz));
      const white = colour === 'brown' ? 0 : 1;
      return () => size * parts.reduce((sum, part) => sum + part(), white * gaussian(random));
    });

export const copy =
  (from, to, { times = 1, during = ALWAYS } = {}) =>
  (station) =>
    over(station, [to], during, () => (_, i) => times * station.channels[NAMES.indexOf(from)][i]);

/** The same tone on all the named channels. It may wander by a share of its frequency. */
export const tone =
  (names, { hz, size, wander = 0, during = ALWAYS }) =>
  (station) =>
    over(station, names, during, () => {
      let phase = 0;
      return (value, i) => {
        phase += ((2 * Math.PI * hz) / station.rateHz) * (1 + wander * Math.sin(i / station.rateHz / 700));
        return value + size * Math.sin(phase);
      };
    });

/** Ringing pulses, or single samples if `decay` is 0. `sizeAt` takes the share of `during` that has passed. */
export const pulses =
  (names, { every, size, decay = 0, ringHz = 5, jitter = 0, sizeAt = (_share) => 1, during = ALWAYS }) =>
  ({ channels, rateHz, seconds, random, count }) => {
    const [from, to] = during.map((share) => share * seconds);
    for (let time = from + every * random(); time < to; time += every * (1 + jitter * (2 * random() - 1))) {
      const [first, height] = [Math.round(time * rateHz), size * sizeAt((time - from) / (to - from))];
      for (let i = 0; i <= 8 * decay * rateHz && first + i < count; i++) {
        const wave = i === 0 ? 1 : Math.exp(-i / rateHz / decay) * Math.cos((2 * Math.PI * ringHz * i) / rateHz);
        for (const name of names) channels[NAMES.indexOf(name)][first + i] += height * wave;
      }
    }
  };

/** A ship that shoots by the clock, and passes overhead. */
export const shots = ({ every = 60, size = 3e7, during = [0.3, 0.7] } = {}) =>
  pulses(NAMES, { every, size, during, decay: 0.3, sizeAt: (share) => 1 / Math.hypot(1, 12 * (share - 0.5)) });

/** A fin whale's song, which keeps time less well. */
export const whale = ({ during = [0.1, 0.9] } = {}) =>
  pulses(NAMES, { every: 19, size: 1e5, during, decay: 0.4, jitter: 0.04, sizeAt: (at) => 1.3 + Math.sin(9 * at) });

/** One waveform on every channel, which is as like a copy as an earthquake can be. */
export const earthquake =
  ({ at = 0.6, size = 2e7, decay = 30 } = {}) =>
  ({ channels, rateHz, random, count }) => {
    const shaking = redNoise(random, rateHz, Math.min(3, rateHz / 5));
    for (let first = Math.round(at * count), i = 0; i < 12 * decay * rateHz && first + i < count; i++) {
      const wave = size * arrival(i / rateHz, 0.5, decay) * shaking();
      for (const [c, values] of channels.entries()) values[first + i] += wave * [1, 0.8, -0.6, 0.5][c];
    }
  };

function temperatureAt(station, time) {
  const { deck, water, lagMinutes } = station.temperature;
  if (!station.handling) return water;
  const { launch, surface, release } = stagesOf(station);
  const left = (since) => Math.exp(-Math.max(0, time - since) / 60 / lagMinutes);
  return water + (deck - water) * Math.min(1, left(launch) + 1 - left((release + surface) / 2));
}

/** The station as a 6D6 file, with the named channels. */
export function kumFile(station, { names = NAMES, path = 'OBS.6d6', ...header } = {}) {
  const { rateHz, seconds, tilt, masses } = station;
  const channels = names.map((name) => station.channels[NAMES.indexOf(name)]);
  const writer = new FrameWriter(makeHeader({ timeUs: START_US, rateHz, names, ...header }));
  writer.recordingId();
  for (let time = 0; time < seconds; time += 30) {
    writer.timestamp(time * 1e6).housekeeping(14.6, 20, temperatureAt(station, time));
    if (tilt) {
      const angle = (tilt(time) * Math.PI) / 180;
      writer.shorts(FRAME.stageAcceleration, 16384 * Math.sin(angle), 0, 16384 * Math.cos(angle));
    }
    if (masses) writer.shorts(FRAME.massPositions, ...masses(time));
    writer.samples(Math.round(Math.min(30, seconds - time) * rateHz), (i, c) => Math.round(channels[c][i]));
  }
  return { path, bytes: writer.file(writer.finish(START_US + Math.ceil(seconds) * 1e6)) };
}

/** The station as miniSEED, a file for each channel. `codes` names the channels to keep. */
export function seedFiles(station, codes = { H: 'BDH', X: 'BH1', Y: 'BH2', Z: 'BHZ' }, location = '') {
  return Object.entries(codes).map(([name, channel]) => ({
    path: `XX.SIM.${location}.${channel}.mseed`,
    bytes: writeFile({
      codes: { network: 'XX', station: 'SIM', location, channel },
      rateHz: station.rateHz,
      encoding: Encoding.int32,
      recordBytes: 4096,
      startUs: START_US,
      values: Int32Array.from(station.channels[NAMES.indexOf(name)], Math.round),
    }),
  }));
}
