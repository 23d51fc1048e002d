import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parsePosition } from '../../../src/io/typed/position';
import { holds } from '../../support/property';

const near = (latitude, longitude) => ({
  value: { latitude: expect.closeTo(latitude, 9), longitude: expect.closeTo(longitude, 9) },
});

test.each([
  `54°19'48"N 10°12'00"W`,
  `54°19'48"N10°12'00"W`,
  `54° 19′ 48″ N, 10° 12′ 0″ W`,
  `54º19’48’’n 10º12’w`,
  '54 19.8 N 10 12 W',
  '54 19,8 N 10 12 W',
  '54-19.8N 010-12.0W',
  `N 54° 19.800' W 010° 12.000'`,
  'N54.33 W10.2',
  'N54.33W10.2',
  '54.33° N / 10.2° W',
  '10.2W 54.33N',
  '54:19:48 -10:12:00',
  '54 19.8 -10 12',
  '54d19m48s N 10d12m W',
  '5419.800,N,01012.000,W',
  '54.33, -10.2',
  '54.33,-10.2',
  '+54.33\t−10.2',
  '54,33 -10,2',
  '54,33; -10,2',
  '54,33, -10,2',
  '(54.33, -10.2)',
  'Lat: 54.33 Lon: -10.2',
])('%s is off Ireland', (text) => {
  expect(parsePosition(text)).toEqual(near(54.33, -10.2));
});

test('the sign holds for the minutes, also of no degrees', () => {
  expect(parsePosition("-0°30' 0")).toEqual(near(-0.5, 0));
  expect(parsePosition('54, 33')).toEqual(near(54, 33));
  expect(parsePosition('54.5,33.5')).toEqual(near(54.5, 33.5));
});

test.each([
  ['54,33', 'one number or two'],
  ['91, 0', 'Latitude comes first'],
  ['0, 181', 'Longitude is at most'],
  ["5°61' 3", 'below 60'],
  ...['', '54.5', '54 19 48', '54 19.8 N', '54° 19.8', '54 N 10 S', '-5 S 3 E', '54.5 30 N 3 E', '54,33,10,2'].map(
    (text) => [text, 'Type latitude, then longitude'],
  ),
])('"%s" is refused', (text, why) => {
  expect(parsePosition(text)).toEqual({ problem: expect.stringContaining(why) });
});

test('any place is read back from degrees, minutes and seconds', () =>
  holds(
    fc.tuple(
      fc.integer({ min: -324_000, max: 324_000 }),
      fc.integer({ min: -648_000, max: 648_000 }),
      fc.constantFrom(['°', "'", '"'], [' ', ' ', ' '], [':', ':', '']),
    ),
    ([north, east, [d, m, s]]) => {
      const text = (seconds, sides) => {
        const size = Math.abs(seconds);
        return `${Math.floor(size / 3600)}${d}${Math.floor(size / 60) % 60}${m}${size % 60}${s}${sides[+(seconds < 0)]}`;
      };
      expect(parsePosition(`${text(north, 'NS')} ${text(east, 'EW')}`)).toEqual(near(north / 3600, east / 3600));
    },
    300,
  ));
