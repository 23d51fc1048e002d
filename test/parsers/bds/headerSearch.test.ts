import fc from 'fast-check';
import { expect, test } from 'vitest';
import { findHeader, HEADER_BYTES, isValidHeader } from '../../../src/parsers/bds/header';
import { holds } from '../../support/property';

const place = fc.nat(80);

test('a header is found behind any number of zeros, as by trying each byte', () =>
  holds(
    fc.tuple(fc.array(place, { maxLength: 3 }), fc.nat(9), place),
    ([ones, from, length]) => {
      const view = new DataView(new ArrayBuffer(90 + HEADER_BYTES));
      for (const at of ones) view.setUint8(at, 1);
      const tried = Array.from({ length }, (_, i) => from + i).find((at) => isValidHeader(view, at));
      expect(findHeader(view, from, from + length)).toBe(tried ?? from + length);
    },
    500,
  ));
