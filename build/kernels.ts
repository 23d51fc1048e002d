import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Plugin } from 'vite';
import { remembered } from './remembered.ts';

const SOURCES = fileURLToPath(new URL('../src', import.meta.url));
const PLACEHOLDER = /\/src\/signal\/kernels\/code\.ts$/;
const OPTIONS = ['-O3', '--converge', '--noAssert', '--enable', 'simd', '--runtime', 'stub', '--use', 'abort='];

/** Shared by the page's and the workers' builds, until a source changes. */
let compiled: Promise<string> | undefined;

function kernelSources(): string[] {
  const paths = readdirSync(SOURCES, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => path.endsWith('.as.ts')).sort();
}

async function compile(): Promise<string> {
  const { createMemoryStream, main } = await import('assemblyscript/asc');
  const entries = kernelSources().map((path) => path.replaceAll('\\', '/'));
  let base64 = '';
  // Only errors are passed on: the helpers that kernels share draw warnings, since JavaScript could not call them.
  const stderr = createMemoryStream();
  const { error } = await main([...entries, ...OPTIONS, '--baseDir', SOURCES, '--outFile', 'kernels.wasm'], {
    stderr,
    writeFile(_, contents) {
      base64 = Buffer.from(contents).toString('base64');
    },
  });
  if (error) throw new Error(`The kernels do not compile: ${error.message}\n${stderr.toString()}`);
  return base64;
}

/** Compiles every `*.as.ts` under src, which is AssemblyScript, into one module, and embeds it in place of code.ts. */
export function kernels(): Plugin {
  return {
    name: 'kernels',
    enforce: 'pre',
    watchChange(id) {
      if (id.endsWith('.as.ts')) compiled = undefined;
    },
    load: {
      filter: { id: PLACEHOLDER },
      async handler() {
        for (const path of kernelSources()) this.addWatchFile(join(SOURCES, path));
        return `export const KERNELS_BASE64 = '${await (compiled ??= remembered('kernels', compile))}';`;
      },
    },
  };
}
