import { appendFileSync, mkdirSync, mkdtempSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { listPath } from '../../src/io/nodeListing';
import { makeEngine, rowsOf } from './engine';

/** A real folder that a test writes to, removed when the test ends. Each write is dated a second after the last. */
export function liveFolder(files) {
  const parent = mkdtempSync(join(tmpdir(), 'tracedrop-'));
  onTestFinished(() => rmSync(parent, { recursive: true, force: true }));
  const root = join(parent, 'live');
  mkdirSync(root);
  let second = 1_700_000_000;
  let known = new Set();
  const change = (how) => (path, bytes) => {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    how(join(root, path), bytes);
    utimesSync(join(root, path), ++second, second);
  };
  const folder = {
    root,
    write: change(writeFileSync),
    append: change(appendFileSync),
    remove: (path) => rmSync(join(root, path)),
    lastWrittenMs: () => second * 1000,
    /** How the folder differs from when this was last called. */
    changes() {
      const { files: all } = listPath(root);
      const [before, now] = [known, (known = new Set(all.map(({ path }) => path)))];
      return {
        added: all.filter(({ path }) => !before.has(path)),
        removed: [...before].filter((path) => !now.has(path)),
      };
    },
  };
  for (const { path, bytes } of files) folder.write(path, bytes);
  return folder;
}

/** Opens a live folder. `look` takes in what has changed since. */
export async function follow(folder, options) {
  const engine = makeEngine({ scope: 'stored', ...options });
  await engine.open({ files: folder.changes().added, skipped: [] }, 1);
  await engine.settled();
  const look = async () => {
    const newest = await engine.follow(1, folder.changes());
    await engine.settled();
    return newest;
  };
  await look();
  return { engine, look, values: async (id = 'x') => (await rowsOf(engine, engine.recordings()[0], id)).values };
}
