import { isJsonObject } from '../model/json';

/** Says whether a value from a file or the browser's storage has the shape that it should. */
export type Test = (value: unknown) => boolean;

export const isText: Test = (value) => typeof value === 'string';
export const isNumber: Test = Number.isFinite;

export function optional(test: Test): Test {
  return (value) => value === undefined || test(value);
}

export function listOf(test: Test): Test {
  return (value) => Array.isArray(value) && value.every(test);
}

export function oneOf(choices: readonly unknown[]): Test {
  return (value) => choices.includes(value);
}

export function within(most: number): Test {
  return (value) => typeof value === 'number' && Math.abs(value) <= most;
}

export function shaped(tests: Record<string, Test>): Test {
  return (value) => isJsonObject(value) && Object.entries(tests).every(([key, test]) => test(value[key]));
}

/** An object whose values all pass, whatever their keys. */
export function recordOf(test: Test): Test {
  return (value) => isJsonObject(value) && Object.values(value).every(test);
}

export const isPosition = shaped({ latitude: within(90), longitude: within(180) });

/** The fields that have tests, or an error that names the first to fail. */
export function parseFields<Shape>(value: unknown, tests: Record<keyof Shape, Test>): Shape {
  if (!isJsonObject(value)) throw new Error('is no object');
  const wrong = Object.entries<Test>(tests).find(([key, test]) => !test(value[key]));
  if (wrong) throw new Error(`has no valid "${wrong[0]}"`);
  return Object.fromEntries(Object.keys(tests).map((key) => [key, value[key]])) as Shape;
}
