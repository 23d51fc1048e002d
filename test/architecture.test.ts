import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { liveFolder } from './support/liveFolder';

const IMPORTS = {
  'src/model/up.ts': ['../io/disk', 'refused'],
  'src/io/sideways.ts': ['../signal/extremes', 'refused'],
  'src/parsers/toy/up.ts': ['../../engine/engine', 'refused'],
  'src/engine/oneFormat.ts': ['../parsers/phoenix/header', 'refused'],
  'src/app/tree/parser.ts': ['../../parsers/formats', 'refused'],
  'src/engine/runs/up.ts': ['../pool/jobs', 'refused'],
  'src/engine/scanCache/up.ts': ['../scan/workQueue', 'refused'],
  'src/engine/hosted/whole.ts': ['../engine', 'refused'],
  'src/engine/read/oneFormat.ts': ['../../parsers/phoenix/header', 'refused'],
  'src/engine/up.ts': ['../analysis/pairs/pairs', 'refused'],
  'src/analysis/toy/up.ts': ['../../health/judge', 'refused'],
  'src/analysis/toy/down.ts': ['../../engine/read/rows', 'allowed'],
  'src/engine/scan/down.ts': ['../scanCache/scanCache', 'allowed'],
  'src/engine/contract.ts': ['../parsers/format', 'allowed'],
  'src/parsers/toy/down.ts': ['../../io/disk', 'allowed'],
};

test('the linter refuses imports that point the wrong way', () => {
  const files = Object.entries(IMPORTS).map(([path, [from]]) => ({ path, bytes: `export * from '${from}';\n` }));
  const { root } = liveFolder([...files, { path: '.oxlintrc.json', bytes: readFileSync('.oxlintrc.json') }]);
  const linter = resolve('node_modules/oxlint/bin/oxlint');
  const { stdout } = spawnSync(process.execPath, [linter, '--format', 'json'], { cwd: root, encoding: 'utf8' });
  const refused = JSON.parse(stdout).diagnostics.filter(({ code }) => code.includes('no-restricted-imports'));
  const expected = Object.keys(IMPORTS).filter((path) => IMPORTS[path][1] === 'refused');
  expect(new Set(refused.map(({ filename }) => filename))).toEqual(new Set(expected));
});
