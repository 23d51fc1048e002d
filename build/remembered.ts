import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { sourcesHash } from './sourcesHash.ts';

/** Text that depends only on the engine's sources and the packages, made once for all the builds that need it. */
export async function remembered(name: string, make: () => Promise<string>): Promise<string> {
  const path = `node_modules/.cache/tracedrop/${name}`;
  const stamp = `${sourcesHash()}\n`;
  try {
    const kept = readFileSync(path, 'utf8');
    if (kept.startsWith(stamp)) return kept.slice(stamp.length);
  } catch {
    // It has not been made yet.
  }
  const text = await make();
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(`${path}.${process.pid}`, stamp + text);
  renameSync(`${path}.${process.pid}`, path);
  return text;
}
