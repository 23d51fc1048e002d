import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { geodesic } from '../../src/model/distance';
import { earthText, KM_PER_DEGREE } from '../../src/model/earthModel';
import { visibility } from '../../src/model/event';
import { travelTimes, waterEchoSeconds } from '../../src/model/travelTimes';
import { holds } from '../support/property';

const { times, ways } = JSON.parse(readFileSync(new URL('../fixtures/travelTimes.json', import.meta.url), 'utf8'));

test('distances and azimuths are those of ObsPy, also across the date line', () => {
  for (const [a, b, c, d, metres, azimuth, back] of ways) {
    const way = geodesic({ latitude: a, longitude: b }, { latitude: c, longitude: d });
    expect(way.km).toBeCloseTo(metres / 1000, 3);
    expect(way.azimuth).toBeCloseTo(azimuth, 2);
    expect(way.backAzimuth).toBeCloseTo(back, 2);
  }
});

test('on land, first arrivals are those of TauP in ak135', () => {
  for (const [depthKm, degrees, p, s] of times) {
    const at = (wave) => travelTimes(depthKm)(wave, degrees * KM_PER_DEGREE).seconds;
    const where = `${depthKm} km deep at ${degrees}°`;
    expect(Math.abs(at('P') - p), where).toBeLessThan(degrees <= 10 ? 0.15 : degrees < 118 ? 0.3 : 0.9);
    if (s !== null) expect(Math.abs(at('S') - s), where).toBeLessThan(degrees <= 10 ? 0.15 : 0.6);
  }
});

test('phases have their usual names, and S ends at the shadow of the core', () => {
  const at = travelTimes(10);
  const phases = [50, 400, 6000, 12_000, 17_000].map((km) => at('P', km).phase);
  expect(phases).toEqual(['Pg', 'Pn', 'P', 'Pdiff', 'PKIKP']);
  expect(at('S', 13_000)).toBeUndefined();
});

test('under 4 km of water, a wave from straight below crosses only the thin crust', () => {
  const at = travelTimes(20, -4000);
  expect(at('P', 0).seconds).toBeCloseTo(2 / 5 + 5 / 6.8 + 9 / 8.04, 2);
  expect(at('P', 0, -3000).seconds - at('P', 0).seconds).toBeCloseTo(1 / 5, 3);
  expect(waterEchoSeconds(at('P', 0), -4000)).toBeCloseTo(8 / 1.5, 3);
  expect(earthText(-4000)).toMatch(/4000 m of water, a crust of 2 km at 5.0 km\/s and 5 km at 6.8/);
});

test('at sea, the head wave from the mantle comes first within 60 km', () => {
  const slant = (speed) => Math.sqrt(speed ** -2 - 8.04 ** -2);
  const { phase, seconds } = travelTimes(6, -4000)('P', 60);
  expect(phase).toBe('Pn');
  expect(seconds).toBeCloseTo(60 / 8.04 + 2 * slant(5) + 10 * slant(6.8), 1);
});

test('P arrives at every distance, from any depth and under any water, and later further out', async () => {
  const within = (min, max) => fc.integer({ min, max });
  await holds(
    fc.tuple(within(-10, 800), within(-9000, 5000), within(0, 19_800)),
    ([depthKm, elevation, km]) => {
      const at = travelTimes(depthKm, elevation);
      expect(at('P', km + 100).seconds).toBeGreaterThan(at('P', km).seconds);
    },
    200,
  );
});

test('a small event nearby is likelier to be seen than a moderate one far away', () => {
  const seen = (magnitude, longitude) =>
    visibility({ latitude: 0, longitude, magnitude }, [{ latitude: 0, longitude: 0 }]);
  expect(seen(2.5, 0.3)).toBeGreaterThan(1);
  expect(seen(4.5, 60)).toBeLessThan(0);
  expect(seen(6.3, 60)).toBeGreaterThan(0);
  expect(seen(6.3, 115)).toBeLessThan(0);
});
