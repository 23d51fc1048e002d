import fc from 'fast-check';
import { expect, test } from 'vitest';
import { matchesWords, parseQuery } from '../../../src/app/features/tree/search';
import { matchesWildcards } from '../../../src/model/names';
import { holds } from '../../support/property';

const textOf = (...letters) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 7 });

test('wildcards match as the equivalent regular expression does', () =>
  holds(
    fc.tuple(textOf('a', 'b', '*', '?'), textOf('a', 'b')),
    ([pattern, text]) => {
      expect(matchesWildcards(pattern, text)).toBe(
        new RegExp(`^${pattern.replaceAll('?', '.').replaceAll('*', '.*')}$`).test(text),
      );
    },
    1000,
  ));

test('every word must match, in any order', () => {
  const matches = (text) => matchesWords(parseQuery(text).words, ['gyro_x'], 'gyro_x lincom deg/s');
  expect(['LINCOM gyro', 'g*_x deg', 'gyro raw', 'g*_y'].map(matches)).toEqual([true, true, false, false]);
});

test('a slash starts an expression, and a bad one gets a message', () => {
  expect(parseQuery('/^t_\\d+$/')).toEqual({ kind: 'expression', pattern: '^t_\\d+$' });
  expect(parseQuery('/(a')).toEqual({ kind: 'invalid', problem: 'That is no regular expression: unterminated group.' });
});
