import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';

/** With all that they import, these make and store a scan's results, whatever the format. */
const SCAN_SOURCES = [
  'src/engine/scan/scan.ts',
  'src/engine/scan/reach.ts',
  'src/engine/hosted/summaries.ts',
  'src/io/zip/source.ts',
];
const VALUE_IMPORT = /^(?:import|export) (?!type )[^;]*? from '([^']+)'|\bimport\('([^']+)'\)/gm;
/** A format's sample is made by its writer, and has no part in reading. */
const SAMPLE = './sample';

/**
 * A hash for each format of the sources and packages that its scan depends on, as `kum-6d6=… miniseed=…`. A new rule,
 * view or format leaves it as it is, so that cached scans and published listings stay exact.
 */
export function decoderBuild(project = '.'): string {
  const read = (path: string) => readFileSync(join(project, path), 'utf8').replaceAll('\r\n', '\n');
  const { packages } = JSON.parse(read('package-lock.json')) as { packages: Record<string, { version?: string }> };
  const kernelsIn = (folder: string) =>
    readdirSync(join(project, folder))
      .filter((name) => name.endsWith('.as.ts'))
      .map((name) => `${folder}/${name}`);

  const hashOf = (format: string) => {
    const [sources, used] = [new Set([format, ...SCAN_SOURCES]), new Set(['assemblyscript'])];
    for (const path of sources) {
      const folder = posix.dirname(path);
      // Kernels are not imported. They lie beside their callers.
      for (const kernel of kernelsIn(folder)) sources.add(kernel);
      for (const [, from, lazily] of read(path).matchAll(VALUE_IMPORT)) {
        const name = from ?? lazily!;
        if (!name.startsWith('.')) used.add(name);
        else if (name !== SAMPLE) sources.add(`${posix.join(folder, name)}.ts`);
      }
    }
    const hash = createHash('sha256');
    for (const path of [...sources].sort()) hash.update(`${path}\0${read(path)}`);
    for (const name of [...used].sort()) hash.update(`${name}\0${packages[`node_modules/${name}`]?.version}`);
    return hash.digest('hex').slice(0, 16);
  };

  return readdirSync(join(project, 'src/parsers'))
    .map((folder) => `src/parsers/${folder}/format.ts`)
    .filter((path) => existsSync(join(project, path)))
    .map((path) => `${/^ {2}id: '(.+)'/m.exec(read(path))![1]}=${hashOf(path)}`)
    .join(' ');
}
