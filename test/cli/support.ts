import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { lstatSync, readdirSync, readFileSync, watch } from 'node:fs';
import { join, resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { closed, range, S, sampleAt, writerOf } from '../parsers/kum6d6/fixtures';
import { liveFolder } from '../support/liveFolder';

export const PROGRAM = resolve('dist/cli/tracedrop.js');
export const MSEED = ['--to=mseed', '--station=OBS1'];

/** A 6D6 of 64 kB a second, with readings. */
export function cardOf(seconds, changes = {}) {
  const writer = writerOf({ rateHz: 4000, ...changes });
  for (const second of range(0, seconds))
    writer
      .timestamp(second * S)
      .housekeeping(14, 20, second / 100)
      .samples(4000, sampleAt);
  return closed(writer, { timeUs: writer.first.timeUs + seconds * S, skewUs: 1500 });
}

/** A folder in which the built command line runs. A command that never ends is killed, and so has no status. */
export function workplace(files = []) {
  const folder = liveFolder(files);
  const { root } = folder;
  const options = { cwd: root, encoding: 'utf8', timeout: 100_000, killSignal: 'SIGKILL', maxBuffer: 2 ** 28 };
  return {
    ...folder,
    run: (args, more = {}) => spawnSync(process.execPath, [PROGRAM, ...args], { ...options, ...more }),
    /** `script` calls the command as `"$@"`. */
    inShell: (script, args) => spawnSync('bash', ['-c', script, 'bash', process.execPath, PROGRAM, ...args], options),
    start: (args, env = {}) => {
      const child = spawn(process.execPath, [PROGRAM, ...args], { cwd: root, env: { ...process.env, ...env } });
      onTestFinished(() => void child.kill('SIGKILL'));
      child.stdin.on('error', () => undefined);
      const ended = Promise.all([text(child.stderr), once(child, 'close')]);
      return { child, ended: ended.then(([stderr, [status]]) => ({ status, stderr })) };
    },
    /** Resolves when a temporary file next appears. */
    temporaryFile: () =>
      new Promise((found) => {
        const watcher = watch(root, (_, name) => name.endsWith('.part') && found(watcher.close()));
      }),
    read: (path) => readFileSync(join(root, path)),
    /** Every file and folder, with a hash of each file. */
    contents: () =>
      Object.fromEntries(
        readdirSync(root, { recursive: true }).map((path) => [
          path,
          lstatSync(join(root, path)).isFile() ? hashOf(readFileSync(join(root, path))) : '',
        ]),
      ),
  };
}

export const hashOf = (bytes) => createHash('sha1').update(bytes).digest('hex');

/** Options that make the command, and each of its threads, first run `code` on the module `fs`. */
export function withFs(code) {
  const script = `import fs from 'node:fs';
    import { syncBuiltinESMExports } from 'node:module';
    const real = { ...fs };
    const fail = (code) => { throw Object.assign(new Error(code), { code }); };
    ${code};
    syncBuiltinESMExports();`;
  const { root } = liveFolder([{ path: 'mock.mjs', bytes: script }]);
  return { env: { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(join(root, 'mock.mjs')).href}` } };
}

/** Code for `withFs` that has `hook(length, offset)` called before each read of a file whose path ends so. */
export const onRead = (ending, hook) => `
  const paths = new Map();
  fs.openSync = (path, ...rest) => { const fd = real.openSync(path, ...rest); paths.set(fd, String(path)); return fd; };
  fs.readSync = (fd, buffer, at, length, offset) => {
    if (paths.get(fd)?.endsWith('${ending}')) (${hook})(length, offset);
    return real.readSync(fd, buffer, at, length, offset);
  }`;
