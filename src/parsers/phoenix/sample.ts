import { coilResponse, nominalCoil } from '../../model/coils';
import { over, scaled } from '../../model/complex';
import { layeredImpedance, type Layers } from '../../model/layeredEarth';
import { shaper } from '../../signal/shaped';
import { arrival, bandNoise, gaussian, redNoise, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { type Header } from './header';
import { recordingName } from './names';
import {
  dataPath,
  ELECTRIC_SETTINGS,
  MAGNETIC_SETTINGS,
  makeHeader,
  makeRecmeta,
  writeContinuous,
  writeHeader,
  writeSegmented,
} from './writer';

const TAGS = ['H2', 'E1', 'H1', 'H3', 'E2'];
const PERIOD_S = 120;
const FILES = 15;
const BURST = { everyS: 30, lengthS: 2, rateHz: 2400 };
/** One file is left off the card, so that the sample shows what a fault looks like. */
const LOST = { tag: 'E2', sequence: 10 };

/** Dry sandstone over brine-filled sediments, on a resistive basement. */
export const EARTH: Layers = [{ ohmM: 150, thicknessM: 700 }, { ohmM: 12, thicknessM: 2000 }, { ohmM: 800 }];
const COIL = 'MTC-155';
const DIPOLE_M = 100;
/** The natural field repeats after this many samples, which is nearly the whole recording. */
const LOOP_SAMPLES = 2 ** 18;

/** One horizontal component of the natural field, as a coil gives it: pulsations, Schumann resonances and distant lightning. */
function magneticField(seed: number, rateHz: number): (timeS: number) => number {
  const random = seededRandom(seed);
  const slow = bandNoise(random, rateHz, 1 / 420, 1.2);
  const pulsation = bandNoise(random, rateHz, 1 / 28, 7);
  const background = redNoise(random, rateHz, 0.3);
  const schumann = [7.8, 14.1, 20.3].map((hz) => bandNoise(random, rateHz, hz, 4));
  const distant = 0.15 * Math.sqrt(rateHz / 150);
  let sferic = 0;
  return (timeS) => {
    sferic = sferic * Math.exp(-60 / rateHz) + (random() < 0.03 / rateHz ? 14 * gaussian(random) : 0);
    const storm = 1 + 4 * arrival(timeS - 640, 60, 260);
    const resonances = schumann.reduce((sum, next, i) => sum + next() / (2 + i), 0);
    return (
      9 * slow() + 2.2 * storm * pulsation() + 0.5 * background() + resonances + sferic + distant * gaussian(random)
    );
  };
}

/** A coil's millivolts for one loop, which end where they began. */
function coilLoop(seed: number, rateHz: number): Float64Array {
  const next = magneticField(seed, rateHz);
  const values = new Float64Array(LOOP_SAMPLES).map((_, i) => next(i / rateHz));
  const slope = (values.at(-1)! - values[0]!) / LOOP_SAMPLES;
  return values.map((value, i) => value - slope * i);
}

/** Gives the volts of all channels, for the seconds asked, with the natural field going on where it last stopped. */
function station(rateHz: number): (fromS: number, toS: number) => Float32Array[] {
  const [hx, hy] = [coilLoop(1, rateHz), coilLoop(2, rateHz)];
  const shape = shaper(LOOP_SAMPLES, rateHz);
  const dipoleVolts = (hz: number) =>
    scaled(over(layeredImpedance(EARTH, hz), coilResponse(nominalCoil(COIL)!, hz)), 1e-3 * DIPOLE_M * 1e-6);
  const [ex, minusEy] = [shape(hy, dipoleVolts), shape(hx, dipoleVolts)];
  const random = seededRandom(rateHz);
  // White noise has one density at every rate.
  const hiss = 0.02 * Math.sqrt(rateHz / 150);
  const noise = () => hiss * gaussian(random);
  const vertical = redNoise(random, rateHz, 0.05);
  let at = 0;
  return (fromS, toS) => {
    const [h2, e1, h1, h3, e2] = TAGS.map(() => new Float32Array((toS - fromS) * rateHz));
    for (let i = 0; i < h1!.length; i++, at = (at + 1) % LOOP_SAMPLES) {
      const timeS = fromS + i / rateHz;
      const mains = 0.25 * Math.sin(2 * Math.PI * 50 * timeS);
      h1![i] = 1e-3 * (hx[at]! + mains + noise());
      h2![i] = 1e-3 * (hy[at]! + mains + noise());
      // A layered earth has no vertical field, but no coil stands quite upright.
      h3![i] = 1e-3 * (0.04 * hx[at]! + 0.6 * vertical() + noise());
      e1![i] = ex[at]! + 4e-4 * (2 * mains + noise()) + 0.0031 - 2e-7 * timeS;
      e2![i] = -minusEy[at]! + 4e-4 * (mains + noise()) - 0.0012 + 1e-7 * timeS;
    }
    return [h2!, e1!, h1!, h3!, e2!];
  };
}

function headerAt(
  timeS: number,
  channel: number,
  changes: Pick<Header, 'layout' | 'rateHz' | 'sequence' | 'periodS'>,
): Header {
  return makeHeader({
    ...changes,
    channel,
    settings: TAGS[channel]!.startsWith('E') ? ELECTRIC_SETTINGS : MAGNETIC_SETTINGS,
    batteryMv: 12_640 - 10 * Math.floor(timeS / 170),
    temperatureC: 31 + Math.floor(timeS / 500),
    satellites: 9 + Math.round(1.4 * Math.sin(timeS / 330)),
  });
}

export function makeSample(): SampleFile[] {
  const files: SampleFile[] = [];
  const [slow, fast] = [station(150), station(BURST.rateHz)];
  const first = makeHeader({ layout: 'continuous', rateHz: 150 });
  for (let sequence = 1; sequence <= FILES; sequence++) {
    const startS = (sequence - 1) * PERIOD_S;
    const volts = slow(Math.max(1, startS), startS + PERIOD_S);
    const bursts = Array.from({ length: PERIOD_S / BURST.everyS }, (_, i) => {
      const atS = startS + 24 + i * BURST.everyS;
      return { stamp: first.recordingId + atS, volts: fast(atS, atS + BURST.lengthS) };
    });
    for (const [channel, tag] of TAGS.entries()) {
      const continuous = headerAt(startS, channel, { layout: 'continuous', rateHz: 150, sequence, periodS: PERIOD_S });
      const segmented: Header = { ...continuous, layout: 'segmented', rateHz: BURST.rateHz };
      const segments = bursts.map(({ stamp, volts: all }) => ({ stamp, volts: all[channel]! }));
      files.push({ path: dataPath(segmented), bytes: writeSegmented(segmented, segments) });
      if (tag !== LOST.tag || sequence !== LOST.sequence)
        files.push({ path: dataPath(continuous), bytes: writeContinuous(continuous, volts[channel]!) });
    }
  }

  const minutes = Array.from({ length: (FILES * PERIOD_S) / 60 }, (_, sequence) =>
    TAGS.flatMap((_, channel) => [
      ...writeHeader(headerAt(60 * sequence, channel, { layout: 'native', rateHz: 24_000, sequence, periodS: 60 })),
    ]),
  );
  const decimation = { version_1: { period: BURST.everyS, interleave_2400: BURST.lengthS, interleave_150: 1 } };
  const recmeta = JSON.stringify({ ...makeRecmeta(first, TAGS, FILES * PERIOD_S, COIL), decimation }, null, 2);
  const log = [
    '11:56:02 receiver backend: {37}<0> SD card ready',
    '11:58:40 receiver backend: {18}<0> Time synchronized',
    '12:00:18 receiver backend: {65}<0> Acquiring',
    '12:30:18 receiver backend: {65}<0> CLEARED: Acquiring',
  ];
  const folder = `recdata/${recordingName(first)}`;
  const text = new TextEncoder();
  return [
    ...files,
    { path: `${folder}/stats`, bytes: Uint8Array.from(minutes.flat()) },
    { path: `${folder}/recmeta.json`, bytes: text.encode(recmeta) },
    { path: `${folder}/backend.log`, bytes: text.encode(log.map((line) => `May 10 ${line}\n`).join('')) },
  ];
}
