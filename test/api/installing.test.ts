import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { continuousFile, recmetaFile } from '../parsers/phoenix/fixtures';
import { liveFolder } from '../support/liveFolder';
import { requireProgram } from '../support/outsideProgram';

const QUICK = ['--prefer-offline', '--no-audit', '--no-fund'];
const INSTALL_MS = 600_000;

// A user's shell has neither what npm and the test runner tell their children, nor this checkout's programs.
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^(npm_(command|lifecycle|package|config_local)|NODE_ENV|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.replace(/[^:;]*node_modules[\\/]\.bin[:;]/g, ''),
};

async function run(cwd, program, ...args) {
  const failed = (error) => Promise.reject(new Error(`${error.message}\n${error.stdout}`));
  return (await promisify(execFile)(program, args, { cwd, env }).catch(failed)).stdout;
}

const card = () => liveFolder([continuousFile({}, [0.25, -0.5, 1]), recmetaFile(['E1'])]).root;

async function expectCommandsWork(tracedrop) {
  const path = card();
  expect(await run(path, tracedrop, 'info', '.')).toMatch(/E1@150 +150 Hz +3 +-0\.5 +1 +V\n/);

  const view = spawn(tracedrop, ['view', path, '--no-open'], { cwd: path, env, stdio: ['ignore', 'pipe', 'ignore'] });
  onTestFinished(() => void view.kill());
  const [link] = await once(createInterface(view.stdout), 'line');
  const [, script] = /<script[^>]* src="([^"]+)"/.exec(await (await fetch(link)).text());
  expect((await fetch(new URL(script, link))).headers.get('content-type')).toContain('javascript');
  const { path: file, bytes } = continuousFile({}, [0.25, -0.5, 1]);
  expect(new Uint8Array(await (await fetch(`${link}data/${file}`)).arrayBuffer())).toEqual(bytes);
}

test('the tarball installs outside the checkout, with the commands, the API and its types', async () => {
  const { root } = liveFolder([{ path: 'package.json', bytes: '{ "type": "module" }' }]);
  // Packing would build again, under the other tests' feet.
  const tarball = await run('.', 'npm', 'pack', '--silent', '--ignore-scripts', '--pack-destination', root);
  await run(root, 'npm', 'install', '--offline', ...QUICK, `./${tarball.trim()}`);
  await expectCommandsWork(join(root, 'node_modules/.bin/tracedrop'));

  await run(root, join(root, 'node_modules/.bin/tracedrop'), 'plot', card(), '--output', 'card.png');
  expect(readFileSync(join(root, 'card.png'), 'latin1').slice(1, 4)).toBe('PNG');
  expect(readFileSync(join(root, 'node_modules/tracedrop/dist/cli/png/LICENCES.txt'), 'utf8')).toMatch(
    /Mozilla Public License.*Open Font License/is,
  );

  cpSync(join(root, 'node_modules/tracedrop/examples/summary.mjs'), join(root, 'summary.mjs'));
  const printed = await run(root, process.execPath, 'summary.mjs', card());
  expect(printed).toMatch(/^10421_2024-05-10-120018: (good|check|bad)\n/);
  expect(printed).toContain('  E1@150: mean 0.25 V, peak 1 V near 2024-05-10T12:00:01.013Z\n');

  // The second file passes only if the declarations are real, and not `any`.
  const misuse = "import { open } from 'tracedrop';\n// @ts-expect-error\n(await open('.')).engine;\n";
  const types = ['--typeRoots', resolve('node_modules/@types'), '--types', 'node'];
  const flags = ['--noEmit', '--strict', '--checkJs', '--module', 'nodenext', ...types];
  writeFileSync(join(root, 'misuse.ts'), misuse);
  expect(await run(root, resolve('node_modules/.bin/tsc'), ...flags, 'summary.mjs', 'misuse.ts')).toBe('');
});

test(
  'a git URL installs as a global command',
  async (context) => {
    requireProgram(context, 'git', ['rev-parse']);
    // What is being worked on counts, whether or not it has been committed.
    const paths = (await run('.', 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')).split('\0');
    const source = liveFolder(paths.filter(existsSync).map((path) => ({ path, bytes: readFileSync(path) }))).root;
    const settings = ['user.name=Test', 'user.email=test@example.invalid', 'commit.gpgsign=false'];
    for (const words of [['init'], ['add', '.'], ['commit', '-m', 'Test']])
      await run(source, 'git', ...settings.flatMap((setting) => ['-c', setting]), ...words);

    const { root } = liveFolder([]);
    await run(root, 'npm', 'install', '--global', '--prefix', root, ...QUICK, `git+${pathToFileURL(source).href}`);
    await expectCommandsWork(join(root, 'bin/tracedrop'));
  },
  INSTALL_MS,
);
