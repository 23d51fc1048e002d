import { MINUTE_US, SECOND_US } from '../../model/time';
import { arrival, bandNoise, gaussian, seededRandom } from '../../signal/synthetic';
import type { SampleFile } from '../format';
import { Encoding, Flag } from './layout';
import { type Series, writeFile } from './writer';

/** An hour at a land station, with an earthquake about 45 km away and an aftershock. The logger restarts once. */

const RATE_HZ = 100;
const SECONDS = 3600;
const START_US = Date.UTC(2025, 5, 14, 3) * 1000;
const RESTART = { fromS: 2700, toS: 2742 };
const RELOCKED_S = RESTART.toS + 240;
const QUAKES = [
  { pS: 1263.4, size: 1 },
  { pS: 1921.8, size: 0.09 },
];
const S_AFTER_P_S = 5.6;
const SURFACE_AFTER_P_S = 9;

/** In counts. P is strongest on the vertical, and S on the horizontals. */
const COMPONENTS = [
  { channel: 'HHZ', offset: 1840, p: 21_000, s: 24_000, surface: 14_000 },
  { channel: 'HHN', offset: -620, p: 7000, s: 58_000, surface: 19_000 },
  { channel: 'HHE', offset: 3110, p: 9000, s: 47_000, surface: 22_000 },
];

function groundMotion({ offset, p, s, surface }: (typeof COMPONENTS)[number], seed: number): Int32Array {
  const random = seededRandom(seed);
  const microseism = bandNoise(random, RATE_HZ, 0.17, 5);
  const pWave = bandNoise(random, RATE_HZ, 8, 2);
  const sWave = bandNoise(random, RATE_HZ, 4, 2);
  const surfaceWave = bandNoise(random, RATE_HZ, 0.9, 4);
  return new Int32Array(SECONDS * RATE_HZ).map((_, i) => {
    let counts = offset + 420 * microseism() + 14 * gaussian(random);
    for (const { pS, size } of QUAKES) {
      const sinceP = i / RATE_HZ - pS;
      if (sinceP <= 0 || sinceP > 300) continue;
      counts += size * p * arrival(sinceP, 0.05, 2.5) * pWave();
      counts += size * s * arrival(sinceP - S_AFTER_P_S, 0.25, 7) * sWave();
      counts += size * surface * arrival(sinceP - SURFACE_AFTER_P_S, 3, 22) * surfaceWave();
    }
    return Math.round(counts);
  });
}

const timeUs = (seconds: number) => START_US + seconds * SECOND_US;

/** The clock needs some minutes to lock again after the restart. */
function clockAt(startUs: number) {
  const settling = startUs >= timeUs(RESTART.toS) && startUs < timeUs(RELOCKED_S);
  const minutes = Math.floor((startUs - timeUs(RESTART.toS)) / MINUTE_US);
  return settling ? { timingQuality: 20 + 20 * minutes } : { timingQuality: 100, flags: Flag.clockLocked };
}

const LOG: [seconds: number, text: string][] = [
  [0, 'GPS locked, 9 satellites. Supply 12.7 V.'],
  [QUAKES[0]!.pS + 0.2, 'Trigger on HHZ, STA/LTA 41.3.'],
  [QUAKES[1]!.pS + 0.3, 'Trigger on HHZ, STA/LTA 7.9.'],
  [RESTART.toS, 'Restarted by the watchdog. Recording resumed on the internal clock.'],
  [RELOCKED_S, 'GPS locked, 8 satellites. Clock error 12 us.'],
];

export function makeSample(): SampleFile[] {
  const codesOf = (channel: string) => ({ network: 'XX', station: 'RIDGE', location: '00', channel });
  const fileOf = (channel: string, series: Series[]) => ({
    path: `RIDGE/2025/XX.RIDGE.00.${channel}.D.2025.165`,
    bytes: writeFile(...series),
  });
  const traces = COMPONENTS.map((component, i) => {
    const values = groundMotion(component, 165 + i);
    const between = (fromS: number, toS: number): Series => ({
      codes: codesOf(component.channel),
      rateHz: RATE_HZ,
      encoding: Encoding.steim2,
      recordBytes: 512,
      startUs: timeUs(fromS),
      values: values.subarray(fromS * RATE_HZ, toS * RATE_HZ),
      stamp: clockAt,
    });
    return fileOf(component.channel, [between(0, RESTART.fromS), between(RESTART.toS, SECONDS)]);
  });
  const log = LOG.map(
    ([seconds, text]): Series => ({
      codes: codesOf('LOG'),
      rateHz: 0,
      encoding: Encoding.text,
      recordBytes: 512,
      startUs: timeUs(seconds),
      values: new TextEncoder().encode(`${text}\r\n`),
    }),
  );
  return [...traces, fileOf('LOG', log)];
}
