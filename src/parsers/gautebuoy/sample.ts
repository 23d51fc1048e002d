import { sumOf } from '../../model/collections';
import { SECOND_US } from '../../model/time';
import { arrival, bandNoise, gaussian, redNoise, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { BATCH_SAMPLES, BATCH_US, BATCHES_PER_ID, FULL_SCALE_COUNTS, FULL_SCALE_VOLTS, RATE_HZ } from './batch';
import { HEALTHY } from './gps';
import { nmeaText, wordOf, writeDat, writeInd, type WrittenBatch } from './writer';

const FOLDER = 'Gakkel Ridge buoy';
const FIRST_ID = 412;
const IDS = 16;
const START_US = Date.UTC(2012, 8, 7, 21, 5) * 1000 + 8211;
/** The converter's crystal runs a little slow. */
const CREEP_US_PER_BATCH = 74;
const QUAKE_S = 1130;
/** Stamped a second late under a healthy status, just as the earthquake arrives: the fault that spoils a location. */
const LATE_BATCHES = new Set([275, 276, 277]);

/** Each call gives the next volts: swell under the ice, floes that crack, and an earthquake on the ridge below. */
function hydrophone(): (timeS: number) => number {
  const random = seededRandom(85);
  const swell = bandNoise(random, RATE_HZ, 1 / 18, 5);
  const ambient = redNoise(random, RATE_HZ, 4);
  const ice = bandNoise(random, RATE_HZ, 55, 2);
  const bodyWave = bandNoise(random, RATE_HZ, 9, 1.5);
  const waterWave = bandNoise(random, RATE_HZ, 14, 1);
  let crack = 0;
  return (timeS) => {
    crack = crack * Math.exp(-5 / RATE_HZ) + (random() < 1 / (70 * RATE_HZ) ? 0.02 * Math.abs(gaussian(random)) : 0);
    const since = timeS - QUAKE_S;
    // The first arrival bounces between ice and seafloor, once in 5.4 s over 4 km of water.
    const echoes = sumOf([0, 1, 2, 3], (bounce) => 0.55 ** bounce * arrival(since - 5.4 * bounce, 0.05, 1.1));
    const quake = 0.11 * echoes * bodyWave() + 0.09 * arrival(since - 31, 14, 22) * waterWave();
    return 0.012 + 0.003 * swell() + 0.0016 * ambient() + (0.0004 + crack) * ice() + quake;
  };
}

function batchAt(count: number, next: (timeS: number) => number): WrittenBatch {
  const startS = (count * BATCH_US) / SECOND_US;
  const words = new Int32Array(BATCH_SAMPLES);
  for (let i = 0; i < words.length; i++)
    words[i] = wordOf((next(startS + i / RATE_HZ) / FULL_SCALE_VOLTS) * FULL_SCALE_COUNTS);
  return {
    number: count % BATCHES_PER_ID,
    stampUs: START_US + count * (BATCH_US + CREEP_US_PER_BATCH) + (LATE_BATCHES.has(count) ? SECOND_US : 0),
    status: HEALTHY,
    latitude: nmeaText(84.9512 - 1.1e-6 * startS + 2e-4 * Math.sin(startS / 700), 'NS'),
    longitude: nmeaText(3.2057 + 9e-6 * startS + 3e-3 * Math.sin(startS / 520), 'EW'),
    words,
  };
}

export function makeSample(): SampleFile[] {
  const next = hydrophone();
  const files: SampleFile[] = [];
  for (let i = 0; i < IDS; i++) {
    const id = FIRST_ID + i;
    const batches = Array.from({ length: BATCHES_PER_ID }, (_, number) => batchAt(i * BATCHES_PER_ID + number, next));
    files.push(
      { path: `${FOLDER}/${id}.DAT`, bytes: writeDat(batches) },
      { path: `${FOLDER}/${id}.IND`, bytes: writeInd({ id }) },
    );
  }
  return [...files, { path: `${FOLDER}/${FIRST_ID + IDS}.DAT`, bytes: new Uint8Array(0) }];
}
