import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

/** A timer without a delay only yields to the event loop, and is allowed. */
const SLEEP =
  /\bwaitForTimeout\(|(?<!test\.)\bsetTimeout\((\d|[\w.]+,|\(\) => .*, \w+\))|\bsetTimeout\b.*timers\/promises/;
/** These test the whole product, not one folder of it. */
const WITHOUT_SOURCE = ['fuzz', join('engine', 'scale')];

const filesIn = (folder) => readdirSync(folder, { recursive: true }).filter((path) => /\.(tsx?|mjs)$/.test(path));

test.each([
  ['await page.waitForTimeout(600)', true],
  ['new Promise((done) => setTimeout(done, 100))', true],
  ['setTimeout(() => resolve(1), PAUSE_MS)', true],
  ["import { setTimeout as sleep } from 'node:timers/promises'", true],
  ['new Promise((resolve) => setTimeout(resolve))', false],
  ['test.setTimeout(90_000)', false],
])('%s is a sleep: %s', (line, isSleep) => expect(SLEEP.test(line)).toBe(isSleep));

test('no test sleeps: each waits for a condition, or uses fake timers', () => {
  const paths = ['test', 'e2e'].flatMap((folder) => filesIn(folder).map((path) => join(folder, path)));
  const others = paths.filter((path) => path !== join('test', 'conventions.test.ts'));
  expect(others.filter((path) => SLEEP.test(readFileSync(path, 'utf8')))).toEqual([]);
});

test('each folder of tests has its like in src', () => {
  const folders = new Set(filesIn('test').flatMap((path) => (path.endsWith('.test.ts') ? dirname(path) : [])));
  expect([...folders].filter((one) => !WITHOUT_SOURCE.includes(one) && !existsSync(join('src', one)))).toEqual([]);
});
