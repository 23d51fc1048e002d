import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseTypedSpan } from '../../../src/app/core/view/typedTime';
import { parseTimeParts, timeOf } from '../../../src/io/typed/time';
import { isoTime, plainTime } from '../../../src/model/time';
import { holds } from '../../support/property';

const at = (text) => Date.parse(`${text}Z`) * 1000;
const read = (text) => timeOf(parseTimeParts(text, 'day') ?? {});

test.each([
  '2010-02-27T06:34:11Z',
  '2010-02-27 06:34:11+00:00',
  '2010-02-27 03:34:11 -0300',
  '2010-02-27 12:04:11 UTC+5:30',
  '2010/2/27 6:34:11 a.m.',
  '27.02.10 06:34:11,0',
  '27/02/2010, 06:34:11 GMT',
  '27-Feb-2010 06:34:11',
  '27-FEB-10 06:34:11',
  '27FEB2010:06:34:11',
  'Sat, 27 Feb 2010 06:34:11 GMT',
  'February 27th, 2010 at 6:34:11 AM',
  '2010 Feb 27 06.34.11',
  '20100227T063411Z',
  '2010-058T06:34:11',
  '2010,058,06:34:11.0000',
])('%s is the Maule earthquake', (text) => {
  expect(read(text)).toBe(at('2010-02-27T06:34:11'));
});

test('what no calendar or clock has is no time', () => {
  for (const date of ['2010-02-29', '2010-366', '31-Apr-2010', '27-Fob-2010', '2010.058', '1.2.3'])
    expect(read(date), date).toBeUndefined();
  for (const time of ['24:01', '6:60', '13:00 PM', '6:34 CEST', '6:34+15:00', '6:34-06:40', '6'])
    expect(read(`2010-02-27 ${time}`), time).toBeUndefined();
});

test('a time that the page writes is read back to the microsecond', () =>
  holds(fc.integer({ min: -2e15, max: 4e15 }), (time) => {
    expect([read(isoTime(time)), read(plainTime(time))]).toEqual([time, time]);
  }));

const EXTENT = { start: at('2024-05-10T09:00'), end: at('2024-05-12T00:00') };
const typed = (text) => parseTypedSpan(text, 'time', at('2024-05-10T12:00'), EXTENT);

test.each([
  ['2024-05-10T12:03:00+00:00', '10T12:03'],
  ['2024-05-10T10:00-11:00', '10T21:00'],
  ['2024-05-10 07:03:00-05:00', '10T12:03'],
  ['14:03 +02:00', '10T12:03'],
  ['10 May 2024 12:03', '10T12:03'],
  ['2024/05/10 12:03', '10T12:03'],
  ['14:03 to 14:05+02:00', '10T12:03', '10T12:05'],
  ['12:03-12:05', '10T12:03', '10T12:05'],
  ['2024-05-10T12:03Z/2024-05-10T12:05Z', '10T12:03', '10T12:05'],
  ['23:50 to 00:10', '10T23:50', '11T00:10'],
  ['18:00 to 08:00', '10T18:00', '11T08:00'],
  ['2024-05-11 00:30 to 23:30', '11T00:30', '11T23:30'],
  ['10:05 to 2024-05-11 10:01', '10T10:05', '11T10:01'],
])('Go to time takes %s', (text, start, end = start) => {
  expect(typed(text)).toEqual({ value: { start: at(`2024-05-${start}`), end: at(`2024-05-${end}`) } });
});

test.each([
  ['10:05 to 10:01', 'The end, 10:01, is before the start'],
  ['10:05-10:01', 'The end, 10:01, is before the start'],
  ['14:00 to 13:00', 'before the start'],
  ['10:00-11:00', 'a range or a time zone'],
  ['10/05/2024 12:03', '2024-05-10 or 2024-10-05'],
])('Go to time refuses %s', (text, why) => {
  expect(typed(text)).toEqual({ problem: expect.stringContaining(why) });
});
