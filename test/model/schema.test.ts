import * as v from 'valibot';
import { expect, test } from 'vitest';
import { count, finiteNumber, jsonObject, parseAs, positiveNumber, tryParse } from '../../src/model/schema';

const Schema = jsonObject({
  name: v.string(),
  lanes: v.array(jsonObject({ height: positiveNumber, scale: v.optional(v.picklist(['linear', 'log']), 'log') })),
  limits: v.optional(jsonObject({ min: v.optional(finiteNumber), steps: v.optional(count) })),
});
const SOUND = { name: 'a', lanes: [{ height: 1 }] };

test('a sound value gains its defaults and loses unknown fields', () => {
  const parsed = { name: 'a', lanes: [{ height: 1, scale: 'log' }] };
  expect(parseAs(Schema, { ...SOUND, colour: 'red' })).toEqual(parsed);
  expect(tryParse(Schema, SOUND)).toEqual(parsed);
});

test.each([
  [null, 'its content should be an object'],
  [{ lanes: [] }, 'name should be text'],
  [{ ...SOUND, lanes: {} }, 'lanes should be a list'],
  [{ ...SOUND, lanes: [{ height: 1 }, {}] }, 'lanes[1].height should be a number above 0'],
  [{ ...SOUND, lanes: [{ height: 1, scale: 'mel' }] }, 'lanes[0].scale should be one of linear, log'],
  [{ ...SOUND, limits: [] }, 'limits should be an object'],
  [{ ...SOUND, limits: JSON.parse('{"min":1e999}') }, 'limits.min should be a number'],
  [{ ...SOUND, limits: { steps: 1.5 } }, 'limits.steps should be a whole number from 0 on'],
])('a refusal names the place and the cause (%#)', (value, message) => {
  expect(() => parseAs(Schema, value)).toThrow(new Error(message));
  expect(tryParse(Schema, value)).toBeUndefined();
});
