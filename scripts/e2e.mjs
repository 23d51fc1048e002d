// Runs the browser tests on the built pages. Arguments go to Playwright.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { ensureChromium } from './chromium.mjs';

ensureChromium();
const playwright = createRequire(import.meta.url).resolve('@playwright/test/cli');
process.exit(
  spawnSync(process.execPath, [playwright, 'test', ...process.argv.slice(2)], { stdio: 'inherit' }).status ?? 1,
);
