import { defineConfig } from '@playwright/test';
import { findChromium, QUIET_FLAGS } from './scripts/chromium.mjs';

export default defineConfig({
  testDir: 'e2e',
  timeout: 120_000,
  expect: { timeout: 15_000 },
  forbidOnly: Boolean(process.env.CI),
  // Workers go on checking after a scan, so a busy machine can upset a test's order. Those that needed this are listed as flaky.
  retries: 1,
  reporter: 'list',
  use: {
    actionTimeout: 30_000,
    viewport: { width: 1280, height: 720 },
    launchOptions: { executablePath: findChromium(), args: QUIET_FLAGS },
  },
  // What does not depend on the build is tested on the hosted one alone.
  projects: [{ name: 'hosted' }, { name: 'single file', grep: /@both/ }],
});
