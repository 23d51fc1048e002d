import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import type { Plugin } from 'vite';
import { viteSingleFile } from 'vite-plugin-singlefile';
import { defineConfig, type ViteUserConfig } from 'vitest/config';
import { contentSecurityPolicy } from './build/contentSecurityPolicy.ts';
import { decoderBuild } from './build/decoderBuild.ts';
import { installable } from './build/installable.ts';
import { kernels } from './build/kernels.ts';
import { licences, workerLicences } from './build/licences.ts';
import { manual } from './build/manual.ts';
import { pngRenderer } from './build/pngRenderer.ts';
import { startGuard } from './build/startGuard.ts';

const define = { DECODER_BUILD: JSON.stringify(decoderBuild()) };
const workerScript = fileURLToPath(new URL('src/workers/worker.ts', import.meta.url));

const inlineIcon: Plugin = {
  name: 'inline-icon',
  transformIndexHtml: {
    order: 'pre',
    handler: (html) =>
      html.replace('./icon.svg', `data:image/svg+xml;base64,${readFileSync('public/icon.svg', 'base64')}`),
  },
};

// Compiling the kernels takes most of a build, which is no news.
const checks = { pluginTimings: false };

// Chromium then compiles all functions while the page waits for a drop, and not one by one on the way to the first plot.
const compiledOnLoad = { checks, output: { postBanner: '//# allFunctionsCalledOnLoad' } };

const hosted: ViteUserConfig = {
  define,
  base: './',
  plugins: [
    react(),
    startGuard(),
    manual(),
    kernels(),
    installable(),
    licences(),
    contentSecurityPolicy({ hosted: true, fileName: 'index.html' }),
  ],
  resolve: { alias: { 'tracedrop:worker': `${workerScript}?worker` } },
  worker: { format: 'es', plugins: () => [kernels(), workerLicences()], rolldownOptions: compiledOnLoad },
  build: { chunkSizeWarningLimit: 1500, rolldownOptions: compiledOnLoad },
  test: { include: ['test/**/*.test.ts'], testTimeout: 120_000, maxWorkers: '100%' },
};

// From file://, only classic workers made from blobs run, and they cannot load chunks.
const single: ViteUserConfig = {
  define,
  base: './',
  publicDir: false,
  plugins: [
    react(),
    startGuard(),
    manual(),
    kernels(),
    inlineIcon,
    viteSingleFile(),
    licences(),
    contentSecurityPolicy({ hosted: false, fileName: 'tracedrop.html' }),
  ],
  resolve: { alias: { 'tracedrop:worker': `${workerScript}?worker&inline` } },
  worker: {
    format: 'iife',
    plugins: () => [kernels(), workerLicences()],
    rolldownOptions: { checks, output: { codeSplitting: false } },
  },
  build: {
    emptyOutDir: false,
    rolldownOptions: {
      checks,
      // The inliner takes the policy in the report's template for the page's own.
      onLog: (level, log, print) =>
        log.message.includes('Content-Security-Policy meta tag') ? undefined : print(level, log),
    },
  },
};

const cli: ViteUserConfig = {
  define,
  publicDir: false,
  plugins: [kernels(), pngRenderer()],
  ssr: { noExternal: true },
  build: {
    ssr: 'src/cli/main.ts',
    emitAssets: true,
    outDir: 'dist/cli',
    target: 'node20',
    minify: true,
    rolldownOptions: {
      checks,
      output: {
        entryFileNames: 'tracedrop.js',
        chunkFileNames: '[name]-[hash].js',
        banner: ({ isEntry }) => (isEntry ? '#!/usr/bin/env node' : ''),
      },
    },
  },
};

export default defineConfig(({ mode }) => (mode === 'single' ? single : mode === 'cli' ? cli : hosted));
