import * as v from 'valibot';
import { isJsonObject } from './json';

/**
 * What valibot needs in order to check our stored and loaded JSON. Make each schema once, at the top of its module.
 * A schema's own message completes "… should be": `v.minValue(1, 'at least 1')`.
 */

/** The first thing that is wrong with a value. */
export interface Problem {
  /** The keys and indices that lead to it. */
  path: (string | number)[];
  /** Such as `a number above 0`. */
  expected: string;
}

const EXPECTED: Record<string, string> = {
  string: 'text',
  number: 'a number',
  finite: 'a number',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  record: 'an object',
};

function expectedBy({ type, expected }: v.BaseIssue<unknown>): string {
  if (type === 'picklist') return `one of ${expected!.replace(/^\(|\)$|"/g, '').replaceAll(' | ', ', ')}`;
  return EXPECTED[type] ?? expected ?? 'something else';
}

const CONFIG = { abortEarly: true, message: expectedBy };

/** `lanes[2].height` */
export function pathText(path: Problem['path']): string {
  return path.map((key, i) => (typeof key === 'number' ? `[${key}]` : i === 0 ? key : `.${key}`)).join('');
}

/** `lanes[2].height should be a number above 0` */
export function problemText({ path, expected }: Problem): string {
  return `${pathText(path) || 'its content'} should be ${expected}`;
}

/** The whole value, without the fields that the schema does not know, or an Error that `describe` words. */
export function parseAs<Output>(
  schema: v.GenericSchema<unknown, Output>,
  value: unknown,
  describe: (problem: Problem) => string = problemText,
): Output {
  const result = v.safeParse(schema, value, CONFIG);
  if (result.success) return result.output;
  const [{ path, message }] = result.issues;
  throw new Error(describe({ path: path?.map(({ key }) => key as string | number) ?? [], expected: message }));
}

/** The whole value, or undefined. */
export function tryParse<Output>(schema: v.GenericSchema<unknown, Output>, value: unknown): Output | undefined {
  const result = v.safeParse(schema, value, CONFIG);
  return result.success ? result.output : undefined;
}

/** Valibot's own object and record schemas take a list for an object. */
export const anyObject = v.custom<Record<string, unknown>>(isJsonObject, 'an object');

export type ObjectOf<Entries extends v.ObjectEntries> = v.InferOutput<v.ObjectSchema<Entries, undefined>>;

/** Like `v.object`, but it refuses a list, and a missing field gets the message of the field's own schema. */
export function jsonObject<const Entries extends v.ObjectEntries>(entries: Entries) {
  const blank = Object.fromEntries(Object.keys(entries).map((key) => [key, undefined]));
  const filled = v.transform((given: Record<string, unknown>) => ({ ...blank, ...given }));
  return v.pipe(anyObject, filled, v.object(entries) as never) as v.GenericSchema<unknown, ObjectOf<Entries>>;
}

export function numberWhere(holds: (value: number) => boolean, expected: string) {
  return v.custom<number>((value) => typeof value === 'number' && holds(value), expected);
}

export function numberFrom(min: number, max: number) {
  return numberWhere((value) => value >= min && value <= max, `a number from ${min} to ${max}`);
}

export function wholeNumberFrom(min: number) {
  return numberWhere((value) => Number.isSafeInteger(value) && value >= min, `a whole number from ${min} on`);
}

/** `JSON.parse` makes Infinity of `1e999`, and `v.number` lets that pass. */
export const finiteNumber = numberWhere(Number.isFinite, 'a number');
export const positiveNumber = numberWhere((value) => value > 0 && value < Infinity, 'a number above 0');
export const count = wholeNumberFrom(0);
export const texts = v.array(v.string());
