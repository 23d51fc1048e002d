// Bundles the benchmarks as the command line is bundled, since Node 20 runs no TypeScript, and starts them.
import { spawnSync } from 'node:child_process';
import { build } from 'vite';
import { ensureChromium } from '../scripts/chromium.mjs';

const outDir = 'node_modules/.cache/bench';
await build({
  mode: 'cli',
  logLevel: 'error',
  ssr: { external: ['@playwright/test'] },
  build: {
    ssr: 'bench/main.ts',
    outDir,
    emptyOutDir: false,
    minify: false,
    rolldownOptions: { output: { codeSplitting: false } },
  },
});
ensureChromium();
// The benchmarks hear an interrupt themselves, and delete their data.
process.on('SIGINT', () => {});
const { status } = spawnSync(process.execPath, [`${outDir}/tracedrop.js`, ...process.argv.slice(2)], {
  stdio: 'inherit',
});
process.exit(status ?? 1);
