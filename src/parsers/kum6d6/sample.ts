import { SECOND_US } from '../../model/time';
import { arrival, bandNoise, gaussian, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { COUNTS_PER_G, FRAME } from './frames';
import { FrameWriter, makeHeader } from './writer';

const RATE_HZ = 250;
const LENGTH_S = 20 * 60;
const FIRST_STAMP_US = 4_002_400;
const START_US = Date.UTC(2024, 5, 14, 3, 10) * 1000;
/** A quake some 250 km away: P, its echo from the sea surface, S, surface waves, and the T phase through the water. */
const ONSET_S = { p: 380, echo: 383.9, s: 408, surface: 424, t: 512 };
const AFTERSHOCK = { delayS: 470, size: 0.12 };
/** The card stalls once, so that the sample shows what a fault looks like. */
const STALL = { atS: 1020, lengthS: 6 };

/** How strongly each wave shows on the hydrophone, the two horizontals and the vertical, in counts. */
const CHANNELS = [
  { swell: 9e4, p: 2.2e6, s: 5e5, surface: 3e5, t: 1.5e6 },
  { swell: 7e4, p: 5e5, s: 3.6e6, surface: 1.7e6, t: 1e5 },
  { swell: 8e4, p: 4e5, s: 2.9e6, surface: 2e6, t: 1e5 },
  { swell: 5e4, p: 1.7e6, s: 1.3e6, surface: 1.2e6, t: 2e5 },
];

/** The size of each wave at a time, for a quake of size 1. */
function envelopes(timeS: number) {
  return {
    p: arrival(timeS - ONSET_S.p, 0.15, 6) + 0.5 * arrival(timeS - ONSET_S.echo, 0.15, 5),
    s: arrival(timeS - ONSET_S.s, 0.7, 16),
    surface: arrival(timeS - ONSET_S.surface, 12, 45),
    t: arrival(timeS - ONSET_S.t, 30, 18),
  };
}

/** Each call gives the next sample frame. */
function seafloor(): (timeS: number) => number[] {
  const random = seededRandom(6);
  const band = (centreHz: number, quality: number) => bandNoise(random, RATE_HZ, centreHz, quality);
  const sensors = CHANNELS.map((gain) => {
    return { gain, swell: band(0.2, 8), p: band(7, 2), s: band(2.8, 3), surface: band(0.35, 9), t: band(12, 2) };
  });
  return (timeS) => {
    const [main, after] = [envelopes(timeS), envelopes(timeS - AFTERSHOCK.delayS)];
    return sensors.map((sensor) => {
      const wave = (name: keyof typeof main) => {
        const size = main[name] + AFTERSHOCK.size * after[name];
        return size < 1e-4 ? 0 : size * sensor.gain[name] * sensor[name]();
      };
      const background = sensor.gain.swell * sensor.swell() + 4000 * gaussian(random);
      return background + wave('p') + wave('s') + wave('surface') + wave('t');
    });
  };
}

function writeHousekeeping(writer: FrameWriter, second: number): void {
  const nudge = second > ONSET_S.s ? 1 : 0;
  writer
    .housekeeping(14.62 - second / 30_000, 18, 2.31 + 0.03 * Math.sin(second / 260))
    .shorts(FRAME.massPositions, 120 + 45 * nudge + second / 90, -310 + second / 140, 64 - 20 * nudge)
    .shorts(FRAME.caseAcceleration, 880 + 12 * nudge, -410, 0.998 * COUNTS_PER_G)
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
    comment: 'Synthetic sample: station OBS07, 2,900 m deep.\n',
  });
  const writer = new FrameWriter(first);
  const next = seafloor();
  for (let second = 0; second < LENGTH_S; second++) {
    const elapsedUs = FIRST_STAMP_US + second * SECOND_US;
    if (second === STALL.atS) {
      writer.loss(START_US + elapsedUs, STALL.lengthS * RATE_HZ);
      second += STALL.lengthS - 1;
      continue;
    }
    writer.timestamp(elapsedUs);
    if (second % 20 === 0) writeHousekeeping(writer, second);
    const frames = Array.from({ length: RATE_HZ }, (_, i) => next(second + i / RATE_HZ));
    writer.samples(RATE_HZ, (frame, channel) => frames[frame % RATE_HZ]![channel]!);
  }
  const endUs = START_US + (LENGTH_S + 4) * SECOND_US;
  const second = writer.finish(endUs, { syncTimeUs: endUs + 30 * 3600 * SECOND_US, skewUs: 18_950 });
  return [{ path: 'seafloor/OBS07.6d6', bytes: writer.file(second) }];
}
