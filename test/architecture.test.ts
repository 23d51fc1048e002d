import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { posix, resolve, sep } from 'node:path';
import { expect, test } from 'vitest';
import { liveFolder } from './support/liveFolder';

const IMPORTS = {
  'src/model/up.ts': ['../io/disk', 'refused'],
  'src/io/sideways.ts': ['../signal/extremes', 'refused'],
  'src/parsers/toy/up.ts': ['../../engine/engine', 'refused'],
  'src/engine/oneFormat.ts': ['../parsers/phoenix/header', 'refused'],
  'src/engine/runs/up.ts': ['../pool/jobs', 'refused'],
  'src/engine/scanCache/up.ts': ['../scan/workQueue', 'refused'],
  'src/engine/hosted/whole.ts': ['../engine', 'refused'],
  'src/engine/read/oneFormat.ts': ['../../parsers/phoenix/header', 'refused'],
  'src/engine/up.ts': ['../analysis/pairs/pairs', 'refused'],
  'src/analysis/toy/up.ts': ['../../health/judge', 'refused'],
  'src/health/api.ts': ['../api/index', 'refused'],
  'src/app/features/tree/parser.ts': ['../../../parsers/formats', 'refused'],
  'src/app/features/tree/api.ts': ['../../../api', 'refused'],
  'src/app/core/view/engine.ts': ['../../../engine/engine', 'refused'],
  'src/app/core/view/coordinator.ts': ['../../../workers/coordinator', 'refused'],
  'src/app/core/view/analyses.ts': ['../../../analysis/table', 'refused'],
  'src/app/widgets/up.ts': ['../core/base/notices', 'refused'],
  'src/app/core/view/up.ts': ['../layout/apply', 'refused'],
  'src/app/core/view/plot.ts': ['../../plot/lanes/feeds', 'refused'],
  'src/app/core/unranked/down.ts': ['../base/notices', 'refused'],
  'src/app/plot/charts/up.ts': ['../lanes/feeds', 'refused'],
  'src/app/plot/lanes/up.ts': ['../../features/filter/store', 'refused'],
  'src/app/features/toy/sideways.ts': ['../spectra/store', 'refused'],
  'src/app/features/toy/parts/sideways.ts': ['../../spectra/store', 'refused'],
  'src/app/features/toy/up.ts': ['../../shell/views', 'refused'],
  'src/analysis/toy/down.ts': ['../../engine/read/channelSource', 'allowed'],
  'src/engine/scan/down.ts': ['../scanCache/scanCache', 'allowed'],
  'src/engine/contract.ts': ['../parsers/format', 'allowed'],
  'src/parsers/toy/down.ts': ['../../io/disk', 'allowed'],
  'src/app/core/layout/down.ts': ['../view/store', 'allowed'],
  'src/app/core/library/down.ts': ['../engine/client', 'allowed'],
  'src/app/features/toy/down.ts': ['../../plot/lanes/feeds', 'allowed'],
  'src/app/features/toy/parts/own.ts': ['../store', 'allowed'],
  'src/app/core/view/protocol.ts': ['../../../workers/protocol', 'allowed'],
  'src/app/shell/down.ts': ['../features/toy/view', 'allowed'],
};

/** The names of those of `sources` that break a rule. */
function refusedBy(rule, sources) {
  const settings = ['.oxlintrc.json', 'scripts/layers.mjs', 'package.json'].map((path) => [path, readFileSync(path)]);
  const { root } = liveFolder([...Object.entries(sources), ...settings].map(([path, bytes]) => ({ path, bytes })));
  const linter = resolve('node_modules/oxlint/bin/oxlint');
  const { stdout } = spawnSync(process.execPath, [linter, '--format', 'json'], { cwd: root, encoding: 'utf8' });
  const refused = JSON.parse(stdout).diagnostics.filter(({ code }) => code === `layers(${rule})`);
  return new Set(refused.map(({ filename }) => filename));
}

test('the linter refuses imports that point the wrong way', () => {
  const sources = Object.entries(IMPORTS).map(([path, [from]]) => [path, `export * from '${from}';\n`]);
  const expected = Object.keys(IMPORTS).filter((path) => IMPORTS[path][1] === 'refused');
  expect(refusedBy('imports', Object.fromEntries(sources))).toEqual(new Set(expected));
});

test('the linter refuses them however they are written', () => {
  const sources = {
    'src/model/type.ts': "import type { Disk } from '../io/disk';",
    'src/model/named.ts': "export { disk } from '../io/disk';",
    'src/model/bare.ts': "import '../io/disk';",
    'src/model/late.ts': "void import('../io/disk');",
  };
  expect(refusedBy('imports', sources)).toEqual(new Set(Object.keys(sources)));
});

test('the linter lets only its own folder write a store', () => {
  const using = (from, call) => `import { useView as store } from '${from}';\nstore.${call};\n`;
  const sources = {
    'src/app/core/view/writes.ts': using('./store', 'setState({})'),
    'src/app/core/layout/writes.ts': using('../view/store', 'setState({})'),
    'src/app/core/layout/reads.ts': using('../view/store', 'getState()'),
  };
  expect(refusedBy('stores', sources)).toEqual(new Set(['src/app/core/layout/writes.ts']));
});

/** A cycle among the parts of one folder. A part is a subfolder with all in it, or a single file. */
function cycleIn(imports) {
  const needs = new Map();
  for (const pair of imports) {
    const [from, to] = pair.map((path) => path.split('/'));
    const depth = from.findIndex((name, i) => name !== to[i]) + 1;
    const [part, needed] = [from, to].map((path) => path.slice(0, depth).join('/') + (path[depth] ? '/' : ''));
    needs.set(part, (needs.get(part) ?? new Set()).add(needed));
  }
  for (const folder of [...needs.keys()].filter((part) => part.endsWith('/'))) {
    const routes = new Map([[folder, [folder]]]);
    for (const [part, route] of routes)
      for (const needed of needs.get(part) ?? []) {
        if (needed === folder) return [...route, folder];
        if (!routes.has(needed)) routes.set(needed, [...route, needed]);
      }
  }
  return undefined;
}

test('the folders of src form no cycle, also where the linter gives them no order', () => {
  const files = readdirSync('src', { recursive: true }).map((path) => path.replaceAll(sep, '/'));
  const imports = files
    .filter((path) => /\.tsx?$/.test(path))
    .flatMap((path) =>
      Array.from(readFileSync(`src/${path}`, 'utf8').matchAll(/(?:from |import |import\()'(\.[^']+)'/g), ([, to]) => [
        path.replace(/\.tsx?$/, ''),
        posix.join(posix.dirname(path), to),
      ]),
    );
  expect(cycleIn(imports)).toBeUndefined();
  const planted = [
    ['analysis/a/one', 'analysis/b/two'],
    ['analysis/b/three', 'analysis/a/four'],
  ];
  expect(cycleIn([...imports, ...planted])).toEqual(['analysis/a/', 'analysis/b/', 'analysis/a/']);
});
