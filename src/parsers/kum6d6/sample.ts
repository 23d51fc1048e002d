import { SECOND_US } from '../../model/time';
import { arrival, gaussian, type Random, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { COUNTS_PER_G, FRAME } from './frames';
import { FrameWriter, makeHeader } from './writer';

/** A short test dive of a Trillium Compact and an HTI-04, at the levels that those give on the deep seafloor. */

export const RATE_HZ = 50;
const FIRST_STAMP_US = 4_002_400;
const START_US = Date.UTC(2024, 5, 14, 3, 10) * 1000;
/** When it leaves the deck, lands, is level, is released, is back on deck, and stops. */
const AT_S = { launch: 360, landing: 1080, level: 1260, release: 7080, surface: 7680, end: 7920 };
/** A quake some 250 km away: P, its echo from the sea surface, S, surface waves, and the T phase through the water. */
const ONSET_S = { p: 4580, echo: 4583.9, s: 4608, surface: 4624, t: 4712 };
const QUAKE_LENGTH_S = 600;
const CELSIUS = { deck: 19, water: 2.3, lagS: 240 };
const FULL_SCALE = 2 ** 31 - 2;

/** The peak of each kind of noise and wave, in dB re 1 count²/Hz, on the hydrophone, the horizontals and the vertical. */
const CHANNELS = [
  { microseism: 141, currents: 131, local: 96, floor: 62, p: 128, s: 122, surface: 152, t: 126 },
  { microseism: 106, currents: 112, local: 72, floor: 34, p: 104, s: 126, surface: 132, t: 88 },
  { microseism: 107, currents: 109, local: 73, floor: 34, p: 102, s: 124, surface: 133, t: 88 },
  { microseism: 104, currents: 82, local: 68, floor: 32, p: 115, s: 117, surface: 129, t: 94 },
];

/** Noise whose density peaks at 1 count²/Hz. More `stages` give it steeper sides. Each call gives the next sample. */
function hump(random: Random, centreHz: number, quality: number, stages: number): () => number {
  const turn = (2 * Math.PI * centreHz) / RATE_HZ;
  const width = Math.sin(turn) / (2 * quality);
  const [gain, pull, loss] = [width / (1 + width), (2 * Math.cos(turn)) / (1 + width), (1 - width) / (1 + width)];
  const state = new Float64Array(2 * stages);
  return () => {
    let value = Math.sqrt(6 * RATE_HZ) * (random() - 0.5);
    for (let at = 0; at < state.length; at += 2) {
      const output = gain * value + state[at]!;
      state[at] = pull * output + state[at + 1]!;
      state[at + 1] = -gain * value - loss * output;
      value = output;
    }
    return value;
  };
}

function amplitude(decibels: number): number {
  return 10 ** (decibels / 20);
}

/** Each call gives the next sample of each channel, as it would be on the seafloor. */
export function seafloor(random: Random, hasQuake = true): (timeS: number) => number[] {
  const sensors = CHANNELS.map((peaks) => {
    const band = (name: keyof typeof peaks, centreHz: number, quality: number, stages: number) => {
      const [next, size] = [hump(random, centreHz, quality, stages), amplitude(peaks[name])];
      return () => size * next();
    };
    return {
      microseism: band('microseism', 0.21, 1.2, 4),
      currents: band('currents', 0.008, 0.6, 2),
      local: band('local', 0.3, 0.25, 1),
      floor: amplitude(peaks.floor) * Math.sqrt(RATE_HZ / 2),
      p: band('p', 6, 1, 2),
      s: band('s', 2.8, 1.5, 2),
      surface: band('surface', 0.3, 2, 2),
      t: band('t', 10, 1, 2),
    };
  });
  const pressurePerMotion = amplitude(CHANNELS[0]!.microseism - CHANNELS[3]!.microseism);
  return (timeS) => {
    const [sea, tide] = [1 + 0.45 * Math.sin(timeS / 900), 1 + 0.7 * Math.sin(timeS / 560)];
    const swell = sensors.map(({ microseism }) => sea * microseism());
    // The pressure on the seafloor follows its rise and fall.
    swell[0] = 0.45 * swell[0]! + 0.9 * pressurePerMotion * swell[3]!;
    const isShaking = hasQuake && timeS > ONSET_S.p && timeS < ONSET_S.p + QUAKE_LENGTH_S;
    return sensors.map((sensor, channel) => {
      const noise = swell[channel]! + tide * sensor.currents() + sensor.local() + sensor.floor * gaussian(random);
      if (!isShaking) return noise;
      return (
        noise +
        sensor.p() * (arrival(timeS - ONSET_S.p, 0.15, 6) + 0.5 * arrival(timeS - ONSET_S.echo, 0.15, 5)) +
        sensor.s() * arrival(timeS - ONSET_S.s, 0.7, 16) +
        sensor.surface() * arrival(timeS - ONSET_S.surface, 12, 45) +
        sensor.t() * arrival(timeS - ONSET_S.t, 30, 18)
      );
    });
  };
}

function isMoving(timeS: number): boolean {
  return timeS < AT_S.landing || timeS >= AT_S.release;
}

/** The ship and the water throw the seismometer about, and it lies on its stops from the landing until it is levelled. */
function dive(): (timeS: number) => number[] {
  const random = seededRandom(6);
  const site = seafloor(random);
  const sways = CHANNELS.map(() => hump(random, 0.13, 2, 1));
  return (timeS) => {
    const frame = site(timeS);
    if (timeS >= AT_S.level && timeS < AT_S.release) return frame;
    const isInAir = timeS < AT_S.launch || timeS >= AT_S.surface;
    return frame.map((value, channel) => {
      if (!isMoving(timeS)) return channel === 0 ? value : (-1) ** channel * FULL_SCALE;
      if (channel === 0 && isInAir) return value / 300;
      const thrown = (isInAir ? 1.2e9 : 2.5e9) * sways[channel]!() + 2e7 * gaussian(random);
      return Math.max(-FULL_SCALE, Math.min(FULL_SCALE, thrown));
    });
  };
}

function writeHousekeeping(writer: FrameWriter, second: number): void {
  const left = (sinceS: number) => Math.exp(-Math.max(0, second - sinceS) / CELSIUS.lagS);
  const warmth = Math.min(1, left(AT_S.launch) + 1 - left((AT_S.release + AT_S.surface) / 2));
  const isLevel = second >= AT_S.level && second < AT_S.release;
  const nudge = second > ONSET_S.s ? 1 : 0;
  const frameDegrees = isMoving(second) ? 6 + 5 * Math.sin(second * 0.83) : 3.4;
  const leaning = (degrees: number): [number, number, number] => {
    const angle = (degrees * Math.PI) / 180;
    return [COUNTS_PER_G * Math.sin(angle), 0, COUNTS_PER_G * Math.cos(angle)];
  };
  const masses = isLevel
    ? [120 + 45 * nudge + second / 400, -310 + second / 600, 64 - 20 * nudge]
    : [-4000, 4000, -4000];
  writer
    .housekeeping(14.62 - second / 200_000, 18, CELSIUS.water + (CELSIUS.deck - CELSIUS.water) * warmth)
    .shorts(FRAME.massPositions, ...masses)
    .shorts(FRAME.caseAcceleration, ...leaning(frameDegrees))
    .shorts(FRAME.stageAcceleration, ...leaning(isLevel ? 0.2 : frameDegrees))
    .recordingId();
}

export function makeSample(): SampleFile[] {
  const first = makeHeader({
    timeUs: START_US,
    syncTimeUs: START_US - 9 * 3600 * SECOND_US,
    skewUs: 64,
    rateHz: RATE_HZ,
    gains: [4, 1, 1, 1],
    latitude: '3612.4310N',
    longitude: '01034.8720W',
    comment: 'Synthetic sample: station OBS07, a test dive to 900 m.\n',
  });
  const writer = new FrameWriter(first);
  const next = dive();
  for (let second = 0; second < AT_S.end; second++) {
    const elapsedUs = FIRST_STAMP_US + second * SECOND_US;
    writer.timestamp(elapsedUs);
    if (second % 20 === 0) writeHousekeeping(writer, second);
    const frames = Array.from({ length: RATE_HZ }, (_, i) => next(second + i / RATE_HZ));
    writer.samples(RATE_HZ, (frame, channel) => frames[frame % RATE_HZ]![channel]!);
  }
  const endUs = START_US + (AT_S.end + 4) * SECOND_US;
  const second = writer.finish(endUs, { syncTimeUs: endUs + 120 * SECOND_US, skewUs: 1450 });
  return [{ path: 'seafloor/OBS07.6d6', bytes: writer.file(second) }];
}
