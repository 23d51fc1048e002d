import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from '@playwright/test';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];

/** Chromium would otherwise call home at every start, which fails slowly without a network. */
export const QUIET_FLAGS = [
  '--disable-quic',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

/** The setting `TRACEDROP_CHROMIUM`, else one on PATH, else the one that Playwright downloaded. */
export function findChromium() {
  if (process.env.TRACEDROP_CHROMIUM) return process.env.TRACEDROP_CHROMIUM;
  const folders = (process.env.PATH ?? '').split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return [...onPath, chromium.executablePath()].find((path) => existsSync(path));
}

/** Finds a Chromium or installs one. If neither works, it says what to do and ends the process. */
export function ensureChromium() {
  const run = (command) => spawnSync(command, { stdio: 'inherit', shell: true });
  if (!findChromium() && process.getuid?.() === 0 && existsSync('/etc/debian_version'))
    run('apt-get update && DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends chromium');
  if (!findChromium()) run('npx playwright install chromium');
  const path = findChromium();
  if (path && existsSync(path)) return path;
  console.error(
    path
      ? `TRACEDROP_CHROMIUM names ${path}, which does not exist.`
      : 'The browser tests need Chromium. Install it (Debian: sudo apt-get install chromium), or set TRACEDROP_CHROMIUM to the path of a Chromium or Chrome.',
  );
  process.exit(1);
}
