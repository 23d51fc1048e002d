// Bundles the fuzzer as the command line is bundled, since Node 20 runs no TypeScript, and starts it.
import { build } from 'vite';

const outDir = 'node_modules/.cache/fuzz';
await build({
  mode: 'cli',
  logLevel: 'error',
  build: {
    ssr: 'fuzz/main.ts',
    outDir,
    emptyOutDir: false,
    minify: false,
    rolldownOptions: { output: { codeSplitting: false } },
  },
});
await import(`../${outDir}/tracedrop.js`);
